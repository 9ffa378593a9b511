// Draws the labels of swatch sheets.
import { Canvas, type CanvasRenderingContext2D as Context } from "skia-canvas";
import "./font_config.ts";
import type { Bitmap, Label } from "../types.ts";

const FONT = '"DejaVu Sans", "Segoe UI", Helvetica, Arial, sans-serif';
const MAX_NOTE_LINES = 4;

/** The pixels of a label. */
export function drawLabel({ title, note, dark, width, height, scale }: Label): Bitmap {
  const [columns, rows] = [width, height].map((side) => Math.max(Math.round(side * scale), 1));
  const context = new Canvas(columns, rows, { gpu: false }).getContext("2d");
  context.scale(scale, scale);
  context.font = `10px ${FONT}`;
  const lines = wrap(context, note.slice(0, 1000), width).slice(0, MAX_NOTE_LINES);
  const top = (height - 13 * lines.length) / 2 + 4;
  context.fillStyle = dark ? "#aab2bd" : "#667080";
  lines.forEach((line, i) => context.fillText(line, 0, top + 15 + 13 * i, width));

  context.font = `bold 13px ${FONT}`;
  context.fillStyle = dark ? "#f2f4f7" : "#20262e";
  let shown = title = title.slice(-200);
  for (let cut = 1; cut < title.length && context.measureText(shown).width > width; cut++) {
    shown = `…${title.slice(cut)}`;
  }
  context.fillText(shown, 0, top);
  return context.getImageData(0, 0, columns, rows) as Bitmap;
}

function wrap(context: Context, text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && context.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
