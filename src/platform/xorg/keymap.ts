import type { Modifier } from "../../input/types.ts";

/** The key that holds each modifier. */
export const MODIFIER_KEYS: Readonly<Record<Modifier, string>> = {
  shift: "Shift",
  ctrl: "Control",
  alt: "Alt",
  meta: "Meta",
};

/** Rows of the US layout: the X key code of the first key, then what each key gives, plain and with Shift. */
const ROWS: readonly [first: number, plain: string, shifted: string][] = [
  [10, "1234567890-=", "!@#$%^&*()_+"],
  [24, "qwertyuiop[]", "QWERTYUIOP{}"],
  [38, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [51, "\\zxcvbnm,./", "|ZXCVBNM<>?"],
];

/** Runs of named keys with consecutive codes. */
const NAMED: readonly [first: number, ...names: string[]][] = [
  [9, "Escape"],
  [22, "Backspace", "Tab"],
  [36, "Enter", "Control"],
  [50, "Shift"],
  [64, "Alt", " ", "CapsLock", "F1", "F2", "F3", "F4", "F5", "F6", "F7", "F8", "F9", "F10"],
  [95, "F11", "F12"],
  [110, "Home", "ArrowUp", "PageUp", "ArrowLeft", "ArrowRight", "End", "ArrowDown", "PageDown", "Insert", "Delete"],
  [133, "Meta"],
  [135, "ContextMenu"],
];

/** How a key is typed. */
export interface KeyPlace {
  code: number;
  shift: boolean;
}

const places = (first: number, keys: string[], shift: boolean) =>
  keys.map((key, i): [string, KeyPlace] => [key, { code: first + i, shift }]);

/** Every key of a US keyboard, by its `KeyboardEvent.key`. */
export const KEYS: ReadonlyMap<string, KeyPlace> = new Map([
  ...ROWS.flatMap((
    [first, plain, shifted],
  ) => [...places(first, [...plain], false), ...places(first, [...shifted], true)]),
  ...NAMED.flatMap(([first, ...names]) => places(first, names, false)),
]);
