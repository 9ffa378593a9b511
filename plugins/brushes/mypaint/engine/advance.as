// Moves the brush one step toward the pen, and works out its settings there.
import {
  USES_AXIS, USES_CUSTOM, USES_GRID, USES_HEADING, USES_MOTION, USES_SPEED1, USES_SPEED2, USES_STROKE, USES_TILT,
  USES_VELOCITY,
} from "../layout";
import { Input, Setting, SETTING_COUNT } from "./generated";
import { atLeast, atMost, clampRadius, degreesOf, easing, exp, log, single, turn, wrapDegrees } from "./math";
import { BASE, base, CURVES, EXPONENTS, INPUTS, POWERS, setInput, state, target, uses, value, VALUES } from "./memory";

/**
 * Takes a step. The order matters, since several inputs lag by one step.
 *
 * @param share Of the way to the target.
 * @param dabs The step's fraction of the spacing between dabs.
 */
export function advance(share: f64, time: f64, dabs: f64): void {
  const s = state(), to = target();
  const dx = single(share * single(to.x - s.x)), dy = single(share * single(to.y - s.y));
  s.x = single(s.x + dx);
  s.y = single(s.y + dy);
  s.pressure = atLeast(single(s.pressure + single(share * (to.pressure - s.pressure))), 0);
  if (uses(USES_TILT)) {
    s.declination += share * (to.declination - s.declination);
    s.declinationX += share * (to.declinationX - s.declinationX);
    s.declinationY += share * (to.declinationY - s.declinationY);
    s.ascension += share * turn(s.ascension, to.ascension);
    s.barrel += share * turn(s.barrel, to.barrel);
  }
  s.perActual = value(Setting.dabs_per_actual_radius);
  s.perBasic = value(Setting.dabs_per_basic_radius);
  s.perSecond = value(Setting.dabs_per_second);

  readInputs();
  if (s.reconfigured) memory.copy(VALUES, BASE, SETTING_COUNT * 4);
  s.reconfigured = false;
  applyCurves();

  if (value(Setting.slow_tracking_per_dab) > 0.001) {
    const lag = easing(value(Setting.slow_tracking_per_dab), dabs);
    s.dabX = single(s.dabX + (s.x - s.dabX) * lag);
    s.dabY = single(s.dabY + (s.y - s.dabY) * lag);
  } else {
    s.dabX = s.x;
    s.dabY = s.y;
  }
  if (uses(USES_MOTION)) updateMotion(dx, dy, time > 0 ? time : 0.001);

  s.radius = single(clampRadius(power(Setting.radius_logarithmic) * s.width));
  s.ratio = value(Setting.elliptical_dab_ratio);
  const angle = value(Setting.elliptical_dab_angle);
  s.angle = angle - 180 * floor(angle / 180) - 180;
}

/** Raises e to a setting's value. Most settings seldom change, so the result is kept. */
@inline export function power(setting: i32): f64 {
  const exponent = load<f32>(VALUES + usize(setting) * 4);
  if (exponent != load<f32>(EXPONENTS + usize(setting) * 4)) {
    store<f32>(EXPONENTS + usize(setting) * 4, exponent);
    store<f64>(POWERS + usize(setting) * 8, exp(exponent));
  }
  return load<f64>(POWERS + usize(setting) * 8);
}

/** Works out the settings that have curves. Beyond its ends, a curve is extended in a straight line. */
@inline function applyCurves(): void {
  let sum: f64 = 0;
  for (let curve = CURVES, end = CURVES + usize(state().curveCount) * 16; curve < end; curve += 16) {
    const setting = load<usize>(curve), x: f64 = load<f32>(INPUTS + load<usize>(curve, 4));
    let segment = CURVES + load<usize>(curve, 8);
    while (x > load<f64>(segment)) segment += 24;
    sum = (load<i32>(curve, 12) ? sum : load<f32>(BASE + setting)) + load<f64>(segment, 8) + load<f64>(segment, 16) * x;
    store<f32>(VALUES + setting, f32(sum));
  }
}

@inline function readInputs(): void {
  const s = state();
  setInput(Input.pressure, s.pressure * s.pressureGain);
  setInput(Input.random, s.randomInput);
  setInput(Input.custom, s.custom);
  setInput(Input.brush_radius, base(Setting.radius_logarithmic));
  if (uses(USES_SPEED1)) setInput(Input.speed1, speedInput(s.speed1, s.gamma1));
  if (uses(USES_SPEED2)) setInput(Input.speed2, speedInput(s.speed2, s.gamma2));
  if (uses(USES_STROKE)) setInput(Input.stroke, strokeInput(base(Setting.stroke_threshold)));
  if (uses(USES_AXIS)) {
    const angle = degreesOf(s.axisX, s.axisY);
    setInput(Input.direction, angle < 180 ? angle : angle - 180);
  }
  if (uses(USES_HEADING | USES_TILT | USES_GRID)) readRareInputs();
}

function readRareInputs(): void {
  const s = state();
  const course = uses(USES_HEADING) ? degreesOf(s.headingX, s.headingY) : 0;
  setInput(Input.direction_angle, course);
  setInput(Input.attack_angle, turn(s.ascension, course + 90));
  setInput(Input.tilt_declination, s.declination);
  setInput(Input.tilt_declinationx, s.declinationX);
  setInput(Input.tilt_declinationy, s.declinationY);
  setInput(Input.tilt_ascension, turn(0, s.ascension));
  setInput(Input.barrel_rotation, wrapDegrees(s.barrel));
  if (!uses(USES_GRID)) return;
  const cell = 256 * power(Setting.gridmap_scale);
  setInput(Input.gridmap_x, gridInput(s.dabX, value(Setting.gridmap_scale_x), cell));
  setInput(Input.gridmap_y, gridInput(s.dabY, value(Setting.gridmap_scale_y), cell));
}

@inline function speedInput(speed: f64, gamma: f64): f64 {
  return 0.5 + 0.015 * (45 + gamma) * log((gamma + speed) / (45 + gamma));
}

@inline function strokeInput(threshold: f64): f64 {
  const s = state();
  if (!s.stroking && s.pressure > threshold + 0.0001) {
    s.stroking = true;
    s.progress = 0;
  } else if (s.stroking && s.pressure <= 0.9 * threshold + 0.0001) {
    s.stroking = false;
  }
  return atMost(s.progress, 1);
}

@inline function gridInput(position: f64, scale: f64, cell: f64): f64 {
  const cells = abs(position * scale) / cell, place = 256 * (cells - floor(cells));
  return position < 0 ? 256 - place : place;
}

/** Brings the smoothed measures of motion up to date with a step. */
@inline function updateMotion(dx: f64, dy: f64, time: f64): void {
  const s = state();
  const length = sqrt(dx * dx + dy * dy);
  if (uses(USES_SPEED1)) s.speed1 += (length / time - s.speed1) * easing(value(Setting.speed1_slowness), time);
  if (uses(USES_SPEED2)) s.speed2 += (length / time - s.speed2) * easing(value(Setting.speed2_slowness), time);
  if (uses(USES_CUSTOM)) {
    s.custom += (value(Setting.custom_input) - s.custom) * easing(value(Setting.custom_input_slowness), 0.1);
  }
  if (uses(USES_VELOCITY)) {
    const ease = easing(atLeast(exp(0.01 * value(Setting.offset_by_speed_slowness)) - 1, 0.002), time);
    s.velocityX += (dx / time - s.velocityX) * ease;
    s.velocityY += (dy / time - s.velocityY) * ease;
  }
  if (uses(USES_HEADING | USES_AXIS)) {
    const ease = easing(sqrt(power(Setting.direction_filter)) - 1, length);
    s.headingX += (dx - s.headingX) * ease;
    s.headingY += (dy - s.headingY) * ease;
    const sign: f64 = s.axisX * dx + s.axisY * dy < 0 ? -1 : 1;
    s.axisX += (sign * dx - s.axisX) * ease;
    s.axisY += (sign * dy - s.axisY) * ease;
  }
  if (uses(USES_STROKE)) {
    s.progress += length / (power(Setting.stroke_duration_logarithmic) * s.baseRadius);
    const period = 1 + atLeast(value(Setting.stroke_holdtime), 0);
    if (s.progress >= period) s.progress = period > 10.9 ? 1 : s.progress % period;
  }
}
