// Checks of the arguments of a host's methods, for callers that have no types.
import { InputError, show } from "../input/errors.ts";
import type { Pixels } from "../render/image.ts";

/** Throws unless a method's options are an object. */
export function checkOptions<T>(method: string, options: T): T {
  if (typeof options === "object" && options) return options;
  throw new InputError(`${method}() takes its options as an object, not ${show(options)}`);
}

/** Throws unless a value is a list of objects. `what` names them, as in "a list of tiles". */
export function checkObjects<T>(method: string, list: T, what: string): T {
  if (Array.isArray(list) && list.every((item) => typeof item === "object" && item)) return list;
  throw new InputError(`${method}() takes ${what}, not ${show(list)}`);
}

/** Throws unless a value has the type that `typeof` names. */
export function checkType(method: string, value: unknown, type: "string" | "function", what: string): void {
  const actual = typeof value;
  if (actual !== type) throw new InputError(`${method}() takes ${what}, not ${show(value)}`);
}

/** Throws unless a value has a size and enough bytes for it. */
export function checkPixels(method: string, picture: Pixels): Pixels {
  if (picture?.data?.length >= picture?.width * picture?.height * 4) return picture;
  throw new InputError(
    `${method}() takes a picture as { width, height, data }, with four bytes to a pixel, not ${show(picture)}`,
  );
}
