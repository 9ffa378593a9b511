import { InputError, show } from "../input/errors.ts";
import { suggest } from "./suggest.ts";

/** A number. With both `min` and `max` it can be mapped, and gets a slider. */
export interface NumberParam {
  /** The value when none is given. */
  default: number;
  /** The least value allowed. */
  min?: number;
  /** The greatest value allowed. */
  max?: number;
  /** Whether only whole numbers are allowed. */
  integer?: boolean;
  /** One line for `--help` and the window. */
  help?: string;
}

/** A switch. */
export interface BooleanParam {
  /** The value when none is given. */
  default: boolean;
  /** One line for `--help` and the window. */
  help?: string;
}

/** Free text, or one of a few words. */
export interface TextParam {
  /** The value when none is given. */
  default: string;
  /** The words allowed. */
  choices?: readonly string[];
  /** One line for `--help` and the window. */
  help?: string;
}

/** What a param can hold. */
export type ParamValue = number | boolean | string;

/** A plugin's declaration of its params. A bare value is short for `{ default: value }`. */
export type ParamSpecs = Record<string, ParamValue | NumberParam | BooleanParam | TextParam>;

/** The type of the value of one declared param. */
export type ParamOf<S> = S extends { choices: readonly (infer Choice)[] } ? Choice
  : S extends number | { default: number } ? number
  : S extends boolean | { default: boolean } ? boolean
  : string;

/** The values that a declaration gives. */
export type Params<S extends ParamSpecs = ParamSpecs> = { -readonly [Name in keyof S]: ParamOf<S[Name]> };

/** A declaration in its long form, whatever its type. */
export type FullParam = Omit<NumberParam & TextParam, "default"> & { default: ParamValue };

/** Returns a declaration in its long form. */
export function fullParam(spec: ParamSpecs[string]): FullParam {
  return typeof spec === "object" ? spec : { default: spec };
}

/** Says in a few words what a param takes, such as `1 to 200`. */
export function describeParam(spec: ParamSpecs[string]): string {
  const { default: value, min, max, integer, choices } = fullParam(spec);
  if (typeof value === "boolean") return "true or false";
  if (typeof value === "string") return choices ? `one of ${choices.join(", ")}` : "text";
  const noun = integer ? "a whole number" : "a number";
  if (min !== undefined && max !== undefined) return `${integer ? `${noun}, ` : ""}${min} to ${max}`;
  if (min !== undefined) return `${noun}, ${min} or more`;
  return max === undefined ? noun : `${noun}, ${max} or less`;
}

/** Whether a param may hold a value. */
export function allows(spec: ParamSpecs[string], value: unknown): boolean {
  const { default: usual, min = -Infinity, max = Infinity, integer, choices } = fullParam(spec);
  if (typeof value !== typeof usual) return false;
  if (typeof value === "string") return choices?.includes(value) ?? true;
  if (typeof value !== "number") return typeof value === "boolean";
  return Number.isFinite(value) && value >= min && value <= max && (!integer || Number.isInteger(value));
}

/** Says what is wrong with a declaration, or returns `undefined` if nothing is. */
export function specsFault(specs: ParamSpecs = {}): string | undefined {
  if (typeof specs !== "object" || specs === null) return `"params" must be an object such as { size: 10 }`;
  for (const [name, spec] of Object.entries(specs)) {
    const value = spec === null ? undefined : fullParam(spec).default;
    if (!["number", "boolean", "string"].includes(typeof value)) {
      return `param "${name}" needs a default that is a number, a boolean or text`;
    }
    if (!allows(spec, value)) return `param "${name}" takes ${describeParam(spec)}, but its default is ${show(value)}`;
  }
}

/**
 * Checks given values against a declaration and fills in the defaults. Text is read as a number or a switch where one
 * is declared, so that values from a command line go through the same door.
 *
 * @param owner Who has the params, for errors: `["brush", "pen"]`.
 */
export function resolveParams<S extends ParamSpecs>(
  specs: S | undefined,
  given: Record<string, unknown> | undefined,
  [kind, key]: readonly [kind: string, key: string],
): Params<S> {
  const declared: ParamSpecs = specs ?? {};
  const values: Record<string, unknown> = {};
  for (const [name, spec] of Object.entries(declared)) values[name] = fullParam(spec).default;

  for (const [name, raw] of Object.entries(given ?? {})) {
    if (raw === undefined) continue;
    const refuse = (cause: string) => {
      const see = kind === "script" ? "" : `; see "nibhost plugins ${key}"`;
      return new InputError(`Cannot set ${name}=${show(fromText(0, raw))} on ${kind} "${key}": ${cause}${see}`);
    };
    if (!Object.hasOwn(declared, name)) {
      const names = Object.keys(declared);
      throw refuse(names.length ? `it has no such param (${suggest(name, names)})` : "it has no params");
    }
    values[name] = fromText(fullParam(declared[name]).default, raw);
    if (!allows(declared[name], values[name])) throw refuse(`it takes ${describeParam(declared[name])}`);
  }
  return values as Params<S>;
}

const SWITCH_WORDS = new Map([["true", true], ["on", true], ["1", true], ["false", false], ["off", false], [
  "0",
  false,
]]);

function fromText(like: ParamValue, raw: unknown): unknown {
  if (typeof raw !== "string" || typeof like === "string") return raw;
  if (typeof like === "boolean") return SWITCH_WORDS.get(raw.toLowerCase()) ?? raw;
  return raw.trim() === "" || Number.isNaN(Number(raw)) ? raw : Number(raw);
}
