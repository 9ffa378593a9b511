// Each browser scales a picture in its own way, so a page embeds the scaled pictures that `run` made, and uses those.
import { environment, setEnvironment, type Size } from "../../../environment/mod.ts";
import { collect, fromBase64 } from "../../../environment/streams.ts";

/** Names a picture's file at a size. The checksum is FNV-1a. */
export function scaledPictureKey(bytes: Uint8Array, { width, height }: Size): string {
  const checksum = bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
  return `${bytes.length}-${checksum}-${width}x${height}`;
}

/** @param pictures By key: RGBA pixels, gzipped and in base 64. */
export function useScaledPictures(pictures: Readonly<Record<string, string>>): void {
  const { codecs } = environment;
  const decodePicture: typeof codecs.decodePicture = async (bytes, options) => {
    const { size } = options;
    const text = size && pictures[scaledPictureKey(bytes, size)];
    if (!text) return await codecs.decodePicture(bytes, options);
    return {
      width: size.width,
      height: size.height,
      data: (await collect(codecs.gunzip(fromBase64(text)), Infinity))!,
    };
  };
  setEnvironment({ ...environment, codecs: { ...codecs, decodePicture } });
}
