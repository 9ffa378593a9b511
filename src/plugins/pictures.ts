// Reads pictures from files, for plugins and scripts.
import { describeFileError, environment } from "../environment/mod.ts";
import { type FileSource, isFileSource, isUrl, nameOf, pathOf, readSource } from "../environment/sources.ts";
import { bytesOf } from "../environment/streams.ts";
import { InputError, show } from "../input/errors.ts";
import { RenderError } from "../render/errors.ts";
import { Image } from "../render/image.ts";
import { type Texture, textureFromPixels, type TextureOptions } from "../render/texture.ts";
import { checkSize } from "../render/tiles/grid.ts";
import { callingFile } from "./errors.ts";
import { files } from "./files.ts";

/** The largest picture has this many bytes before it is compressed. */
const MAX_FILE_BYTES = 300e6 * 4;

/** Each is told the path of every picture that users' code reads, so that a window can reload when one changes. */
export const pictureListeners: Set<(path: string) => void> = new Set();

/**
 * Reads a PNG, JPEG, WebP or GIF from a path, a URL, a `Blob` or bytes. With a size, the picture is centred in it and
 * scaled to fit. A relative path is looked for in the working folder, and then beside the file that calls this.
 */
export async function readImage(source: FileSource, size?: { width: number; height: number }): Promise<Image> {
  const caller = callingFile(readImage);
  return await readFirst([source, besideFile(caller, source)], caller !== undefined, size);
}

/**
 * Makes a texture from a PNG, JPEG, WebP or GIF, given as a path, a URL, a `Blob` or bytes. A relative path is looked
 * for beside the file that calls this, and then in the working folder.
 *
 * A picture with any transparency paints where it is opaque, and one without paints where it is dark. With
 * `color: true` the texture keeps the picture's colours and opacity, and a dab or a quad paints those.
 */
export async function loadTexture(source: FileSource, options?: TextureOptions): Promise<Texture> {
  return textureFromPixels(await readFirst([besideFile(callingFile(loadTexture), source), source], true), options);
}

/** What a relative path means in a file's folder. Any other source stays as it is. */
export function besideFile(file: string | undefined, source: FileSource): FileSource {
  const { paths } = environment;
  const isPath = typeof source === "string" && source !== "" && !isUrl(source);
  return isPath && paths && file ? paths.resolve(paths.dirname(file), source) : source;
}

/** Reads the first of two places if there is a file there or none at the second. */
async function readFirst(
  [first, second]: [FileSource, FileSource],
  isWatched: boolean,
  size?: { width: number; height: number },
): Promise<Image> {
  const isSecond = typeof first === "string" && first !== second && !files.kindOf(first) &&
    files.kindOf(second as string);
  const source = isSecond ? second : first;
  const path = isWatched && isFileSource(source) && pathOf(source);
  if (path) pictureListeners.forEach((listener) => listener(path));
  const { bytes, name } = await readPictureFile(source);
  return await decodePicture(bytes, name, size);
}

/** Reads a picture's file, and returns what to call it in a message. */
export async function readPictureFile(source: FileSource): Promise<{ bytes: Uint8Array; name: string }> {
  if (!isFileSource(source)) throw new InputError(`A picture is a path, a URL, a Blob or bytes, not ${show(source)}`);
  const name = nameOf(source);
  const bytes = await readSource(source, MAX_FILE_BYTES).catch((error) => {
    throw new InputError(`Cannot open ${name}: ${describeFileError(error)}`, { cause: error });
  });
  if (!bytes) throw new InputError(`Cannot open ${name}: it is past the limit of 1.2 GB for a picture's file`);
  return { bytes, name };
}

/** Decodes a PNG, JPEG, WebP or GIF. With a size, the picture is centred in it and scaled to fit. */
export async function decodePicture(
  bytes: Uint8Array,
  name: string,
  size?: { width: number; height: number },
): Promise<Image> {
  const picture = await environment.codecs.decodePicture(bytes, {
    size,
    checkSize: ({ width, height }) => checkSize(width, height),
  });
  if (!picture) throw new RenderError(`Cannot open ${name}: it is not a whole PNG, JPEG, WebP or GIF picture`);
  return new Image(picture.width, picture.height, bytesOf(picture.data));
}
