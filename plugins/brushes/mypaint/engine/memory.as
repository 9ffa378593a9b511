// The engine's memory. Everything is at a fixed address. Times are seconds, and angles degrees.
import { MAX_BATCH } from "../layout";
import { INPUT_COUNT, SETTING_COUNT } from "./generated";

/** One pen's brush, between one dab and the next. */
@unmanaged export class State {
  // From its settings:
  uses: i32;
  curveCount: i32;
  baseRadius: f64;
  pressureGain: f64;
  gamma1: f64;
  gamma2: f64;
  /** Whether the base values have changed since they were copied to the values. */
  reconfigured: bool;
  /** The width channel, which scales the radius. It is 1 unless the user has mapped it. */
  width: f64;

  // The pen, as far as the brush has followed it:
  x: f64;
  y: f64;
  pressure: f64;
  declination: f64;
  declinationX: f64;
  declinationY: f64;
  ascension: f64;
  barrel: f64;
  /** Where dabs go, which may lag further. */
  dabX: f64;
  dabY: f64;

  // Smoothed measures of its motion:
  velocityX: f64;
  velocityY: f64;
  headingX: f64;
  headingY: f64;
  axisX: f64;
  axisY: f64;
  speed1: f64;
  speed2: f64;
  custom: f64;
  progress: f64;
  stroking: bool;

  radius: f64;
  ratio: f64;
  angle: f64;
  /** Dabs for each actual radius, each base radius and each second. */
  perActual: f64;
  perBasic: f64;
  perSecond: f64;
  randomInput: f64;
  /** It alternates between 1 and -1 with each dab. */
  side: f64;
  /** The fraction of the spacing between dabs that has been covered since the last dab. */
  partialDab: f64;
  hasBegun: bool;

  /** With tracking noise, events are skipped until the pen has moved this far. Their seconds add up. */
  skipLength: f64;
  skipTime: f64;
  skipX: f64;
  skipY: f64;

  nextTerm: i32;
  /** The smudge buckets that have been used since the last reset. */
  lowestBucket: i32;
  highestBucket: i32;
}

/** Where an event puts the pen. */
@unmanaged export class Target {
  x: f64;
  y: f64;
  pressure: f64;
  declination: f64;
  declinationX: f64;
  declinationY: f64;
  ascension: f64;
  barrel: f64;
}

export const BUCKETS = 256;
/** The numbers in a smudge bucket. */
export const BUCKET = 9;

// One pen's whole state is these arrays, one after another, so that it can be copied out and back.
const FIELDS_BYTES: usize = 512;
export const STATE_BYTES: usize = FIELDS_BYTES + 80 + SETTING_COUNT * 20 + INPUT_COUNT * 4 + BUCKETS * BUCKET * 4;
export const STATE: usize = memory.data(i32(STATE_BYTES), 16);
export const RANDOM_TERMS: usize = STATE + FIELDS_BYTES;
/** For each setting: e to the power of the value that it had when that was last asked for. */
export const POWERS: usize = RANDOM_TERMS + 80;
export const EXPONENTS: usize = POWERS + SETTING_COUNT * 8;
/** Each setting's base value and its present one, and each input's, as 32-bit floats. */
export const BASE: usize = EXPONENTS + SETTING_COUNT * 4;
export const VALUES: usize = BASE + SETTING_COUNT * 4;
export const INPUTS: usize = VALUES + SETTING_COUNT * 4;
export const SMUDGE: usize = INPUTS + INPUT_COUNT * 4;

const TARGET: usize = memory.data(64, 16);
/** A colour of four 64-bit floats, from the host. */
export const COLOR: usize = memory.data(32, 16);
/** Dabs, as `out.dabs` takes them. */
export const BATCH: usize = memory.data(MAX_BATCH * 44, 16);
/** The brush's curves, as `CurveTable` lays them out. They come last, since they may be any size. */
export const CURVES: usize = 131072;

@inline export function state(): State { return changetype<State>(STATE); }
@inline export function target(): Target { return changetype<Target>(TARGET); }
@inline export function uses(bits: i32): bool { return (state().uses & bits) != 0; }
@inline export function base(setting: i32): f64 { return load<f32>(BASE + usize(setting) * 4); }
@inline export function value(setting: i32): f64 { return load<f32>(VALUES + usize(setting) * 4); }
@inline export function setInput(input: i32, number: f64): void { store<f32>(INPUTS + usize(input) * 4, f32(number)); }
