import { PluginError } from "../../plugins/errors.ts";
import type { Reading, Sample } from "../../plugins/kinds/brush.ts";
import type { MapFunction } from "../../plugins/kinds/mapping.ts";
import { followCurve } from "../../plugins/mapping_keys.ts";
import { fullParam, type Params, type ParamSpecs } from "../../plugins/params.ts";
import { createRandom, type Random, type Seed } from "../../plugins/random.ts";
import { clamp, type Color, fromHsv, toHsv } from "../../render/color.ts";
import { type Binding, CHANNELS, type Factor } from "./bindings.ts";

/** Applies the mappings of one stroke: turns readings into samples, and keeps the brush's mapped params current. */
export class Mapper {
  readonly #width?: MapFunction;
  readonly #alpha?: MapFunction;
  readonly #hue?: MapFunction;
  readonly #saturation?: MapFunction;
  readonly #value?: MapFunction;
  readonly #params: ((reading: Reading) => void)[] = [];

  /**
   * @param params What the brush reads; mapped ones are written to it.
   * @param unmapped The params' values without mappings.
   * @param seeds What this stroke's random numbers are made from.
   */
  constructor(
    bindings: ReadonlyMap<string, Binding>,
    specs: ParamSpecs | undefined,
    params: Params,
    unmapped: Params,
    seeds: readonly Seed[],
  ) {
    const begin = (channel: string) => {
      const binding = bindings.get(channel);
      return binding && startProduct(binding, [...seeds, channel]);
    };
    [this.#width, this.#alpha, this.#hue, this.#saturation, this.#value] = CHANNELS.map(begin);
    for (const name of bindings.keys()) {
      if (CHANNELS.includes(name)) continue;
      const map = begin(name)!;
      const { min = 0, max = 1, integer } = fullParam(specs![name]);
      this.#params.push((reading) => {
        const share = map(reading);
        const value = min + (max - min) * (share ?? 0);
        params[name] = share === undefined ? unmapped[name] : integer ? Math.round(value) : value;
      });
    }
  }

  sample(reading: Reading, color: Color): Sample {
    for (let i = 0; i < this.#params.length; i++) this.#params[i](reading);
    const h = this.#hue?.(reading);
    const s = this.#saturation?.(reading);
    const v = this.#value?.(reading);
    if (h !== undefined || s !== undefined || v !== undefined) {
      const own = toHsv(color);
      color = fromHsv({ h: h === undefined ? own.h : h * 360, s: s ?? own.s, v: v ?? own.v }, color.a);
    }
    const alpha = this.#alpha?.(reading);
    if (alpha !== undefined) color = { r: color.r, g: color.g, b: color.b, a: color.a * alpha };
    const { t, x, y, pressure, tiltX, tiltY, tangential, rotation, z, tool, end, buttons, speed, direction, distance } =
      reading;
    const width = this.#width?.(reading) ?? 1;
    // The fields are listed, because spreading this many costs more than the rest of a small dab.
    // deno-fmt-ignore
    return {
      t, x, y, pressure, tiltX, tiltY, tangential, rotation, z, tool, end, buttons, speed, direction, distance,
      width, color,
    };
  }
}

/** Multiplies the factors that give a value. If none does, the channel stays at its default. */
function startProduct({ factors }: Binding, seeds: Seed[]): MapFunction {
  const maps = factors.map((factor, index) => start(factor, index ? [...seeds, index] : seeds));
  if (maps.length === 1) return maps[0];
  return (reading) => {
    let product: number | undefined;
    for (const map of maps) {
      const value = map(reading);
      if (value !== undefined) product = (product ?? 1) * value;
    }
    return product;
  };
}

/** Starts a mapping on a stroke. What it gives is checked, clamped and put through its curve. */
function start({ mapping, params, curve, culprit }: Factor, seeds: Seed[]): MapFunction {
  let generator: Random | undefined;
  const context = { params, random: () => (generator ??= createRandom(...seeds))() };
  let begun: MapFunction | undefined;
  return (reading) => {
    try {
      const value = mapping.begin ? (begun ??= mapping.begin(context))(reading) : mapping.map!(reading, context);
      if (value === undefined || value === null) return undefined;
      if (typeof value !== "number" || Number.isNaN(value)) {
        throw new TypeError(
          `it gave ${value}; a mapping gives a number from 0 to 1, or undefined to leave the channel at its default`,
        );
      }
      return curve ? followCurve(curve, clamp(value)) : clamp(value);
    } catch (thrown) {
      throw PluginError.from(culprit, thrown);
    }
  };
}
