// Reads and changes a channel's mapping as a list of factors, for the mapping editor.
import { type Curve, type FactorKey, formatProduct, parseFactor, parseProduct } from "../../plugins/mapping_keys.ts";
import { clamp } from "../../render/color.ts";
import type { Host } from "../../runtime/mod.ts";
import type { MapChange } from "../document/document.ts";

/** The curve of a factor that has none. */
export const STRAIGHT: Curve = [[0, 0], [1, 1]];

const COMMON_SOURCES = ["pressure", "speed", "tilt"];

/** The factors that drive a channel. Returns `undefined` if a program mapped it to a function or an unlisted plugin. */
export function factorsOf({ brush, registry }: Host, channel: string): FactorKey[] | undefined {
  const mapping = brush.mappingChoices[channel]?.mapping ?? "none";
  if (typeof mapping === "function") return undefined;
  const text = typeof mapping === "string" ? mapping : mapping.keys[0];
  const [first] = text.split("@");
  const isListed = registry.keys("mapping").includes(first);
  if (!isListed && typeof mapping !== "string") return undefined;
  // A plugin's own key may have a `*` in it.
  return (isListed && first.includes("*") ? [parseFactor(text)] : parseProduct(text)).filter(({ key }) =>
    key !== "none"
  );
}

/** The change that gives a channel these factors. The params of the factors that stay are kept. */
export function changeFactors({ brush, registry }: Host, channel: string, factors: readonly FactorKey[]): MapChange {
  const takes = (key: string, name: string) =>
    name.startsWith(`${key}.`) || Object.hasOwn(registry.find("mapping", key, { channel })?.params ?? {}, name);
  const kept = Object.entries(brush.mappingChoices[channel]?.params ?? {})
    .filter(([name]) => factors.some(({ key }) => takes(key, name)));
  const plain = factors.map(({ key, curve }) => ({ key, curve: `${curve}` === `${STRAIGHT}` ? undefined : curve }));
  return { do: "map", channel, key: formatProduct(plain), params: kept.length ? Object.fromEntries(kept) : undefined };
}

/** The keys of the mappings that can drive a channel, each with its help. The most used come first. */
export function sourcesFor({ registry }: Host, channel: string): { key: string; help: string }[] {
  const keys = new Set([...COMMON_SOURCES, ...registry.keys("mapping").sort()]);
  return [...keys].filter((key) => key !== "none").flatMap((key) => {
    try {
      return { key, help: registry.resolve("mapping", key, { channel }).plugin?.help ?? "" };
    } catch {
      // It is the name of a family, or it does not serve this channel.
      return [];
    }
  });
}

/** A curve with one point moved, to the nearest hundredth. It cannot pass its neighbours. */
export function movePoint(curve: Curve, index: number, x: number, y: number): Curve {
  const round = (value: number) => Math.round(value * 100) / 100;
  return curve.with(index, [clamp(round(x), curve[index - 1]?.[0] ?? 0, curve[index + 1]?.[0] ?? 1), clamp(round(y))]);
}
