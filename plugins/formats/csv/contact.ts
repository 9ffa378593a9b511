// The ways in which a table's column says whether the pen touches.
import { parseDecimal } from "../_numbers.ts";

/** How to read a column that tells of contact. */
export type ContactColumn =
  /** Each row says what happened, such as `pointerdown`. It returns the text itself if that is not a known word. */
  | { holds: "events"; phaseOf(cell: string): string }
  /** Each row says whether the pen touches. It returns `undefined` if the value is not a known one. */
  | { holds: "states"; touches(cell: string): boolean | undefined };

const WORDS: Record<string, string> = {
  down:
    "down d start started begin began press pressed touch touching contact incontact draw drawing surface onsurface",
  move: "move m moved moving motion drag dragged stationary update rawupdate hovermove over out click",
  up: "up u end ended stop release released lift lifted",
  cancel: "cancel canceled cancelled",
  enter: "enter hoverenter",
  leave: "leave exit hoverexit",
  button: "button",
  hover: "hover hovering air inair",
};
const PHASES = new Map(
  Object.entries(WORDS).flatMap(([phase, words]) => words.split(" ").map((word) => [word, phase])),
);
const TRUTHS = new Map([
  ...["true", "t", "yes", "y", "on", "wahr", "vrai", "verdadero"].map((word) => [word, true] as const),
  ...["false", "f", "no", "n", "off", "falsch", "faux", "falso"].map((word) => [word, false] as const),
]);
/** The codes of Android's `MotionEvent.getAction()`. */
const ANDROID_ACTIONS = new Map(
  Object.entries({ 0: "down", 1: "up", 2: "move", 3: "cancel", 7: "move", 9: "enter", 10: "leave" }),
);
/** The names of columns that are true while the pen is off the surface. */
const INVERTED = /^(is)?(pen)?(up|lifted|inair|hover|hovering)$/;

/** The share of a column's values that must tell of contact. Its other values are then errors in their rows. */
const MIN_KNOWN_SHARE = 0.8;

/** A column of events, whose words are read one by one. */
export const EVENT_COLUMN: ContactColumn = {
  holds: "events",
  phaseOf(cell) {
    const phase = phaseOfWord(cell);
    return phase === "hover" ? "move" : phase ?? cell;
  },
};

/**
 * Works out how a column tells of contact, from its heading's name and its first values in lower case. It gives
 * `undefined` if they are not mostly words of contact, truth values or numbers.
 */
export function contactColumn(name: string, values: readonly string[]): ContactColumn | undefined {
  const isMost = (count: number) => count > 0 && count >= MIN_KNOWN_SHARE * values.length;
  const phases = values.map(phaseOfWord).filter(Boolean);
  if (isMost(phases.length)) {
    const onlyStates = phases.every((phase) => phase === "down" || phase === "up" || phase === "hover");
    const repeats = phases.some((phase, index) => phase === "hover" || phase === phases[index - 1]);
    if (!onlyStates || !repeats) return EVENT_COLUMN;
    return {
      holds: "states",
      touches: (cell) => phaseOfWord(cell) === undefined ? undefined : phaseOfWord(cell) === "down",
    };
  }
  const distinct = [...new Set(values)];
  const isAndroid = name.includes("action") && distinct.includes("0") && distinct.includes("2");
  if (isAndroid && distinct.every((value) => ANDROID_ACTIONS.has(value))) {
    return { holds: "events", phaseOf: (cell) => ANDROID_ACTIONS.get(cell) ?? cell };
  }
  if (!isMost(values.filter((value) => truthOf(value) !== undefined).length)) return undefined;
  const inverted = INVERTED.test(name);
  return {
    holds: "states",
    touches(cell) {
      const truth = truthOf(cell);
      return truth === undefined ? undefined : truth !== inverted;
    },
  };
}

/** The phase that a word means, whatever its prefix: `pointerdown`, `ACTION_DOWN` and `touchstart` are all `down`. */
export function phaseOfWord(word: string): string | undefined {
  return PHASES.get(word) ??
    PHASES.get(word.replace(/[\s_-]/g, "").replace(/^(action)?(pointer|pen|stylus|mouse|touch(es)?|stroke)?(?=.)/, ""));
}

function truthOf(cell: string): boolean | undefined {
  const number = parseDecimal(cell);
  return Number.isNaN(number) ? TRUTHS.get(cell) : number > 0;
}
