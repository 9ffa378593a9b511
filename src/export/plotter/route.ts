// Orders lines so that the pen travels little while it is lifted.
import { PointTree } from "../../geometry/point_tree.ts";
import type { Polyline } from "../../geometry/polyline.ts";
import { distance, type Position } from "../../geometry/position.ts";
import { Pacer } from "./pacer.ts";

const CORNER: Position = { x: 0, y: 0 };
/** How many lines ahead the second pass looks for a shorter route, and how often it goes over them all. */
const LOOK_AHEAD = 48;
const PASSES = 3;
/** Lines whose ends are this near, in canvas pixels, are drawn without a lift. */
const JOIN_DISTANCE = 0.1;

/** The length of the moves between lines, from where the pen starts. */
export function travel(lines: readonly Polyline[], home: Position = CORNER): number {
  return lines.reduce((sum, line, i) => sum + distance(i ? lines[i - 1].at(-1)! : home, line[0]), 0);
}

/** The same lines, reordered, reversed and joined. The pen never travels further than in the given order. */
export async function route(lines: readonly Polyline[], home = CORNER, pacer = new Pacer()): Promise<Polyline[]> {
  // The ends of line n are numbered 2n and 2n + 1, so `end ^ 1` is the other end, and `end >> 1` is the line.
  const ends = new Float64Array(4 * lines.length);
  lines.forEach((line, i) => ends.set([line[0].x, line[0].y, line.at(-1)!.x, line.at(-1)!.y], 4 * i));
  const tour = await nearestFirst(ends, home, pacer);
  await twoOpt(tour, ends, home, pacer);
  const found = lines.map((_, i) => tour[2 * i] & 1 ? lines[tour[2 * i] >> 1].toReversed() : lines[tour[2 * i] >> 1]);
  const joined: Position[][] = [];
  for (const [i, line] of (travel(found, home) < travel(lines, home) ? found : lines).entries()) {
    if (i % 1024 === 0 && pacer.due) await pacer.pause();
    const last = joined.at(-1);
    if (last && distance(last.at(-1)!, line[0]) <= JOIN_DISTANCE) line.forEach((point) => last.push(point));
    else joined.push([...line]);
  }
  return joined;
}

/**
 * Always goes to the nearest end of a line that is not yet drawn. Returns every end, in the order that it is reached.
 *
 * @param ends The x and y of each end.
 */
async function nearestFirst(ends: Float64Array, home: Position, pacer: Pacer): Promise<Int32Array> {
  const tour = new Int32Array(ends.length / 2);
  const tree = new PointTree(ends.slice());
  for (let at = 0, pen = home; at < tour.length; at += 2) {
    if (at % 64 === 0 && pacer.due) await pacer.pause();
    const start = tour[at] = tree.nearest(pen);
    const end = tour[at + 1] = start ^ 1;
    tree.remove(start);
    tree.remove(end);
    pen = { x: ends[2 * end], y: ends[2 * end + 1] };
  }
  return tour;
}

/** Draws a run of lines backward wherever that shortens the moves to it and from it (2-opt). */
async function twoOpt(tour: Int32Array, ends: Float64Array, home: Position, pacer: Pacer): Promise<void> {
  const [xs, ys] = [0, 1].map((axis) => new Float64Array(tour).map((end) => ends[2 * end + axis]));
  for (let pass = 0; pass < PASSES; pass++) {
    for (let start = 0; start < tour.length; start += 2) {
      if (start % 1024 === 0 && pacer.due) await pacer.pause();
      improveFrom(start, tour, xs, ys, home);
    }
  }
}

/** Tries the runs that begin at one place of a tour. `xs` and `ys` are in the tour's order. */
function improveFrom(start: number, tour: Int32Array, xs: Float64Array, ys: Float64Array, home: Position): void {
  const x = start ? xs[start - 1] : home.x, y = start ? ys[start - 1] : home.y;
  let moveIn = lengthOf(xs[start] - x, ys[start] - y);
  for (let end = start + 1; end < Math.min(start + 2 * LOOK_AHEAD, tour.length); end += 2) {
    const newMoveIn = lengthOf(xs[end] - x, ys[end] - y);
    let gain = moveIn - newMoveIn;
    if (end + 1 < tour.length) {
      gain += lengthOf(xs[end + 1] - xs[end], ys[end + 1] - ys[end]);
      if (gain > 0) gain -= lengthOf(xs[end + 1] - xs[start], ys[end + 1] - ys[start]);
    }
    if (gain <= 1e-6) continue;
    for (const list of [tour, xs, ys]) list.subarray(start, end + 1).reverse();
    moveIn = newMoveIn;
  }
}

function lengthOf(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}
