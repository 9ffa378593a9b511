import { show } from "../input/errors.ts";
import { type ParamSpecs, specsFault } from "./params.ts";
import { type Kind, KINDS } from "./plugin.ts";

/** The functions that each kind's product must have. Of the names in an inner list, one is enough. */
const REQUIRED: Record<Kind, string[][]> = {
  brush: [["begin"]],
  mapping: [["map", "begin"]],
  gesture: [["begin"]],
  filter: [["begin"]],
  format: [["sniff"], ["read"]],
};

/** Says what is wrong with a value as a plugin, or returns `undefined` if nothing is. */
export function pluginFault(value: unknown): string | undefined {
  const { name, kind, keys, create } = (value ?? {}) as Record<string, unknown>;
  if (typeof create !== "function") return `${show(value)} is not a plugin; make one with defineBrush or the like`;
  if (typeof name !== "string" || !name) return `it needs a "name"`;
  if (!KINDS.includes(kind as Kind)) return `"${name}" has the kind ${show(kind)}; use one of ${KINDS.join(", ")}`;
  if (!Array.isArray(keys) || !keys.length || keys.some((key) => typeof key !== "string" || !key)) {
    return `"${name}" needs "keys", a list of one or more words`;
  }
}

/** Says what is wrong with what a plugin or a factory created, or returns `undefined` if nothing is. */
export function productFault(kind: Kind, value: unknown): string | undefined {
  const product = value as Record<string, unknown>;
  if (value instanceof Promise) return "it is a promise, and plugins must answer at once";
  for (const names of REQUIRED[kind]) {
    if (names.some((name) => typeof product[name] === "function")) continue;
    if (typeof product.create === "function") return "it is a plugin; give what its create(key, subject) gives";
    return `it needs a "${names.join('" or "')}" function`;
  }
  if (kind === "format" && !Array.isArray(product.extensions)) return `it needs "extensions", such as [".txt"]`;
  return specsFault(product.params as ParamSpecs | undefined);
}
