// Joins marks with crisp edges into the few shapes that cover the same ground.
import type { Color } from "../../color.ts";
import type { Mark } from "../../marks.ts";
import { positions, runsOf } from "../artwork.ts";
import { distance, simplify } from "../polyline.ts";
import { ovalOf } from "./inks.ts";
import { type Disc, ellipse, polyline, quadrangle, sweep } from "./paths.ts";
import { faded, type Figure, type Shape, type Step } from "./scene.ts";

/** How far an edge may stray, in canvas pixels: under a sixtieth of a millimetre. */
export const TOLERANCE = 0.06;
/** The most that opacity may change along a stroke with no new coat to show it. */
const COAT = 0.06;

/** Marks as one flat coat of paint: where they overlap it is no darker, and where they meet there is no seam. */
export function coat(marks: readonly Mark[], color: Color, tolerance = TOLERANCE): Shape {
  const chains: Disc[][] = [];
  const areas: Step[][] = [];
  for (const mark of marks) {
    const chain = chains.at(-1);
    const last = chain?.at(-1);
    if (mark.shape === "quad") areas.push(quadrangle(positions(mark.points)));
    else if (mark.shape === "segment") {
      const from = { x: mark.x0, y: mark.y0, r: Math.max(mark.r0, 0) };
      const to = { x: mark.x1, y: mark.y1, r: Math.max(mark.r1, 0) };
      if (!chain || !last || distance(last, from) > 1e-6) chains.push([from, to]);
      // A line that steps a little in width at each report is, to the eye, a taper.
      else chain.push(...Math.abs(last.r - from.r) > 3 * tolerance ? [from, to] : [to]);
    } else if ((mark.aspect ?? 1) !== 1) areas.push(ellipse(ovalOf(mark)));
    else {
      const disc = { x: mark.x, y: mark.y, r: mark.radius };
      const scallop = last ? distance(last, disc) ** 2 / (8 * Math.min(last.r, disc.r)) : Infinity;
      if (chain && scallop <= tolerance) chain.push(disc);
      else chains.push([disc]);
    }
  }

  const lines = chains.map((chain) => simplify(chain, tolerance));
  const radius = lines[0]?.[0].r;
  if (!areas.length && lines.every((line) => line.every(({ r }) => Math.abs(r - radius) < tolerance / 4))) {
    const line = { width: 2 * radius, cap: "round", join: "round" } as const;
    return { kind: "shape", color, path: lines.flatMap(polyline), line };
  }
  return { kind: "shape", color, path: [...lines.flatMap(sweep), ...areas.flat()] };
}

/**
 * Marks that each reach an opacity of their own, as a stack of coats: the first covers them all, and each further one
 * those that are darker still. So a stroke fades without a seam or a bead.
 */
export function coats(
  marks: readonly (readonly [mark: Mark, opacity: number])[],
  color: Color,
  { step = COAT, tolerance = TOLERANCE } = {},
): readonly Figure[] {
  const sorted = marks.map(([, opacity]) => opacity).sort((a, b) => a - b);
  let reached = 0;
  return runsOf(sorted, (opacity, [least]) => opacity - least <= step).flatMap((band) => {
    const opacity = band.reduce((sum, value) => sum + value) / band.length;
    const share = (opacity - reached) / (1 - reached);
    if (share < 0.002) return [];
    reached = opacity;
    const darker = marks.filter(([, opacity]) => opacity >= band[0]).map(([mark]) => mark);
    return faded([coat(darker, color, tolerance)], share);
  });
}
