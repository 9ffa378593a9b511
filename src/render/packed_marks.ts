import { FLAG_GRAIN, FLAG_LONG, GRAINY_MARK_WORDS, MARK_LENGTH, MARK_TAG, MARK_WORDS } from "./layout.ts";

/** The length in words of the packed mark at an address. */
export function markWords(words: Int32Array, mark: number): number {
  const tag = words[mark + MARK_TAG];
  return tag & FLAG_LONG ? words[mark + MARK_LENGTH] : tag & FLAG_GRAIN ? GRAINY_MARK_WORDS : MARK_WORDS;
}
