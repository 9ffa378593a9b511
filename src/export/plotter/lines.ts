// Finds the lines that a plotter's pens must draw.
import { BoxTree } from "../../geometry/box_tree.ts";
import { type Cubic, cubicAt } from "../../geometry/curves.ts";
import { type Polyline, simplify } from "../../geometry/polyline.ts";
import type { Position } from "../../geometry/position.ts";
import type { Color } from "../../render/color.ts";
import type { ClipShape } from "../../render/tiles/clip.ts";
import { type ArtStroke, type Artwork, type Notice, type PathPoint, runsOf } from "../artwork.ts";
import { smudges } from "../vector/mark_paint.ts";
import { withoutArcs } from "../vector/paths.ts";
import type { Figure, Step } from "../vector/scene.ts";
import { Cutter } from "./cutter.ts";
import { type Eraser, eraserOf, unerased } from "./erased_area.ts";
import { penColor } from "./options.ts";
import type { Pacer } from "./pacer.ts";

/** How far a simplified line may be from the true one, in canvas pixels: about a fortieth of a millimetre. */
const TOLERANCE = 0.1;
const CURVE_PIECES = 24;
/** Below this pressure the pen only moves to another place, as it does between the rings of a wash. */
const MIN_DRAWING_PRESSURE = 0.01;

/** A line before it is cut. */
interface Track {
  readonly color: Color;
  readonly line: Polyline;
  /** Those of the 2D context that drew it. */
  readonly clips: readonly ClipShape[];
}

/**
 * The lines of each colour, in the order of painting, without what is clipped, erased, occluded or off the page. The
 * colours are in the order of first use, whether or not that use still shows. One with nothing left is not among them.
 */
export async function linesByColor(artwork: Artwork, notice: Notice, pacer: Pacer): Promise<Map<string, Polyline[]>> {
  const cutter = new Cutter(artwork);
  const erasers = await erasersByLayer(artwork, cutter, pacer);
  const byColor = new Map<string, Polyline[]>();
  for (const [index, item] of artwork.items.entries()) {
    if (artwork.layers[item.layer].opacity === 0) continue;
    const tracks = "content" in item ? centreLine(item, notice) : outlines(item.figure, [], notice);
    for (const { color, line, clips } of tracks) {
      if (pacer.due) await pacer.pause();
      const name = penColor(color);
      const lines = byColor.get(name) ?? [];
      byColor.set(name, lines);
      for (const piece of cutter.visible(line, item.clip ? [item.clip, ...clips] : clips, index)) {
        for (const part of unerased(piece, index, erasers[item.layer])) lines.push(simplify(part, TOLERANCE));
      }
    }
  }
  return new Map([...byColor].filter(([, lines]) => lines.length));
}

async function erasersByLayer({ layers, items }: Artwork, cutter: Cutter, pacer: Pacer): Promise<BoxTree<Eraser>[]> {
  const erasers = layers.map((): Eraser[] => []);
  for (const [index, item] of items.entries()) {
    if (!("content" in item && item.erases)) continue;
    if (pacer.due) await pacer.pause();
    const clip = item.clip && cutter.regionOf(item.clip);
    for (const mark of item.content.read().marks) erasers[item.layer].push(eraserOf(mark, clip, index));
  }
  return erasers.map((list) => new BoxTree(list));
}

function centreLine({ brush, erases, changed, content }: ArtStroke, notice: Notice): Track[] {
  if (erases) return [];
  const { color, path, marks } = content.read();
  if (!path.length) return [];
  if (changed.length || !marks.every(smudges)) {
    return drawnParts(path).map((line) => ({ color, line: simplify(line, TOLERANCE / 4), clips: [] }));
  }
  notice(`a plotter cannot smudge, so the strokes of "${brush}" are left out`);
  return [];
}

/** The parts of a path in which the pen draws. */
function drawnParts(path: readonly PathPoint[]): Position[][] {
  const glides = ({ pressure = 1 }) => pressure > 0 && pressure < MIN_DRAWING_PRESSURE;
  const lines = runsOf(path, (point, line) => !glides(point) || !glides(line.at(-1)!));
  return lines.length > 1 ? lines.filter((line) => line.length > 1) : lines;
}

function outlines(figure: Figure, clips: readonly ClipShape[], notice: Notice): Track[] {
  if (figure.kind === "group") {
    const inner = figure.clip ? [...clips, flatten(figure.clip.path)] : clips;
    return figure.children.flatMap((child) => outlines(child, inner, notice));
  }
  if (figure.kind === "shape") return flatten(figure.path).map((line) => ({ color: figure.color, line, clips }));
  notice("a plotter cannot draw pixels, so pictures are left out");
  return [];
}

function flatten(path: readonly Step[]): Position[][] {
  const tracks: Position[][] = [];
  for (const [letter, ...values] of withoutArcs(path)) {
    const points = Array.from(
      { length: values.length / 2 },
      (_, i): Position => ({ x: values[2 * i], y: values[2 * i + 1] }),
    );
    if (letter === "M") tracks.push([]);
    const track = tracks.at(-1)!;
    if (letter !== "C") track.push(points[0] ?? track[0]);
    else {
      const curve: Cubic = [track.at(-1)!, points[0], points[1], points[2]];
      for (let i = 1; i <= CURVE_PIECES; i++) track.push(cubicAt(curve, i / CURVE_PIECES));
    }
  }
  return tracks.filter((track) => track.length > 1);
}
