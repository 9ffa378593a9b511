// The settings of a MyPaint brush, and the inputs that their curves can follow.

/** Each setting's default, the range that its slider spans, and what it does. */
export const SETTINGS = {
  opaque: [1, 0, 2, "Opacity"],
  opaque_multiply: [0, -2, 2, "A factor on the opacity, usually driven by pressure"],
  opaque_linearize: [0.9, 0, 2, "How far each dab is thinned to make up for their overlap"],
  radius_logarithmic: [2, -2, 7, "The natural logarithm of the radius in pixels"],
  hardness: [0.8, 0, 1, "From all fade to a crisp edge"],
  anti_aliasing: [1, 0, 5, "The least width of the edge, in pixels"],
  dabs_per_actual_radius: [2, 0, 200, "Dabs for each current radius travelled"],
  dabs_per_basic_radius: [0, 0, 200, "Dabs for each base radius travelled"],
  dabs_per_second: [0, 0, 200, "Dabs a second, even at rest"],
  elliptical_dab_ratio: [1, 1, 10, "The dab's length over its width"],
  elliptical_dab_angle: [90, 0, 180, "The dab's angle, in degrees"],
  direction_filter: [2, 0, 10, "How slowly the direction input follows"],
  speed1_slowness: [0.04, 0, 0.2, "Seconds over which the fine speed is averaged"],
  speed2_slowness: [0.8, 0, 3, "Seconds over which the gross speed is averaged"],
  speed1_gamma: [4, -8, 8, "How linear the fine speed input is"],
  speed2_gamma: [4, -8, 8, "How linear the gross speed input is"],
  offset_by_random: [0, 0, 25, "Scatter, in base radii"],
  radius_by_random: [0, 0, 1.5, "Scatter of the radius's logarithm"],
  offset_by_speed: [0, -3, 3, "How far dabs run ahead of the pen"],
  offset_by_speed_slowness: [1, 0, 15, "How slowly that follows"],
  slow_tracking: [0, 0, 10, "How far the brush lags the pen, in time"],
  slow_tracking_per_dab: [0, 0, 10, "How far the brush lags the pen, in dabs"],
  tracking_noise: [0, 0, 12, "Tremor of the path, in base radii"],
  stroke_threshold: [0, 0, 0.5, "The pressure at which the stroke input starts"],
  stroke_holdtime: [0, 0, 10, "How long the stroke input stays at 1 before it starts again"],
  stroke_duration_logarithmic: [4, -1, 14, "The logarithm of the radii over which the stroke input rises"],
  custom_input: [0, -5, 5, "The value that the custom input follows"],
  custom_input_slowness: [0, 0, 10, "How slowly it follows"],
  color_h: [0, 0, 1, "The brush's own hue, in turns; see own_color"],
  color_s: [0, -0.5, 1.5, "The brush's own saturation; see own_color"],
  color_v: [0, -0.5, 1.5, "The brush's own value; see own_color"],
  restore_color: [0, 0, 1, "Has no effect on painting"],
  change_color_h: [0, -2, 2, "Shifts the hue, in turns"],
  change_color_v: [0, -2, 2, "Shifts the HSV value"],
  change_color_hsv_s: [0, -2, 2, "Shifts the HSV saturation"],
  change_color_l: [0, -2, 2, "Shifts the HSL lightness"],
  change_color_hsl_s: [0, -2, 2, "Shifts the HSL saturation"],
  smudge: [0, 0, 1, "The share of picked-up paint in each dab"],
  smudge_length: [0.5, 0, 1, "How long picked-up paint lasts"],
  smudge_radius_log: [0, -1.6, 1.6, "The logarithm of the pick-up radius over the dab's"],
  smudge_length_log: [0, 0, 20, "How seldom the canvas is sampled"],
  smudge_bucket: [0, 0, 255, "Which store of picked-up paint is used"],
  smudge_transparency: [0, -1, 1, "Paints only over more than this opacity; if negative, only over less"],
  eraser: [0, 0, 1, "How far it erases"],
  offset_x: [0, -40, 40, "Shifts dabs to the right, in base radii"],
  offset_y: [0, -40, 40, "Shifts dabs down, in base radii"],
  offset_angle: [0, -40, 40, "Shifts dabs to one side of the path"],
  offset_angle_2: [0, 0, 40, "Shifts dabs to each side of the path in turn"],
  offset_angle_asc: [0, -40, 40, "Shifts dabs along the pen's lean"],
  offset_angle_2_asc: [0, 0, 40, "Shifts dabs each way along the pen's lean in turn"],
  offset_angle_view: [0, -40, 40, "Shifts dabs across the view"],
  offset_angle_2_view: [0, 0, 40, "Shifts dabs each way across the view in turn"],
  offset_angle_adj: [0, -180, 180, "Turns those shifts, in degrees"],
  offset_multiplier: [0, -2, 3, "The logarithm of a factor on all shifts"],
  gridmap_scale: [0, -10, 10, "The logarithm of the size of the grid map's cell"],
  gridmap_scale_x: [1, 0, 10, "Squeezes the grid map across"],
  gridmap_scale_y: [1, 0, 10, "Squeezes the grid map down"],
  snap_to_pixel: [0, 0, 1, "How far dabs snap to the pixel grid"],
  lock_alpha: [0, 0, 1, "How far it leaves the opacity as it is"],
  colorize: [0, 0, 1, "How far it leaves the lightness as it is"],
  posterize: [0, 0, 1, "How far it rounds what is there to a few levels"],
  posterize_num: [0.05, 0.01, 1.28, "Those levels, over 100"],
  pressure_gain_log: [0, -1.8, 1.8, "The logarithm of a factor on the pressure"],
  paint_mode: [0, 0, 1, "How far paints mix as pigments"],
} satisfies Record<string, [usual: number, min: number, max: number, help: string]>;

export type SettingName = keyof typeof SETTINGS;
export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export const INPUT_NAMES = [
  "pressure",
  "speed1",
  "speed2",
  "random",
  "stroke",
  "direction",
  "direction_angle",
  "custom",
  "brush_radius",
  "viewzoom",
  "tilt_declination",
  "tilt_ascension",
  "attack_angle",
  "gridmap_x",
  "gridmap_y",
  "tilt_declinationx",
  "tilt_declinationy",
  "barrel_rotation",
] as const;

export type InputName = typeof INPUT_NAMES[number];

function indexByName<Name extends string>(names: readonly Name[]): Record<Name, number> {
  return Object.fromEntries(names.map((name, index) => [name, index])) as Record<Name, number>;
}

/** Where each setting, and each input, is in the engine's arrays. */
export const SETTING: Record<SettingName, number> = indexByName(SETTING_NAMES);
export const INPUT: Record<InputName, number> = indexByName(INPUT_NAMES);

/** Two or more points, with x never falling. */
export type Curve = [x: number, y: number][];

/** One setting as a file gives it. */
export interface Setting {
  base: number;
  curves: Partial<Record<InputName, Curve>>;
}

/** What a brush file says. A setting that it leaves out takes its default. */
export interface BrushFile {
  description?: string;
  settings: Partial<Record<SettingName, Setting>>;
  warnings: string[];
}

export function isSetting(name: string): name is SettingName {
  return Object.hasOwn(SETTINGS, name);
}

export function isInput(name: string): name is InputName {
  return Object.hasOwn(INPUT, name);
}

/** A setting of a file, or else its default. */
export function settingOf({ settings }: BrushFile, name: SettingName): Setting {
  const curves: Setting["curves"] = name === "opaque_multiply" ? { pressure: [[0, 0], [1, 1]] } : {};
  return settings[name] ?? { base: SETTINGS[name][0], curves };
}
