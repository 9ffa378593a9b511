// The colour of the dab that is being made, and the settings that shift it.
import { Setting } from "./generated";
import { clamp } from "./math";
import { COLOR, value } from "./memory";

/** A colour. */
@unmanaged export class Paint {
  r: f64;
  g: f64;
  b: f64;
  a: f64;

  @inline set(r: f64, g: f64, b: f64, a: f64): void {
    this.r = r;
    this.g = g;
    this.b = b;
    this.a = a;
  }
}

const PAINTS = memory.data(64, 16);
/** The dab's colour. Its `a` is the opacity that it moves the canvas toward, which is under 1 for an eraser or a smudge. */
@inline export function paint(): Paint { return changetype<Paint>(PAINTS); }
/** The colour that the pen was given. */
@inline export function brushColor(): Paint { return changetype<Paint>(PAINTS + 32); }
/** The colour that the host has given. */
@inline export function hostColor(): Paint { return changetype<Paint>(COLOR); }

export function setBrushColor(): void {
  const given = hostColor();
  brushColor().set(given.r, given.g, given.b, given.a);
}

// As `toHsv` leaves them.
let hue: f64 = 0, saturation: f64 = 0, brightness: f64 = 0;

/** Applies the settings that shift a dab's colour: first those of HSV, then those of HSL. */
export function shiftColor(): void {
  if (value(Setting.change_color_h) || value(Setting.change_color_hsv_s) || value(Setting.change_color_v)) {
    toHsv();
    if (saturation * brightness <= 0.0001) hue = saturation = 0;
    const s = saturation + saturation * brightness * value(Setting.change_color_hsv_s);
    fromHsv(hue + 360 * value(Setting.change_color_h), s, brightness + value(Setting.change_color_v));
  }
  if (value(Setting.change_color_l) || value(Setting.change_color_hsl_s)) {
    toHsv();
    const light = brightness * (1 - saturation / 2);
    const fullness = light > 0 && light < 1 ? (brightness - light) / min(light, 1 - light) : 0;
    const shifted = light + value(Setting.change_color_l);
    const gain = 2 * min(abs(shifted), abs(1 - shifted)) * value(Setting.change_color_hsl_s);
    const l = clamp(shifted), v = l + clamp(fullness * (1 + gain)) * min(l, 1 - l);
    fromHsv(hue, v > 0 ? 2 * (1 - l / v) : 0, v);
  }
}

function toHsv(): void {
  const r = clamp(paint().r), g = clamp(paint().g), b = clamp(paint().b);
  const v = brightness = max(max(r, g), b), range = v - min(min(r, g), b);
  hue = saturation = 0;
  if (range == 0) return;
  const sector = v == r ? (g - b) / range : v == g ? 2 + (b - r) / range : 4 + (r - g) / range;
  hue = (sector < 0 ? sector + 6 : sector) * 60;
  saturation = range / v;
}

function fromHsv(h: f64, s: f64, v: f64): void {
  const sector = (h / 360 - floor(h / 360)) * 6;
  paint().set(part(5 + sector, s, v), part(3 + sector, s, v), part(1 + sector, s, v), paint().a);
}

@inline function part(sector: f64, s: f64, v: f64): f64 {
  const k = sector < 6 ? sector : sector - 6;
  return clamp(v) * (1 - clamp(s) * clamp(k < 2 ? k : 4 - k));
}
