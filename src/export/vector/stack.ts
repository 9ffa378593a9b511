// Lays paint on paint in any mode, with what SVG and PDF have: order, blend modes and masks.
import type { Mode } from "../../render/marks.ts";
import { type Notice, runsOf } from "../artwork.ts";
import { page } from "./paths.ts";
import { type Blend, type Figure, silhouette } from "./scene.ts";

/** Figures, and how they meet what is below. */
export interface Laying {
  readonly mode: Mode;
  readonly figures: readonly Figure[];
}

/** What is the same for every stack of a picture. */
export interface Sheet {
  readonly width: number;
  readonly height: number;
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
const STAND_INS: Record<string, string> = {
  add: `is drawn as "screen"`,
  pigment: `is drawn as "darken"`,
  replace: `is drawn as "normal"`,
  posterize: "is left out",
};
/** Each erasing wraps all that is below it in a mask, and readers refuse groups nested some fifty deep. */
const MOST_ERASINGS = 8;
/** Each locked laying needs a copy of all that is below it. */
const MOST_LOCKS = 8;

/** The figures that show the result of some layings, in order. */
export function stack(layings: readonly Laying[], sheet: Sheet): Figure[] {
  const merged = mergeAlike(layings.filter(({ figures }) => figures.length));
  if (merged.filter(({ mode }) => mode === "erase").length > MOST_ERASINGS) {
    return stack(inChapters(merged, sheet), sheet);
  }

  let below: Figure[] = [];
  const locked = new Set<Figure>();
  for (const { mode, figures } of merged) {
    if (mode in STAND_INS) sheet.notice(`vectors have no mode "${mode}", so it ${STAND_INS[mode]}`);
    const blend = BLENDS[mode];
    if (mode === "erase") below = below.length ? [erased(below, figures, sheet)] : [];
    else if (mode === "behind") below = [...figures, ...below];
    else if ((mode === "lock-alpha" || mode === "colorize") && locked.size < MOST_LOCKS) {
      const mask = below.filter((figure) => !locked.has(figure)).map((figure) => silhouette(figure, 1));
      below.push({ kind: "group", children: figures, blend, mask });
      locked.add(below.at(-1)!);
    } else if (blend) below.push({ kind: "group", children: figures, blend });
    else if (mode !== "posterize") {
      if (mode === "lock-alpha") sheet.notice(`after ${MOST_LOCKS} uses on a layer, "lock-alpha" is drawn as "normal"`);
      for (const figure of figures) below.push(figure);
    }
  }
  return below;
}

/** Neighbours can be laid on as one in the modes where it makes no difference. */
function mergeAlike(layings: readonly Laying[]): Laying[] {
  const merges = (mode: Mode) => ["normal", "erase", "lock-alpha", "behind"].includes(mode);
  return runsOf(layings, ({ mode }, [first]) => mode === first.mode && merges(mode)).map((run) => {
    const [{ mode }] = run;
    return { mode, figures: (mode === "behind" ? run.reverse() : run).flatMap(({ figures }) => figures) };
  });
}

/** Fewer layings with the same result: each chapter erases what came before it at once, and is then laid on whole. */
function inChapters(layings: readonly Laying[], sheet: Sheet): Laying[] {
  if (layings.some(({ mode }) => mode !== "normal" && mode !== "erase")) {
    sheet.notice("on a layer that is erased many times, a blend mode reaches only the paint of the last few");
  }
  let erasings = 0;
  const chapters = runsOf(layings, ({ mode }) => mode !== "erase" || ++erasings % MOST_ERASINGS !== 0);
  return chapters.flatMap((chapter): Laying[] => [
    { mode: "erase", figures: chapter.flatMap(({ mode, figures }) => mode === "erase" ? figures : []) },
    { mode: "normal", figures: stack(chapter[0].mode === "erase" ? chapter.slice(1) : chapter, sheet) },
  ]);
}

function erased(figures: readonly Figure[], erasers: readonly Figure[], sheet: Sheet): Figure {
  const everywhere: Figure = { kind: "shape", path: page(sheet), color: { r: 1, g: 1, b: 1, a: 1 } };
  return { kind: "group", children: figures, mask: [everywhere, ...erasers.map((figure) => silhouette(figure, 0))] };
}
