// What is printed on the sheet before any brush touches it.
import { Canvas, type CanvasRenderingContext2D as Context } from "skia-canvas";
import type { Box, Host, Pixels } from "../../../mod.ts";

const FONT = '"DejaVu Sans", "Segoe UI", Helvetica, Arial, sans-serif';
const BARS = ["#f7d21e", "#d9412b", "#1d2b4f"];
const MOST_NOTE_LINES = 4;

function print(host: Host, box: Box, paint: (context: Context) => void): void {
  const { scale } = host;
  const [width, height] = [box.width, box.height].map((side) => Math.max(Math.round(side * scale), 1));
  const context = new Canvas(width, height, { gpu: false }).getContext("2d");
  context.scale(scale, scale);
  paint(context);
  host.drawImage(context.getImageData(0, 0, width, height) as Pixels, { x: box.x * scale, y: box.y * scale });
}

/** Whether the sheet is dark, so that print and paint must be light. */
export function isDark({ background: { r, g, b, a } }: Host): boolean {
  return a > 0.5 && 0.2126 * r + 0.7152 * g + 0.0722 * b < 0.45;
}

/** A title with a note under it, in the middle of the height of a box. */
export function printLabel(host: Host, box: Box, title: string, note: string): void {
  print(host, box, (context) => {
    context.font = `10px ${FONT}`;
    const lines = wrap(context, note, box.width).slice(0, MOST_NOTE_LINES);
    const top = (box.height - 13 * lines.length) / 2 + 4;
    context.fillStyle = isDark(host) ? "#aab2bd" : "#667080";
    lines.forEach((line, i) => context.fillText(line, 0, top + 15 + 13 * i, box.width));

    context.font = `bold 13px ${FONT}`;
    context.fillStyle = isDark(host) ? "#f2f4f7" : "#20262e";
    let shown = title;
    for (let cut = 1; context.measureText(shown).width > box.width; cut++) shown = `…${title.slice(cut)}`;
    context.fillText(shown, 0, top);
  });
}

/** A faint line along the top of a box. */
export function printRule(host: Host, box: Box): void {
  print(host, { ...box, height: 1 }, (context) => {
    context.fillStyle = "rgb(128 128 128 / 0.22)";
    context.fillRect(0, 0, box.width, 1);
  });
}

/** Upright bars of paint across a box, for a brush to mix with, smudge or erase. */
export function printBars(host: Host, box: Box, count: number): void {
  print(host, box, (context) => {
    const pitch = box.width / count;
    for (let i = 0; i < count; i++) {
      context.fillStyle = BARS[i % BARS.length];
      context.fillRect(Math.round(i * pitch), 0, Math.round(pitch * [1, 0.5, 0.3][i % 3]), box.height);
    }
  });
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
