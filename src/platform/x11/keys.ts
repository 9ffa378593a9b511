import type { Modifier } from "../../input/types.ts";

const MASKS: [number, Modifier][] = [[1, "shift"], [4, "ctrl"], [8, "alt"], [64, "meta"]];
const [F1, F12] = [0xffbe, 0xffc9];
const [FIRST_DEAD_KEY, LAST_DEAD_KEY, COMPOSE] = [0xfe50, 0xfe93, 0xff20];

/** The names of keys that type nothing. A second keysym is mostly that of the keypad. */
const NAMES = new Map(
  Object.entries({
    Backspace: [0xff08],
    Tab: [0xff09, 0xfe20],
    Enter: [0xff0d, 0xff8d],
    Escape: [0xff1b],
    Home: [0xff50, 0xff95],
    ArrowLeft: [0xff51, 0xff96],
    ArrowUp: [0xff52, 0xff97],
    ArrowRight: [0xff53, 0xff98],
    ArrowDown: [0xff54, 0xff99],
    PageUp: [0xff55, 0xff9a],
    PageDown: [0xff56, 0xff9b],
    End: [0xff57, 0xff9c],
    Insert: [0xff63, 0xff9e],
    Shift: [0xffe1, 0xffe2],
    Control: [0xffe3, 0xffe4],
    Alt: [0xffe9, 0xffea],
    Meta: [0xffeb, 0xffec],
    Delete: [0xffff, 0xff9f],
  }).flatMap(([name, keysyms]) => keysyms.map((keysym) => [keysym, name] as const)),
);

/** The name that `KeyboardEvent.key` has for a keysym, if it is a well-known key that types nothing. */
export function nameOf(keysym: number): string | undefined {
  return keysym >= F1 && keysym <= F12 ? `F${keysym - F1 + 1}` : NAMES.get(keysym);
}

/** Whether a keysym is a dead key or the Compose key. */
export function startsSequence(keysym: number): boolean {
  return (keysym >= FIRST_DEAD_KEY && keysym <= LAST_DEAD_KEY) || keysym === COMPOSE;
}

/** Whether a keysym only changes what other keys type, as AltGr, Caps Lock and Num Lock do. */
export function isLayoutSwitch(keysym: number): boolean {
  return (keysym >= 0xfe01 && keysym <= 0xfe13) || [0xff7e, 0xff7f, 0xffe5, 0xffe6].includes(keysym);
}

/** The `modifiers` field of an input, from X's mask. It is absent when none is held. */
export function modifiersOf(state: number): { modifiers?: Modifier[] } {
  const modifiers = MASKS.filter(([mask]) => state & mask).map(([, name]) => name);
  return modifiers.length ? { modifiers } : {};
}
