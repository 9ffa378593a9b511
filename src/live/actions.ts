import { InputError, show } from "../input/errors.ts";
import type { KeyInput, Modifier } from "../input/types.ts";
import { PluginError } from "../plugins/errors.ts";
import { suggest } from "../plugins/suggest.ts";

/** Something that a menu, a shortcut or a script can do. */
export interface Action {
  /** What scripts call it, such as `edit.undo`. */
  id: string;
  /** What menus call it. */
  label: string;
  /** Its menu, which is made if it is new; after a slash, a heading in it: `Tablet/Width`. */
  menu?: string;
  /** Such as `Ctrl+Shift+Z`, `F1` or `]`. Command counts as Ctrl. */
  shortcut?: string;
  /** Whether it can be done now; by default, always. */
  enabled?(): boolean;
  /** Whether its menu ticks it. */
  checked?(): boolean;
  /** Does it. */
  run(): unknown;
}

const SHORTCUT = /^(Ctrl\+)?(Alt\+)?(Shift\+)?(.|[A-Z]\w+)$/;

/** The table of actions, from which both the menus and the shortcuts are made. */
export class Actions implements Iterable<Action> {
  /** In the order added. Of several with one id the last is used, and removing it brings back the one before. */
  #actions: Action[] = [];
  readonly #changed: () => void;
  readonly #failed: (error: unknown, action: string) => void;
  readonly #triggered: (action: string) => void;

  /** @ignore */
  constructor(
    changed: () => void,
    failed: (error: unknown, action: string) => void,
    triggered: (action: string) => void = () => {},
  ) {
    this.#changed = changed;
    this.#failed = failed;
    this.#triggered = triggered;
  }

  /**
   * Adds an action, which replaces one of the same id and takes its shortcut from any other. Returns a function that
   * removes it.
   */
  add(action: Action): () => void {
    const { id, label, run, shortcut } = action ?? {};
    if (typeof id !== "string" || typeof label !== "string" || typeof run !== "function") {
      throw new InputError(`An action needs an id, a label and a run function, not ${show(action)}`);
    }
    if (shortcut !== undefined && !SHORTCUT.test(shortcut)) {
      throw new InputError(`${show(shortcut)} is not a shortcut; write one like Ctrl+Alt+Shift+K, in that order`);
    }
    this.#actions.push(action);
    this.#changed();
    return () => {
      this.#actions = this.#actions.filter((other) => other !== action);
      this.#changed();
    };
  }

  /** Runs an action if it is enabled, and returns whether it was. It rejects with whatever the action throws. */
  async run(id: string): Promise<boolean> {
    const action = this.#actions.findLast((action) => action.id === id);
    if (!action) throw new InputError(`No action is called ${show(id)}: ${suggest(id, [...this].map(({ id }) => id))}`);
    if (action.enabled?.() === false) return false;
    try {
      await action.run();
    } finally {
      this.#changed();
    }
    return true;
  }

  /** Runs an action as a menu does: an error is shown in the window and not thrown. */
  trigger(id: string): void {
    this.#triggered(id);
    this.run(id).catch((thrown) => {
      const refused = thrown instanceof InputError || thrown?.name === "RenderError";
      this.#failed(refused ? thrown : PluginError.from({ kind: "action", name: id }, thrown), id);
    });
  }

  /** The action whose shortcut a key is. The character that was typed comes first, and then the key's Latin one. */
  forKey({ key, latinKey, modifiers = [] }: KeyInput): Action | undefined {
    const typed = this.#withShortcut(key, modifiers);
    if (typed || !latinKey) return typed;
    // On a Mac, Option types signs: "[" is Option+5 on a German keyboard. There it is no part of the shortcut.
    const isSign = /^[^\p{L}\d]$/u.test(key);
    return this.#withShortcut(latinKey, modifiers) ??
      (isSign ? this.#withShortcut(key, modifiers.filter((name) => name !== "alt")) : undefined);
  }

  #withShortcut(key: string, modifiers: readonly Modifier[]): Action | undefined {
    // A symbol such as `+` may need Shift to be typed, so Shift counts only with letters and named keys.
    const shifted = modifiers.includes("shift") && (key.length > 1 || key.toLowerCase() !== key.toUpperCase());
    const ctrl = modifiers.includes("ctrl") || modifiers.includes("meta");
    const pressed = [ctrl && "ctrl", modifiers.includes("alt") && "alt", shifted && "shift", key].filter(Boolean);
    return [...this].findLast(({ shortcut }) => shortcut?.toLowerCase() === pressed.join("+").toLowerCase());
  }

  /** The actions, in the order of the menus. */
  [Symbol.iterator](): Iterator<Action> {
    return new Map(this.#actions.map((action) => [action.id, action])).values();
  }
}
