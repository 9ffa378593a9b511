import { clamp, fromHsv, toHsv } from "nibhost/plugin";
import { SETTING } from "./settings.ts";

/** A colour that is worked on in place. */
export interface Paint {
  r: number;
  g: number;
  b: number;
  a: number;
}

const { change_color_h, change_color_v, change_color_hsv_s, change_color_l, change_color_hsl_s } = SETTING;

/** Applies the settings that shift a dab's colour: first those of HSV, then those of HSL. */
export function shiftColor(paint: Paint, values: Float32Array): void {
  if (values[change_color_h] || values[change_color_hsv_s] || values[change_color_v]) {
    const hsv = hsvOf(paint);
    if (hsv.s * hsv.v <= 0.0001) hsv.h = hsv.s = 0;
    const s = hsv.s + hsv.s * hsv.v * values[change_color_hsv_s];
    setColor(paint, hsv.h + 360 * values[change_color_h], s, hsv.v + values[change_color_v]);
  }
  if (values[change_color_l] || values[change_color_hsl_s]) {
    const { h, s, v } = hsvOf(paint);
    const light = v * (1 - s / 2);
    const saturation = light > 0 && light < 1 ? (v - light) / Math.min(light, 1 - light) : 0;
    const shifted = light + values[change_color_l];
    const gain = 2 * Math.min(Math.abs(shifted), Math.abs(1 - shifted)) * values[change_color_hsl_s];
    const l = clamp(shifted);
    const value = l + clamp(saturation * (1 + gain)) * Math.min(l, 1 - l);
    setColor(paint, h, value > 0 ? 2 * (1 - l / value) : 0, value);
  }
}

function hsvOf({ r, g, b }: Paint): { h: number; s: number; v: number } {
  return toHsv({ r: clamp(r), g: clamp(g), b: clamp(b), a: 1 });
}

function setColor(paint: Paint, h: number, s: number, v: number): void {
  ({ r: paint.r, g: paint.g, b: paint.b } = fromHsv({ h, s, v }));
}
