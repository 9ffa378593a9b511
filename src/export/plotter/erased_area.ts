// Removes the parts of a plot's lines that an eraser went over.
import { boundsOf, encloses, type Rings } from "../../geometry/polygon.ts";
import { keepParts, type Polyline } from "../../geometry/polyline.ts";
import { between, distance, nearestShare, type Position } from "../../geometry/position.ts";
import type { Region } from "../../geometry/region.ts";
import type { Mark } from "../../render/marks.ts";
import { positions } from "../artwork.ts";

/** How often a line is tested against the erasers, in canvas pixels. */
const PROBE = 0.25;
const CELL = 32;

/** The area that some erasing marks cover. */
export class ErasedArea {
  readonly #cells = new Map<number, ((point: Position) => boolean)[]>();

  /** Marks beyond a page of this size are ignored. */
  constructor(readonly page: { width: number; height: number }) {}

  /** Adds a mark, which erases only inside its clip. */
  add(mark: Mark, clip: Region | undefined): void {
    const { corners, reach, covers } = areaOf(mark);
    const [[left, right], [top, bottom]] = ([["x", "width"], ["y", "height"]] as const).map(([axis, side]) => {
      const values = corners.map((corner) => corner[axis]);
      return [Math.max(Math.min(...values) - reach, 0), Math.min(Math.max(...values) + reach, this.page[side])];
    });
    for (let y = top - top % CELL; y <= bottom; y += CELL) {
      for (let x = left - left % CELL; x <= right; x += CELL) {
        const key = cellOf({ x, y });
        const tests = this.#cells.get(key) ?? [];
        tests.push(clip ? (point) => covers(point) && clip.contains(point) : covers);
        this.#cells.set(key, tests);
      }
    }
  }

  /** The parts of a line that are left. */
  remainder(line: Polyline): Polyline[] {
    if (!this.#cells.size) return [line];
    const probes = (a: Position, b: Position) => {
      const count = Math.ceil(distance(a, b) / PROBE);
      return Array.from({ length: Math.max(count - 1, 0) }, (_, i) => (i + 1) / count);
    };
    return keepParts(line, probes, (point) => !this.#cells.get(cellOf(point))?.some((covers) => covers(point)));
  }
}

function cellOf({ x, y }: Position): number {
  return Math.floor(x / CELL) * 2 ** 20 + Math.floor(y / CELL);
}

function areaOf(mark: Mark): { corners: Position[]; reach: number; covers(point: Position): boolean } {
  if (mark.shape === "quad") {
    const corners = positions(mark.points);
    return { corners, reach: 0, covers: (point) => encloses([corners], point) };
  }
  if (mark.shape === "polygon") {
    const rings = mark.points.map(positions);
    const { x, y, width, height } = boundsOf(rings);
    const covers = (point: Position) => mark.rule === "evenodd" ? encloses(rings, point) : winding(rings, point) !== 0;
    return { corners: [{ x, y }, { x: x + width, y: y + height }], reach: 0, covers };
  }
  const { x0, y0, r0, x1, y1, r1 } = mark.shape === "segment"
    ? mark
    : { x0: mark.x, y0: mark.y, r0: mark.radius, x1: mark.x, y1: mark.y, r1: mark.radius };
  const [a, b] = [{ x: x0, y: y0 }, { x: x1, y: y1 }];
  const covers = (point: Position) => {
    const share = nearestShare(a, b, point);
    return distance(point, between(a, b, share)) < r0 + (r1 - r0) * share;
  };
  return { corners: [a, b], reach: Math.max(r0, r1), covers };
}

/** How many more times some rings go round a position one way than the other. */
function winding(rings: Rings, { x, y }: Position): number {
  let turns = 0;
  for (const ring of rings) {
    ring.forEach((to, i) => {
      const from = ring.at(i - 1)!;
      const crosses = (from.y <= y) !== (to.y <= y);
      if (crosses && from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y) > x) turns += Math.sign(to.y - from.y);
    });
  }
  return turns;
}
