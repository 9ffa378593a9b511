import { rowsOf, type SaveOptions, savePicture } from "../export/pictures.ts";
import type { Image } from "../render/image.ts";

export { readImage } from "../plugins/pictures.ts";

/** Saves a picture as PNG, JPEG, WebP or TIFF, by the path's extension. */
export function writeImage(path: string, image: Image, options?: SaveOptions): Promise<void> {
  return savePicture(path, rowsOf(image), options);
}
