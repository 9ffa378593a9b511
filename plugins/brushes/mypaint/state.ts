// What a brush is doing between one dab and the next, and how that advances. Times are seconds, and angles degrees.
import { turn, wrapDegrees } from "nibhost/plugin";
import { degreesOf, exp, log } from "./fast_math.ts";
import { INPUT, INPUT_NAMES, SETTING, SETTING_NAMES } from "./settings.ts";
import { type BrushConfig, clampRadius } from "./config.ts";

const { fround } = Math;
const { dabs_per_actual_radius, dabs_per_basic_radius, dabs_per_second, radius_logarithmic } = SETTING;
const { elliptical_dab_angle, elliptical_dab_ratio, slow_tracking_per_dab, direction_filter } = SETTING;
const { speed1_slowness, speed2_slowness, offset_by_speed_slowness, custom_input, custom_input_slowness } = SETTING;
const { stroke_threshold, stroke_holdtime, stroke_duration_logarithmic } = SETTING;
const { gridmap_scale, gridmap_scale_x, gridmap_scale_y } = SETTING;
const { pressure, speed1, speed2, random, stroke, direction, direction_angle, custom, brush_radius } = INPUT;
const { tilt_declination, tilt_ascension, tilt_declinationx, tilt_declinationy, attack_angle } = INPUT;
const { barrel_rotation, gridmap_x, gridmap_y } = INPUT;

/** The fraction of the way to its target that a smoothed value moves in `time`, if its time constant is `slowness`. */
export function easing(slowness: number, time: number): number {
  return slowness <= 0.001 || time > 20 * slowness ? 1 : 1 - exp(-time / slowness);
}

/**
 * A pen's position, pressure and angles: either the brush's current ones or an event's target. Fields start as NaN so
 * that V8 stores them as doubles from the start, and does not allocate on each write.
 */
export class PenPose {
  x = NaN;
  y = NaN;
  pressure = NaN;
  declination = NaN;
  declinationX = NaN;
  declinationY = NaN;
  ascension = NaN;
  barrel = NaN;
}

/**
 * The brush's state. Positions and settings are rounded to 32 bits where libmypaint rounds them, since a dab more or
 * less shifts every random number after it.
 */
export class BrushState extends PenPose {
  /** Each setting's current value. They are 0 until the first advance. */
  readonly values: Float32Array = new Float32Array(SETTING_NAMES.length);
  /** Where dabs go, which may lag the pen. */
  dabX = NaN;
  dabY = NaN;
  velocityX = NaN;
  velocityY = NaN;
  headingX = NaN;
  headingY = NaN;
  radius = NaN;
  /** The width channel, which scales the radius. It is 1 unless the user has mapped it. */
  width = 1;
  ratio = NaN;
  angle = NaN;
  /** Dabs for each actual radius, each base radius and each second. */
  perActual = NaN;
  perBasic = NaN;
  perSecond = NaN;
  /** The value of the `random` input. */
  randomInput = NaN;
  /**
   * For the next step: its share of the way to the target, its seconds, and its fraction of the spacing between dabs.
   */
  share = NaN;
  time = NaN;
  dabs = NaN;
  /** It alternates between 1 and -1 with each dab. */
  side = 1;
  #axisX = NaN;
  #axisY = NaN;
  #speed1 = NaN;
  #speed2 = NaN;
  #custom = NaN;
  #progress = NaN;
  #stroking = false;
  /** The cache of `power`: each setting's value when it was last asked for, and e raised to that value. */
  readonly #exponents = new Float32Array(SETTING_NAMES.length);
  readonly #powers = new Float64Array(SETTING_NAMES.length).fill(1);
  /** The movement in the current step. */
  #dx = NaN;
  #dy = NaN;
  /** The configuration whose base values are in `values`. */
  #loaded: BrushConfig | undefined;
  readonly #inputs = new Float32Array(INPUT_NAMES.length);

  constructor() {
    super();
    this.reset(0, 0, 0);
  }

  /** Starts afresh at a place. The settings keep their values. */
  reset(x: number, y: number, pressure: number): void {
    this.x = this.dabX = x;
    this.y = this.dabY = y;
    this.pressure = pressure;
    this.declination =
      this.declinationX =
      this.declinationY =
      this.ascension =
      this.barrel =
        0;
    this.velocityX =
      this.velocityY =
      this.headingX =
      this.headingY =
      this.#axisX =
      this.#axisY =
        0;
    this.radius =
      this.ratio =
      this.angle =
      this.perActual =
      this.perBasic =
      this.perSecond =
        0;
    this.#speed1 = this.#speed2 = this.#custom = 0;
    this.#progress = 1;
    this.#stroking = false;
    this.side = -1;
  }

  /** Takes the next step toward a pose. The order matters, since several inputs lag by one advance. */
  advance(config: BrushConfig, target: PenPose): void {
    const { values, share } = this;
    const dx = this.#dx = fround(share * fround(target.x - this.x));
    const dy = this.#dy = fround(share * fround(target.y - this.y));
    this.x = fround(this.x + dx);
    this.y = fround(this.y + dy);
    this.pressure = Math.max(fround(this.pressure + fround(share * (target.pressure - this.pressure))), 0);
    if (config.usesTilt) this.#advanceTilt(target);
    this.perActual = values[dabs_per_actual_radius];
    this.perBasic = values[dabs_per_basic_radius];
    this.perSecond = values[dabs_per_second];

    this.#readInputs(config);
    if (this.#loaded !== config) values.set((this.#loaded = config).base);
    config.curves.apply(this.#inputs, config.base, values);

    if (values[slow_tracking_per_dab] > 0.001) {
      const lag = easing(values[slow_tracking_per_dab], this.dabs);
      this.dabX = fround(this.dabX + (this.x - this.dabX) * lag);
      this.dabY = fround(this.dabY + (this.y - this.dabY) * lag);
    } else {
      this.dabX = this.x;
      this.dabY = this.y;
    }
    if (config.usesMotion) this.#updateMotion(config);

    this.radius = fround(clampRadius(this.power(radius_logarithmic) * this.width));
    this.ratio = values[elliptical_dab_ratio];
    this.angle = values[elliptical_dab_angle] - 180 * Math.floor(values[elliptical_dab_angle] / 180) - 180;
  }

  /** Raises e to a setting's value. Most settings seldom change, so the result is cached. */
  power(setting: number): number {
    if (this.values[setting] !== this.#exponents[setting]) this.#raise(setting);
    return this.#powers[setting];
  }

  #raise(setting: number): void {
    this.#powers[setting] = exp(this.#exponents[setting] = this.values[setting]);
  }

  #advanceTilt(target: PenPose): void {
    const { share } = this;
    this.declination += share * (target.declination - this.declination);
    this.declinationX += share * (target.declinationX - this.declinationX);
    this.declinationY += share * (target.declinationY - this.declinationY);
    this.ascension += share * turn(this.ascension, target.ascension);
    this.barrel += share * turn(this.barrel, target.barrel);
  }

  #readInputs(config: BrushConfig): void {
    const inputs = this.#inputs;
    inputs[pressure] = this.pressure * config.pressureGain;
    inputs[random] = this.randomInput;
    inputs[custom] = this.#custom;
    inputs[brush_radius] = config.base[radius_logarithmic];
    if (config.speed1) inputs[speed1] = speedInput(this.#speed1, config.gamma1);
    if (config.speed2) inputs[speed2] = speedInput(this.#speed2, config.gamma2);
    if (config.stroke) inputs[stroke] = this.#strokeInput(config.base[stroke_threshold]);
    if (config.axis) {
      const angle = degreesOf(this.#axisX, this.#axisY);
      inputs[direction] = angle < 180 ? angle : angle - 180;
    }
    if (config.heading || config.usesTilt || config.grid) this.#readRareInputs(config);
  }

  #readRareInputs({ heading, grid }: BrushConfig): void {
    const inputs = this.#inputs;
    const course = heading ? degreesOf(this.headingX, this.headingY) : 0;
    inputs[direction_angle] = course;
    inputs[attack_angle] = turn(this.ascension, course + 90);
    inputs[tilt_declination] = this.declination;
    inputs[tilt_declinationx] = this.declinationX;
    inputs[tilt_declinationy] = this.declinationY;
    inputs[tilt_ascension] = turn(0, this.ascension);
    inputs[barrel_rotation] = wrapDegrees(this.barrel);
    if (!grid) return;
    const cell = 256 * this.power(gridmap_scale);
    inputs[gridmap_x] = gridInput(this.dabX, this.values[gridmap_scale_x], cell);
    inputs[gridmap_y] = gridInput(this.dabY, this.values[gridmap_scale_y], cell);
  }

  #strokeInput(threshold: number): number {
    if (!this.#stroking && this.pressure > threshold + 0.0001) {
      this.#stroking = true;
      this.#progress = 0;
    } else if (this.#stroking && this.pressure <= 0.9 * threshold + 0.0001) {
      this.#stroking = false;
    }
    return Math.min(this.#progress, 1);
  }

  /** Brings the smoothed measures of motion up to date with a step. */
  #updateMotion(config: BrushConfig): void {
    const { values } = this;
    const dx = this.#dx;
    const dy = this.#dy;
    const time = this.time > 0 ? this.time : 0.001;
    const length = Math.sqrt(dx * dx + dy * dy);
    if (config.speed1) this.#speed1 += (length / time - this.#speed1) * easing(values[speed1_slowness], time);
    if (config.speed2) this.#speed2 += (length / time - this.#speed2) * easing(values[speed2_slowness], time);
    if (config.custom) {
      this.#custom += (values[custom_input] - this.#custom) * easing(values[custom_input_slowness], 0.1);
    }
    if (config.velocity) {
      const ease = easing(Math.max(0.002, exp(0.01 * values[offset_by_speed_slowness]) - 1), time);
      this.velocityX += (dx / time - this.velocityX) * ease;
      this.velocityY += (dy / time - this.velocityY) * ease;
    }
    if (config.heading || config.axis) {
      const ease = easing(Math.sqrt(this.power(direction_filter)) - 1, length);
      this.headingX += (dx - this.headingX) * ease;
      this.headingY += (dy - this.headingY) * ease;
      const sign = this.#axisX * dx + this.#axisY * dy < 0 ? -1 : 1;
      this.#axisX += (sign * dx - this.#axisX) * ease;
      this.#axisY += (sign * dy - this.#axisY) * ease;
    }
    if (config.stroke) {
      this.#progress += length / (this.power(stroke_duration_logarithmic) * config.radius);
      const period = 1 + Math.max(0, values[stroke_holdtime]);
      if (this.#progress >= period) this.#progress = period > 10.9 ? 1 : this.#progress % period;
    }
  }
}

function speedInput(speed: number, gamma: number): number {
  return 0.5 + 0.015 * (45 + gamma) * log((gamma + speed) / (45 + gamma));
}

function gridInput(position: number, scale: number, cell: number): number {
  const cells = Math.abs(position * scale) / cell;
  const place = 256 * (cells - Math.floor(cells));
  return position < 0 ? 256 - place : place;
}
