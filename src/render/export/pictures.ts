import { RenderError } from "../errors.ts";
import { Image } from "../image.ts";
import { checkSize } from "../tiles/grid.ts";
import { writeFileSafely } from "../write_file.ts";
import { encodePng, type RowSource } from "./png.ts";

/** How a picture is saved. */
export interface SaveOptions {
  /** For JPEG and WebP, 0 to 1; 0.92 by default. At 1, WebP is lossless. */
  quality?: number;
}

const FORMATS: Record<string, { name: "png" | "jpeg" | "webp"; maxSide: number }> = {
  ".png": { name: "png", maxSide: Infinity },
  ".jpg": { name: "jpeg", maxSide: Infinity },
  ".jpeg": { name: "jpeg", maxSide: Infinity },
  ".webp": { name: "webp", maxSide: 16383 },
};

/** The format that a path's extension names. Throws if there is none, or if it cannot hold a picture so large. */
export function pictureFormat(path: string, width = 1, height = 1): "png" | "jpeg" | "webp" {
  const format = FORMATS[/\.\w+$/.exec(path.toLowerCase())?.[0] ?? ""];
  if (!format) throw new RenderError(`Cannot write ${path}: end its name in one of ${Object.keys(FORMATS).join(", ")}`);
  if (Math.max(width, height) <= format.maxSide) return format.name;
  throw new RenderError(`Cannot write ${path}: ${format.name} is limited to ${format.maxSide} pixels a side; use .png`);
}

/** Saves a picture in the format of the path's extension. JPEG has no opacity, so there it goes over white. */
export async function savePicture(
  path: string,
  source: RowSource,
  { quality = 0.92, dpi = 96 }: SaveOptions & { dpi?: number } = {},
): Promise<void> {
  const { width, height } = source;
  const format = pictureFormat(path, width, height);
  if (format === "png") return await writeFileSafely(path, encodePng(source, dpi));
  if (!(quality >= 0 && quality <= 1)) throw new RenderError(`The quality takes 0 to 1, not ${quality}`);

  const { Canvas, ImageData } = await import("skia-canvas");
  const canvas = new Canvas(width, height, { gpu: false });
  canvas.getContext("2d").putImageData(new ImageData(source.rows(0, height).data, width, height), 0, 0);
  await writeFileSafely(path, await canvas.toBuffer(format, { quality, ...format === "jpeg" && { matte: "white" } }));
}

/** A picture in memory, as rows to save. */
export function rowsOf({ width, height, data }: Image): RowSource {
  return {
    width,
    height,
    rows: (top, count) => new Image(width, count, data.slice(top * width * 4, (top + count) * width * 4)),
  };
}

/**
 * Decodes a PNG, JPEG, WebP or GIF. With a size, the picture is made to fit inside it, keeping its shape.
 *
 * @param name The file's path, for errors.
 */
export async function decodePicture(
  bytes: Uint8Array,
  name: string,
  size?: { width: number; height: number },
): Promise<Image> {
  const { Canvas, loadImage } = await import("skia-canvas");
  const { Buffer } = await import("node:buffer");
  const picture = await loadImage(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).catch(() => null);
  if (!picture?.width) throw new RenderError(`Cannot open ${name}: it is not a whole PNG, JPEG, WebP or GIF picture`);
  checkSize(picture.width, picture.height);

  const { width, height } = size ?? picture;
  const scale = Math.min(width / picture.width, height / picture.height);
  const context = new Canvas(width, height, { gpu: false }).getContext("2d");
  context.imageSmoothingEnabled = scale !== 1;
  context.imageSmoothingQuality = "high";
  const [left, top] = [width - picture.width * scale, height - picture.height * scale].map((gap) =>
    Math.floor(gap / 2)
  );
  context.drawImage(picture, left, top, picture.width * scale, picture.height * scale);
  const { data } = context.getImageData(0, 0, width, height);
  return new Image(width, height, new Uint8Array(data.buffer, data.byteOffset, data.length));
}
