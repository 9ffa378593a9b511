// Chooses the figures that best stand for a stroke's marks.
import type { Mark } from "../../marks.ts";
import { positions, runsOf } from "../artwork.ts";
import { encloses } from "../polyline.ts";
import { colorGap, type DabInk, fadeOf, type Ink, inkOf, ovalOf } from "./inks.ts";
import { ribbons } from "./ribbons.ts";
import { faded, type Figure } from "./scene.ts";
import { coat, coats } from "./solids.ts";
import { mean, toothOf } from "./texture.ts";

/**
 * - `flat` marks reach their opacity at once, so they join into coats.
 * - `quads` join so too, but darken where they lie over each other.
 * - `single` marks build up, and are each a figure.
 * - `ribbon` dabs are too many, or too detailed, to be.
 */
type Treatment = "flat" | "quads" | "single" | "ribbon";

const OPAQUE = 0.998;
/** How far back a translucent nib is checked for going over its own paint. */
const QUADS_RECALLED = 1024;

/** Whether a mark is a dab that would be a figure by itself. */
export function isLoneDab(mark: Mark, wash: boolean | number): boolean {
  return mark.shape === "dab" && treatmentOf(inkOf(mark, wash), false) === "single";
}

/**
 * The figures for marks of one stroke and one mode.
 *
 * @param crowded Whether the picture has too many dabs to keep each.
 */
export function figuresOf(marks: readonly Mark[], wash: boolean | number, crowded: boolean): readonly Figure[] {
  const inks = marks.map((mark) => inkOf(mark, wash));
  const ceiling = inks.reduce((most, ink) => Math.max(most, ink.ceiling), 0);
  const runs = runsOf(inks, (ink, [first]) => treatmentOf(ink, crowded) === treatmentOf(first, crowded));
  const figures = runs.flatMap((run) => {
    const treatment = treatmentOf(run[0], crowded);
    if (treatment === "ribbon") return ribbons(run as DabInk[], ceiling);
    if (treatment === "single") return run.map((ink) => single(ink, ceiling));
    return (treatment === "quads" ? passesOf(run) : [run]).flatMap((pass) => joined(pass, ceiling));
  });
  return faded(figures, ceiling);
}

function treatmentOf({ mark, flow, washes }: Ink, crowded: boolean): Treatment {
  const isDab = mark.shape === "dab";
  if (isDab && (mark.tip || mark.grain)) return "ribbon";
  if (flow >= OPAQUE && !(isDab && fadeOf(mark))) return "flat";
  if (isDab) return crowded ? "ribbon" : "single";
  return mark.shape === "quad" ? "quads" : mark.grain && !washes ? "flat" : "single";
}

/** The opacity of a mark within a stroke that is laid on under a ceiling. */
function opacityOf(ink: Ink, ceiling: number): number {
  return ink.flow * ink.ceiling / ceiling * mean(toothOf(ink.mark));
}

function single(ink: Ink, ceiling: number): Figure {
  const { mark } = ink;
  const color = { ...ink.color, a: opacityOf(ink, ceiling) };
  const fade = mark.shape === "dab" && fadeOf(mark);
  return fade ? { kind: "glow", ...ovalOf(mark), color, fade } : coat([mark], color);
}

function joined(inks: readonly Ink[], ceiling: number): Figure[] {
  const runs = runsOf(inks, ({ color }, [first]) => colorGap(color, first.color) < 0.004);
  return runs.flatMap((run, i) => {
    // An opaque quad goes under the next colour's first as well, or the paper would show between them.
    const next = runs[i + 1]?.[0];
    const under = next?.mark.shape === "quad" && opacityOf(next, ceiling) >= OPAQUE ? [next] : [];
    return coats([...run, ...under].map((ink) => [ink.mark, opacityOf(ink, ceiling)]), run[0].color);
  });
}

/** Splits quads wherever one lands on an earlier one, as when a marker doubles back. */
function passesOf(quads: readonly Ink[]): Ink[][] {
  const corners = new Map(quads.map((ink) => [ink, [positions("points" in ink.mark ? ink.mark.points : [])]]));
  return runsOf(quads, (quad, pass) => {
    const [ring] = corners.get(quad)!;
    const centre = { x: mean(ring.map(({ x }) => x)), y: mean(ring.map(({ y }) => y)) };
    return !pass.slice(-QUADS_RECALLED).some((earlier) => encloses(corners.get(earlier)!, centre));
  });
}
