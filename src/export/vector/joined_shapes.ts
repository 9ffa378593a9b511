// Joins marks with crisp edges into the few shapes that cover the same area.
import { simplify } from "../../geometry/polyline.ts";
import { distance } from "../../geometry/position.ts";
import type { Color } from "../../render/color.ts";
import type { Mark } from "../../render/marks.ts";
import { positions, runsOf } from "../artwork.ts";
import { ovalOf } from "./mark_paint.ts";
import { type Disc, ellipse, polyline, quadrangle, sweep } from "./paths.ts";
import { faded, type Figure, type Shape, type Step } from "./scene.ts";

/** How closely shapes follow their marks. Lengths are canvas pixels. */
export interface Precision {
  /** How far an edge may be from its true place. */
  readonly tolerance: number;
  /** How much a line's radius may vary and still be written with one width, which makes the file several times smaller. */
  readonly radiusTolerance: number;
  /** How much opacity may change along a stroke before another shape is added to show it. */
  readonly step: number;
}

/** An edge is within a sixtieth of a millimetre. */
const EXACT: Precision = { tolerance: 0.06, radiusTolerance: 0.03, step: 0.06 };
/** For shapes that only approximate a texture. */
export const APPROXIMATE: Precision = { tolerance: 0.2, radiusTolerance: 0.6, step: 0.12 };

/** Marks as opaque shapes of one colour. Each polygon has a fill rule of its own, so it stays apart from the rest. */
export function joinedShapes(marks: readonly Mark[], color: Color, precision = EXACT): Shape[] {
  const others = marks.filter((mark) => mark.shape !== "polygon");
  const polygons = marks.filter((mark) => mark.shape === "polygon").map(({ points, rule }): Shape => ({
    kind: "shape",
    color,
    path: points.flatMap((ring): Step[] => ring.length < 3 ? [] : [...polyline(positions(ring)), ["Z"]]),
    evenOdd: rule === "evenodd",
  }));
  return [
    ...others.length ? [joinedShape(others, color, precision)] : [],
    ...polygons.filter(({ path }) => path.length),
  ];
}

/** Marks as one shape of flat colour: where they overlap it is no darker, and where they meet there is no seam. */
function joinedShape(
  marks: readonly Exclude<Mark, { shape: "polygon" }>[],
  color: Color,
  { tolerance, radiusTolerance }: Precision,
): Shape {
  const chains: Disc[][] = [];
  const areas: Step[][] = [];
  /** The chains of segments, by the x and then the y where they end. A brush with bristles extends many lines in turn. */
  const openChains = new Map<number, Map<number, Disc[]>>();
  for (const mark of marks) {
    if (mark.shape === "quad") areas.push(quadrangle(positions(mark.points)));
    else if (mark.shape === "segment") {
      const from = { x: mark.x0, y: mark.y0, r: Math.max(mark.r0, 0) };
      const to = { x: mark.x1, y: mark.y1, r: Math.max(mark.r1, 0) };
      const chain = openChains.get(from.x)?.get(from.y) ?? chains[chains.push([from]) - 1];
      // A line that steps a little in width at each report is, to the eye, a taper.
      if (Math.abs(chain.at(-1)!.r - from.r) > 3 * tolerance) chain.push(from);
      chain.push(to);
      openChains.get(from.x)?.delete(from.y);
      openChains.set(to.x, (openChains.get(to.x) ?? new Map()).set(to.y, chain));
    } else if ((mark.aspect ?? 1) !== 1) areas.push(ellipse(ovalOf(mark)));
    else {
      const chain = chains.at(-1);
      const last = chain?.at(-1);
      const disc = { x: mark.x, y: mark.y, r: mark.radius };
      const gapBetweenDiscs = last ? distance(last, disc) ** 2 / (8 * Math.min(last.r, disc.r)) : Infinity;
      if (chain && gapBetweenDiscs <= tolerance) chain.push(disc);
      else chains.push([disc]);
    }
  }

  const lines = chains.map((chain) => simplify(chain, tolerance));
  const radii = lines.flat().map(({ r }) => r).sort((a, b) => a - b);
  if (!areas.length && radii.at(-1)! - radii[0] <= radiusTolerance) {
    const line = { width: 2 * radii[radii.length >> 1], cap: "round", join: "round" } as const;
    return { kind: "shape", color, path: lines.flatMap(polyline), line };
  }
  return { kind: "shape", color, path: [...lines.flatMap(sweep), ...areas.flat()] };
}

/**
 * Marks that each reach an opacity of their own, as a stack of translucent shapes. The first covers them all, and each
 * later one covers only the darker ones. So a stroke fades without seams or dark spots.
 */
export function stackedShapes(
  marks: readonly (readonly [mark: Mark, opacity: number])[],
  color: Color,
  precision = EXACT,
): readonly Figure[] {
  const sorted = marks.map(([, opacity]) => opacity).sort((a, b) => a - b);
  let reached = 0;
  return runsOf(sorted, (opacity, [least]) => opacity - least <= precision.step).flatMap((band) => {
    const opacity = band.reduce((sum, value) => sum + value) / band.length;
    const share = (opacity - reached) / (1 - reached);
    if (share < 0.002) return [];
    reached = opacity;
    const darker = marks.filter(([, opacity]) => opacity >= band[0]).map(([mark]) => mark);
    return faded(joinedShapes(darker, color, precision), share);
  });
}
