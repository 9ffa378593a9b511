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
import { BrushConfig, usesOf } from "./config.ts";
import { CurveTable } from "./curves.ts";
import { RESET_SECONDS } from "./layout.ts";
import { Machine, type Pen } from "./machine.ts";
import { firstTerms } from "./seed.ts";
import { type BrushFile, isSetting, SETTING, SETTING_NAMES, settingOf, SETTINGS } from "./settings.ts";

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
  Machine.prepare();
  return {
    help: file.description?.split("\n")[0] || undefined,
    params: { ...sized && { size: sizeParam(file) }, ...paramsOf(file) },
    mappings: { width: "none", alpha: "none" },
    memory({ params, seed, random, notice }) {
      for (const warning of file.warnings) notice(`${path}: ${warning}, and is skipped`);
      return new PenDriver(file, curves, params, firstTerms(seed === undefined ? undefined : random));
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

/** Converts one pen's samples to libmypaint's events. */
class PenDriver implements Pen {
  config: BrushConfig;
  saved: Uint8Array | undefined;
  readonly #ownSize: number;
  /** The params that were mapped at the last sample. */
  #mapped: readonly string[] = [];
  #last: Sample | undefined;
  #touching = false;
  /** How many samples have come since a stroke ended; the first is the lift. */
  #sinceStroke = Infinity;

  constructor(readonly file: BrushFile, curves: CurveTable, params: Params, readonly terms: readonly number[]) {
    this.#ownSize = sizeParam(file).default;
    const base = this.#withParams(new Float32Array(SETTING_NAMES.length), params, SETTING_NAMES);
    this.config = new BrushConfig(curves, base, usesOf(file, curves, base, []));
  }

  begin(): void {
    this.#touching = true;
  }

  end(): void {
    this.#touching = false;
    this.#sinceStroke = 0;
  }

  feed(sample: Sample, out: Marks, { params, mapped }: BrushContext<Params, PenDriver>): void {
    if (mapped.length || this.#mapped.length) this.#follow(params, mapped);
    const { x, y, pressure, rotation } = sample;
    const tiltX = sample.tiltX / FULL_TILT, tiltY = sample.tiltY / FULL_TILT;
    const width = this.#touching ? Math.max(sample.width, MIN_WIDTH) : 0;
    const own = params.own_color &&
      { h: 360 * Number(params.color_h), s: Number(params.color_s), v: Number(params.color_v) };
    const color = own ? fromHsv(own, sample.color.a) : sample.color;

    const last = this.#last;
    let elapsed = last ? (sample.t - last.t) / 1000 : 2 * RESET_SECONDS;
    if (last && this.#touching && this.#sinceStroke <= 1 && Math.hypot(x - last.x, y - last.y) > MAX_JOIN_DISTANCE) {
      // libmypaint expects to see the pen hover from one stroke to the next, and would join the two. So reset it first.
      const machine = Machine.acquire(this, color, out);
      machine.exports.strokeTo(x, y, 0, tiltX, tiltY, rotation, 2 * RESET_SECONDS, width);
      elapsed = 0;
    }
    const machine = Machine.acquire(this, color, out);
    try {
      machine.exports.strokeTo(x, y, pressure, tiltX, tiltY, rotation, elapsed, width);
    } finally {
      machine.release();
    }
    this.#last = sample;
    this.#sinceStroke = this.#touching ? Infinity : this.#sinceStroke + 1;
  }

  /** Brings the settings up to date with the mapped params. */
  #follow(params: Params, mapped: readonly string[]): void {
    const { curves, base, uses } = this.config;
    const same = mapped === this.#mapped;
    const changed = this.#withParams(base.slice(), params, same ? mapped : SETTING_NAMES);
    this.config = new BrushConfig(
      curves,
      changed,
      same ? uses : usesOf(this.file, curves, changed, this.#mapped = mapped),
    );
  }

  /** Sets some base values from their params, and those that other params change. */
  #withParams(base: Float32Array, params: Params, names: readonly string[]): Float32Array {
    for (const name of [...names, "radius_logarithmic", "paint_mode"]) {
      if (isSetting(name)) base[SETTING[name]] = params[name] as number;
    }
    if (params.default_pigment && !this.file.settings.paint_mode) base[SETTING.paint_mode] ||= 1;
    if (typeof params.size === "number") base[SETTING.radius_logarithmic] += Math.log(params.size / this.#ownSize);
    return base;
  }
}
