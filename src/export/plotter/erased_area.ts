// Removes the parts of a plot's lines that an eraser went over.
import { type BoxTree, type Extent, extentOf, meet, squaredGap } from "../../geometry/box_tree.ts";
import { boundsOf, encloses, type Rings } from "../../geometry/polygon.ts";
import { keepParts, type Polyline } from "../../geometry/polyline.ts";
import { between, distance, nearestShare, type Position } from "../../geometry/position.ts";
import type { Region } from "../../geometry/region.ts";
import type { Mark } from "../../render/marks.ts";
import { positions } from "../artwork.ts";

/** How often a line is tested against the erasers, in canvas pixels. */
const PROBE = 0.25;

/** One erasing mark. */
export interface Eraser extends Extent {
  /** The place of its stroke among the artwork's items. */
  readonly item: number;
  covers(point: Position): boolean;
}

/** Describes a mark, which erases only inside its clip. */
export function eraserOf(mark: Mark, clip: Region | undefined, item: number): Eraser {
  const { corners, reach, covers } = areaOf(mark);
  const { left, top, right, bottom } = extentOf(corners);
  return {
    left: left - reach,
    top: top - reach,
    right: right + reach,
    bottom: bottom + reach,
    item,
    covers: clip ? (point) => covers(point) && clip.contains(point) : covers,
  };
}

/** The parts of an item's line that no later eraser covers. */
export function unerased(line: Polyline, item: number, erasers: BoxTree<Eraser>): Polyline[] {
  const extent = extentOf(line);
  if (!erasers.some((other) => meet(other, extent), (eraser) => eraser.item > item)) return [line];
  const probes = (a: Position, b: Position) => {
    const count = Math.ceil(distance(a, b) / PROBE);
    return Array.from({ length: Math.max(count - 1, 0) }, (_, i) => (i + 1) / count);
  };
  const isErased = (point: Position) =>
    erasers.some((other) => squaredGap(other, point) === 0, (eraser) => eraser.item > item && eraser.covers(point));
  return keepParts(line, probes, (point) => !isErased(point));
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
