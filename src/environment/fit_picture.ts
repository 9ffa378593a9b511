import type { Bitmap, Size } from "./types.ts";

/** The part of a 2D context that skia and browsers share. */
interface Context<Picture> {
  imageSmoothingEnabled: boolean;
  imageSmoothingQuality: string;
  drawImage(picture: Picture, x: number, y: number, width: number, height: number): void;
  getImageData(x: number, y: number, width: number, height: number): { data: unknown };
}

/** Draws a picture in the middle of a transparent canvas, as large as fits, and returns the canvas's pixels. */
export function drawFitted<Picture extends Size>(
  context: Context<NoInfer<Picture>>,
  picture: Picture,
  { width, height }: Size,
): Bitmap {
  const scale = Math.min(width / picture.width, height / picture.height);
  const [drawnWidth, drawnHeight] = [picture.width * scale, picture.height * scale];
  context.imageSmoothingEnabled = scale !== 1;
  context.imageSmoothingQuality = "high";
  const [left, top] = [Math.floor((width - drawnWidth) / 2), Math.floor((height - drawnHeight) / 2)];
  context.drawImage(picture, left, top, drawnWidth, drawnHeight);
  return { width, height, data: context.getImageData(0, 0, width, height).data as Uint8ClampedArray };
}
