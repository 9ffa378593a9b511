import { InputError, show } from "../../input/errors.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { MapFunction, Mapping } from "../../plugins/kinds/mapping.ts";
import { fullParam, type Params, type ParamSpecs, resolveParams } from "../../plugins/params.ts";
import type { Registry } from "../../plugins/registry.ts";
import { suggest } from "../../plugins/suggest.ts";

/** The channels that every brush has. */
export const CHANNELS: readonly string[] = ["width", "alpha", "hue", "saturation", "value"];

/** A mapping with its params and curve resolved. */
export interface Binding {
  mapping: Mapping;
  params: Params;
  /** Points of x and y, with x rising; or none. */
  curve: readonly (readonly [number, number])[] | undefined;
  culprit: Culprit;
}

/** Looks up a mapping: a key that may have a curve after `@`, a plugin, or a function. */
export function bind(
  registry: Registry,
  channel: string,
  source: PluginRef<"mapping"> | MapFunction,
  given?: Record<string, unknown>,
): Binding {
  if (typeof source === "function") {
    const culprit = { kind: "mapping", name: source.name || channel };
    return { mapping: { map: source }, params: {}, curve: undefined, culprit };
  }
  const [key, curve] = typeof source === "string" ? source.split(/@(.*)/s) : [source, undefined] as const;
  const { product, culprit } = registry.resolve("mapping", key, { channel });
  const params = resolveParams(product.params, given, ["mapping", culprit.name]);
  return { mapping: product, params, curve: curve === undefined ? undefined : parseCurve(curve), culprit };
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

/** The value of a curve, which is straight between its points and level beyond its ends. */
export function followCurve(curve: NonNullable<Binding["curve"]>, x: number): number {
  const next = curve.findIndex((point) => point[0] > x);
  if (next <= 0) return curve.at(next)![1];
  const [x0, y0] = curve[next - 1];
  const [x1, y1] = curve[next];
  return y0 + (y1 - y0) * (x - x0) / (x1 - x0);
}

function parseCurve(text: string): Binding["curve"] {
  const points = text.split(",").map((point) => point.split(":").map((part) => part.trim() ? Number(part) : NaN));
  const sound = points.length >= 2 &&
    points.every((point, i) =>
      point.length === 2 && point.every((value) => value >= 0 && value <= 1) &&
      (i === 0 || point[0] >= points[i - 1][0])
    );
  if (sound) return points as [number, number][];
  throw new InputError(
    `${show(text)} is not a curve: give two or more points IN:OUT from 0 to 1, in rising order, such as 0:0,.5:.2,1:1`,
  );
}
