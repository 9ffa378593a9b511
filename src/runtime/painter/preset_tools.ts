// What choosing a preset does to the tools, beside choosing its brush.
import { nameOf } from "../../environment/sources.ts";
import { InputError } from "../../input/errors.ts";
import type { Preset } from "../../plugins/kinds/preset.ts";
import type { Answer, Registry } from "../../plugins/registry.ts";
import { type Color, type ColorLike, toColor } from "../../render/color.ts";
import { chooseFilter } from "../filter_chain.ts";
import { bind, type Binding, checkChannel } from "./bindings.ts";

/** For each colour that a preset has set, the colour from before. It comes back when another brush is chosen. */
const replacedColors = new WeakMap<Color, Color>();

/** Looks up a preset's mappings, and checks its filters. An error names the preset. */
export function bindPreset(registry: Registry, { product, culprit }: Answer<"brush">): Map<string, Binding> {
  const { brush, mappings, filters } = product.preset!;
  try {
    for (const filter of filters) chooseFilter(registry, filter);
    return new Map(
      Object.entries(mappings).map(([channel, [mapping, params]]) => {
        checkChannel(brush, product.params, channel);
        return [channel, bind(registry, channel, { mapping, params })];
      }),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot use the preset ${nameOf(culprit.name)}: ${error.message}`, { cause: error });
  }
}

/** The colour after a brush is chosen: that of its preset, or else the last one that did not come from a preset. */
export function colorAfterChoosing(preset: Preset | undefined, present: Color): Color {
  const own = replacedColors.get(present) ?? present;
  if (!preset?.color) return own;
  const color = Object.freeze({ ...preset.color });
  replacedColors.set(color, own);
  return color;
}

/** Like `toColor`, but a preset's colour that comes back from a snapshot of the tools is still the preset's. */
export function toToolColor(color: ColorLike): Color {
  return replacedColors.has(color as Color) ? color as Color : toColor(color);
}
