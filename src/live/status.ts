import { messageOf } from "../plugins/errors.ts";

/** Past this many different messages, `isNew` stops letting more through. */
const MAX_REPORTED = 100;

/** Where a window's messages go, apart from the window itself. */
export interface StatusOptions {
  /** Writes a notice or an error for the terminal. */
  say?(text: string): void;
  /** Whether to print each error's stack too. */
  debug?: boolean;
}

/** What a window tells its user: the notice in the status line, the error that is showing, and lines for the terminal. */
export class Status {
  #notice = "";
  #error: string | undefined;
  /** What the error came from, if it can be known when that is over. */
  #errorCause: string | undefined;
  readonly #reported = new Set<string>();

  constructor(private readonly options: StatusOptions, private readonly onChange: () => void) {}

  /** The text of the status line. */
  get notice(): string {
    return this.#notice;
  }

  /** The error that is showing. */
  get error(): string | undefined {
    return this.#error;
  }

  /** Writes to the terminal only. */
  say(text: string): void {
    if (this.options.say) this.options.say(text);
    else console.error(`nibhost: ${text}`);
  }

  /** Shows a notice in the window only. */
  showNotice(text: string): void {
    this.#notice = text;
    this.onChange();
  }

  /**
   * Shows an error in the window only.
   *
   * @param cause A name for what failed, by which `clearError` can take the error away when that is tried again.
   */
  showError(text: string, cause?: string): void {
    this.#error = text;
    this.#errorCause = cause;
    this.onChange();
  }

  /** Reports a success in the window and the terminal, and clears the error that is showing. */
  succeed(text: string): void {
    this.say(text);
    this.#error = undefined;
    this.showNotice(text);
  }

  /** Reports an error in the window and the terminal. */
  fail(error: unknown, cause?: string): void {
    this.say(messageOf(error));
    if (this.options.debug) console.error(error);
    this.showError(messageOf(error), cause);
  }

  /** Takes away the error that is showing; or, given a cause, only an error that came from it. */
  clearError(cause?: string): void {
    if (this.#error === undefined || (cause !== undefined && cause !== this.#errorCause)) return;
    this.#error = undefined;
    this.onChange();
  }

  /** Returns true only the first time for each message. It keeps an error from being reported in every frame. */
  isNew(message: string): boolean {
    if (this.#reported.has(message) || this.#reported.size >= MAX_REPORTED) return false;
    this.#reported.add(message);
    return true;
  }
}
