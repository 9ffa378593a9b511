// Reads and writes the text of a preset file.
import { InputError, show } from "../../input/errors.ts";
import { type Color, type ColorLike, toColor, toCss } from "../../render/color.ts";
import { messageOf } from "../errors.ts";
import type { KeyWithParams, Preset } from "../kinds/preset.ts";
import type { Params } from "../params.ts";
import { suggest } from "../suggest.ts";

/** How the name of a preset's file ends. */
export const PRESET_EXTENSION = ".preset.json";

const VERSION = 1;
const FIELDS = ["nibhost", "version", "brush", "params", "mappings", "filters", "color"];
const MAX_FILTERS = 16;
const EXAMPLE = `{ "nibhost": "preset", "version": ${VERSION}, "brush": "pencil" }`;

/** Whether some text says that it is a preset, even if it is damaged. */
export function looksLikePreset(text: string): boolean {
  return /"nibhost"\s*:\s*"preset"/.test(text);
}

/**
 * Reads a preset's text. Its `brush` is as it is written, and no key is looked up. An error gives the cause, and leaves
 * it to the caller to name the file.
 */
export function parsePreset(text: string): Preset {
  const json = parseJson(text);
  if (!isObject(json)) {
    throw new InputError(`it is not a preset, which is like ${EXAMPLE}`);
  }
  if (json.nibhost !== "preset") throw wrong('a preset\'s field "nibhost"', '"preset"', json.nibhost);
  const { version, brush, params, mappings, filters, color } = json;
  if (Number.isInteger(version) && Number(version) > VERSION) {
    throw new InputError(`it is of version ${version}, and this nibhost reads up to ${VERSION}; update nibhost`);
  }
  if (version !== VERSION) throw wrong('"version"', `the number ${VERSION}`, version);
  // Editors add `$schema`, and JSON has no other way to hold a comment than a field.
  const unknown = Object.keys(json).find((name) => !FIELDS.includes(name) && !/^([$_/]|name$|description$)/.test(name));
  if (unknown !== undefined) {
    throw new InputError(`it has an unknown field ${show(unknown)}: ${suggest(unknown, FIELDS)}`);
  }
  if (typeof brush !== "string" || !brush.trim()) throw wrong('"brush"', "a brush's key or file", brush);
  return {
    brush: brush.trim(),
    params: toParams('"params"', params ?? {}),
    mappings: toMappings(mappings ?? {}),
    filters: toFilters(filters ?? []),
    color: toOptionalColor(color),
  };
}

/** The text of a preset's file. */
export function formatPreset({ brush, params, mappings, filters, color }: Preset): string {
  const shorten = ([key, params = {}]: KeyWithParams) => Object.keys(params).length ? [key, params] : key;
  const fields = {
    nibhost: "preset",
    version: VERSION,
    brush,
    params,
    mappings: Object.fromEntries(Object.entries(mappings).map(([channel, choice]) => [channel, shorten(choice)])),
    filters: filters.length ? filters.map(shorten) : undefined,
    color: color && toCss(color),
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

function parseJson(text: string): unknown {
  if (!text.trim()) throw new InputError(`it is empty; a preset is like ${EXAMPLE}`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message.replace(/\s+/g, " ");
    throw new InputError(
      `it is not valid JSON (${cause}); use straight double quotes, and no comments or spare commas`,
    );
  }
}

function toParams(what: string, value: unknown): Params {
  if (!isObject(value)) throw wrong(what, 'an object such as { "size": 6 }', value);
  for (const [name, each] of Object.entries(value)) {
    if (typeof each === "object") throw wrong(`the param ${show(name)}`, "a number, true, false or text", each);
  }
  return value as Params;
}

function toMappings(value: unknown): Preset["mappings"] {
  if (!isObject(value)) throw wrong('"mappings"', 'an object such as { "width": "pressure*speed" }', value);
  return Object.fromEntries(
    Object.entries(value).map((
      [channel, choice],
    ) => [channel, toKeyWithParams(`the mapping of ${show(channel)}`, '"speed" or ["speed", { "max": 3 }]', choice)]),
  );
}

function toFilters(value: unknown): KeyWithParams[] {
  if (!Array.isArray(value)) throw wrong('"filters"', 'a list such as ["smooth"]', value);
  if (value.length > MAX_FILTERS) throw new InputError(`it has ${value.length} filters; the limit is ${MAX_FILTERS}`);
  return value.map((choice) => toKeyWithParams("a filter", '"smooth" or ["smooth", { "cutoff": 1 }]', choice));
}

function toKeyWithParams(what: string, examples: string, value: unknown): KeyWithParams {
  const [key, params, ...rest] = Array.isArray(value) ? value : [value];
  if (typeof key !== "string" || !key.trim() || rest.length) throw wrong(what, `like ${examples}`, value);
  return params === undefined ? [key.trim()] : [key.trim(), toParams(`the params of ${show(key)}`, params)];
}

function toOptionalColor(value: unknown): Color | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value !== "string" && !isObject(value)) throw wrong('"color"', 'a CSS colour such as "#1d4fb8"', value);
  try {
    return toColor(value as ColorLike);
  } catch (error) {
    throw new InputError(messageOf(error));
  }
}

function wrong(what: string, wanted: string, value: unknown): InputError {
  return new InputError(`${what} must be ${wanted}, ${value === undefined ? "and is missing" : `not ${show(value)}`}`);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
