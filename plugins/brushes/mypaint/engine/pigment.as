// Mixes two colours as `mixPigments` of nibhost/plugin does, without the cost of calling it.
import { FROM_SPECTRUM, TO_SPECTRUM } from "./generated";
import { clamp, exp, log } from "./math";
import { Paint } from "./paint";

/** Moves a colour a share of the way to another. */
export function mixPigments(color: Paint, red: f64, green: f64, blue: f64, share: f64): void {
  // Each part is kept off zero, which has no logarithm.
  const r0 = lift(color.r), g0 = lift(color.g), b0 = lift(color.b), r1 = lift(red), g1 = lift(green), b1 = lift(blue);
  let r = -0.001, g = -0.001, b = -0.001;
  share = clamp(share);
  for (let row: usize = 0; row < 240; row += 24) {
    const toR = load<f64>(TO_SPECTRUM + row), toG = load<f64>(TO_SPECTRUM + row, 8), toB = load<f64>(TO_SPECTRUM + row, 16);
    const first = r0 * toR + g0 * toG + b0 * toB, second = r1 * toR + g1 * toG + b1 * toB;
    const mixed = share == 1 ? second : share == 0 ? first : first * exp(log(second / first) * share);
    r += mixed * load<f64>(FROM_SPECTRUM + row);
    g += mixed * load<f64>(FROM_SPECTRUM + row, 8);
    b += mixed * load<f64>(FROM_SPECTRUM + row, 16);
  }
  color.set(clamp(r / 0.999), clamp(g / 0.999), clamp(b / 0.999), 1);
}

@inline function lift(part: f64): f64 { return clamp(part) * 0.999 + 0.001; }
