import {
  type Brush,
  type BrushContext,
  fromHsv,
  type Marks,
  type Params,
  type ParamSpecs,
  type Sample,
} from "nibhost/plugin";
import { Curves } from "./curves.ts";
import { Engine, RESET_SECONDS } from "./engine.ts";
import { Noise } from "./noise.ts";
import { type BrushFile, SETTING, SETTING_NAMES, settingOf, SETTINGS } from "./settings.ts";
import { Tuning } from "./tuning.ts";

/** MyPaint's tilt of 1, in degrees. */
const FULL_TILT = 60;
/** A stroke that begins farther than this from the last lift, with no hovering between, was not drawn on from it. */
const JUMP = 4;

/** Makes a brush of a MyPaint file. `path` is for its warnings. */
export function toBrush(file: BrushFile, path: string): Brush<ParamSpecs, Hand> & { help: string | undefined } {
  const curves = new Curves(file);
  return {
    help: file.description?.split("\n")[0] || undefined,
    params: paramsOf(file),
    mappings: { width: "none", alpha: "none" },
    memory({ params, seed, random, notice }) {
      for (const warning of file.warnings) notice(`${path}: ${warning}, and is skipped`);
      return new Hand(file, curves, params, new Noise(seed === undefined ? undefined : random));
    },
    hover: (sample, out, context) => context.memory.feed(sample, out, context),
    begin(context) {
      context.memory.begin();
      return { move: (sample, out) => context.memory.feed(sample, out, context), end: () => context.memory.end() };
    },
  };
}

function paramsOf(file: BrushFile): ParamSpecs {
  const settings = SETTING_NAMES.map((name) => {
    const [, min, max, help] = SETTINGS[name];
    const { base } = settingOf(file, name);
    // A file's values are never clamped, so the range stretches to hold them.
    return [name, { default: base, min: Math.min(min, base), max: Math.max(max, base), help }];
  });
  return {
    ...Object.fromEntries(settings),
    own_color: { default: false, help: "Paint with the colour that the brush was saved with" },
    default_pigment: { default: false, help: "Take paint_mode as 1 if the file has none, as MyPaint 2 does" },
  };
}

/** One pen's engine, and the turning of its samples into libmypaint's events. */
export class Hand {
  readonly #engine: Engine;
  readonly #tune: (mapped: readonly string[]) => Tuning;
  #mapped: readonly string[] = [];
  #last: Sample | undefined;
  #touching = false;
  /** How many samples have come since a stroke ended; the first is the lift. */
  #sinceStroke = Infinity;

  constructor(file: BrushFile, curves: Curves, params: Params, noise: Noise) {
    this.#tune = (mapped) => {
      const base = Float32Array.from(SETTING_NAMES, (name) => params[name] as number);
      if (params.default_pigment && !file.settings.paint_mode) base[SETTING.paint_mode] ||= 1;
      return new Tuning(file, curves, base, mapped);
    };
    this.#engine = new Engine(this.#tune([]), noise);
  }

  begin(): void {
    this.#touching = true;
  }

  end(): void {
    this.#touching = false;
    this.#sinceStroke = 0;
  }

  feed(sample: Sample, out: Marks, { params, mapped }: BrushContext<Params, Hand>): void {
    const engine = this.#engine;
    if (mapped.length || this.#mapped.length) engine.tuning = this.#tune(this.#mapped = mapped);
    const { x, y, pressure } = sample;
    const event = {
      x,
      y,
      pressure,
      tiltX: sample.tiltX / FULL_TILT,
      tiltY: sample.tiltY / FULL_TILT,
      barrel: sample.rotation,
    };
    const own = params.own_color &&
      { h: 360 * Number(params.color_h), s: Number(params.color_s), v: Number(params.color_v) };
    const color = own ? fromHsv(own, sample.color.a) : sample.color;

    const last = this.#last;
    let elapsed = last ? (sample.t - last.t) / 1000 : 2 * RESET_SECONDS;
    if (last && this.#touching && this.#sinceStroke <= 1 && Math.hypot(x - last.x, y - last.y) > JUMP) {
      // libmypaint would join the two strokes, since it counts on seeing the pen travel.
      engine.strokeTo({ ...event, pressure: 0 }, 2 * RESET_SECONDS, color, out);
      elapsed = 0;
    }
    engine.strokeTo(event, elapsed, color, out);
    this.#last = sample;
    this.#sinceStroke = this.#touching ? Infinity : this.#sinceStroke + 1;
  }
}
