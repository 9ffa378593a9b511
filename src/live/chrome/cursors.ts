import type { PenInput } from "../../input/types.ts";
import type { Patch } from "../../platform/window.ts";
import { paintPixels } from "./panel.ts";

/** A line through some points about the hot spot. */
type Path = [number, number][];

const SIZE = 32;
/** An art pen's cursor turns in steps of this many degrees. */
const STEP = 5;

const ring = (radius: number, from = 0, to = 360): Path =>
  Array.from({ length: 25 }, (_, index) => {
    const angle = (from + (to - from) * index / 24) * Math.PI / 180;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
const DOT: Path = [[-0.1, 0], [0.1, 0]];
const ticks = (from: number, to: number) =>
  [[1, 0], [0, 1], [-1, 0], [0, -1]].map(([x, y]): Path => [[x * from, y * from], [x * to, y * to]]);

const SHAPES: Record<string, Path[]> = {
  "mouse": ticks(3, 9),
  "stylus": [ring(5), DOT],
  "eraser": [[[-6, -6], [6, -6], [6, 6], [-6, 6], [-6, -6]], DOT],
  "airbrush": [...[0, 60, 120, 180, 240, 300].map((from) => ring(11, from, from + 30)), DOT],
  "art-pen": [[[-2.5, -11], [2.5, -11], [2.5, 11], [-2.5, 11], [-2.5, -11]], [[0, -11], [0, -14]]],
  "puck": [ring(7), ...ticks(3, 12)],
};

const made = new Map<string, Patch>();

/** The cursor for a pen's tool, or for the mouse. Equal cursors are the same object. */
export function cursorFor(pen: PenInput | undefined, scale: number): Patch {
  const tool = !pen ? "mouse" : pen.end === "eraser" ? "eraser" : pen.end === "cursor" ? "puck" : pen.tool ?? "stylus";
  const angle = tool === "art-pen" ? Math.round((pen?.rotation ?? 0) / STEP) * STEP : 0;
  const key = `${tool} ${angle} ${scale}`;
  if (!made.has(key)) {
    const hot = Math.round(SIZE / 2 * scale);
    const pixels = paintPixels(SIZE, SIZE, scale, (ui) => {
      ui.context.translate((hot + 0.5) / scale, (hot + 0.5) / scale);
      ui.context.rotate(angle * Math.PI / 180);
      // A dark line on a light outline is visible on any paint.
      for (const [color, width] of [["#ffffffe0", 3], ["#111111", 1.1]] as const) {
        for (const path of SHAPES[tool] ?? SHAPES.stylus) ui.line(path, color, width);
      }
    });
    made.set(key, { x: hot, y: hot, ...pixels });
  }
  return made.get(key)!;
}
