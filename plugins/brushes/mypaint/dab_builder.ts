import { clamp, type Color, type Dab, type Marks, type Mode, QuickAngle } from "nibhost/plugin";
import { degreesOf, exp, log } from "./fast_math.ts";
import type { MyPaintRandom } from "./noise.ts";
import { type Paint, shiftColor } from "./recolor.ts";
import { SETTING } from "./settings.ts";
import { SmudgeBuckets } from "./smudge.ts";
import type { BrushState } from "./state.ts";
import { type BrushConfig, clampRadius } from "./config.ts";

/** libmypaint rounds opacity down to a multiple of 1 / STEPS. */
const STEPS = 32768;
/** libmypaint never paints a pigment pass fainter than this many steps. */
const MIN_PIGMENT_STEPS = 150;
const MAX_OFFSET = 3240;
const MAX_COORDINATE = 1e8;
const { opaque, opaque_multiply, opaque_linearize, radius_logarithmic, hardness, anti_aliasing } = SETTING;
const { offset_by_random, radius_by_random, offset_by_speed, snap_to_pixel, smudge, eraser } = SETTING;
const { offset_x, offset_y, offset_angle_adj, offset_multiplier } = SETTING;
/**
 * The offset settings that follow the stroke's direction, the pen's tilt and the view, then the three like them that
 * change sides with each dab.
 */
const ANGLE_OFFSETS = Int32Array.from(
  ["", "_asc", "_view", "_2", "_2_asc", "_2_view"] as const,
  (suffix) => SETTING[`offset_angle${suffix}`],
);
const { paint_mode, lock_alpha, colorize, posterize, posterize_num } = SETTING;

/** Makes a dab from the brush's state. */
export class DabBuilder {
  readonly #smudge = new SmudgeBuckets();
  readonly #bearing = new QuickAngle();
  /** Its `a` is the opacity that the dab moves the canvas toward, which is less than 1 for an eraser or a smudge. */
  readonly #paint: Paint = { r: NaN, g: NaN, b: NaN, a: NaN };
  /** One object is reused for every dab, to avoid allocation. */
  readonly #dab: Dab & { alpha: number; hardness: number } = {
    x: NaN,
    y: NaN,
    radius: NaN,
    hardness: NaN,
    aspect: NaN,
    angle: NaN,
    alpha: NaN,
    color: this.#paint,
    mode: "normal",
    levels: 5,
    falloff: "mypaint",
  };

  constructor(readonly state: BrushState, readonly noise: MyPaintRandom) {}

  reset(): void {
    this.#smudge.reset();
  }

  dab(config: BrushConfig, color: Color, out: Marks): void {
    const { state, noise } = this;
    const { values } = state;
    const dab = this.#dab;
    let opacity = Math.min(Math.max(values[opaque], 0) * values[opaque_multiply], 1);
    const overlap = 1 + config.base[opaque_linearize] * (Math.max(1, 2 * (state.perActual + state.perBasic)) - 1);
    if (overlap !== 1 && opacity > 0) opacity = 1 - exp(log(1 - opacity) / overlap);

    dab.x = state.dabX;
    dab.y = state.dabY;
    if (config.offsets) this.#offset(config.radius);
    if (config.velocity) {
      dab.x += 0.1 * values[offset_by_speed] * state.velocityX;
      dab.y += 0.1 * values[offset_by_speed] * state.velocityY;
    }
    if (values[offset_by_random] !== 0) {
      const spread = config.radius * Math.max(values[offset_by_random], 0);
      dab.x += noise.gaussian() * spread;
      dab.y += noise.gaussian() * spread;
    }
    dab.radius = state.radius;
    if (values[radius_by_random] !== 0) {
      const radius = exp(values[radius_logarithmic] + noise.gaussian() * values[radius_by_random]);
      dab.radius = clampRadius(radius * state.width);
      if (dab.radius > state.radius) opacity *= (state.radius / dab.radius) ** 2;
    }
    // Extreme settings can give a position that is huge or NaN. Such a dab is skipped.
    if (!(Math.abs(dab.x) < MAX_COORDINATE && Math.abs(dab.y) < MAX_COORDINATE)) return;

    const paint = this.#paint;
    paint.r = color.r;
    paint.g = color.g;
    paint.b = color.b;
    paint.a = 1;
    if ((values[smudge] !== 0 || config.smudgeHasCurve) && !this.#smudge.apply(config, state, dab, paint, out)) return;
    if (!(opacity > 0)) return;
    if (values[eraser] !== 0) paint.a = clamp(paint.a * (1 - values[eraser]));
    if (config.recolors) shiftColor(paint, values);

    this.#shape();
    if (!(dab.hardness > 0 && dab.radius >= 0.1)) return;
    opacity = Math.min(opacity, 1) * color.a;
    if (config.passes) return this.#emitPasses(opacity, out);
    dab.mode = paint.a === 1 ? "normal" : "replace";
    dab.alpha = Math.floor(opacity * STEPS) / STEPS;
    out.dab(dab);
  }

  #offset(baseRadius: number): void {
    const { values, side, ascension, headingX, headingY } = this.state;
    const scale = Math.fround(this.state.power(offset_multiplier));
    if (!Number.isFinite(scale)) return;
    const adjust = values[offset_angle_adj];
    const course = degreesOf(headingX, headingY) - 90;
    let x = values[offset_x];
    let y = values[offset_y];
    const bearing = this.#bearing;
    for (let i = 0; i < ANGLE_OFFSETS.length; i++) {
      const length = i < 3 ? values[ANGLE_OFFSETS[i]] : side * Math.max(values[ANGLE_OFFSETS[i]], 0);
      if (length === 0) continue;
      bearing.angle = i % 3 === 2 ? -adjust : (i % 3 ? ascension : course) + (i < 3 ? adjust : side * adjust);
      bearing.turn();
      x += length * bearing.cos;
      y += length * bearing.sin;
    }
    this.#dab.x += clamp(x * baseRadius * scale, -MAX_OFFSET, MAX_OFFSET);
    this.#dab.y += clamp(y * baseRadius * scale, -MAX_OFFSET, MAX_OFFSET);
  }

  /** Softens the edge to the minimum width that anti-aliasing asks for, and snaps the dab to the pixel grid. */
  #shape(): void {
    const { values, ratio, angle } = this.state;
    const dab = this.#dab;
    const edge = values[anti_aliasing];
    dab.hardness = Math.min(Math.max(values[hardness], 0), 1);
    if (dab.radius * (1 - dab.hardness) < edge) {
      const width = dab.radius * (1 + dab.hardness);
      dab.hardness = (width - edge) / (width + edge);
      dab.radius = (width + edge) / 2;
    }
    const snap = values[snap_to_pixel];
    if (snap > 0) {
      dab.x += (Math.floor(dab.x) + 0.5 - dab.x) * snap;
      dab.y += (Math.floor(dab.y) + 0.5 - dab.y) * snap;
      dab.radius += (Math.max(0.5, Math.round(2 * dab.radius) / 2) - (snap > 0.9999 ? 0.0001 : 0) - dab.radius) * snap;
    }
    dab.aspect = ratio > 1 ? Math.min(ratio, MAX_COORDINATE) : 1;
    dab.angle = angle;
  }

  /** Paints a dab that mixes several blend modes, with one pass for each mode. */
  #emitPasses(opacity: number, out: Marks): void {
    const { values } = this.state;
    const paint = this.#paint;
    const pigment = clamp(values[paint_mode]);
    const colorizing = clamp(values[colorize]);
    const posterizing = clamp(values[posterize]);
    const covering = (1 - colorizing) * (1 - posterizing) * opacity;
    const locked = paint.a > 0 ? clamp(values[lock_alpha]) * covering : 0;
    const free = (1 - clamp(values[lock_alpha])) * covering;
    const { a } = paint;

    this.#emit(a === 1 ? "normal" : "replace", free * (1 - pigment), 0, out);
    paint.a = 1;
    this.#emit("lock-alpha", locked * (1 - pigment), 0, out);
    paint.a = a;
    if (a === 1) this.#emit("pigment", free * pigment, MIN_PIGMENT_STEPS, out);
    else this.#emit("pigment-replace", free * pigment, 0, out);
    paint.a = 1;
    this.#emit("pigment-lock", locked * pigment, MIN_PIGMENT_STEPS, out);
    this.#emit("colorize", colorizing * opacity, 0, out);
    this.#dab.levels = clamp(Math.round(100 * values[posterize_num]), 1, 128);
    this.#emit("posterize", posterizing * opacity, 0, out);
  }

  #emit(mode: Mode, strength: number, minSteps: number, out: Marks): void {
    if (strength <= 0) return;
    const dab = this.#dab;
    dab.mode = mode;
    dab.alpha = Math.max(Math.floor(strength * STEPS), minSteps) / STEPS;
    out.dab(dab);
  }
}
