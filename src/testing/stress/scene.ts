import type { Input } from "../../input/types.ts";
import type { Area } from "../pictures/places.ts";
import { type Curve, follow, record } from "../strokes.ts";

/** The middle of a surface, clear of most programs' toolbars. */
export function middleOf({ width, height }: { width: number; height: number }): Area {
  const [w, h] = [Math.min(Math.round(width * 0.7), 420), Math.min(Math.round(height * 0.6), 260)];
  return { x: Math.round((width - w) / 2), y: Math.round((height - h) / 2), width: w, height: h };
}

/**
 * The clean input, in an area whose corner is at 0: a wave that swells from a light touch, a hover, and a bow that
 * fades. They are far apart, so that a line between them shows, and the barrel turns through 180.
 */
export function cleanScene({ width, height }: Area): Input[] {
  const wave: Curve = (share) => ({
    x: width * (0.08 + 0.84 * share),
    y: height * (0.25 - 0.11 * Math.sin(2 * Math.PI * share)),
  });
  const bow: Curve = (share) => ({
    x: width * (0.08 + 0.84 * share),
    y: height * (0.74 + 0.1 * Math.sin(Math.PI * share)),
  });
  const speed = Math.max(width / 300, 0.1);
  return record({ speed }, (pen) => {
    pen.hover(wave(0).x, wave(0).y, { rotation: 150 });
    follow(pen, wave, { speed, pressure: [0.15, 0.9], rotation: [150, 210] });
    pen.wait(30).lineTo(bow(0).x, bow(0).y, { duration: 30 }).wait(60);
    follow(pen, bow, { speed, pressure: (share) => 0.2 + 0.5 * Math.sin(Math.PI * share), rotation: [150, 210] });
    pen.wait(30).lineTo(width / 2, height / 2, { duration: 20 });
  });
}
