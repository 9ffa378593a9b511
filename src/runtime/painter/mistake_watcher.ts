import type { Culprit } from "../../plugins/errors.ts";
import type { Brush, Stroke } from "../../plugins/kinds/brush.ts";
import {
  colorMistake,
  type Fields,
  meantField,
  OVERSHOOT,
  productMistakes,
  strokeMistakes,
} from "../../plugins/mistakes.ts";

/** So many of a brush's first marks are all looked at. After them it is one in `MARKS_SKIPPED`, which costs nothing. */
const MARKS_WATCHED = 2000;
/** One less than a prime, so that a brush that repeats a few kinds of mark has each of them looked at. */
const MARKS_SKIPPED = 508;

const STYLE_FIELDS: Fields = {
  color: ["colour", "fill", "fillStyle", "strokeStyle", "tint"],
  alpha: ["opacity", "globalAlpha", "flow", "transparency"],
  mode: ["blend", "blendMode", "composite", "globalCompositeOperation"],
  levels: [],
  grain: ["paper"],
};

const DAB_FIELDS: Fields = {
  ...STYLE_FIELDS,
  radius: [],
  hardness: ["softness", "soft", "hard", "feather", "blur"],
  aspect: ["ratio", "roundness", "aspectRatio"],
  angle: ["rotate", "rotation"],
  falloff: [],
  tip: ["texture", "image", "stamp"],
  mask: [],
};

const FIELDS_BY_SHAPE: Record<string, Fields> = {
  dab: DAB_FIELDS,
  quad: { ...STYLE_FIELDS, points: [], texture: ["image", "tip"], uv: ["uvs"] },
  polygon: { ...STYLE_FIELDS, points: [], rule: ["fillRule", "winding"] },
};

const GRAIN_FIELDS: Fields = { texture: [], scale: ["size"], angle: ["rotation"], level: [], contrast: [] };
const MASK_FIELDS: Fields = { texture: [], scale: ["size"], angle: ["rotation"] };

/** Looks for mistakes in one brush and in its marks, and gives one notice for each kind that it finds. */
export class MistakeWatcher {
  readonly #brush: Brush;
  readonly #notice: (mistake: string) => void;
  /** The kinds of mistake that have had their notice. */
  readonly #told = new Set<string>();
  /** For each set of fields, the names that need no second look. */
  readonly #seen = new Map<Fields, Set<string>>();
  #marks = 0;
  #sawStroke = false;

  constructor(brush: Brush, { name }: Culprit, notice: (text: string) => void) {
    this.#brush = brush;
    this.#notice = (mistake) => notice(`Brush "${name}": ${mistake}`);
    productMistakes("brush", brush).forEach(this.#notice);
  }

  /** Looks at what the brush's `begin` returned. */
  inspectStroke(stroke: Stroke): void {
    if (!this.#sawStroke) strokeMistakes(this.#brush, stroke).forEach(this.#notice);
    this.#sawStroke = true;
  }

  /** Looks at a mark, and returns how many to skip before the next. */
  readonly inspectMark = (shape: string, given: object): number => {
    const mark = given as Record<string, unknown>;
    const { alpha = 1, hardness = 1, radius = 0, r0 = 0, r1 = 0, aspect = 1 } = mark as Record<string, number>;
    const range = "but it goes from 0 to 1";
    if (alpha >= OVERSHOOT) this.#tell("alpha", `a ${shape} has alpha = ${alpha}, ${range}`);
    if (hardness >= OVERSHOOT) this.#tell("hardness", `a ${shape} has hardness = ${hardness}, ${range}`);
    const smallest = Math.min(radius, r0, r1);
    // A radius that tapers to nothing may end a rounding error below it.
    if (smallest < -1e-6) this.#tell("radius", `a ${shape} has a negative radius, ${smallest}, which paints nothing`);
    if (aspect <= 0) {
      this.#tell("aspect", `a ${shape} has aspect = ${aspect}, which paints nothing; it must be above 0`);
    }
    this.#tell("color", colorMistake(mark.color));
    this.#inspectFields(shape, mark, FIELDS_BY_SHAPE[shape] ?? STYLE_FIELDS);
    if (mark.grain) this.#inspectFields("grain", mark.grain, GRAIN_FIELDS);
    if (mark.mask) this.#inspectFields("mask", mark.mask, MASK_FIELDS);
    return ++this.#marks < MARKS_WATCHED ? 0 : MARKS_SKIPPED;
  };

  #inspectFields(what: string, object: object, fields: Fields): void {
    let seen = this.#seen.get(fields);
    if (!seen) this.#seen.set(fields, seen = new Set(Object.keys(fields)));
    for (const name in object) {
      // A sample that is spread into a dab brings its own `rotation`.
      if (seen.has(name) || (name === "rotation" && "tiltX" in object)) continue;
      seen.add(name);
      const meant = meantField(name, fields);
      if (!meant || meant in object && meant !== "color") continue;
      this.#tell(`field ${name}`, `a ${what} has "${name}", which is ignored; did you mean "${meant}"?`);
    }
  }

  #tell(kind: string, mistake: string | undefined): void {
    if (mistake === undefined || this.#told.has(kind)) return;
    this.#told.add(kind);
    this.#notice(mistake);
  }
}
