import type { Mark, Mode } from "../../render/marks.ts";
import { type ArtStroke, type Artwork, type Inset, type Notice, positions, runsOf } from "../artwork.ts";
import { withChangedPixels } from "./changed_pixels.ts";
import { paintOf, smudges } from "./mark_paint.ts";
import { page, polygon } from "./paths.ts";
import { faded, type Figure, type Scene } from "./scene.ts";
import { type Pass, stack } from "./stack.ts";
import { Stamps } from "./stamps.ts";
import { figuresOf, isLoneDab, isTextured, type PictureMakers } from "./strokes.ts";

/** Past this many soft or translucent dabs, a file is too slow to open if each is written separately. */
const MAX_LONE_DABS = 20_000;
/** The modes in which marks look different where they overlap. */
const BUILDS_UP: Mode[] = ["multiply", "screen", "overlay", "difference", "add"];

/** Turns what was painted into figures, and tells the user what it could only approximate. */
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
  const tooManyDabs = countLoneDabs(items) > MAX_LONE_DABS;
  if (tooManyDabs) notice("there are over 20,000 soft or translucent dabs, so rows of them are drawn as flat lines");
  const textured = new Set(items.flatMap((item) => "marks" in item && item.marks.some(isTextured) ? [item.brush] : []));
  if (textured.size) notice(`vectors hold no texture, so these are drawn in flat tones: ${[...textured].join(", ")}`);
  const direct = new Set(painted.items.flatMap((item) => "changed" in item && item.changed.length ? [item.brush] : []));
  if (direct.size) {
    notice(`these change pixels, so where they painted the layer is a picture, at --dpi: ${[...direct].join(", ")}`);
  }

  const paper: Figure[] = background.a > 0 ? [{ kind: "shape", path: page(sheet), color: background }] : [];
  const sheets = layers.map(({ name, mode, opacity }, layer): Pass => {
    const runs = runsOf(items.filter((item) => item.layer === layer), ({ clip }, [first]) => clip === first.clip);
    const passes = runs.flatMap((run) =>
      clipped(
        run.flatMap((item) => "marks" in item ? strokePasses(item, tooManyDabs, makers, notice) : insetPasses(item)),
        run[0].clip,
      )
    );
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

function countLoneDabs(items: Artwork["items"]): number {
  let count = 0;
  for (const item of items) {
    if ("marks" in item) { for (const mark of item.marks) count += Number(isLoneDab(mark, item.wash)); }
  }
  return count;
}

function strokePasses(
  { brush, marks, wash }: ArtStroke,
  tooManyDabs: boolean,
  makers: PictureMakers,
  notice: Notice,
): Pass[] {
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
