import type { CurveTable } from "./curves.ts";
import * as layout from "./layout.ts";
import { type BrushFile, INPUT, type InputName, SETTING, type SettingName, settingOf } from "./settings.ts";

const OFFSETS: SettingName[] = [
  "offset_x",
  "offset_y",
  "offset_angle",
  "offset_angle_2",
  "offset_angle_asc",
  "offset_angle_2_asc",
  "offset_angle_view",
  "offset_angle_2_view",
];

const TILTS: InputName[] = [
  "tilt_declination",
  "tilt_ascension",
  "attack_angle",
  "tilt_declinationx",
  "tilt_declinationy",
  "barrel_rotation",
];
const COLOR_SHIFTS: SettingName[] = [
  "change_color_h",
  "change_color_v",
  "change_color_hsv_s",
  "change_color_l",
  "change_color_hsl_s",
];

/** A brush's base values and curves, and the numbers that the engine needs of them. */
export class BrushConfig {
  readonly radius: number;
  readonly pressureGain: number;
  readonly gamma1: number;
  readonly gamma2: number;

  /** @param uses What `usesOf` gives. */
  constructor(readonly curves: CurveTable, readonly base: Float32Array, readonly uses: number) {
    this.radius = Math.fround(Math.exp(base[SETTING.radius_logarithmic]));
    this.pressureGain = Math.exp(base[SETTING.pressure_gain_log]);
    this.gamma1 = Math.exp(base[SETTING.speed1_gamma]);
    this.gamma2 = Math.exp(base[SETTING.speed2_gamma]);
  }
}

/**
 * The parts of the engine that a brush needs, as the bits of layout.ts.
 *
 * @param mapped The settings whose base values may change.
 */
export function usesOf(file: BrushFile, curves: CurveTable, base: Float32Array, mapped: readonly string[]): number {
  const follows = (...names: InputName[]) => names.some((name) => curves.inputs & 1 << INPUT[name]);
  const sets = (...names: SettingName[]) =>
    names.some((name) => base[SETTING[name]] !== 0 || curves.settings.has(SETTING[name]) || mapped.includes(name));
  const hasCurve = (name: SettingName) => Object.keys(settingOf(file, name).curves).length > 0;
  const offsets = sets(...OFFSETS);
  const parts: [number, boolean][] = [
    [layout.USES_SPEED1, follows("speed1")],
    [layout.USES_SPEED2, follows("speed2")],
    [layout.USES_STROKE, follows("stroke")],
    [layout.USES_CUSTOM, follows("custom")],
    [layout.USES_AXIS, follows("direction")],
    [layout.USES_HEADING, offsets || follows("direction_angle", "attack_angle")],
    [layout.USES_VELOCITY, sets("offset_by_speed")],
    [layout.USES_TILT, offsets || follows(...TILTS)],
    [layout.USES_GRID, follows("gridmap_x", "gridmap_y")],
    [layout.USES_OFFSETS, offsets],
    [layout.USES_RECOLORING, sets(...COLOR_SHIFTS)],
    [layout.USES_PASSES, sets("paint_mode", "lock_alpha", "colorize", "posterize")],
    [layout.USES_SMUDGE_CURVE, hasCurve("smudge")],
    [layout.USES_PAINT_MODE_CURVE, hasCurve("paint_mode")],
  ];
  return parts.reduce((bits, [bit, used]) => used ? bits | bit : bits, 0);
}
