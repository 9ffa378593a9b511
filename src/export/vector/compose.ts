import type { Mark, Mode } from "../../render/marks.ts";
import { type ArtStroke, type Artwork, type Inset, type Notice, positions, runsOf } from "../artwork.ts";
import { withChangedPixels } from "./changed_pixels.ts";
import { paintOf, smudges } from "./mark_paint.ts";
import { page, polygon } from "./paths.ts";
import { hasPicture } from "./ribbons.ts";
import { faded, type Figure, type Scene } from "./scene.ts";
import { type Pass, stack } from "./stack.ts";
import { isStamp, Stamps } from "./stamps.ts";
import { figuresOf, isLoneDab, isTextured, type PictureMakers } from "./strokes.ts";

type Item = Artwork["items"][number];

/** What making the figures of any stroke needs. */
interface Style {
  readonly tooManyDabs: boolean;
  readonly makers: PictureMakers;
  readonly notice: Notice;
}

/** Past this many soft or translucent dabs, a file is too slow to open if each is written separately. */
const MAX_LONE_DABS = 20_000;
/** The modes in which marks look different where they overlap. */
const BUILDS_UP: Mode[] = ["multiply", "screen", "overlay", "difference", "add"];

/**
 * Turns what was painted into figures, and tells the user what it could only approximate. The figures of most strokes
 * are deferred, so only one stroke's are in memory at a time.
 */
export function compose(painted: Artwork, notice: Notice): Scene {
  const makers = { stamps: new Stamps(painted.pixels.scale), output: painted.pixels };
  const crowded = new Set<string>();
  const artwork = makers.stamps.withinLimits(painted, (brush) => crowded.add(brush));
  if (crowded.size) {
    notice(
      `these stamp too many pictures, so where they painted the layer is one, at --dpi: ${[...crowded].join(", ")}`,
    );
  }
  const { width, height, bleed, background, layers, items } = artwork;
  const sheet = { width, height, bleed, notice };
  const { loneDabs, textured, plain } = survey(items);
  const tooManyDabs = loneDabs > MAX_LONE_DABS;
  if (tooManyDabs) notice("there are over 20,000 soft or translucent dabs, so rows of them are drawn as flat lines");
  if (textured.size) notice(`vectors hold no texture, so these are drawn in flat tones: ${[...textured].join(", ")}`);
  const direct = new Set(painted.items.flatMap((item) => "changed" in item && item.changed.length ? [item.brush] : []));
  if (direct.size) {
    notice(`these change pixels, so where they painted the layer is a picture, at --dpi: ${[...direct].join(", ")}`);
  }

  const style = { tooManyDabs, makers, notice };
  const paper: Figure[] = background.a > 0 ? [{ kind: "shape", path: page(sheet), color: background }] : [];
  const sheets = layers.map(({ name, mode, opacity }, layer): Pass => {
    const runs = runsOf(items.filter((item) => item.layer === layer), ({ clip }, [first]) => clip === first.clip);
    const passes = runs.flatMap((run) => clipped(passesOf(run, plain, style), run[0].clip));
    const children = withChangedPixels(stack(passes, sheet), layer, artwork);
    return { mode, figures: children.length ? [{ kind: "group", layer: name, opacity, children }] : [] };
  });
  return {
    width,
    height,
    bleed,
    figures: stack([{ mode: "normal", figures: paper }, ...sheets], sheet).map(liftLayer),
  };
}

/** Looks through all the marks once, for what must be known before any figure is made. */
function survey(items: readonly Item[]): { loneDabs: number; textured: Set<string>; plain: Set<Item> } {
  const result = { loneDabs: 0, textured: new Set<string>(), plain: new Set<Item>() };
  for (const item of items) {
    if (!("content" in item)) continue;
    const { marks } = item.content.read();
    for (const mark of marks) result.loneDabs += Number(isLoneDab(mark, item.wash));
    if (marks.some(isTextured)) result.textured.add(item.brush);
    if (marks.length && marks.every(isPlain)) result.plain.add(item);
  }
  return result;
}

/** Whether a mark simply lies over what is below it, and is written without a picture. */
function isPlain(mark: Mark): boolean {
  return (mark.mode ?? "normal") === "normal" && !isStamp(mark) && !hasPicture(mark);
}

/** @param plain The strokes whose marks are all plain. A row of those makes one pass. */
function passesOf(items: readonly Item[], plain: ReadonlySet<Item>, style: Style): Pass[] {
  return runsOf(items, (item, [first]) => plain.has(item) && plain.has(first)).flatMap((run) => {
    const [item] = run;
    if (!("content" in item)) return insetPasses(item);
    if (plain.has(item)) return [{ mode: "normal", figures: deferred(run as ArtStroke[], style) }];
    const passes = strokePasses(item, style);
    // Only what is written with pictures is kept. The rest is made again when it is written.
    return passes.map(({ mode, figures }, index) => ({
      mode,
      figures: figures.length && !figures.some(hasPixels) ? [deferredPass(item, index, style)] : figures,
    }));
  });
}

function hasPixels(figure: Figure): boolean {
  return figure.kind === "stamp" || (figure.kind === "group" && figure.children.some(hasPixels));
}

function deferredPass(stroke: ArtStroke, index: number, style: Style): Figure {
  return { kind: "deferred", make: () => strokePasses(stroke, { ...style, notice() {} })[index].figures };
}

/** Stands for the figures of some plain strokes, if they have any. */
function deferred(strokes: readonly ArtStroke[], style: Style): Figure[] {
  function* make(): Generator<Figure> {
    for (const stroke of strokes) yield* strokePasses(stroke, style)[0].figures;
  }
  return make().next().done ? [] : [{ kind: "deferred", make }];
}

function strokePasses({ brush, content, wash }: ArtStroke, { tooManyDabs, makers, notice }: Style): Pass[] {
  const { marks } = content.read();
  // A brush that mixes modes dab by dab would otherwise make a group or a mask of each dab.
  const byMode = Map.groupBy(marks, ({ mode = "normal" }) => mode);
  if (runsOf(marks, ({ mode = "normal" }, [first]) => mode === (first.mode ?? "normal")).length > byMode.size) {
    notice(`"${brush}" changes mode from mark to mark; in vectors each mode is laid on once for each stroke`);
  }
  return [...byMode].flatMap(([mode, run]): Pass[] => {
    if (smudges(run[0])) {
      notice(`"${brush}" smudges, which vectors show as erasing and painting again in flat tones`);
      return smudgePasses(run, makers);
    }
    if (wash === false && run.length > 1 && run[0].shape !== "quad" && BUILDS_UP.includes(mode)) {
      notice(`"${brush}" blends as "${mode}" once for each stroke, and not for each mark`);
    }
    return [{
      mode: mode === "pigment-lock" ? "lock-alpha" : mode,
      figures: figuresOf(run, wash, tooManyDabs, makers),
    }];
  });
}

/** A smudge erases the paint below it and leaves its own. If its own is opaque, the erasing is not needed. */
function smudgePasses(marks: readonly Mark[], makers: PictureMakers): Pass[] {
  const thin = marks.some((mark) => paintOf(mark, false).ceiling < 0.95);
  const erasers = thin ? marks.map((mark): Mark => ({ ...mark, mode: "erase", color: "black" })) : [];
  return [
    { mode: "erase", figures: figuresOf(erasers, false, true, makers) },
    { mode: "normal", figures: figuresOf(marks, false, true, makers) },
  ];
}

function insetPasses({ figure, mode = "normal", opacity = 1 }: Inset): Pass[] {
  return [{ mode, figures: faded([figure], opacity) }];
}

/** The clip goes inside each blend, because a clipped group hides what is below it from its children. */
function clipped(passes: Pass[], rings: Inset["clip"]): Pass[] {
  if (!rings) return passes;
  const clip = { path: rings.flatMap((ring) => polygon(positions(ring))), evenOdd: true };
  if (!clip.path.length) return [];
  return runsOf(passes, ({ mode }, [first]) => mode === "normal" && first.mode === "normal").map((run) => ({
    mode: run[0].mode,
    figures: [{ kind: "group", clip, children: run.flatMap(({ figures }) => figures) }],
  }));
}

/** Editors list only the outermost groups as layers, so a layer takes the blend of a group that holds it alone. */
function liftLayer(figure: Figure): Figure {
  if (figure.kind !== "group" || figure.layer || figure.mask || figure.children.length !== 1) return figure;
  const [child] = figure.children;
  return child.kind === "group" && child.layer ? { ...child, blend: figure.blend } : figure;
}
