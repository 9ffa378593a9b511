import { InputError, show } from "../../input/errors.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { MapFunction, Mapping } from "../../plugins/kinds/mapping.ts";
import { type Curve, type FactorKey, parseFactor, parseProduct } from "../../plugins/mapping_keys.ts";
import { fullParam, type Params, type ParamSpecs, resolveParams } from "../../plugins/params.ts";
import type { Answer, Registry } from "../../plugins/registry.ts";
import { suggest } from "../../plugins/suggest.ts";

/** The channels that every brush has. */
export const CHANNELS: readonly string[] = ["width", "alpha", "hue", "saturation", "value"];

/** The mappings of a brush that declares none. */
export const DEFAULT_MAPPINGS = { width: "pressure", alpha: "tangential" };

/** A mapping as it was given to `host.map`. */
export interface MappingChoice {
  /** A plugin, a function, or keys that are joined by `*` and may each have a curve after `@`. */
  readonly mapping: PluginRef<"mapping"> | MapFunction;
  /** The mapping's own params. In a product, `KEY.PARAM` is for one factor, and `PARAM` for each that has it. */
  readonly params?: Readonly<Record<string, unknown>>;
}

/** One mapping with its params and curve resolved. */
export interface Factor {
  mapping: Mapping;
  params: Params;
  curve: Curve | undefined;
  culprit: Culprit;
}

/** What drives a channel: one mapping, or several whose values are multiplied. */
export interface Binding {
  /** The factors' names, joined by `*`. */
  name: string;
  factors: readonly Factor[];
  /** What it was made from. */
  choice: MappingChoice;
}

/** Looks up a mapping: a plugin, a function, or keys that are joined by `*` and may each have a curve after `@`. */
export function bind(registry: Registry, channel: string, choice: MappingChoice): Binding {
  const { mapping: source, params: given = {} } = choice;
  if (typeof source === "function") {
    const culprit = { kind: "mapping", name: source.name || channel };
    const factor = { mapping: { map: source }, params: {}, curve: undefined, culprit };
    return { name: culprit.name, factors: [factor], choice };
  }
  const keys = typeof source === "string" ? factorKeys(registry, channel, source) : [{ key: source, curve: undefined }];
  const answers = keys.map(({ key }) => registry.resolve("mapping", key, { channel }));
  const factors = answers.map((answer, index): Factor => {
    const { product: mapping, culprit } = answer;
    const params = resolveParams(mapping.params, paramsFor(answer, answers, given), ["mapping", culprit.name]);
    return { mapping, params, curve: keys[index].curve, culprit };
  });
  return { name: factors.map(({ culprit }) => culprit.name).join("*"), factors, choice };
}

/** A plugin's own key may have a `*` in it, so the text is a product only if nothing else explains it. */
function factorKeys(registry: Registry, channel: string, text: string): FactorKey[] {
  if (!text.includes("*")) return [parseFactor(text)];
  const [whole] = text.split("@");
  const exists = (key: string) => registry.find("mapping", key, { channel }) !== null;
  const isOneKey = whole.includes("*") && (registry.keys("mapping").includes(whole) ||
    (!whole.split("*").every((key) => exists(key.trim())) && exists(whole)));
  return isOneKey ? [parseFactor(text)] : parseProduct(text);
}

/**
 * The given params that are for one factor: those that it declares, and those written as `KEY.PARAM`. It also gets any
 * that no factor takes, so that they are refused.
 */
function paramsFor(factor: Answer<"mapping">, all: Answer<"mapping">[], given: Readonly<Record<string, unknown>>) {
  const isNamed = ({ culprit }: Answer<"mapping">, name: string) => name.startsWith(`${culprit.name}.`);
  const takes = (other: Answer<"mapping">, name: string) => Object.hasOwn(other.product.params ?? {}, name);
  const entries = Object.entries(given ?? {});
  const plain = entries.filter(([name]) =>
    takes(factor, name) || !all.some((other) => takes(other, name) || isNamed(other, name))
  );
  const named = entries.filter(([name]) => isNamed(factor, name) && !takes(factor, name))
    .map(([name, value]) => [name.slice(factor.culprit.name.length + 1), value]);
  return Object.fromEntries([...plain, ...named]);
}

/** Whether a brush with these params has a channel of this name. */
export function hasChannel(specs: ParamSpecs | undefined, channel: string): boolean {
  if (CHANNELS.includes(channel)) return true;
  if (!specs || !Object.hasOwn(specs, channel)) return false;
  const { min, max } = fullParam(specs[channel]);
  return Number.isFinite(min) && Number.isFinite(max);
}

/** Throws unless a brush has a channel of this name. */
export function checkChannel(brush: string, specs: ParamSpecs = {}, channel: string): void {
  if (hasChannel(specs, channel)) return;
  const mappable = [...CHANNELS, ...Object.keys(specs).filter((name) => hasChannel(specs, name))];
  const cause = Object.hasOwn(specs, channel)
    ? "that param has no range; declare it with a min and a max"
    : `it has no such channel (${suggest(channel, mappable)})`;
  throw new InputError(`Cannot map ${show(channel)} on brush "${brush}": ${cause}`);
}
