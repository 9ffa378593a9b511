// Pictures and 2D drawing through skia-canvas. Importing it takes 160 ms, so this file is loaded on demand.
import { Buffer } from "node:buffer";
import { Canvas, ImageData, loadImage } from "skia-canvas";
import "./font_config.ts";
import { drawFitted } from "../fit_picture.ts";
import type { Bitmap, Canvas2D, DecodeOptions, Size } from "../types.ts";

const ON_CPU = { gpu: false };

/** As `Codecs.decodePicture`. */
export async function decodePicture(bytes: Uint8Array, options: DecodeOptions): Promise<Bitmap | undefined> {
  await using picture = await loadImage(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).catch(() => null);
  if (!picture?.width) return undefined;
  options.checkSize(picture);
  const size = options.size ?? picture;
  await using canvas = new Canvas(size.width, size.height, ON_CPU);
  return drawFitted(canvas.getContext("2d"), picture, size);
}

/** As `Codecs.encodePicture`. */
export async function encodePicture(picture: Bitmap, format: "jpeg" | "webp", quality: number): Promise<Uint8Array> {
  const { width, height, data } = picture;
  using canvas = new Canvas(width, height, ON_CPU);
  canvas.getContext("2d").putImageData(new ImageData(data, width, height), 0, 0);
  return await canvas.toBuffer(format, format === "jpeg" ? { quality, matte: "white" } : { quality });
}

/** As `Environment.createCanvas`. Skia records the drawing, and paints it again for each band of rows that is read. */
export function createCanvas(size: Size, scale: number, { width }: Size): Canvas2D {
  const canvas = new Canvas(Math.ceil(size.width), Math.ceil(size.height), ON_CPU);
  const context = canvas.getContext("2d");
  // Grey edges and unhinted glyphs look the same at every scale, and on any background.
  context.fontHinting = false;
  return {
    context,
    readRows(top, count) {
      using band = new Canvas(width, count, ON_CPU);
      const bandContext = band.getContext("2d");
      bandContext.setTransform(scale, 0, 0, scale, 0, -top);
      bandContext.drawCanvas(canvas, 0, 0);
      return bandContext.getImageData(0, 0, width, count) as Bitmap;
    },
    toSvg: () => new TextDecoder().decode(canvas.toBufferSync("svg", { outline: true })),
    dispose: () => canvas.dispose(),
  };
}
