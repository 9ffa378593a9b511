// The fuzzer's uses of SVG pictures and fonts.
import { Drawing, type Host, paths, readFont, readSvg } from "nibhost";

/** Reads a picture and redraws it. */
export async function redrawSvg(host: Host, path: string): Promise<void> {
  const picture = await readSvg(path, { warn() {} });
  const numbers = picture.shapes.flatMap((shape) => [shape.strokeWidth, ...shape.paths.flat(2)]);
  if (![picture.width, picture.height, ...numbers].every(Number.isFinite)) throw new Error("A number is not finite");
  await new Drawing(host).svg(picture, { box: { width: host.width, height: host.height }, hatch: { gap: 20 } });
}

/** Reads a font and sets some text in it. */
export async function writeWithFont(path: string): Promise<void> {
  const strokes = paths.text("LT TTČ?", 0, 0, { font: await readFont(path) });
  if (!strokes.flat(2).every(Number.isFinite)) throw new Error("A number is not finite");
}
