import type { Rect } from "./tiles/grid.ts";
import {
  BOUNDS_BIAS,
  FLAG_GRAIN,
  FLAG_LONG,
  GRAINY_MARK_WORDS,
  MARK_BOUNDS,
  MARK_LENGTH,
  MARK_TAG,
  MARK_WORDS,
} from "./layout.ts";

/** The length in words of the packed mark at an address. */
export function markWords(words: Int32Array, mark: number): number {
  const tag = words[mark + MARK_TAG];
  return tag & FLAG_LONG ? words[mark + MARK_LENGTH] : tag & FLAG_GRAIN ? GRAINY_MARK_WORDS : MARK_WORDS;
}

/** The output pixels that a packed mark may touch. */
export function boundsOf(words: Int32Array, mark: number): Rect {
  const [from, to] = [words[mark + MARK_BOUNDS], words[mark + MARK_BOUNDS + 1]];
  const [left, top] = [from & 0xffff, from >>> 16];
  return { x: left - BOUNDS_BIAS, y: top - BOUNDS_BIAS, width: (to & 0xffff) - left, height: (to >>> 16) - top };
}
