// Pictures and 2D drawing through the browser's own canvas.
import { EnvironmentError } from "../errors.ts";
import { drawFitted } from "../fit_picture.ts";
import type { Bitmap, Canvas2D, Context2D, DecodeOptions, Size } from "../types.ts";

/** The browser's class, typed here because Deno's own has no 2D context. */
declare const OffscreenCanvas: new (width: number, height: number) => {
  width: number;
  getContext(kind: "2d", options: { willReadFrequently: boolean }): Context2D;
  convertToBlob(options: { type: string; quality: number }): Promise<Blob>;
};

function open({ width, height }: Size) {
  const canvas = new OffscreenCanvas(width, height);
  return { canvas, context: canvas.getContext("2d", { willReadFrequently: true }) };
}

/** As `Codecs.decodePicture`. */
export async function decodePicture(bytes: Uint8Array, options: DecodeOptions): Promise<Bitmap | undefined> {
  const picture = await createImageBitmap(new Blob([bytes.slice()])).catch(() => undefined);
  if (!picture) return undefined;
  try {
    options.checkSize(picture);
    const size = options.size ?? picture;
    return drawFitted(open(size).context as never, picture, size);
  } finally {
    picture.close();
  }
}

/** As `Codecs.encodePicture`. */
export async function encodePicture(picture: Bitmap, format: "jpeg" | "webp", quality: number): Promise<Uint8Array> {
  const { canvas, context } = open(picture);
  const pixels = context.createImageData(picture.width, picture.height);
  pixels.data.set(picture.data);
  context.putImageData(pixels, 0, 0);
  if (format === "jpeg") {
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = "white";
    context.fillRect(0, 0, picture.width, picture.height);
  }
  const type = `image/${format}`;
  const blob = await canvas.convertToBlob({ type, quality });
  // A browser that lacks the format gives a PNG, and says nothing.
  if (blob.type !== type) throw new EnvironmentError(`this browser cannot encode ${format}; use png`);
  return new Uint8Array(await blob.arrayBuffer());
}

/** A canvas of output pixels, whose context is scaled so that it draws in canvas pixels. */
export function createCanvas(scale: number, output: Size): Canvas2D {
  const { canvas, context } = open(output);
  if (scale !== 1) keepScale(context, scale);
  return {
    context,
    readRows: (top, count) => context.getImageData(0, top, output.width, count) as Bitmap,
    dispose: () => void (canvas.width = 0),
  };
}

/** Makes the calls that replace or read the transform work beneath a fixed scale. */
function keepScale(context: Context2D, scale: number): void {
  const [set, get] = [context.setTransform.bind(context), context.getTransform.bind(context)];
  const applyScale = () => {
    const { a, b, c, d, e, f } = get();
    set(a * scale, b * scale, c * scale, d * scale, e * scale, f * scale);
  };
  for (const name of ["setTransform", "resetTransform", "reset"]) {
    const method = Reflect.get(context, name);
    Reflect.set(context, name, (...args: unknown[]) => (method.apply(context, args), applyScale()));
  }
  context.getTransform = () => {
    const matrix = get();
    for (const name of ["a", "b", "c", "d", "e", "f"] as const) matrix[name] /= scale;
    return matrix;
  };
  applyScale();
}
