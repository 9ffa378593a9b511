import type { CurveTable } from "./curves.ts";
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

/** Limits a radius to libmypaint's range of 0.2 to 1000 pixels. */
export function clampRadius(radius: number): number {
  return radius < 0.2 ? 0.2 : radius > 1000 ? 1000 : radius;
}

/**
 * Values that are derived once from a brush's base values and curves. Most are flags that let the engine skip the work
 * that this brush does not need.
 */
export class BrushConfig {
  readonly radius: number;
  readonly pressureGain: number;
  readonly gamma1: number;
  readonly gamma2: number;
  /** Each of these says whether the brush uses that input or measure of motion. If not, it is not updated. */
  readonly speed1: boolean;
  readonly speed2: boolean;
  readonly stroke: boolean;
  readonly custom: boolean;
  readonly axis: boolean;
  readonly heading: boolean;
  readonly velocity: boolean;
  /** Whether any of the flags above is set. */
  readonly usesMotion: boolean;
  readonly usesTilt: boolean;
  readonly grid: boolean;
  readonly offsets: boolean;
  readonly recolors: boolean;
  /** Whether dabs may need more than the one plain pass. */
  readonly passes: boolean;
  /** Whether the setting has a curve at all. As in libmypaint, one that is zero throughout counts. */
  readonly smudgeHasCurve: boolean;
  readonly paintModeHasCurve: boolean;

  /** @param mapped The settings whose base values may change. */
  constructor(file: BrushFile, readonly curves: CurveTable, readonly base: Float32Array, mapped: readonly string[]) {
    const follows = (...names: InputName[]) => names.some((name) => curves.inputs & 1 << INPUT[name]);
    const uses = (...names: SettingName[]) =>
      names.some((name) =>
        base[SETTING[name]] !== 0 || curves.settings.includes(SETTING[name]) || mapped.includes(name)
      );
    const hasCurve = (name: SettingName) => Object.keys(settingOf(file, name).curves).length > 0;

    this.radius = Math.fround(Math.exp(base[SETTING.radius_logarithmic]));
    this.pressureGain = Math.exp(base[SETTING.pressure_gain_log]);
    this.gamma1 = Math.exp(base[SETTING.speed1_gamma]);
    this.gamma2 = Math.exp(base[SETTING.speed2_gamma]);
    this.speed1 = follows("speed1");
    this.speed2 = follows("speed2");
    this.stroke = follows("stroke");
    this.custom = follows("custom");
    this.axis = follows("direction");
    this.offsets = uses(...OFFSETS);
    this.heading = follows("direction_angle", "attack_angle") || this.offsets;
    this.velocity = uses("offset_by_speed");
    this.usesMotion = this.speed1 || this.speed2 || this.stroke || this.custom || this.axis || this.heading ||
      this.velocity;
    this.usesTilt = this.offsets ||
      follows(
        "tilt_declination",
        "tilt_ascension",
        "attack_angle",
        "tilt_declinationx",
        "tilt_declinationy",
        "barrel_rotation",
      );
    this.grid = follows("gridmap_x", "gridmap_y");
    this.recolors = uses(
      "change_color_h",
      "change_color_v",
      "change_color_hsv_s",
      "change_color_l",
      "change_color_hsl_s",
    );
    this.passes = uses("paint_mode", "lock_alpha", "colorize", "posterize");
    this.smudgeHasCurve = hasCurve("smudge");
    this.paintModeHasCurve = hasCurve("paint_mode");
  }
}
