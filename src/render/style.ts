import { type Color, toColor } from "./color.ts";
import {
  FLAG_WASH,
  MODE_ERASE,
  MODE_LOCK_ALPHA,
  MODE_NORMAL,
  MODE_PIGMENT_REPLACE,
  MODE_POSTERIZE,
  ONE,
} from "./layout.ts";
import { checkNumbers, MAX_COORDINATE } from "./mark_checks.ts";
import type { Mark, MarkStyle, Mode } from "./marks.ts";
import { modeCode } from "./modes.ts";

/** The colour, opacity and mode of the mark that is being packed, as the back ends take them; layout.ts says what each is. */
export class PackedStyle {
  /** The mode and the flags. */
  tag = 0;
  redGreen = 0;
  blueAlpha = 0;
  weight = NaN;
  ceiling = NaN;
  /** Most marks have the mode of the one before. */
  #modeName: Mode = "normal";
  #mode = MODE_NORMAL;

  /** @param wash The brush's `wash`. */
  constructor(readonly wash: boolean | number) {}

  /** Reads a mark's style, and says whether it would paint anything. */
  take(shape: Mark["shape"], style: MarkStyle, usual: Color): boolean {
    const { color = usual, alpha = 1, mode: name = "normal" } = style;
    const { r, g, b, a = 1 } = typeof color === "string" ? toColor(color) : color ?? usual;
    if (!(Math.abs(r) + Math.abs(g) + Math.abs(b) + Math.abs(a) + Math.abs(alpha) <= MAX_COORDINATE)) {
      checkNumbers(shape, { alpha });
      checkNumbers(`${shape}'s colour`, { r, g, b, a });
    }
    if (name !== this.#modeName) {
      this.#mode = modeCode(name);
      this.#modeName = name;
    }
    const mode = this.#mode;
    const opacity = a < 0 ? 0 : a > 1 ? 1 : a;
    const flow = alpha < 0 ? 0 : alpha > 1 ? 1 : alpha;
    let full = ONE;
    this.tag = mode << 8;
    this.weight = flow;
    this.ceiling = 1;

    if (name === "replace") {
      full *= opacity;
    } else if (mode === MODE_PIGMENT_REPLACE) {
      this.ceiling = opacity;
    } else if (mode === MODE_POSTERIZE) {
      const { levels = 5 } = style;
      checkNumbers(shape, { levels });
      this.ceiling = Math.min(Math.max(Math.round(levels), 1), 128);
    } else if (this.wash !== false) {
      this.tag |= FLAG_WASH;
      if (this.wash === true) this.weight = 1;
      this.ceiling = opacity * (this.wash === true ? flow : this.wash);
      if (this.ceiling === 0) return false;
    } else {
      this.weight *= opacity;
      if (mode === MODE_ERASE) full = 0;
      // Blending twice at a joint would show in these modes, so their quads gather first and blend once.
      if (mode > MODE_LOCK_ALPHA && shape === "quad") this.tag |= FLAG_WASH;
    }
    this.redGreen = (r < 0 ? 0 : r > 1 ? 1 : r) * full + 0.5 | (g < 0 ? 0 : g > 1 ? 1 : g) * full + 0.5 << 16;
    this.blueAlpha = (b < 0 ? 0 : b > 1 ? 1 : b) * full + 0.5 | full + 0.5 << 16;
    return this.weight > 0;
  }
}
