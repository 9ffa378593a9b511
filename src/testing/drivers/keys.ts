// Shortcuts and text, as key inputs.
import { InputError, show } from "../../input/errors.ts";
import type { KeyInput, Modifier } from "../../input/types.ts";
import { KEYS } from "../../platform/xorg/keymap.ts";
import { suggest } from "../../plugins/suggest.ts";

const MODIFIERS = new Map<string, Modifier>([
  ["Shift", "shift"],
  ["Control", "ctrl"],
  ["Ctrl", "ctrl"],
  ["Alt", "alt"],
  ["Meta", "meta"],
]);
const OTHER_NAMES = new Map([["Space", " "], ["Esc", "Escape"], ["\n", "Enter"], ["\t", "Tab"]]);
const KEY_INTERVAL_MS = 5;

/** The inputs of a shortcut such as `Control+Z`, in which a capital letter does not mean Shift. */
export function shortcutInputs(shortcut: string, now: number): KeyInput[] {
  const words = String(shortcut).split(/\+(?=.)/s);
  const last = words.pop()!;
  const modifiers = words.map((word) => {
    const modifier = MODIFIERS.get(word);
    if (modifier) return modifier;
    throw new InputError(`Cannot press ${show(shortcut)}: ${show(word)} is not Shift, Control, Alt or Meta`);
  });
  let key = OTHER_NAMES.get(last) ?? last;
  if ([...key].length !== 1 && !KEYS.has(key)) {
    const names = [...KEYS.keys()].filter((name) => name.length > 1);
    throw new InputError(`Cannot press ${show(shortcut)}: there is no key ${show(key)}; ${suggest(key, names)}`);
  }
  if (modifiers.length && /^[a-z]$/i.test(key)) {
    key = modifiers.includes("shift") ? key.toUpperCase() : key.toLowerCase();
  }
  return keyInputs([key], now, modifiers);
}

/** The inputs that type a text. */
export function textInputs(text: string, now: number): KeyInput[] {
  if (typeof text !== "string") throw new InputError(`Only text can be typed, not ${show(text)}`);
  return keyInputs([...text.replace(/\r\n?/g, "\n")].map((char) => OTHER_NAMES.get(char) ?? char), now, []);
}

function keyInputs(keys: readonly string[], now: number, modifiers: Modifier[]): KeyInput[] {
  let t = now;
  return keys.flatMap((key) =>
    (["down", "up"] as const).map((phase) => ({ t: t += KEY_INTERVAL_MS, kind: "key" as const, phase, key, modifiers }))
  );
}
