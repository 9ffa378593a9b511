// Orders lines so that the pen travels little while it is lifted.
import { distance, type XY } from "../../geometry/polyline.ts";
import type { Track } from "./cut.ts";

const HOME: XY = { x: 0, y: 0 };
/** How many lines ahead the second pass looks for a shorter way, and how often it goes over them all. */
const WINDOW = 48;
const PASSES = 3;
/** Lines whose ends are this near, in canvas pixels, are drawn without a lift. */
const TOUCHING = 0.1;

/** The length of the moves between tracks, from the page's corner on. */
export function travel(tracks: readonly Track[]): number {
  return tracks.reduce((sum, track, i) => sum + distance(tracks[i - 1]?.at(-1) ?? HOME, track[0]), 0);
}

/** The same lines, reordered, reversed and joined. The way is never longer than the one given. */
export function route(tracks: readonly Track[]): Track[] {
  const found = untangle(nearestFirst(tracks));
  const joined: XY[][] = [];
  for (const track of travel(found) < travel(tracks) ? found : tracks) {
    const last = joined.at(-1);
    if (last && distance(last.at(-1)!, track[0]) <= TOUCHING) track.forEach((point) => last.push(point));
    else joined.push([...track]);
  }
  return joined;
}

/** One end of a track, as a node of a k-d tree that counts the ends still free below it. */
interface End extends XY {
  readonly track: Track;
  readonly reversed: boolean;
  twin?: End;
  taken?: boolean;
  free?: number;
  parent?: End;
  low?: End;
  high?: End;
}

/** Always goes to the nearest end of a line that is not yet drawn. */
function nearestFirst(tracks: readonly Track[]): Track[] {
  const root = plant(
    tracks.flatMap((track) => {
      const [head, tail]: End[] = [track[0], track.at(-1)!].map(({ x, y }, i) => ({ x, y, track, reversed: i > 0 }));
      [head.twin, tail.twin] = [tail, head];
      return [head, tail];
    }),
    "x",
  );
  let pen = HOME;
  return tracks.map(() => {
    const end = nearest(root, "x", pen, { gap: Infinity }).end!;
    for (const used of [end, end.twin!]) {
      used.taken = true;
      for (let node: End | undefined = used; node; node = node.parent) node.free!--;
    }
    pen = end.twin!;
    return end.reversed ? end.track.toReversed() : end.track;
  });
}

function plant(ends: End[], axis: "x" | "y", parent?: End): End | undefined {
  if (!ends.length) return undefined;
  const middle = ends.sort((a, b) => a[axis] - b[axis]).length >> 1;
  const [node, next] = [ends[middle], axis === "x" ? "y" as const : "x" as const];
  const [low, high] = [plant(ends.slice(0, middle), next, node), plant(ends.slice(middle + 1), next, node)];
  return Object.assign(node, { parent, free: ends.length, low, high });
}

function nearest(node: End | undefined, axis: "x" | "y", to: XY, best: { gap: number; end?: End }): typeof best {
  if (!node?.free) return best;
  const gap = distance(node, to);
  if (!node.taken && gap < best.gap) best = { gap, end: node };
  const [beyond, next] = [to[axis] - node[axis], axis === "x" ? "y" as const : "x" as const];
  best = nearest(beyond < 0 ? node.low : node.high, next, to, best);
  return Math.abs(beyond) < best.gap ? nearest(beyond < 0 ? node.high : node.low, next, to, best) : best;
}

/** Draws a run of lines backward wherever that shortens the moves to it and from it (2-opt). */
function untangle(tracks: Track[]): Track[] {
  for (let pass = 0; pass < PASSES; pass++) {
    for (let first = 0; first < tracks.length; first++) {
      const before = tracks[first - 1]?.at(-1) ?? HOME;
      for (let last = first; last < Math.min(first + WINDOW, tracks.length); last++) {
        const [start, end, after] = [tracks[first][0], tracks[last].at(-1)!, tracks[last + 1]?.[0]];
        const gain = distance(before, start) - distance(before, end) +
          (after ? distance(end, after) - distance(start, after) : 0);
        if (gain <= 1e-6) continue;
        tracks.slice(first, last + 1).forEach((track, i) => tracks[last - i] = track.toReversed());
      }
    }
  }
  return tracks;
}
