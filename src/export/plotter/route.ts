// Orders lines so that the pen travels little while it is lifted.
import type { Polyline } from "../../geometry/polyline.ts";
import { distance, type Position } from "../../geometry/position.ts";

const HOME: Position = { x: 0, y: 0 };
/** How many lines ahead the second pass looks for a shorter route, and how often it goes over them all. */
const LOOK_AHEAD = 48;
const PASSES = 3;
/** Lines whose ends are this near, in canvas pixels, are drawn without a lift. */
const JOIN_DISTANCE = 0.1;

/** The length of the moves between lines, from the page's corner on. */
export function travel(lines: readonly Polyline[]): number {
  return lines.reduce((sum, line, i) => sum + distance(lines[i - 1]?.at(-1) ?? HOME, line[0]), 0);
}

/** The same lines, reordered, reversed and joined. The pen never travels further than in the given order. */
export function route(lines: readonly Polyline[]): Polyline[] {
  const found = twoOpt(nearestFirst(lines));
  const joined: Position[][] = [];
  for (const line of travel(found) < travel(lines) ? found : lines) {
    const last = joined.at(-1);
    if (last && distance(last.at(-1)!, line[0]) <= JOIN_DISTANCE) line.forEach((point) => last.push(point));
    else joined.push([...line]);
  }
  return joined;
}

/** One end of a line, as a node of a k-d tree that counts the ends still free below it. */
interface End extends Position {
  readonly line: Polyline;
  readonly reversed: boolean;
  otherEnd?: End;
  taken?: boolean;
  free?: number;
  parent?: End;
  low?: End;
  high?: End;
}

/** Always goes to the nearest end of a line that is not yet drawn. */
function nearestFirst(lines: readonly Polyline[]): Polyline[] {
  const root = buildTree(
    lines.flatMap((line) => {
      const [head, tail]: End[] = [line[0], line.at(-1)!].map(({ x, y }, i) => ({ x, y, line, reversed: i > 0 }));
      [head.otherEnd, tail.otherEnd] = [tail, head];
      return [head, tail];
    }),
    "x",
  );
  let pen = HOME;
  return lines.map(() => {
    const end = nearest(root, "x", pen, { gap: Infinity }).end!;
    for (const used of [end, end.otherEnd!]) {
      used.taken = true;
      for (let node: End | undefined = used; node; node = node.parent) node.free!--;
    }
    pen = end.otherEnd!;
    return end.reversed ? end.line.toReversed() : end.line;
  });
}

function buildTree(ends: End[], axis: "x" | "y", parent?: End): End | undefined {
  if (!ends.length) return undefined;
  const middle = ends.sort((a, b) => a[axis] - b[axis]).length >> 1;
  const [node, next] = [ends[middle], axis === "x" ? "y" as const : "x" as const];
  const [low, high] = [buildTree(ends.slice(0, middle), next, node), buildTree(ends.slice(middle + 1), next, node)];
  return Object.assign(node, { parent, free: ends.length, low, high });
}

function nearest(node: End | undefined, axis: "x" | "y", to: Position, best: { gap: number; end?: End }): typeof best {
  if (!node?.free) return best;
  const gap = distance(node, to);
  if (!node.taken && gap < best.gap) best = { gap, end: node };
  const [beyond, next] = [to[axis] - node[axis], axis === "x" ? "y" as const : "x" as const];
  best = nearest(beyond < 0 ? node.low : node.high, next, to, best);
  return Math.abs(beyond) < best.gap ? nearest(beyond < 0 ? node.high : node.low, next, to, best) : best;
}

/** Draws a run of lines backward wherever that shortens the moves to it and from it (2-opt). */
function twoOpt(lines: Polyline[]): Polyline[] {
  for (let pass = 0; pass < PASSES; pass++) {
    for (let first = 0; first < lines.length; first++) {
      const before = lines[first - 1]?.at(-1) ?? HOME;
      for (let last = first; last < Math.min(first + LOOK_AHEAD, lines.length); last++) {
        const [start, end, after] = [lines[first][0], lines[last].at(-1)!, lines[last + 1]?.[0]];
        const gain = distance(before, start) - distance(before, end) +
          (after ? distance(end, after) - distance(start, after) : 0);
        if (gain <= 1e-6) continue;
        lines.slice(first, last + 1).forEach((line, i) => lines[last - i] = line.toReversed());
      }
    }
  }
  return lines;
}
