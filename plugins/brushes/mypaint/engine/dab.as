// Makes a dab from the brush's state.
import {
  COLORIZE, LOCK_ALPHA, NORMAL, PIGMENT, PIGMENT_LOCK, PIGMENT_REPLACE, POSTERIZE, REPLACE, USES_OFFSETS, USES_PASSES,
  USES_RECOLORING, USES_SMUDGE_CURVE, USES_VELOCITY,
} from "../layout";
import { power } from "./advance";
import { nextDab } from "./batch";
import { Setting } from "./generated";
import { atLeast, atMost, clamp, clampRadius, cos, degreesOf, exp, log, sin, single, turnTo } from "./math";
import { base, state, uses, value } from "./memory";
import { gaussian } from "./noise";
import { brushColor, paint, shiftColor } from "./paint";
import { smudge } from "./smudge";

/** libmypaint rounds opacity down to a multiple of 1 / STEPS. */
const STEPS: f64 = 32768;
/** libmypaint never paints a pigment pass fainter than this many steps. */
const MIN_PIGMENT_STEPS: f64 = 150;
const MAX_OFFSET: f64 = 3240;
const MAX_COORDINATE: f64 = 1e8;

// The dab that is being made, and its offset from the pen in base radii.
let x: f64 = 0, y: f64 = 0, radius: f64 = 0, hardness: f64 = 0, offsetX: f64 = 0, offsetY: f64 = 0;

export function makeDab(): void {
  const s = state();
  let opacity = atMost(atLeast(value(Setting.opaque), 0) * value(Setting.opaque_multiply), 1);
  const overlap = 1 + base(Setting.opaque_linearize) * (atLeast(2 * (s.perActual + s.perBasic), 1) - 1);
  if (overlap != 1 && opacity > 0) opacity = 1 - exp(log(1 - opacity) / overlap);

  x = s.dabX;
  y = s.dabY;
  if (uses(USES_OFFSETS)) offset();
  if (uses(USES_VELOCITY)) {
    x += 0.1 * value(Setting.offset_by_speed) * s.velocityX;
    y += 0.1 * value(Setting.offset_by_speed) * s.velocityY;
  }
  if (value(Setting.offset_by_random) != 0) {
    const spread = s.baseRadius * atLeast(value(Setting.offset_by_random), 0);
    x += gaussian() * spread;
    y += gaussian() * spread;
  }
  radius = s.radius;
  if (value(Setting.radius_by_random) != 0) {
    radius = clampRadius(exp(value(Setting.radius_logarithmic) + gaussian() * value(Setting.radius_by_random)) * s.width);
    if (radius > s.radius) opacity *= (s.radius / radius) * (s.radius / radius);
  }
  // Extreme settings can give a position that is huge or NaN. Such a dab is skipped.
  if (!(abs(x) < MAX_COORDINATE && abs(y) < MAX_COORDINATE)) return;

  paint().set(brushColor().r, brushColor().g, brushColor().b, 1);
  if ((value(Setting.smudge) != 0 || uses(USES_SMUDGE_CURVE)) && !smudge(x, y, radius)) return;
  if (!(opacity > 0)) return;
  if (value(Setting.eraser) != 0) paint().a = clamp(paint().a * (1 - value(Setting.eraser)));
  if (uses(USES_RECOLORING)) shiftColor();

  shape();
  if (!(hardness > 0 && radius >= 0.1)) return;
  opacity = atMost(opacity, 1) * brushColor().a;
  if (uses(USES_PASSES)) emitPasses(opacity);
  else emit(paint().a == 1 ? NORMAL : REPLACE, floor(opacity * STEPS), paint().a, 0);
}

function offset(): void {
  const s = state(), scale = single(power(Setting.offset_multiplier));
  if (!isFinite(scale)) return;
  const adjust = value(Setting.offset_angle_adj), course = degreesOf(s.headingX, s.headingY) - 90;
  offsetX = value(Setting.offset_x);
  offsetY = value(Setting.offset_y);
  shift(value(Setting.offset_angle), course + adjust);
  shift(value(Setting.offset_angle_asc), s.ascension + adjust);
  shift(value(Setting.offset_angle_view), -adjust);
  // These three change sides with each dab.
  shift(s.side * atLeast(value(Setting.offset_angle_2), 0), course + s.side * adjust);
  shift(s.side * atLeast(value(Setting.offset_angle_2_asc), 0), s.ascension + s.side * adjust);
  shift(s.side * atLeast(value(Setting.offset_angle_2_view), 0), -adjust);
  x += clamp(offsetX * s.baseRadius * scale, -MAX_OFFSET, MAX_OFFSET);
  y += clamp(offsetY * s.baseRadius * scale, -MAX_OFFSET, MAX_OFFSET);
}

@inline function shift(length: f64, degrees: f64): void {
  if (length == 0) return;
  turnTo(degrees);
  offsetX += length * cos;
  offsetY += length * sin;
}

/** Softens the edge to the least width that anti-aliasing asks for, and snaps the dab to the pixel grid. */
@inline function shape(): void {
  const edge = value(Setting.anti_aliasing), snap = value(Setting.snap_to_pixel);
  hardness = clamp(value(Setting.hardness));
  if (radius * (1 - hardness) < edge) {
    const width = radius * (1 + hardness);
    hardness = (width - edge) / (width + edge);
    radius = (width + edge) / 2;
  }
  if (snap > 0) {
    x += (floor(x) + 0.5 - x) * snap;
    y += (floor(y) + 0.5 - y) * snap;
    radius += (atLeast(floor(2 * radius + 0.5) / 2, 0.5) - (snap > 0.9999 ? 0.0001 : 0) - radius) * snap;
  }
}

/** Paints a dab that mixes several blend modes, with one pass for each mode. */
function emitPasses(opacity: f64): void {
  const a = paint().a, pigment = clamp(value(Setting.paint_mode)), locking = clamp(value(Setting.lock_alpha));
  const colorizing = clamp(value(Setting.colorize)), posterizing = clamp(value(Setting.posterize));
  const covering = (1 - colorizing) * (1 - posterizing) * opacity;
  const locked = a > 0 ? locking * covering : 0, free = (1 - locking) * covering;
  emitPass(a == 1 ? NORMAL : REPLACE, free * (1 - pigment), 0, a);
  emitPass(LOCK_ALPHA, locked * (1 - pigment), 0, 1);
  emitPass(a == 1 ? PIGMENT : PIGMENT_REPLACE, free * pigment, a == 1 ? MIN_PIGMENT_STEPS : 0, a);
  emitPass(PIGMENT_LOCK, locked * pigment, MIN_PIGMENT_STEPS, 1);
  emitPass(COLORIZE, colorizing * opacity, 0, 1);
  if (posterizing * opacity <= 0) return;
  const levels = i32(clamp(floor(100 * value(Setting.posterize_num) + 0.5), 1, 128));
  emit(POSTERIZE, floor(posterizing * opacity * STEPS), 1, levels);
}

@inline function emitPass(mode: i32, strength: f64, minSteps: f64, a: f64): void {
  if (!(strength <= 0)) emit(mode, atLeast(floor(strength * STEPS), minSteps), a, 0);
}

function emit(mode: i32, steps: f64, a: f64, levels: i32): void {
  const at = nextDab(mode, levels), ratio = state().ratio;
  store<f32>(at, f32(x));
  store<f32>(at, f32(y), 4);
  store<f32>(at, f32(radius), 8);
  store<f32>(at, f32(hardness), 12);
  store<f32>(at, f32(steps / STEPS), 16);
  store<f32>(at, f32(paint().r), 20);
  store<f32>(at, f32(paint().g), 24);
  store<f32>(at, f32(paint().b), 28);
  store<f32>(at, f32(a), 32);
  store<f32>(at, f32(ratio > 1 ? atMost(ratio, MAX_COORDINATE) : 1), 36);
  store<f32>(at, f32(state().angle), 40);
}
