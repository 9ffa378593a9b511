import { clamp, type Color, type Dab, type Marks, type Mode, QuickAngle } from "nibhost/plugin";
import { degreesOf, exp, log } from "./fast_math.ts";
import type { Noise } from "./noise.ts";
import { type Paint, shiftColor } from "./recolor.ts";
import { SETTING } from "./settings.ts";
import { Smudge } from "./smudge.ts";
import type { State } from "./state.ts";
import { clampRadius, type Tuning } from "./tuning.ts";

/** libmypaint counts opacity in whole steps of one over this. */
const STEPS = 32768;
/** Its pigment passes are never fainter than this many steps. */
const LEAST_PIGMENT_STEPS = 150;
const MOST_OFFSET = 3240;
const FAR = 1e8;
const { opaque, opaque_multiply, opaque_linearize, radius_logarithmic, hardness, anti_aliasing } = SETTING;
const { offset_by_random, radius_by_random, offset_by_speed, snap_to_pixel, smudge, eraser } = SETTING;
const { offset_x, offset_y, offset_angle_adj, offset_multiplier } = SETTING;
/** Offsets along the course, the pen's lean and the view; then the three that change sides with each dab. */
const ANGLED = Int32Array.from(
  ["", "_asc", "_view", "_2", "_2_asc", "_2_view"] as const,
  (suffix) => SETTING[`offset_angle${suffix}`],
);
const { paint_mode, lock_alpha, colorize, posterize, posterize_num } = SETTING;

/** Makes a dab from the brush's state. */
export class Dabber {
  readonly #smudge = new Smudge();
  readonly #bearing = new QuickAngle();
  /** Its `a` is the opacity that the dab moves the canvas toward, which is less than 1 for an eraser or a smudge. */
  readonly #paint: Paint = { r: NaN, g: NaN, b: NaN, a: NaN };
  /** One object serves every dab. */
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

  constructor(readonly state: State, readonly noise: Noise) {}

  reset(): void {
    this.#smudge.reset();
  }

  dab(tuning: Tuning, color: Color, out: Marks): void {
    const { state, noise } = this;
    const { values } = state;
    const dab = this.#dab;
    let opacity = Math.min(Math.max(values[opaque], 0) * values[opaque_multiply], 1);
    const overlap = 1 + tuning.base[opaque_linearize] * (Math.max(1, 2 * (state.perActual + state.perBasic)) - 1);
    if (overlap !== 1 && opacity > 0) opacity = 1 - exp(log(1 - opacity) / overlap);

    dab.x = state.dabX;
    dab.y = state.dabY;
    if (tuning.offsets) this.#offset(tuning.radius);
    if (tuning.velocity) {
      dab.x += 0.1 * values[offset_by_speed] * state.velocityX;
      dab.y += 0.1 * values[offset_by_speed] * state.velocityY;
    }
    if (values[offset_by_random] !== 0) {
      const spread = tuning.radius * Math.max(values[offset_by_random], 0);
      dab.x += noise.gaussian() * spread;
      dab.y += noise.gaussian() * spread;
    }
    dab.radius = state.radius;
    if (values[radius_by_random] !== 0) {
      dab.radius = clampRadius(exp(values[radius_logarithmic] + noise.gaussian() * values[radius_by_random]));
      if (dab.radius > state.radius) opacity *= (state.radius / dab.radius) ** 2;
    }
    // Extreme settings can throw a dab out of all reach.
    if (!(Math.abs(dab.x) < FAR && Math.abs(dab.y) < FAR)) return;

    const paint = this.#paint;
    paint.r = color.r;
    paint.g = color.g;
    paint.b = color.b;
    paint.a = 1;
    if ((values[smudge] !== 0 || tuning.smudgeHasCurve) && !this.#smudge.apply(tuning, state, dab, paint, out)) return;
    if (!(opacity > 0)) return;
    if (values[eraser] !== 0) paint.a = clamp(paint.a * (1 - values[eraser]));
    if (tuning.recolors) shiftColor(paint, values);

    this.#shape();
    if (!(dab.hardness > 0 && dab.radius >= 0.1)) return;
    opacity = Math.min(opacity, 1) * color.a;
    if (tuning.passes) return this.#emitPasses(opacity, out);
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
    for (let i = 0; i < ANGLED.length; i++) {
      const length = i < 3 ? values[ANGLED[i]] : side * Math.max(values[ANGLED[i]], 0);
      if (length === 0) continue;
      bearing.angle = i % 3 === 2 ? -adjust : (i % 3 ? ascension : course) + (i < 3 ? adjust : side * adjust);
      bearing.turn();
      x += length * bearing.cos;
      y += length * bearing.sin;
    }
    this.#dab.x += clamp(x * baseRadius * scale, -MOST_OFFSET, MOST_OFFSET);
    this.#dab.y += clamp(y * baseRadius * scale, -MOST_OFFSET, MOST_OFFSET);
  }

  /** Softens the edge to its least width, and snaps to the pixel grid. */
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
    dab.aspect = ratio > 1 ? Math.min(ratio, FAR) : 1;
    dab.angle = angle;
  }

  /** A dab that is partly of several kinds is painted once for each. */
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
    if (a === 1) this.#emit("pigment", free * pigment, LEAST_PIGMENT_STEPS, out);
    else this.#emit("pigment-replace", free * pigment, 0, out);
    paint.a = 1;
    this.#emit("pigment-lock", locked * pigment, LEAST_PIGMENT_STEPS, out);
    this.#emit("colorize", colorizing * opacity, 0, out);
    this.#dab.levels = clamp(Math.round(100 * values[posterize_num]), 1, 128);
    this.#emit("posterize", posterizing * opacity, 0, out);
  }

  #emit(mode: Mode, strength: number, leastSteps: number, out: Marks): void {
    if (strength <= 0) return;
    const dab = this.#dab;
    dab.mode = mode;
    dab.alpha = Math.max(Math.floor(strength * STEPS), leastSteps) / STEPS;
    out.dab(dab);
  }
}
