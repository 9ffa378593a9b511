// Finds mistakes that need not stop the painting, such as a misspelt field or a colour from 0 to 255. Each function
// here describes one for a notice, or returns `undefined` if there is none.
import { levenshteinDistance } from "@std/text/levenshtein-distance";
import type { Kind } from "./plugin.ts";

/** The fields that something has, and for some of them the names that other programs use. */
export type Fields = Readonly<Record<string, readonly string[]>>;

/** A value that should be at most 1 may overshoot a little, and be clamped. From this on, it is on another scale. */
export const OVERSHOOT = 1.5;

const COMMON_FIELDS: Fields = {
  name: [],
  help: ["description"],
  params: ["parameters"],
  begin: [],
};

const FIELDS: Record<Kind, Fields> = {
  brush: {
    ...COMMON_FIELDS,
    spacing: ["step", "space"],
    interval: [],
    wash: [],
    mappings: ["map", "dynamics"],
    memory: [],
    hover: ["onHover"],
    settle: ["onSettle"],
    settleInClip: [],
  },
  mapping: { ...COMMON_FIELDS, map: [] },
  gesture: { ...COMMON_FIELDS, data: [] },
  filter: COMMON_FIELDS,
  format: { name: [], help: [], params: [], extensions: [], sniff: [], read: [], write: [] },
};

const STROKE_FIELDS: Fields = { move: [], end: ["up", "lift", "finish", "onEnd", "onUp"], tail: ["preview"] };

const PARAM_FIELDS: Fields = {
  default: [],
  min: ["minimum"],
  max: ["maximum"],
  integer: ["int"],
  choices: ["options", "values", "enum"],
  help: ["description"],
};

/** The field that an unknown name was probably meant to be. Other unknown names may be the author's own data. */
export function meantField(name: string, fields: Fields): string | undefined {
  if (Object.hasOwn(fields, name)) return undefined;
  const known = Object.keys(fields);
  const typed = name.toLowerCase().slice(0, 40);
  const sorted = (word: string) => [...word].sort().join("");
  const isNear = (field: string) =>
    field === typed || (field.length > 2 && sorted(field) === sorted(typed)) ||
    (field.length > 4 && levenshteinDistance(typed, field) <= (field.length > 6 ? 2 : 1));
  return known.find((field) => fields[field].includes(name)) ?? known.find(isNear);
}

/** Describes the fields of a plugin's product, and of its params, that are ignored and look like mistakes. */
export function productMistakes(kind: Kind, product: object): string[] {
  const { params = {} } = product as { params?: object };
  return [
    ...fieldMistakes("it", product, FIELDS[kind]),
    ...kind === "brush" ? misplaced("it", product, STROKE_FIELDS, "on the object that begin() returns") : [],
    ...Object.entries(params).flatMap(([name, spec]) =>
      typeof spec === "object" ? fieldMistakes(`its param "${name}"`, spec, PARAM_FIELDS) : []
    ),
  ];
}

/** The same for what a brush's `begin` returned. */
export function strokeMistakes(brush: object, stroke: object): string[] {
  // The fields of a class's instance are its own state.
  if (Object.getPrototypeOf(stroke) !== Object.prototype) return [];
  const lacking = ["spacing", "interval", "wash", "hover", "settle"].filter((name) => !(name in brush));
  const what = "the object that its begin() returns";
  return [
    ...fieldMistakes(what, stroke, STROKE_FIELDS),
    ...misplaced(what, stroke, Object.fromEntries(lacking.map((name) => [name, []])), "beside begin"),
  ];
}

/** Describes a colour whose parts are not from 0 to 1. */
export function colorMistake(color: unknown): string | undefined {
  if (typeof color !== "object" || !color) return undefined;
  const { r = 0, g = 0, b = 0, a = 1, alpha, opacity } = color as Record<string, number | undefined>;
  const largest = Math.max(r, g, b);
  if (largest >= OVERSHOOT) return `a colour has a part of ${largest}, but r, g and b go from 0 to 1; divide by 255`;
  if (a >= OVERSHOOT) return `a colour has a = ${a}, but it goes from 0 to 1`;
  if ((alpha ?? opacity) === undefined || "a" in color) return undefined;
  return `a colour has "${alpha === undefined ? "opacity" : "alpha"}", which is ignored; did you mean "a"?`;
}

/** Describes a pressure that is not from 0 to 1. Real pens overshoot by a little, which is not reported. */
export function pressureMistake(pressure: number): string | undefined {
  return pressure > 1.05
    ? "a pressure is over 1, and is painted as 1; pressure goes from 0 to 1, so divide it by its full scale"
    : undefined;
}

function fieldMistakes(owner: string, object: object, fields: Fields): string[] {
  return Object.keys(object).flatMap((name) => {
    const meant = meantField(name, fields);
    return meant ? `${owner} has "${name}", which is ignored; did you mean "${meant}"?` : [];
  });
}

function misplaced(owner: string, object: object, fields: Fields, place: string): string[] {
  return Object.keys(object).filter((name) => Object.hasOwn(fields, name))
    .map((name) => `${owner} has "${name}", which is ignored there; it belongs ${place}`);
}
