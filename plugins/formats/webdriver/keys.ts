const FIRST = 0xe000;

/** WebDriver gives keys with no character a private code point. These are the first of them, in order. */
const KEYS = [
  ..."Unidentified Cancel Help Backspace Tab Clear Enter Enter Shift Control Alt Pause Escape".split(" "),
  " ",
  ..."PageUp PageDown End Home ArrowLeft ArrowUp ArrowRight ArrowDown Insert Delete".split(" "),
];
const FIRST_FUNCTION = 0xe031;
const FUNCTION_KEYS = [...Array.from({ length: 12 }, (_, index) => `F${index + 1}`), "Meta"];

const NAMES = new Map([
  ...KEYS.map((key, index) => [String.fromCharCode(FIRST + index), key] as const),
  ...FUNCTION_KEYS.map((key, index) => [String.fromCharCode(FIRST_FUNCTION + index), key] as const),
]);
const VALUES = new Map([...NAMES].map(([value, key]) => [key, value]));

/** The `KeyboardEvent.key` for a key action's value. */
export function keyOf(value: string): string {
  return NAMES.get(value) ?? value;
}

/** The value of a key action, which must be one character. */
export function valueOf(key: string): string {
  return [...key].length === 1 && key.isWellFormed() ? key : VALUES.get(key) ?? String.fromCharCode(FIRST);
}
