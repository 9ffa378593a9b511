// Takes the pen's events, and spaces dabs along them.
import { RESET_SECONDS, USES_TILT } from "../layout";
import { advance } from "./advance";
import { flush, forgetBatch } from "./batch";
import { makeDab } from "./dab";
import { tooManyDabs } from "./host";
import { Setting, SETTING_COUNT } from "./generated";
import { atLeast, clamp, clampRadius, cos, easing, sin, single, turnTo } from "./math";
import { base, POWERS, STATE, state, STATE_BYTES, target, uses } from "./memory";
import { gaussian, uniform } from "./noise";
import { setBrushColor } from "./paint";
import { resetSmudge } from "./smudge";

const MIN_SECONDS = 0.0001;
const MAX_DABS_PER_EVENT = 1000000;

/** Makes the state that of a new pen. Its random terms and its settings are then to be given. */
export function start(): void {
  memory.fill(STATE, 0, STATE_BYTES);
  for (let setting = 0; setting < SETTING_COUNT; setting++) store<f64>(POWERS + setting * 8, 1);
  state().width = 1;
  reset(0, 0, 0);
}

/** Takes the numbers that follow from the settings, whose base values are in `BASE`. */
export function configure(uses: i32, curveCount: i32, radius: f64, pressureGain: f64, gamma1: f64, gamma2: f64): void {
  const s = state();
  s.uses = uses;
  s.curveCount = curveCount;
  s.baseRadius = radius;
  s.pressureGain = pressureGain;
  s.gamma1 = gamma1;
  s.gamma2 = gamma2;
  s.reconfigured = true;
}

/**
 * Paints the way to an event, in the colour that is in `COLOR`. A tilt of 1 is 60 degrees.
 *
 * @param elapsed Seconds since the event before.
 * @param width Scales the radius from now on, unless it is 0.
 */
export function strokeTo(x: f64, y: f64, pressure: f64, tiltX: f64, tiltY: f64, barrel: f64, elapsed: f64, width: f64): void {
  if (width > 0) state().width = width;
  setBrushColor();
  forgetBatch();
  let time = elapsed > 0 ? elapsed : MIN_SECONDS;
  if (time > 0.1 && pressure > 0 && state().pressure == 0) {
    // The pen touches after a pause, so move there without pressure first.
    follow(single(x), single(y), 0, 1, 0, barrel, time - MIN_SECONDS);
    time = MIN_SECONDS;
  }
  follow(single(x), single(y), pressure, tiltX, tiltY, barrel, time);
  flush();
}

function follow(x: f64, y: f64, pressure: f64, tiltX: f64, tiltY: f64, barrel: f64, time: f64): void {
  const s = state(), to = target();
  if (s.skipLength > 0.001) {
    s.skipLength -= Math.hypot(x - s.skipX, y - s.skipY);
    s.skipTime = time += s.skipTime;
    s.skipX = x;
    s.skipY = y;
    if (s.skipLength > 0.001 && time <= RESET_SECONDS) return;
    s.skipLength = s.skipTime = 0;
  }
  const tremor = s.baseRadius * base(Setting.tracking_noise);
  if (tremor > 0.001) {
    s.skipX = x;
    s.skipY = y;
    s.skipLength = tremor / 2;
    x = single(x + tremor * gaussian());
    y = single(y + tremor * gaussian());
  }

  const ease = single(easing(base(Setting.slow_tracking), 100 * time));
  to.x = single(s.x + single(single(x - s.x) * ease));
  to.y = single(s.y + single(single(y - s.y) * ease));
  to.pressure = single(atLeast(pressure, 0));
  if (uses(USES_TILT)) setTilt(clamp(tiltX, -1, 1), clamp(tiltY, -1, 1), barrel);
  if (s.hasBegun && time <= RESET_SECONDS) return paintDabs(time);
  reset(to.x, to.y, to.pressure);
  s.randomInput = uniform();
  s.hasBegun = true;
}

function setTilt(x: f64, y: f64, barrel: f64): void {
  const to = target(), upright = x == 0 && y == 0;
  to.ascension = upright ? 0 : Math.atan2(-x, y) / (Math.PI / 180);
  to.declination = 90 - 60 * Math.hypot(x, y);
  to.declinationX = upright ? 90 : 60 * x;
  to.declinationY = upright ? 90 : 60 * y;
  to.barrel = barrel;
}

/** Starts afresh at a place. The settings keep their values. */
function reset(x: f64, y: f64, pressure: f64): void {
  const s = state();
  s.x = s.dabX = x;
  s.y = s.dabY = y;
  s.pressure = pressure;
  s.declination = s.declinationX = s.declinationY = s.ascension = s.barrel = 0;
  s.velocityX = s.velocityY = s.headingX = s.headingY = s.axisX = s.axisY = s.speed1 = s.speed2 = s.custom = 0;
  s.radius = s.ratio = s.angle = s.perActual = s.perBasic = s.perSecond = 0;
  s.partialDab = s.skipLength = s.skipTime = 0;
  s.progress = 1;
  s.stroking = false;
  s.side = -1;
  resetSmudge();
}

function paintDabs(timeLeft: f64): void {
  const s = state();
  let due = dabsDue(timeLeft);
  for (let count = 0; s.partialDab + due >= 1; count++) {
    if (count == MAX_DABS_PER_EVENT) tooManyDabs();
    const dabs = s.partialDab > 0 ? single(1 - s.partialDab) : 1;
    if (s.partialDab > 0) s.partialDab = 0;
    const share = single(dabs / due), time = single(timeLeft * share);
    advance(share, time, dabs);
    s.side = -s.side;
    makeDab();
    s.randomInput = uniform();
    timeLeft -= time;
    due = dabsDue(timeLeft);
  }
  advance(1, timeLeft, due);
  s.partialDab = single(s.partialDab + due);
}

/** How many dabs are needed to reach the target, with the present settings. */
@inline function dabsDue(timeLeft: f64): f64 {
  const s = state();
  const baseRadius = clampRadius(s.baseRadius * s.width);
  if (s.radius == 0) s.radius = baseRadius;
  let along = single(target().x - s.x), across = single(target().y - s.y);
  if (s.ratio > 1) {
    turnTo(s.angle);
    const turned = along * cos + across * sin;
    across = (across * cos - along * sin) * s.ratio;
    along = turned;
  }
  const distance = single(sqrt(along * along + across * across));
  const perActual = s.perActual ? s.perActual : base(Setting.dabs_per_actual_radius);
  const perBasic = s.perBasic ? s.perBasic : base(Setting.dabs_per_basic_radius);
  const due = single(distance * (perActual / s.radius + perBasic / baseRadius) + timeLeft * s.perSecond);
  return due == due ? due : 0;
}
