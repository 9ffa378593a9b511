import type { KeyInput } from "../../input/types.ts";
import { isLayoutSwitch, modifiersOf, nameOf, startsSequence } from "./keys.ts";
import { XkbCommon } from "./xkbcommon.ts";
import type { XlibConnection } from "./xlib.ts";

const SHIFT_MASK = 1;
/** Layouts put AltGr on Mod5. */
const ALT_GR_MASK = 128;
/** A keysym above this is a code point. */
const UNICODE = 0x1000000;
const GROUPS = [0, 1, 2, 3];
/** The key codes of the three rows of letters. */
const LETTER_KEYS = Array.from({ length: 38 }, (_, index) => 24 + index);
const NO_LIBRARY = "this key needs libxkbcommon; install it (apt install libxkbcommon0)";

const isAscii = (keysym: number): boolean => keysym >= 0x20 && keysym < 0x7f;

/**
 * Turns key events into inputs. Xlib follows the server's layouts as they change and finds each key's keysym, and
 * libxkbcommon turns keysyms into text.
 */
export class Keyboard {
  /** The keys that are down, by key code. */
  readonly #held = new Map<number, KeyInput>();
  #isComposing = false;

  constructor(
    private readonly connection: XlibConnection,
    private readonly emit: (input: KeyInput) => void,
    private readonly warn: (text: string) => void,
  ) {
    // At its first lookup Xlib reads the layout, and only then asks to be told of changes. One in between would be missed.
    connection.x.XkbKeycodeToKeysym(connection.display, LETTER_KEYS[0], 0, 0);
  }

  /** Takes an `XKeyEvent`. */
  feed(event: DataView<ArrayBuffer>, phase: KeyInput["phase"]): void {
    const found = new BigUint64Array(1);
    this.connection.x.XLookupString(event.buffer, null, 0, found, null);
    const keysym = Number(found[0]);
    const [t, state, code] = [56, 80, 84].map((offset) => event.getUint32(offset, true));
    const base = { t, kind: "key", phase, ...modifiersOf(state) } as const;
    const isCommand = base.modifiers?.some((name) => name !== "shift") ?? false;
    if (phase === "up") this.#held.delete(code);
    if (!keysym || isLayoutSwitch(keysym)) return;

    const composed = phase === "down" ? this.#compose(keysym, isCommand) : undefined;
    if (composed) {
      const characters = [...composed];
      for (const key of characters.slice(0, -1)) this.#pressAndRelease({ ...base, key });
      return this.#send(code, { ...base, key: characters.at(-1)! });
    }
    const key = composed === "" || startsSequence(keysym) ? "Dead" : nameOf(keysym) ?? this.#characterOf(keysym);
    if (!key) return;
    const mayBeShortcut = key === "Dead" ? isCommand : !nameOf(keysym) && !(state & ALT_GR_MASK);
    const latinKey = mayBeShortcut ? this.#latinKey(code, keysym, state) : undefined;
    this.#send(code, { ...base, key, ...latinKey && { latinKey } });
  }

  /** Call this when the focus goes. The releases of held keys will go to another window, so they are reported now. */
  releaseAll(): void {
    for (const input of this.#held.values()) this.emit({ ...input, phase: "up" });
    this.#held.clear();
    this.#cancelCompose();
  }

  #send(code: number, input: KeyInput): void {
    if (input.phase === "down") this.#held.set(code, input);
    this.emit(input);
  }

  #pressAndRelease(input: KeyInput): void {
    this.emit(input);
    this.emit({ ...input, phase: "up" });
  }

  /** As `XkbCommon.compose`. A shortcut, or a key such as Escape, ends a sequence and keeps its own meaning. */
  #compose(keysym: number, isCommand: boolean): string | undefined {
    const name = nameOf(keysym);
    if (name === "Shift" || (isAscii(keysym) && !this.#isComposing)) return undefined;
    if (isCommand || name) return void this.#cancelCompose();
    const text = XkbCommon.load()?.compose(keysym);
    this.#isComposing = text === "";
    return text;
  }

  #cancelCompose(): void {
    if (this.#isComposing) XkbCommon.load()?.cancelCompose();
    this.#isComposing = false;
  }

  #characterOf(keysym: number): string | undefined {
    // The keysyms of Latin-1 are its code points, so most keys need no library.
    if (keysym >= 0x20 && keysym <= 0xff) return String.fromCodePoint(keysym);
    const xkb = XkbCommon.load();
    if (xkb) return xkb.characterOf(keysym);
    if (keysym > UNICODE && keysym <= UNICODE + 0x10ffff) return String.fromCodePoint(keysym - UNICODE);
    // The keypad's characters lie 0xff80 above ASCII.
    if (keysym >= 0xffaa && keysym <= 0xffb9) return String.fromCodePoint(keysym - 0xff80);
    this.warn(NO_LIBRARY);
  }

  /**
   * What a key types in the user's Latin layout, or else on a US keyboard. A letter is given only if the present layout
   * has it nowhere, so that a Latin layout's shortcuts stay on its own letters.
   */
  #latinKey(code: number, keysym: number, state: number): string | undefined {
    const { x, display } = this.connection;
    const keysymAt = (key: number, group: number, level = 0) =>
      Number(x.XkbKeycodeToKeysym(display, key, group, level));
    const has = (group: number, letter: string) =>
      LETTER_KEYS.some((key) => keysymAt(key, group) === letter.toLowerCase().charCodeAt(0));
    const [present, level] = [state >> 13 & 3, state & SHIFT_MASK];
    if (isAscii(keysym) && has(present, "a")) return undefined;

    const own = GROUPS.filter((group) => has(group, "a")).map((group) => keysymAt(code, group, level)).find(isAscii);
    const latin = own ?? XkbCommon.load()?.usKeysym(code, level) ?? 0;
    if (!isAscii(latin) || latin === keysym) return undefined;
    const character = String.fromCharCode(latin);
    return (/[a-z]/i.test(character) ? has(present, character) : isAscii(keysym)) ? undefined : character;
  }
}
