// Orders lines so that the pen travels little while it is lifted.
import { BoxTree, type Extent } from "../../geometry/box_tree.ts";
import type { Polyline } from "../../geometry/polyline.ts";
import { distance, type Position } from "../../geometry/position.ts";
import { Pacer } from "./pacer.ts";

const CORNER: Position = { x: 0, y: 0 };
/** How many lines ahead the second pass looks for a shorter route, and how often it goes over them all. */
const LOOK_AHEAD = 48;
const PASSES = 3;
/** Lines whose ends are this near, in canvas pixels, are drawn without a lift. */
const JOIN_DISTANCE = 0.1;

/** The ends of line `n` are numbered `2n` and `2n + 1`, so `end ^ 1` is the other end and `end >> 1` is the line. */
interface End extends Extent {
  readonly end: number;
}

/** The length of the moves between lines, from where the pen starts. */
export function travel(lines: readonly Polyline[], home: Position = CORNER): number {
  return lines.reduce((sum, line, i) => sum + distance(i ? lines[i - 1].at(-1)! : home, line[0]), 0);
}

/** The same lines, reordered, reversed and joined. The pen never travels further than in the given order. */
export async function route(lines: readonly Polyline[], home = CORNER, pacer = new Pacer()): Promise<Polyline[]> {
  const tour = await nearestFirst(lines, home, pacer);
  await twoOpt(tour, lines, home, pacer);
  const found = lines.map((_, i) => tour[2 * i] & 1 ? lines[tour[2 * i] >> 1].toReversed() : lines[tour[2 * i] >> 1]);
  const joined: Position[][] = [];
  for (const line of travel(found, home) < travel(lines, home) ? found : lines) {
    const last = joined.at(-1);
    if (last && distance(last.at(-1)!, line[0]) <= JOIN_DISTANCE) line.forEach((point) => last.push(point));
    else joined.push([...line]);
  }
  return joined;
}

function positionOf(lines: readonly Polyline[], end: number): Position {
  return lines[end >> 1].at(end & 1 ? -1 : 0)!;
}

/** Always goes to the nearest end of a line that is not yet drawn. Gives every end, in the order that it is reached. */
async function nearestFirst(lines: readonly Polyline[], home: Position, pacer: Pacer): Promise<Int32Array> {
  const tour = new Int32Array(2 * lines.length);
  const tree = new BoxTree(Array.from(tour, (_, end): End => {
    const { x, y } = positionOf(lines, end);
    return { left: x, top: y, right: x, bottom: y, end };
  }));
  const drawn = new Uint8Array(lines.length);
  const isFree = ({ end }: End) => !drawn[end >> 1];
  for (let at = 0, pen = home; at < tour.length; at += 2) {
    if (pacer.due) await pacer.pause();
    const { end } = tree.nearest(pen, isFree)!;
    drawn[end >> 1] = 1;
    tour[at] = end;
    pen = positionOf(lines, tour[at + 1] = end ^ 1);
  }
  return tour;
}

/** Draws a run of lines backward wherever that shortens the moves to it and from it (2-opt). */
async function twoOpt(tour: Int32Array, lines: readonly Polyline[], home: Position, pacer: Pacer): Promise<void> {
  const [xs, ys] = [new Float64Array(tour.length), new Float64Array(tour.length)];
  tour.forEach((end, at) => ({ x: xs[at], y: ys[at] } = positionOf(lines, end)));
  const gap = (at: number, x: number, y: number) => Math.sqrt((xs[at] - x) ** 2 + (ys[at] - y) ** 2);
  const improve = (start: number) => {
    const x = start ? xs[start - 1] : home.x, y = start ? ys[start - 1] : home.y;
    for (let end = start + 1; end < Math.min(start + 2 * LOOK_AHEAD, tour.length); end += 2) {
      let gain = gap(start, x, y) - gap(end, x, y);
      if (end + 1 < tour.length) gain += gap(end, xs[end + 1], ys[end + 1]) - gap(start, xs[end + 1], ys[end + 1]);
      if (gain > 1e-6) { for (const list of [tour, xs, ys]) list.subarray(start, end + 1).reverse(); }
    }
  };
  for (let pass = 0; pass < PASSES; pass++) {
    for (let start = 0; start < tour.length; start += 2) {
      if (start % 1024 === 0 && pacer.due) await pacer.pause();
      improve(start);
    }
  }
}
