import type { Modifier } from "../../input/types.ts";

const MASKS: [number, Modifier][] = [[1, "shift"], [4, "ctrl"], [8, "alt"], [64, "meta"]];
const [F1, F12] = [0xffbe, 0xffc9];
const UNICODE = 0x1000000;

const NAMES = new Map(
  Object.entries({
    Backspace: [0xff08],
    Tab: [0xff09, 0xfe20],
    Enter: [0xff0d, 0xff8d],
    Escape: [0xff1b],
    Home: [0xff50],
    ArrowLeft: [0xff51],
    ArrowUp: [0xff52],
    ArrowRight: [0xff53],
    ArrowDown: [0xff54],
    PageUp: [0xff55],
    PageDown: [0xff56],
    End: [0xff57],
    Shift: [0xffe1, 0xffe2],
    Control: [0xffe3, 0xffe4],
    Alt: [0xffe9, 0xffea],
    Meta: [0xffeb, 0xffec],
    Delete: [0xffff],
  }).flatMap(([name, keysyms]) => keysyms.map((keysym) => [keysym, name] as const)),
);

/** A keysym as `KeyboardEvent.key` would name it, if it is a character or a well-known key. */
export function keyOf(keysym: number): string | undefined {
  if (keysym >= 0x20 && keysym <= 0xff) return String.fromCodePoint(keysym);
  if (keysym > UNICODE && keysym <= UNICODE + 0x10ffff) return String.fromCodePoint(keysym - UNICODE);
  // The keypad's characters lie 0xff80 above ASCII.
  if (keysym >= 0xffaa && keysym <= 0xffb9) return String.fromCodePoint(keysym - 0xff80);
  return keysym >= F1 && keysym <= F12 ? `F${keysym - F1 + 1}` : NAMES.get(keysym);
}

/** The `modifiers` field of an input, from X's mask. It is absent when none is held. */
export function modifiersOf(state: number): { modifiers?: Modifier[] } {
  const modifiers = MASKS.filter(([mask]) => state & mask).map(([, name]) => name);
  return modifiers.length ? { modifiers } : {};
}
