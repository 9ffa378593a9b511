// Chooses the figures that best represent a stroke's marks.
import type { Dab, Mark, Quad } from "../../render/marks.ts";
import { type Artwork, positions, runsOf } from "../artwork.ts";
import { encloses } from "../../geometry/polygon.ts";
import { colorGap, type DabPaint, fadeOf, type MarkPaint, ovalOf, paintOf, smudges } from "./mark_paint.ts";
import { dabsAsLines } from "./dab_lines.ts";
import { hasPicture, ribbons } from "./ribbons.ts";
import { isStamp, type Stamps } from "./stamps.ts";
import { faded, type Figure } from "./scene.ts";
import { APPROXIMATE, joinedShapes, stackedShapes } from "./joined_shapes.ts";
import { grainSharesOf, mean } from "./texture.ts";

/**
 * How marks are written:
 * - `flat` marks reach their full opacity at once, so they are joined into one shape.
 * - `quads` are joined too, but get darker where they overlap.
 * - `single` marks build up where they overlap, so each is a figure of its own.
 * - `line` dabs are too many or too detailed for that, so rows of them become smooth lines.
 * - `specks` are small round dabs in a textured stroke. Those of one size share a shape.
 * - `stamps` are dabs with a smooth tip or a mask, each a picture.
 * - `ribbons` are quads with a picture.
 */
type Treatment = "flat" | "quads" | "single" | "line" | "specks" | "stamps" | "ribbons";

/** What the marks that are written as pictures need. */
export interface PictureMakers {
  readonly stamps: Stamps;
  readonly output: Artwork["pixels"];
}

const OPAQUE = 0.998;
const MAX_SPECK_RADIUS = 2;
/** How many earlier quads are checked to see whether a translucent nib is going over its own paint. */
const QUADS_CHECKED = 1024;

/** Whether a mark has a tip or grain that is drawn in a flat tone. */
export function isTextured(mark: Mark): boolean {
  return Boolean(mark.grain ?? (mark.shape === "dab" && mark.tip && !isStamp(mark)));
}

/** Whether a mark is a dab that would be a figure by itself. */
export function isLoneDab(mark: Mark, wash: boolean | number): boolean {
  return mark.shape === "dab" && !smudges(mark) && treatmentOf(paintOf(mark, wash), false) === "single";
}

/**
 * The figures for marks of one stroke and one mode.
 *
 * @param tooManyDabs Whether to join soft and translucent dabs into lines, in place of keeping each.
 */
export function figuresOf(
  marks: readonly Mark[],
  wash: boolean | number,
  tooManyDabs: boolean,
  { stamps, output }: PictureMakers,
): readonly Figure[] {
  const paints = marks.map((mark) => paintOf(mark, wash));
  const ceiling = paints.reduce((most, paint) => Math.max(most, paint.ceiling), 0);
  if (ceiling < 1 - OPAQUE) return [];
  // A textured stroke is only approximated in any case, so its marks may be sorted into far fewer figures.
  const textured = marks.some(isTextured);
  const treat = (paint: MarkPaint) => treatmentOf(paint, tooManyDabs || textured, textured);
  const runs = textured ? groupsOf(paints, treat) : runsOf(paints, (paint, [first]) => treat(paint) === treat(first));
  const figures = runs.flatMap((run) => {
    switch (treat(run[0])) {
      case "stamps":
        return run.map((paint) => stamps.of(paint.mark as Dab, paint.color, opacityOf(paint, ceiling)));
      case "ribbons":
        return ribbons(run.map((paint) => [paint.mark as Quad, paint.color, opacityOf(paint, ceiling)]), output);
      case "line":
        return dabsAsLines(run as DabPaint[], ceiling);
      case "specks":
        return specks(run as DabPaint[], ceiling);
      case "single":
        return run.flatMap((paint) => single(paint, ceiling));
      case "quads":
        return splitAtOverlaps(run).flatMap((pass) => joined(pass, ceiling));
      case "flat":
        return textured ? roughlyJoined(run, ceiling) : joined(run, ceiling);
    }
  });
  return faded(figures, ceiling);
}

function treatmentOf({ mark, flow }: MarkPaint, approximate: boolean, textured = false): Treatment {
  if (isStamp(mark)) return "stamps";
  if (hasPicture(mark)) return "ribbons";
  if (mark.shape !== "dab") return flow >= OPAQUE || textured ? "flat" : mark.shape === "quad" ? "quads" : "single";
  if (isTextured(mark)) return "line";
  if (flow >= OPAQUE && !fadeOf(mark)) return "flat";
  if (textured && mark.radius <= MAX_SPECK_RADIUS && (mark.aspect ?? 1) === 1 && !fadeOf(mark)) return "specks";
  return approximate ? "line" : "single";
}

function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  return [...Map.groupBy(items, keyOf).values()];
}

function roughColor({ color: { r, g, b } }: MarkPaint): string {
  return [r, g, b].map((part) => Math.round(part * 24)).join();
}

function specks(paints: readonly DabPaint[], ceiling: number): Figure[] {
  const sizeOf = ({ mark }: DabPaint) => Math.max(Math.round(mark.radius * 10), 1) / 10;
  return groupsOf(paints, (paint) => `${roughColor(paint)} ${sizeOf(paint)}`).flatMap((alike) => {
    const color = { ...alike[0].color, a: mean(alike.map((paint) => opacityOf(paint, ceiling))) };
    return joinedShapes(alike.map((paint) => ({ ...paint.mark, radius: sizeOf(paint) })), color);
  });
}

function roughlyJoined(paints: readonly MarkPaint[], ceiling: number): Figure[] {
  return groupsOf(paints, roughColor).flatMap((alike) =>
    stackedShapes(alike.map((paint) => [paint.mark, opacityOf(paint, ceiling)]), alike[0].color, APPROXIMATE)
  );
}

/** The opacity of a mark within a stroke that is laid on under a ceiling. */
function opacityOf(paint: MarkPaint, ceiling: number): number {
  return paint.flow * paint.ceiling / ceiling * mean(grainSharesOf(paint.mark));
}

function single(paint: MarkPaint, ceiling: number): Figure[] {
  const { mark } = paint;
  const color = { ...paint.color, a: opacityOf(paint, ceiling) };
  const fade = mark.shape === "dab" && fadeOf(mark);
  return fade ? [{ kind: "glow", ...ovalOf(mark), color, fade }] : joinedShapes([mark], color);
}

function joined(paints: readonly MarkPaint[], ceiling: number): Figure[] {
  const runs = runsOf(paints, ({ color }, [first]) => colorGap(color, first.color) < 0.004);
  return runs.flatMap((run, i) => {
    // An opaque quad goes under the next colour's first as well, or the paper would show between them.
    const next = runs[i + 1]?.[0];
    const under = next?.mark.shape === "quad" && opacityOf(next, ceiling) >= OPAQUE ? [next] : [];
    return stackedShapes([...run, ...under].map((paint) => [paint.mark, opacityOf(paint, ceiling)]), run[0].color);
  });
}

/** Splits quads wherever one lands on an earlier one, as when a marker doubles back. */
function splitAtOverlaps(quads: readonly MarkPaint[]): MarkPaint[][] {
  const corners = new Map(
    quads.map((paint) => [paint, [positions(paint.mark.shape === "quad" ? paint.mark.points : [])]]),
  );
  return runsOf(quads, (quad, pass) => {
    const [ring] = corners.get(quad)!;
    const centre = { x: mean(ring.map(({ x }) => x)), y: mean(ring.map(({ y }) => y)) };
    return !pass.slice(-QUADS_CHECKED).some((earlier) => encloses(corners.get(earlier)!, centre));
  });
}
