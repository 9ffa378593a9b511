import { InputError } from "../input/errors.ts";
import { describeFileError } from "../environment/file_errors.ts";
import { decodePicture, rowsOf, type SaveOptions, savePicture } from "../export/pictures.ts";
import type { Image } from "../render/image.ts";

/** Reads a PNG, JPEG, WebP or GIF. With a size, the picture is centred in it and scaled to fit. */
export async function readImage(path: string, size?: { width: number; height: number }): Promise<Image> {
  const bytes = await Deno.readFile(path).catch((error) => {
    throw new InputError(`Cannot open ${path}: ${describeFileError(error)}`, { cause: error });
  });
  return await decodePicture(bytes, path, size);
}

/** Saves a picture as PNG, JPEG or WebP, by the path's extension. */
export function writeImage(path: string, image: Image, options?: SaveOptions): Promise<void> {
  return savePicture(path, rowsOf(image), options);
}
