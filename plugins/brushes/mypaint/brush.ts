import {
  type Brush,
  type BrushContext,
  clamp,
  fromHsv,
  type Marks,
  type NumberParam,
  type Params,
  type ParamSpecs,
  type Sample,
} from "nibhost/plugin";
import { CurveTable } from "./curves.ts";
import { MyPaintEngine, RESET_SECONDS } from "./engine.ts";
import { MyPaintRandom } from "./noise.ts";
import { type BrushFile, SETTING, SETTING_NAMES, settingOf, SETTINGS } from "./settings.ts";
import { BrushConfig } from "./config.ts";

/** MyPaint's tilt of 1, in degrees. */
const FULL_TILT = 60;
/**
 * If a stroke begins more pixels than this from the last lift, with no hovering between, it is not joined to that
 * stroke.
 */
const MAX_JOIN_DISTANCE = 4;
/** Dabs are spaced by their radius, so a mapped width of 0 would need very many. */
const MIN_WIDTH = 0.1;

/** Makes a brush of a MyPaint file. `path` is for its warnings. A `sized` brush also has the param `size`. */
export function toBrush(
  file: BrushFile,
  path: string,
  { sized = false } = {},
): Brush<ParamSpecs, PenDriver> & { help: string | undefined } {
  const curves = new CurveTable(file);
  return {
    help: file.description?.split("\n")[0] || undefined,
    params: { ...sized && { size: sizeParam(file) }, ...paramsOf(file) },
    mappings: { width: "none", alpha: "none" },
    memory({ params, seed, random, notice }) {
      for (const warning of file.warnings) notice(`${path}: ${warning}, and is skipped`);
      return new PenDriver(file, curves, params, new MyPaintRandom(seed === undefined ? undefined : random));
    },
    hover: (sample, out, context) => context.memory.feed(sample, out, context),
    begin(context) {
      context.memory.begin();
      return { move: (sample, out) => context.memory.feed(sample, out, context), end: () => context.memory.end() };
    },
  };
}

function sizeParam(file: BrushFile): NumberParam {
  const diameter = 2 * Math.exp(clamp(settingOf(file, "radius_logarithmic").base, -10, 10));
  const size = Number(diameter.toPrecision(3));
  const help = "The diameter in pixels, before the brush's own curves change it";
  return { default: size, min: Math.min(0.4, size), max: Math.max(800, size), help };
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

/** Holds one pen's engine, and converts the pen's samples to libmypaint's events. */
export class PenDriver {
  readonly #engine: MyPaintEngine;
  readonly #configure: (mapped: readonly string[]) => BrushConfig;
  #mapped: readonly string[] = [];
  #last: Sample | undefined;
  #touching = false;
  /** How many samples have come since a stroke ended; the first is the lift. */
  #sinceStroke = Infinity;

  constructor(file: BrushFile, curves: CurveTable, params: Params, noise: MyPaintRandom) {
    const ownSize = sizeParam(file).default;
    this.#configure = (mapped) => {
      const base = Float32Array.from(SETTING_NAMES, (name) => params[name] as number);
      if (params.default_pigment && !file.settings.paint_mode) base[SETTING.paint_mode] ||= 1;
      if (typeof params.size === "number") base[SETTING.radius_logarithmic] += Math.log(params.size / ownSize);
      return new BrushConfig(file, curves, base, mapped);
    };
    this.#engine = new MyPaintEngine(this.#configure([]), noise);
  }

  begin(): void {
    this.#touching = true;
  }

  end(): void {
    this.#touching = false;
    this.#sinceStroke = 0;
  }

  feed(sample: Sample, out: Marks, { params, mapped }: BrushContext<Params, PenDriver>): void {
    const engine = this.#engine;
    if (mapped.length || this.#mapped.length) engine.config = this.#configure(this.#mapped = mapped);
    if (this.#touching) engine.setWidth(Math.max(sample.width, MIN_WIDTH));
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
    if (last && this.#touching && this.#sinceStroke <= 1 && Math.hypot(x - last.x, y - last.y) > MAX_JOIN_DISTANCE) {
      // libmypaint expects to see the pen hover from one stroke to the next, and would join the two. So reset it first.
      engine.strokeTo({ ...event, pressure: 0 }, 2 * RESET_SECONDS, color, out);
      elapsed = 0;
    }
    engine.strokeTo(event, elapsed, color, out);
    this.#last = sample;
    this.#sinceStroke = this.#touching ? Infinity : this.#sinceStroke + 1;
  }
}
