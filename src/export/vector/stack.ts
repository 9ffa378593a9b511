// Imitates every paint mode with what SVG and PDF have: order, blend modes and masks.
import type { Mode } from "../../render/marks.ts";
import { type Notice, runsOf } from "../artwork.ts";
import type { Trim } from "../trim.ts";
import { page } from "./paths.ts";
import { type Blend, type Figure, silhouette } from "./scene.ts";

/** Figures, and the mode that blends them with what is below. */
export interface Pass {
  readonly mode: Mode;
  readonly figures: readonly Figure[];
}

/** The picture's size, and where notices go. */
export interface Page extends Trim {
  readonly notice: Notice;
}

const BLENDS: Partial<Record<Mode, Blend>> = {
  multiply: "multiply",
  screen: "screen",
  overlay: "overlay",
  darken: "darken",
  lighten: "lighten",
  difference: "difference",
  colorize: "color",
  add: "screen",
  pigment: "darken",
};
const SUBSTITUTES: Record<string, string> = {
  add: `is drawn as "screen"`,
  pigment: `is drawn as "darken"`,
  replace: `is drawn as "normal"`,
  posterize: "is left out",
};
/** Each erasing wraps all that is below it in a mask, and readers refuse groups nested some fifty deep. */
const MAX_ERASINGS = 8;
/** Each use of "lock-alpha" needs a copy of all that is below it. */
const MAX_LOCKS = 8;

/** The figures that show the result of some passes, in order. */
export function stack(passes: readonly Pass[], sheet: Page): Figure[] {
  const merged = mergeAlike(passes.filter(({ figures }) => figures.length));
  if (merged.filter(({ mode }) => mode === "erase").length > MAX_ERASINGS) {
    return stack(inSections(merged, sheet), sheet);
  }

  let below: Figure[] = [];
  const locked = new Set<Figure>();
  for (const { mode, figures } of merged) {
    if (mode in SUBSTITUTES) sheet.notice(`vectors have no mode "${mode}", so it ${SUBSTITUTES[mode]}`);
    const blend = BLENDS[mode];
    if (mode === "erase") below = below.length ? [erased(below, figures, sheet)] : [];
    else if (mode === "behind") below = [...figures, ...below];
    else if ((mode === "lock-alpha" || mode === "colorize") && locked.size < MAX_LOCKS) {
      const mask = below.filter((figure) => !locked.has(figure)).map((figure) => silhouette(figure, 1));
      below.push({ kind: "group", children: figures, blend, mask });
      locked.add(below.at(-1)!);
    } else if (blend) below.push({ kind: "group", children: figures, blend });
    else if (mode !== "posterize") {
      if (mode === "lock-alpha") sheet.notice(`after ${MAX_LOCKS} uses on a layer, "lock-alpha" is drawn as "normal"`);
      for (const figure of figures) below.push(figure);
    }
  }
  return below;
}

/** Joins neighbouring passes, in the modes where that makes no difference. */
function mergeAlike(passes: readonly Pass[]): Pass[] {
  const merges = (mode: Mode) => ["normal", "erase", "lock-alpha", "behind"].includes(mode);
  return runsOf(passes, ({ mode }, [first]) => mode === first.mode && merges(mode)).map((run) => {
    const [{ mode }] = run;
    return { mode, figures: (mode === "behind" ? run.reverse() : run).flatMap(({ figures }) => figures) };
  });
}

/**
 * Returns fewer passes with the same result. Each section first does all its erasing of earlier ones, and is then
 * painted.
 */
function inSections(passes: readonly Pass[], sheet: Page): Pass[] {
  if (passes.some(({ mode }) => mode !== "normal" && mode !== "erase")) {
    sheet.notice("on a layer that is erased many times, a blend mode reaches only the paint of the last few");
  }
  let erasings = 0;
  const sections = runsOf(passes, ({ mode }) => mode !== "erase" || ++erasings % MAX_ERASINGS !== 0);
  return sections.flatMap((section): Pass[] => [
    { mode: "erase", figures: section.flatMap(({ mode, figures }) => mode === "erase" ? figures : []) },
    { mode: "normal", figures: stack(section[0].mode === "erase" ? section.slice(1) : section, sheet) },
  ]);
}

function erased(figures: readonly Figure[], erasers: readonly Figure[], sheet: Page): Figure {
  const everywhere: Figure = { kind: "shape", path: page(sheet), color: { r: 1, g: 1, b: 1, a: 1 } };
  return { kind: "group", children: figures, mask: [everywhere, ...erasers.map((figure) => silhouette(figure, 0))] };
}
