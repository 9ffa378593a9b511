// The labels, lines and bars that are drawn on the sheet before the brushes paint.
import { type Box, type Host, toColor } from "../../../mod.ts";
import { environment } from "../../environment/mod.ts";

const BARS = ["#f7d21e", "#d9412b", "#1d2b4f"];

function fill(host: Host, box: Box, color: string): void {
  const { scale } = host;
  const [width, height] = [box.width, box.height].map((side) => Math.max(Math.round(side * scale), 1));
  const { r, g, b, a } = toColor(color);
  const pixel = [r, g, b, a].map((part) => Math.round(part * 255));
  const data = Uint8Array.from({ length: width * height * 4 }, (_, i) => pixel[i % 4]);
  host.drawImage({ width, height, data }, { x: box.x * scale, y: box.y * scale });
}

/** Whether the sheet is dark, so that print and paint must be light. */
export function isDark({ background: { r, g, b, a } }: Host): boolean {
  return a > 0.5 && 0.2126 * r + 0.7152 * g + 0.0722 * b < 0.45;
}

/** A title with a note under it, in the middle of the height of a box. */
export async function printLabel(host: Host, { x, y, width, height }: Box, title: string, note: string): Promise<void> {
  const { scale } = host;
  const label = await environment.drawLabel({ title, note, dark: isDark(host), width, height, scale });
  host.drawImage(label, { x: x * scale, y: y * scale });
}

/** A faint line along the top of a box. */
export function printRule(host: Host, box: Box): void {
  fill(host, { ...box, height: 1 }, "rgb(128 128 128 / 0.22)");
}

/** Upright bars of paint across a box, for a brush to mix with, smudge or erase. */
export function printBars(host: Host, box: Box, count: number): void {
  const pitch = box.width / count;
  for (let i = 0; i < count; i++) {
    fill(
      host,
      { ...box, x: box.x + Math.round(i * pitch), width: Math.round(pitch * [1, 0.5, 0.3][i % 3]) },
      BARS[i % 3],
    );
  }
}
