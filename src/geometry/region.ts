// Cuts lines at the edge of an area.
import { BoxTree, type Extent, extentOf, meet, squaredGap } from "./box_tree.ts";
import { crossing, type Rings } from "./polygon.ts";
import type { Polyline } from "./polyline.ts";
import { between, distance, nearestShare, type Position } from "./position.ts";

/** Parts of a segment, in rising order, each from one share of its length to another. */
export type Spans = readonly (readonly [from: number, to: number])[];

/** All of a segment. */
export const WHOLE: Spans = [[0, 1]];

interface Edge extends Extent {
  readonly from: Position;
  readonly to: Position;
}

/** A span is tested at this many places, at most, to see whether it runs along the edge. */
const MAX_PROBES = 32;

/** An area under the even-odd rule, with an index of its edges. */
export class Region {
  readonly #edges: BoxTree<Edge>;

  /** @param margin A line that stays this near to the edge is on the edge, and so counts as on both sides. */
  constructor(rings: Rings, readonly margin: number = 0) {
    this.#edges = new BoxTree(
      rings.flatMap((ring) => ring.map((from, i) => edgeOf(from, ring[(i + 1) % ring.length]))),
    );
  }

  /** Whether a position is inside. */
  contains({ x, y }: Position): boolean {
    let inside = false;
    this.#edges.some(({ top, right, bottom }) => top <= y && bottom > y && right >= x, ({ from, to }) => {
      if (crossing(from, to, y) > x) inside = !inside;
    });
    return inside;
  }

  /** The parts of some spans of the segment from `a` to `b` that are on one side of the edge, or on the edge. */
  keep(side: "inside" | "outside", a: Position, b: Position, spans: Spans = WHOLE): Spans {
    const shares = this.#crossings(a, b);
    const kept: [number, number][] = [];
    // The line starts outside, far behind `a`, and changes sides at each crossing.
    let crossed = 0;
    for (const [start, end] of spans) {
      for (let from = start; from < end;) {
        while (shares[crossed] <= from) crossed++;
        const to = Math.min(shares[crossed] ?? end, end);
        const stays = (crossed % 2 === 1) === (side === "inside") ||
          this.#runsAlongEdge(between(a, b, from), between(a, b, to));
        if (stays && kept.at(-1)?.[1] === from) kept.at(-1)![1] = to;
        else if (stays) kept.push([from, to]);
        from = to;
      }
    }
    return kept;
  }

  /** The shares of the way from `a` to `b` at which the endless line through them crosses the edge, in rising order. */
  #crossings(a: Position, b: Position): number[] {
    if (!meet(this.#edges.extent, extentOf([a, b]))) return [];
    const dx = b.x - a.x, dy = b.y - a.y;
    const squaredLength = dx * dx + dy * dy;
    if (!squaredLength) return this.contains(a) ? [-Infinity] : [];
    // A corner exactly on the line counts as on its negative side, so every ring is crossed an even number of times.
    const sideOf = (x: number, y: number) => dx * (y - a.y) - dy * (x - a.x);
    const isCrossed = ({ left, top, right, bottom }: Extent) =>
      sideOf(dy > 0 ? left : right, dx > 0 ? bottom : top) > 0 &&
      sideOf(dy > 0 ? right : left, dx > 0 ? top : bottom) <= 0;
    const shares: number[] = [];
    this.#edges.some(isCrossed, ({ from, to }) => {
      const before = sideOf(from.x, from.y), after = sideOf(to.x, to.y);
      if ((before > 0) === (after > 0)) return;
      const { x, y } = between(from, to, before / (before - after));
      shares.push(((x - a.x) * dx + (y - a.y) * dy) / squaredLength);
    });
    return shares.sort((first, second) => first - second);
  }

  #runsAlongEdge(a: Position, b: Position): boolean {
    if (!this.margin || !this.#isNearEdge(between(a, b, 0.5))) return false;
    const probes = Math.min(Math.ceil(distance(a, b) / this.margin), MAX_PROBES) || 1;
    for (let i = 0; i <= probes; i++) if (!this.#isNearEdge(between(a, b, i / probes))) return false;
    return true;
  }

  #isNearEdge(point: Position): boolean {
    return this.#edges.some(
      (extent) => squaredGap(extent, point) <= this.margin * this.margin,
      ({ from, to }) => distance(point, between(from, to, nearestShare(from, to, point))) <= this.margin,
    );
  }
}

/** The pieces of a line that are left when only some spans of each of its segments are kept. */
export function keepSpans(line: Polyline, spansOf: (a: Position, b: Position) => Spans): Polyline[] {
  if (line.length === 1) return spansOf(line[0], line[0]).length ? [line] : [];
  const pieces: Position[][] = [];
  let reachesCorner = false;
  for (let i = 1; i < line.length; i++) {
    const a = line[i - 1], b = line[i];
    const spans = spansOf(a, b);
    for (const [from, to] of spans) {
      if (from > 0 || !reachesCorner) pieces.push([between(a, b, from)]);
      pieces.at(-1)!.push(to === 1 ? b : between(a, b, to));
    }
    reachesCorner = spans.at(-1)?.[1] === 1;
  }
  return pieces;
}

function edgeOf(from: Position, to: Position): Edge {
  const left = Math.min(from.x, to.x), right = Math.max(from.x, to.x);
  return { left, top: Math.min(from.y, to.y), right, bottom: Math.max(from.y, to.y), from, to };
}
