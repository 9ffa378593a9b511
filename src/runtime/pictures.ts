import { type FileSource, isFileSource, nameOf, readSource } from "../environment/sources.ts";
import { InputError, show } from "../input/errors.ts";
import { describeFileError } from "../environment/file_errors.ts";
import { decodePicture, rowsOf, type SaveOptions, savePicture } from "../export/pictures.ts";
import type { Image } from "../render/image.ts";

/** The largest picture has this many bytes before it is compressed. */
const MAX_FILE_BYTES = 300e6 * 4;

/**
 * Reads a PNG, JPEG, WebP or GIF from a path, a URL, a `Blob` or bytes. With a size, the picture is centred in it and
 * scaled to fit.
 */
export async function readImage(source: FileSource, size?: { width: number; height: number }): Promise<Image> {
  if (!isFileSource(source)) throw new InputError(`A picture is a path, a URL, a Blob or bytes, not ${show(source)}`);
  const name = nameOf(source);
  const bytes = await readSource(source, MAX_FILE_BYTES).catch((error) => {
    throw new InputError(`Cannot open ${name}: ${describeFileError(error)}`, { cause: error });
  });
  if (!bytes) throw new InputError(`Cannot open ${name}: it is past the limit of 1.2 GB for a picture's file`);
  return await decodePicture(bytes, name, size);
}

/** Saves a picture as PNG, JPEG or WebP, by the path's extension. */
export function writeImage(path: string, image: Image, options?: SaveOptions): Promise<void> {
  return savePicture(path, rowsOf(image), options);
}
