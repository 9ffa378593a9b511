// The calls of libxkbcommon, which knows what every keysym types and how dead keys and Compose combine them.
import { BUFFER, call, cString, INT, POINTER, UINT } from "./xlib.ts";

const CALLS = {
  xkb_context_new: call(POINTER, INT),
  xkb_context_set_log_level: call("void", POINTER, INT),
  xkb_keysym_to_utf32: call(UINT, UINT),
  xkb_keymap_new_from_names: call(POINTER, POINTER, POINTER, INT),
  xkb_keymap_key_get_syms_by_level: call(INT, POINTER, UINT, UINT, UINT, BUFFER),
  xkb_compose_table_new_from_locale: call(POINTER, POINTER, BUFFER, INT),
  xkb_compose_state_new: call(POINTER, POINTER, INT),
  xkb_compose_state_feed: call(INT, POINTER, UINT),
  xkb_compose_state_reset: call("void", POINTER),
  xkb_compose_state_get_status: call(INT, POINTER),
  xkb_compose_state_get_utf8: call(INT, POINTER, BUFFER, "usize"),
} as const;

/** With this, a keymap that is given no names is the US one, whatever the environment says. */
const NO_ENVIRONMENT_NAMES = 2;
const LOG_ONLY_CRITICAL = 10;
const STATUS = { COMPOSING: 1, COMPOSED: 2, CANCELLED: 3 };
const USUAL_LOCALE = "en_US.UTF-8";

/** The library. Its tables take some milliseconds to read, so each is read when it is first needed. */
export class XkbCommon {
  static #loaded: XkbCommon | null | undefined;
  readonly #xkb = Deno.dlopen("libxkbcommon.so.0", CALLS).symbols;
  readonly #context = this.#xkb.xkb_context_new(NO_ENVIRONMENT_NAMES);
  #usKeymap: Deno.PointerValue | undefined;
  #composeState: Deno.PointerValue | undefined;

  private constructor() {
    if (this.#context) this.#xkb.xkb_context_set_log_level(this.#context, LOG_ONLY_CRITICAL);
  }

  /** The one instance, or `null` if the library is not installed. */
  static load(): XkbCommon | null {
    try {
      return this.#loaded ??= new XkbCommon();
    } catch {
      return null;
    }
  }

  /** The character of a keysym, if it has one that can be printed. */
  characterOf(keysym: number): string | undefined {
    const point = this.#xkb.xkb_keysym_to_utf32(keysym);
    return point >= 0x20 && point !== 0x7f ? String.fromCodePoint(point) : undefined;
  }

  /** The keysym that a key has on a US keyboard, or 0. Level 1 is with Shift. */
  usKeysym(code: number, level: number): number {
    const keymap = this.#usKeymap ??= this.#context && this.#xkb.xkb_keymap_new_from_names(this.#context, null, 0);
    const list = new BigUint64Array(1);
    if (!keymap || this.#xkb.xkb_keymap_key_get_syms_by_level(keymap, code, 0, level, list) < 1) return 0;
    return new Deno.UnsafePointerView(Deno.UnsafePointer.create(list[0])!).getUint32();
  }

  /**
   * Adds a pressed key to a dead-key or Compose sequence. It returns "" while the sequence goes on, its text when it is
   * complete, and `undefined` if the key belongs to no sequence.
   */
  compose(keysym: number): string | undefined {
    const xkb = this.#xkb;
    const state = this.#composeState ??= this.#newComposeState();
    if (!state || !xkb.xkb_compose_state_feed(state, keysym)) return undefined;
    const status = xkb.xkb_compose_state_get_status(state);
    if (status === STATUS.COMPOSING) return "";
    // The key that breaks one sequence may start another.
    if (status === STATUS.CANCELLED) return this.compose(keysym);
    if (status !== STATUS.COMPOSED) return undefined;
    const bytes = new Uint8Array(256);
    const length = xkb.xkb_compose_state_get_utf8(state, bytes, BigInt(bytes.length));
    return new TextDecoder().decode(bytes.subarray(0, Math.min(length, bytes.length - 1))) || undefined;
  }

  /** Drops a sequence that has been started. */
  cancelCompose(): void {
    if (this.#composeState) this.#xkb.xkb_compose_state_reset(this.#composeState);
  }

  /** The user's own `~/.XCompose` comes before the locale's sequences. */
  #newComposeState(): Deno.PointerValue {
    const chosen = ["LC_ALL", "LC_CTYPE", "LANG"].map((name) => Deno.env.get(name)).find(Boolean) ?? "";
    for (const locale of [...chosen.includes("_") ? [chosen.replace(/[.@].*|$/, ".UTF-8")] : [], USUAL_LOCALE]) {
      const table = this.#context && this.#xkb.xkb_compose_table_new_from_locale(this.#context, cString(locale), 0);
      if (table) return this.#xkb.xkb_compose_state_new(table, 0);
    }
    return null;
  }
}
