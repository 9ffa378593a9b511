import { InputError, show } from "../errors.ts";
import { DEGREES, MILLISECONDS, type Units } from "./units.ts";

const OTHER_SPELLINGS = new Map(Object.entries({
  sec: "s",
  seconds: "s",
  milliseconds: "ms",
  "\u00b5s": "us",
  "\u03bcs": "us",
  microseconds: "us",
  nanoseconds: "ns",
  degrees: "deg",
  radians: "rad",
  tenths: "decideg",
  hundredths: "centideg",
}));

/**
 * Checks the units that a user gave, and gives them in their usual spelling. A number may be given as text.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(checkUnits({ angle: "radians", scale: "0.05" }), { angle: "rad", scale: 0.05 });
 * ```
 */
export function checkUnits(given: unknown = {}): Units {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new InputError(`Units are an object such as { time: "us", scale: 0.05 }, not ${show(given)}`);
  }
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([name, value]) => [name, checkUnit(name, value)]));
}

function checkUnit(name: string, value: unknown): string | number {
  const refuse = (allowed: string) => new InputError(`In the units, ${name} takes ${allowed}, not ${show(value)}`);
  if (name === "time" || name === "angle") {
    const allowed = Object.keys(name === "time" ? MILLISECONDS : DEGREES);
    const text = String(value).toLowerCase();
    const unit = OTHER_SPELLINGS.get(text) ?? text;
    if (!allowed.includes(unit)) throw refuse(`one of ${allowed.join(", ")}`);
    return unit;
  }
  if (name !== "scale" && name !== "pressure") {
    throw new InputError(`There is no unit for ${show(name)}; use time, angle, scale or pressure`);
  }
  const number = typeof value === "string" ? Number(value) : value;
  if (typeof number === "number" && number > 0 && number < Infinity) return number;
  throw refuse(`a number above 0 (${name === "scale" ? "the pixels in one unit" : "the reading at full pressure"})`);
}
