import { type Culprit, PluginError } from "../plugins/errors.ts";
import { colorMistake } from "../plugins/mistakes.ts";
import { Listeners } from "./listeners.ts";

const MAX_KEPT = 100;

/** Collects plugins' errors and notices. Each different message is reported once, however often it occurs. */
export class Reporter {
  /** The different errors so far, up to a hundred. */
  readonly errors: PluginError[] = [];
  readonly errorListeners: Listeners<PluginError> = new Listeners("onError");
  readonly noticeListeners: Listeners<string> = new Listeners("onNotice");
  readonly #noticed = new Set<string>();
  #noticedColor = false;
  /** Where errors go during `rethrowing`. */
  #caught: PluginError[] | undefined;

  constructor(onError?: (error: PluginError) => void, onNotice?: (text: string) => void) {
    this.errorListeners.add(onError ?? ((error) => console.error(`nibhost: ${error.message}`)));
    this.noticeListeners.add(onNotice ?? ((text) => console.error(`nibhost: ${text}`)));
  }

  error(culprit: Culprit, thrown: unknown): void {
    const error = PluginError.from(culprit, thrown);
    if (this.#caught) return void (this.#caught[0] ??= error);
    if (this.errors.length >= MAX_KEPT || this.errors.some(({ message }) => message === error.message)) return;
    this.errors.push(error);
    for (const listener of this.errorListeners.all) listener(error);
  }

  readonly notice = (text: string): void => {
    if (this.#noticed.size >= MAX_KEPT || this.#noticed.has(text)) return;
    this.#noticed.add(text);
    for (const listener of this.noticeListeners.all) listener(text);
  };

  /** Returns a notice for the first colour whose parts are not from 0 to 1. */
  noticeColor(color: unknown): void {
    const mistake = this.#noticedColor ? undefined : colorMistake(color);
    if (!mistake) return;
    this.#noticedColor = true;
    this.notice(mistake);
  }

  /** Runs an action to its end, and then throws the first error that it would have reported. */
  rethrowing(action: () => void): void {
    const outer = this.#caught;
    const caught: PluginError[] = this.#caught = [];
    try {
      action();
    } finally {
      this.#caught = outer;
    }
    if (caught.length) throw caught[0];
  }
}
