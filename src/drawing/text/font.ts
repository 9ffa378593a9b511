// Single-line fonts, and the one that comes with nibhost.
import { cubicAt, splineThrough } from "../../geometry/curves.ts";
import type { Position } from "../../geometry/position.ts";
import type { XY } from "../geometry.ts";
import { GLYPHS, UNITS_PER_EM } from "./font_data.ts";

/** One character of a font. Lengths are shares of the text's size, from the start of the baseline, with y down. */
export interface Glyph {
  /** How far the next character starts from this one. */
  readonly advance: number;
  /** One path for each stroke of the pen. */
  readonly paths: readonly (readonly XY[])[];
}

/** A font whose letters are the lines that a pen follows. `readFont` reads one. */
export interface Font {
  /** What it calls itself. */
  readonly name: string;
  /** By character. A key of several characters is a ligature. */
  readonly glyphs: ReadonlyMap<string, Glyph>;
  /** How much nearer two glyphs are set than their advance says, as a share of the size. */
  kerning?(left: string, right: string): number;
}

/** The cosine of the sharpest turn that is still part of a curve. */
const MAX_SMOOTH_TURN = Math.cos(62 * Math.PI / 180);
/** The length of the straight pieces that a curve is made of, as a share of the size. */
const PIECE_LENGTH = 0.02;

let bundled: Font | undefined;

/** The bundled font. It is unpacked when it is first used. */
export function bundledFont(): Font {
  return bundled ??= {
    name: "EMS Tech",
    glyphs: new Map(GLYPHS.split("\n").map((line) => [line[0], unpack(line.slice(1))])),
  };
}

/** A glyph is its advance and then its strokes, parted by bars. Each point of a stroke is a step from the last. */
function unpack(text: string): Glyph {
  const [advance, ...strokes] = text.split("|");
  const paths = strokes.map((stroke) => {
    const steps = stroke.split(" ").map((step) => Number(step) / UNITS_PER_EM);
    let [x, y] = [0, 0];
    return smooth(
      Array.from({ length: steps.length / 2 }, (_, i) => ({ x: x += steps[2 * i], y: y += steps[2 * i + 1] })),
    );
  });
  return { advance: Number(advance) / UNITS_PER_EM, paths };
}

/** The font has only a few points to a curve, which would show in large letters. Its corners stay sharp. */
function smooth(points: Position[]): XY[] {
  const runs = [[points[0]]];
  for (let i = 1; i < points.length; i++) {
    runs.at(-1)!.push(points[i]);
    if (points[i + 1] && isCorner(points[i - 1], points[i], points[i + 1])) runs.push([points[i]]);
  }
  const along = runs.flatMap((run) =>
    run.length < 3 ? run.slice(1) : splineThrough(run, false).flatMap((curve) => {
      const pieces = Math.ceil(Math.hypot(curve[3].x - curve[0].x, curve[3].y - curve[0].y) / PIECE_LENGTH);
      return Array.from({ length: pieces }, (_, i) => cubicAt(curve, (i + 1) / pieces));
    })
  );
  return [points[0], ...along].map(({ x, y }) => [x, y]);
}

function isCorner(a: Position, b: Position, c: Position): boolean {
  const [inX, inY, outX, outY] = [b.x - a.x, b.y - a.y, c.x - b.x, c.y - b.y];
  return inX * outX + inY * outY < MAX_SMOOTH_TURN * Math.hypot(inX, inY) * Math.hypot(outX, outY);
}
