import { clamp, type Color, MarkLimitError, type Marks, QuickAngle } from "nibhost/plugin";
import { Dabber } from "./dabber.ts";
import type { Noise } from "./noise.ts";
import { SETTING } from "./settings.ts";
import { easing, Pose, State } from "./state.ts";
import { clampRadius, type Tuning } from "./tuning.ts";

/** A pen event, in libmypaint's terms. */
export interface PenEvent {
  x: number;
  y: number;
  pressure: number;
  /** -1 to 1, for 60 degrees each way. */
  tiltX: number;
  tiltY: number;
  /** Degrees. */
  barrel: number;
}

/** A pause longer than this, in seconds, starts the brush afresh. */
export const RESET_SECONDS = 5;
const INSTANT = 0.0001;
const MOST_DABS_AN_EVENT = 1e6;
const RADIANS = Math.PI / 180;
const { fround } = Math;
const { dabs_per_actual_radius, dabs_per_basic_radius, slow_tracking, tracking_noise } = SETTING;

/** Turns pen events into dabs, as libmypaint 1.6 does. */
export class Engine {
  readonly #state = new State();
  readonly #goal = new Pose();
  readonly #dabber: Dabber;
  readonly #slant = new QuickAngle();
  #fresh = true;
  /** The part of a dab's gap that has been covered since the last. */
  #carry = NaN;
  /** What is left of the event in hand: dabs, and seconds. */
  #due = NaN;
  #timeLeft = NaN;
  /** Tracking noise waits until the pen has gone `length` from where it was, and saves up the `time`. */
  readonly #gate = { length: 0, time: 0, x: 0, y: 0 };

  constructor(public tuning: Tuning, readonly noise: Noise) {
    this.#dabber = new Dabber(this.#state, noise);
  }

  /** @param elapsed Seconds since the event before. */
  strokeTo(event: PenEvent, elapsed: number, color: Color, out: Marks): void {
    const state = this.#state;
    const { base, radius } = this.tuning;
    let time = elapsed > 0 ? elapsed : INSTANT;
    if (time > 0.1 && event.pressure > 0 && state.pressure === 0) {
      // A touch after a pause: get there without pressure first.
      this.strokeTo({ ...event, pressure: 0, tiltX: 1, tiltY: 0 }, time - INSTANT, color, out);
      time = INSTANT;
    }

    let x = fround(event.x);
    let y = fround(event.y);
    const gate = this.#gate;
    if (gate.length > 0.001) {
      gate.length -= Math.hypot(x - gate.x, y - gate.y);
      time += gate.time;
      Object.assign(gate, { x, y, time });
      if (gate.length > 0.001 && time <= RESET_SECONDS) return;
      gate.length = gate.time = 0;
    }
    const tremor = radius * base[tracking_noise];
    if (tremor > 0.001) {
      Object.assign(gate, { x, y, length: tremor / 2 });
      x = fround(x + tremor * this.noise.gaussian());
      y = fround(y + tremor * this.noise.gaussian());
    }

    const goal = this.#goal;
    const ease = fround(easing(base[slow_tracking], 100 * time));
    goal.x = fround(state.x + fround(fround(x - state.x) * ease));
    goal.y = fround(state.y + fround(fround(y - state.y) * ease));
    goal.pressure = fround(Math.max(event.pressure, 0));
    if (this.tuning.lean) aim(goal, event);
    if (time > RESET_SECONDS || this.#fresh) this.#reset();
    else this.#paint(time, color, out);
  }

  #reset(): void {
    this.#state.reset(this.#goal.x, this.#goal.y, this.#goal.pressure);
    this.#state.chance = this.noise.uniform();
    this.#dabber.reset();
    this.#carry = this.#gate.length = this.#gate.time = 0;
    this.#fresh = false;
  }

  #paint(time: number, color: Color, out: Marks): void {
    const { tuning } = this;
    const state = this.#state;
    this.#timeLeft = time;
    this.#countDabsDue();
    for (let count = 0; this.#carry + this.#due >= 1; count++) {
      if (count === MOST_DABS_AN_EVENT) throw new MarkLimitError();
      state.dabs = this.#carry > 0 ? fround(1 - this.#carry) : 1;
      if (this.#carry > 0) this.#carry = 0;
      state.share = fround(state.dabs / this.#due);
      state.time = fround(this.#timeLeft * state.share);
      state.advance(tuning, this.#goal);
      state.side = -state.side;
      this.#dabber.dab(tuning, color, out);
      state.chance = this.noise.uniform();
      this.#timeLeft -= state.time;
      this.#countDabsDue();
    }
    state.dabs = this.#due;
    state.share = 1;
    state.time = this.#timeLeft;
    state.advance(tuning, this.#goal);
    this.#carry = fround(this.#carry + this.#due);
  }

  /** Works out how many dabs the rest of the way to the goal takes, as things now stand. */
  #countDabsDue(): void {
    const state = this.#state;
    const { base } = this.tuning;
    const baseRadius = clampRadius(this.tuning.radius);
    if (state.radius === 0) state.radius = baseRadius;
    let along = fround(this.#goal.x - state.x);
    let across = fround(this.#goal.y - state.y);
    if (state.ratio > 1) {
      this.#slant.angle = state.angle;
      const { cos, sin } = this.#slant.turn();
      const turned = along * cos + across * sin;
      across = (across * cos - along * sin) * state.ratio;
      along = turned;
    }
    const distance = fround(Math.sqrt(along * along + across * across));
    const perActual = state.perActual || base[dabs_per_actual_radius];
    const perBasic = state.perBasic || base[dabs_per_basic_radius];
    const travelled = distance * (perActual / state.radius + perBasic / baseRadius);
    this.#due = fround(travelled + this.#timeLeft * state.perSecond) || 0;
  }
}

function aim(goal: Pose, { tiltX, tiltY, barrel }: PenEvent): void {
  const x = clamp(tiltX, -1, 1);
  const y = clamp(tiltY, -1, 1);
  const upright = x === 0 && y === 0;
  goal.ascension = upright ? 0 : Math.atan2(-x, y) / RADIANS;
  goal.declination = 90 - 60 * Math.hypot(x, y);
  goal.declinationX = upright ? 90 : 60 * x;
  goal.declinationY = upright ? 90 : 60 * y;
  goal.barrel = barrel;
}
