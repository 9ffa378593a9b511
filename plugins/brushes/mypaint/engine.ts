import { clamp, type Color, MarkLimitError, type Marks, QuickAngle } from "nibhost/plugin";
import { DabBuilder } from "./dab_builder.ts";
import type { MyPaintRandom } from "./noise.ts";
import { SETTING } from "./settings.ts";
import { BrushState, easing, PenPose } from "./state.ts";
import { type BrushConfig, clampRadius } from "./config.ts";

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
const MIN_SECONDS = 0.0001;
const MAX_DABS_PER_EVENT = 1e6;
const RADIANS = Math.PI / 180;
const { fround } = Math;
const { dabs_per_actual_radius, dabs_per_basic_radius, slow_tracking, tracking_noise } = SETTING;

/** Turns pen events into dabs, as libmypaint 1.6 does. */
export class MyPaintEngine {
  readonly #state = new BrushState();
  readonly #target = new PenPose();
  readonly #dabBuilder: DabBuilder;
  readonly #slant = new QuickAngle();
  #needsReset = true;
  /** The fraction of the spacing between dabs that has been covered since the last dab. */
  #partialDab = NaN;
  /** The dabs and the seconds that remain of the current event. */
  #dabsDue = NaN;
  #timeLeft = NaN;
  /**
   * With tracking noise, events are skipped until the pen has moved `length` pixels. `time` adds up the skipped
   * seconds.
   */
  readonly #noiseSkip = { length: 0, time: 0, x: 0, y: 0 };

  constructor(public config: BrushConfig, readonly noise: MyPaintRandom) {
    this.#dabBuilder = new DabBuilder(this.#state, noise);
  }

  /** Scales the radius of the dabs that follow. */
  setWidth(share: number): void {
    this.#state.width = share;
  }

  /** @param elapsed Seconds since the event before. */
  strokeTo(event: PenEvent, elapsed: number, color: Color, out: Marks): void {
    const state = this.#state;
    const { base, radius } = this.config;
    let time = elapsed > 0 ? elapsed : MIN_SECONDS;
    if (time > 0.1 && event.pressure > 0 && state.pressure === 0) {
      // The pen touches after a pause, so move there without pressure first.
      this.strokeTo({ ...event, pressure: 0, tiltX: 1, tiltY: 0 }, time - MIN_SECONDS, color, out);
      time = MIN_SECONDS;
    }

    let x = fround(event.x);
    let y = fround(event.y);
    const skip = this.#noiseSkip;
    if (skip.length > 0.001) {
      skip.length -= Math.hypot(x - skip.x, y - skip.y);
      time += skip.time;
      Object.assign(skip, { x, y, time });
      if (skip.length > 0.001 && time <= RESET_SECONDS) return;
      skip.length = skip.time = 0;
    }
    const tremor = radius * base[tracking_noise];
    if (tremor > 0.001) {
      Object.assign(skip, { x, y, length: tremor / 2 });
      x = fround(x + tremor * this.noise.gaussian());
      y = fround(y + tremor * this.noise.gaussian());
    }

    const target = this.#target;
    const ease = fround(easing(base[slow_tracking], 100 * time));
    target.x = fround(state.x + fround(fround(x - state.x) * ease));
    target.y = fround(state.y + fround(fround(y - state.y) * ease));
    target.pressure = fround(Math.max(event.pressure, 0));
    if (this.config.usesTilt) setTilt(target, event);
    if (time > RESET_SECONDS || this.#needsReset) this.#reset();
    else this.#paint(time, color, out);
  }

  #reset(): void {
    this.#state.reset(this.#target.x, this.#target.y, this.#target.pressure);
    this.#state.randomInput = this.noise.uniform();
    this.#dabBuilder.reset();
    this.#partialDab = this.#noiseSkip.length = this.#noiseSkip.time = 0;
    this.#needsReset = false;
  }

  #paint(time: number, color: Color, out: Marks): void {
    const { config } = this;
    const state = this.#state;
    this.#timeLeft = time;
    this.#countDabsDue();
    for (let count = 0; this.#partialDab + this.#dabsDue >= 1; count++) {
      if (count === MAX_DABS_PER_EVENT) throw new MarkLimitError();
      state.dabs = this.#partialDab > 0 ? fround(1 - this.#partialDab) : 1;
      if (this.#partialDab > 0) this.#partialDab = 0;
      state.share = fround(state.dabs / this.#dabsDue);
      state.time = fround(this.#timeLeft * state.share);
      state.advance(config, this.#target);
      state.side = -state.side;
      this.#dabBuilder.dab(config, color, out);
      state.randomInput = this.noise.uniform();
      this.#timeLeft -= state.time;
      this.#countDabsDue();
    }
    state.dabs = this.#dabsDue;
    state.share = 1;
    state.time = this.#timeLeft;
    state.advance(config, this.#target);
    this.#partialDab = fround(this.#partialDab + this.#dabsDue);
  }

  /** Computes how many dabs are needed to reach the target, with the current settings. */
  #countDabsDue(): void {
    const state = this.#state;
    const { base } = this.config;
    const baseRadius = clampRadius(this.config.radius * state.width);
    if (state.radius === 0) state.radius = baseRadius;
    let along = fround(this.#target.x - state.x);
    let across = fround(this.#target.y - state.y);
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
    this.#dabsDue = fround(travelled + this.#timeLeft * state.perSecond) || 0;
  }
}

function setTilt(target: PenPose, { tiltX, tiltY, barrel }: PenEvent): void {
  const x = clamp(tiltX, -1, 1);
  const y = clamp(tiltY, -1, 1);
  const upright = x === 0 && y === 0;
  target.ascension = upright ? 0 : Math.atan2(-x, y) / RADIANS;
  target.declination = 90 - 60 * Math.hypot(x, y);
  target.declinationX = upright ? 90 : 60 * x;
  target.declinationY = upright ? 90 : 60 * y;
  target.barrel = barrel;
}
