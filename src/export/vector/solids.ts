// Joins marks with crisp edges into the few shapes that cover the same ground.
import { simplify } from "../../geometry/polyline.ts";
import { distance } from "../../geometry/position.ts";
import type { Color } from "../../render/color.ts";
import type { Mark } from "../../render/marks.ts";
import { positions, runsOf } from "../artwork.ts";
import { ovalOf } from "./inks.ts";
import { type Disc, ellipse, polyline, quadrangle, sweep } from "./paths.ts";
import { faded, type Figure, type Shape, type Step } from "./scene.ts";

/** How nearly shapes follow their marks. Lengths are canvas pixels. */
export interface Fidelity {
  /** How far an edge may stray. */
  readonly tolerance: number;
  /** How much a line's radius may vary for it to be written as of one width, which is several times shorter. */
  readonly swell: number;
  /** How much opacity may change along a stroke with no new coat to show it. */
  readonly step: number;
}

/** An edge is within a sixtieth of a millimetre. */
const CLOSELY: Fidelity = { tolerance: 0.06, swell: 0.03, step: 0.06 };
/** For what stands in for a texture. */
export const ROUGHLY: Fidelity = { tolerance: 0.2, swell: 0.6, step: 0.12 };

/** Marks as one flat coat of paint: where they overlap it is no darker, and where they meet there is no seam. */
export function coat(marks: readonly Mark[], color: Color, { tolerance, swell } = CLOSELY): Shape {
  const chains: Disc[][] = [];
  const areas: Step[][] = [];
  /** By where they end: a brush with bristles draws many lines by turns. */
  const loose = new Map<string, Disc[]>();
  for (const mark of marks) {
    if (mark.shape === "quad") areas.push(quadrangle(positions(mark.points)));
    else if (mark.shape === "segment") {
      const from = { x: mark.x0, y: mark.y0, r: Math.max(mark.r0, 0) };
      const to = { x: mark.x1, y: mark.y1, r: Math.max(mark.r1, 0) };
      const chain = loose.get(`${from.x} ${from.y}`) ?? chains[chains.push([from]) - 1];
      // A line that steps a little in width at each report is, to the eye, a taper.
      if (Math.abs(chain.at(-1)!.r - from.r) > 3 * tolerance) chain.push(from);
      chain.push(to);
      loose.delete(`${from.x} ${from.y}`);
      loose.set(`${to.x} ${to.y}`, chain);
    } else if ((mark.aspect ?? 1) !== 1) areas.push(ellipse(ovalOf(mark)));
    else {
      const chain = chains.at(-1);
      const last = chain?.at(-1);
      const disc = { x: mark.x, y: mark.y, r: mark.radius };
      const scallop = last ? distance(last, disc) ** 2 / (8 * Math.min(last.r, disc.r)) : Infinity;
      if (chain && scallop <= tolerance) chain.push(disc);
      else chains.push([disc]);
    }
  }

  const lines = chains.map((chain) => simplify(chain, tolerance));
  const radii = lines.flat().map(({ r }) => r).sort((a, b) => a - b);
  if (!areas.length && radii.at(-1)! - radii[0] <= swell) {
    const line = { width: 2 * radii[radii.length >> 1], cap: "round", join: "round" } as const;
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
  fidelity = CLOSELY,
): readonly Figure[] {
  const sorted = marks.map(([, opacity]) => opacity).sort((a, b) => a - b);
  let reached = 0;
  return runsOf(sorted, (opacity, [least]) => opacity - least <= fidelity.step).flatMap((band) => {
    const opacity = band.reduce((sum, value) => sum + value) / band.length;
    const share = (opacity - reached) / (1 - reached);
    if (share < 0.002) return [];
    reached = opacity;
    const darker = marks.filter(([, opacity]) => opacity >= band[0]).map(([mark]) => mark);
    return faded([coat(darker, color, fidelity)], share);
  });
}
