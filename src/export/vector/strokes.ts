// Chooses the figures that best stand for a stroke's marks.
import type { Mark } from "../../render/marks.ts";
import { positions, runsOf } from "../artwork.ts";
import { encloses } from "../../geometry/polygon.ts";
import { colorGap, type DabInk, fadeOf, type Ink, inkOf, ovalOf, smudges } from "./inks.ts";
import { ribbons } from "./ribbons.ts";
import { faded, type Figure } from "./scene.ts";
import { coat, coats, ROUGHLY } from "./solids.ts";
import { mean, toothOf } from "./texture.ts";

/**
 * - `flat` marks reach their opacity at once, so they join into coats.
 * - `quads` join so too, but darken where they lie over each other.
 * - `single` marks build up, and are each a figure.
 * - `ribbon` dabs are too many, or too detailed, to be.
 * - `specks` are small round dabs among those, which share a shape for each size.
 */
type Treatment = "flat" | "quads" | "single" | "ribbon" | "specks";

const OPAQUE = 0.998;
const LARGEST_SPECK = 2;
/** How far back a translucent nib is checked for going over its own paint. */
const QUADS_RECALLED = 1024;

/** Whether a mark has a tip or grain. */
export function isTextured(mark: Mark): boolean {
  return Boolean(mark.grain ?? (mark.shape === "dab" && mark.tip));
}

/** Whether a mark is a dab that would be a figure by itself. */
export function isLoneDab(mark: Mark, wash: boolean | number): boolean {
  return mark.shape === "dab" && !smudges(mark) && treatmentOf(inkOf(mark, wash), false) === "single";
}

/**
 * The figures for marks of one stroke and one mode.
 *
 * @param crowded Whether to join soft and translucent dabs into ribbons, and not keep each.
 */
export function figuresOf(marks: readonly Mark[], wash: boolean | number, crowded: boolean): readonly Figure[] {
  const inks = marks.map((mark) => inkOf(mark, wash));
  const ceiling = inks.reduce((most, ink) => Math.max(most, ink.ceiling), 0);
  if (ceiling < 1 - OPAQUE) return [];
  // A textured stroke is only a likeness in any case, so its marks may be sorted into far fewer figures.
  const textured = marks.some(isTextured);
  const treat = (ink: Ink) => treatmentOf(ink, crowded || textured, textured);
  const runs = textured ? groupsOf(inks, treat) : runsOf(inks, (ink, [first]) => treat(ink) === treat(first));
  const figures = runs.flatMap((run) => {
    switch (treat(run[0])) {
      case "ribbon":
        return ribbons(run as DabInk[], ceiling);
      case "specks":
        return specks(run as DabInk[], ceiling);
      case "single":
        return run.map((ink) => single(ink, ceiling));
      case "quads":
        return passesOf(run).flatMap((pass) => joined(pass, ceiling));
      case "flat":
        return textured ? roughlyJoined(run, ceiling) : joined(run, ceiling);
    }
  });
  return faded(figures, ceiling);
}

function treatmentOf({ mark, flow }: Ink, loosely: boolean, textured = false): Treatment {
  if (mark.shape !== "dab") return flow >= OPAQUE || textured ? "flat" : mark.shape === "quad" ? "quads" : "single";
  if (isTextured(mark)) return "ribbon";
  if (flow >= OPAQUE && !fadeOf(mark)) return "flat";
  if (textured && mark.radius <= LARGEST_SPECK && (mark.aspect ?? 1) === 1 && !fadeOf(mark)) return "specks";
  return loosely ? "ribbon" : "single";
}

function groupsOf<T>(items: readonly T[], keyOf: (item: T) => unknown): T[][] {
  return [...Map.groupBy(items, keyOf).values()];
}

function roughColor({ color: { r, g, b } }: Ink): string {
  return [r, g, b].map((part) => Math.round(part * 24)).join();
}

function specks(inks: readonly DabInk[], ceiling: number): Figure[] {
  const sizeOf = ({ mark }: DabInk) => Math.max(Math.round(mark.radius * 10), 1) / 10;
  return groupsOf(inks, (ink) => `${roughColor(ink)} ${sizeOf(ink)}`).map((alike) => {
    const color = { ...alike[0].color, a: mean(alike.map((ink) => opacityOf(ink, ceiling))) };
    return coat(alike.map((ink) => ({ ...ink.mark, radius: sizeOf(ink) })), color);
  });
}

function roughlyJoined(inks: readonly Ink[], ceiling: number): Figure[] {
  return groupsOf(inks, roughColor).flatMap((alike) =>
    coats(alike.map((ink) => [ink.mark, opacityOf(ink, ceiling)]), alike[0].color, ROUGHLY)
  );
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
