// Cuts shapes at the edge of an area: for SVG's clips, and to hide one shape behind another.
import { type Extent, extentOf, meet } from "../../geometry/box_tree.ts";
import { combine, type Rule } from "../../geometry/outlines.ts";
import type { Rings } from "../../geometry/polygon.ts";
import type { Polyline } from "../../geometry/polyline.ts";
import { keepSpans, Region } from "../../geometry/region.ts";

/** A line that is this near to an area's edge, as a share of the area's size, runs along it and is kept. */
const EDGE_MARGIN = 1e-4;
const MAX_CROSSINGS = 1e6;

/** An area under the even-odd rule, which cuts lines and other areas. */
export class Cutter {
  readonly extent: Extent;
  #region: Region | undefined;

  constructor(readonly rings: Rings) {
    this.extent = extentOf(rings.flat());
  }

  /** The parts of some lines that are on one side of the edge. */
  lines(side: "inside" | "outside", lines: readonly Polyline[]): Polyline[] {
    const { left, top, right, bottom } = this.extent;
    const region = this.#region ??= new Region(this.rings, EDGE_MARGIN * Math.max(right - left, bottom - top, 0));
    return lines.flatMap((line) => {
      if (!meet(this.extent, extentOf(line))) return side === "inside" ? [] : [line];
      return keepSpans(line, (a, b) => region.keep(side, a, b));
    });
  }

  /** The part of an area under the even-odd rule that is on one side of the edge. */
  area(side: "inside" | "outside", rings: Rings): Rings {
    if (!meet(this.extent, extentOf(rings.flat()))) return side === "inside" ? [] : rings;
    return combine(side === "inside" ? "intersect" : "difference", rings, this.rings);
  }

  /** Whether some lines, and whatever they enclose, are wholly inside. */
  holds(lines: readonly Polyline[]): boolean {
    const extent = extentOf(lines.flat());
    const isWhole = (line: Polyline) => {
      const parts = this.lines("inside", [line]);
      return parts.length === 1 && [0, -1].every((end) => isSame(parts[0], line, end)) &&
        parts[0].length === line.length;
    };
    const hasHoleThere = this.rings.length > 1 && this.rings.some((ring) => meet(extent, extentOf(ring.slice(0, 1))));
    return !hasHoleThere && lines.every((line) => isWhole([...line, line[0]]));
  }
}

/** The same area as rings that do not cross, which the even-odd rule fills. */
export function evenOdd(rings: Rings, rule: Rule, fail: (cause: string) => never): Rings {
  if (likelyCrossings(rings) > MAX_CROSSINGS) fail("a filled path crosses itself too often to be cut; simplify it");
  return combine("union", rings, [], rule);
}

/** The mean number of edges that a row meets, times the number that a column meets. It is about right for a scribble. */
function likelyCrossings(rings: Rings): number {
  const { left, top, right, bottom } = extentOf(rings.flat());
  let [across, down] = [0, 0];
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      across += Math.abs(ring[i].x - ring[i - 1].x);
      down += Math.abs(ring[i].y - ring[i - 1].y);
    }
  }
  return across / (right - left) * down / (bottom - top);
}

function isSame(first: Polyline, second: Polyline, at: number): boolean {
  return first.at(at)!.x === second.at(at)!.x && first.at(at)!.y === second.at(at)!.y;
}
