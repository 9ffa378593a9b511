// Takes away the parts of lines that would not show.
import type { Mark } from "../../render/marks.ts";
import { positions } from "../artwork.ts";
import { between, distance, encloses, nearestShare, type XY } from "../../geometry/polyline.ts";

/** Places that the pen goes through without lifting. One alone is a dot. */
export type Track = readonly XY[];

/** How often a line is tested against the erasers, in canvas pixels. */
const PROBE = 0.25;
const CELL = 32;

/** The parts of a track that are inside closed rings. */
export function inside(track: Track, rings: readonly (readonly XY[])[]): Track[] {
  const crossings = (a: XY, b: XY) => {
    const shares = [];
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    for (const ring of rings) {
      for (let i = 0, p = ring[ring.length - 1]; i < ring.length; p = ring[i++]) {
        const [ex, ey] = [ring[i].x - p.x, ring[i].y - p.y];
        const share = ((p.x - a.x) * ey - (p.y - a.y) * ex) / (dx * ey - dy * ex);
        const alongEdge = ((p.x - a.x) * dy - (p.y - a.y) * dx) / (dx * ey - dy * ex);
        if (share > 0 && share < 1 && alongEdge >= 0 && alongEdge <= 1) shares.push(share);
      }
    }
    return shares.sort((a, b) => a - b);
  };
  return keep(track, crossings, (point) => encloses(rings, point));
}

/** The ground that some erasing marks cover. */
export class Erased {
  readonly #cells = new Map<number, ((point: XY) => boolean)[]>();

  /** Marks beyond a page of this size are ignored. */
  constructor(readonly page: { width: number; height: number }) {}

  /** Adds a mark, which erases only inside its clip. */
  add(mark: Mark, clip: readonly (readonly XY[])[] | undefined): void {
    const { corners, reach, covers } = groundOf(mark);
    const [[left, right], [top, bottom]] = ([["x", "width"], ["y", "height"]] as const).map(([axis, side]) => {
      const values = corners.map((corner) => corner[axis]);
      return [Math.max(Math.min(...values) - reach, 0), Math.min(Math.max(...values) + reach, this.page[side])];
    });
    for (let y = top - top % CELL; y <= bottom; y += CELL) {
      for (let x = left - left % CELL; x <= right; x += CELL) {
        const key = cellOf({ x, y });
        const tests = this.#cells.get(key) ?? [];
        tests.push(clip ? (point) => covers(point) && encloses(clip, point) : covers);
        this.#cells.set(key, tests);
      }
    }
  }

  /** The parts of a track that are left. */
  spare(track: Track): Track[] {
    if (!this.#cells.size) return [track];
    const probes = (a: XY, b: XY) => {
      const count = Math.ceil(distance(a, b) / PROBE);
      return Array.from({ length: Math.max(count - 1, 0) }, (_, i) => (i + 1) / count);
    };
    return keep(track, probes, (point) => !this.#cells.get(cellOf(point))?.some((covers) => covers(point)));
  }
}

function cellOf({ x, y }: XY): number {
  return Math.floor(x / CELL) * 2 ** 20 + Math.floor(y / CELL);
}

function groundOf(mark: Mark): { corners: XY[]; reach: number; covers(point: XY): boolean } {
  if (mark.shape === "quad") {
    const corners = positions(mark.points);
    return { corners, reach: 0, covers: (point) => encloses([corners], point) };
  }
  const { x0, y0, r0, x1, y1, r1 } = mark.shape === "segment"
    ? mark
    : { x0: mark.x, y0: mark.y, r0: mark.radius, x1: mark.x, y1: mark.y, r1: mark.radius };
  const [a, b] = [{ x: x0, y: y0 }, { x: x1, y: y1 }];
  const covers = (point: XY) => {
    const share = nearestShare(a, b, point);
    return distance(point, between(a, b, share)) < r0 + (r1 - r0) * share;
  };
  return { corners: [a, b], reach: Math.max(r0, r1), covers };
}

/** Cuts each move of a track at some shares of its way, and keeps the pieces whose middles pass a test. */
function keep(track: Track, cuts: (a: XY, b: XY) => number[], passes: (point: XY) => boolean): Track[] {
  if (track.length === 1) return passes(track[0]) ? [track] : [];
  const parts: XY[][] = [];
  let open: XY[] | undefined;
  let from = track[0];
  for (let i = 1; i < track.length; i++) {
    const [a, b] = [track[i - 1], track[i]];
    for (const to of [...cuts(a, b).map((share) => between(a, b, share)), b]) {
      if (!passes(between(from, to, 0.5))) open = undefined;
      else if (open) open.push(to);
      else parts.push(open = [from, to]);
      from = to;
    }
  }
  return parts;
}
