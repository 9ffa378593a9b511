import { type Culprit, PluginError } from "../plugins/errors.ts";

const MOST_KEPT = 100;

/** Collects what plugins throw and say. Each different message goes out once, however often it happens. */
export class Reporter {
  /** The different errors so far, up to a hundred. */
  readonly errors: PluginError[] = [];
  readonly #noticed = new Set<string>();

  constructor(
    public onError: (error: PluginError) => void = (error) => console.error(`nibhost: ${error.message}`),
    public onNotice: (text: string) => void = (text) => console.error(`nibhost: ${text}`),
  ) {}

  error(culprit: Culprit, thrown: unknown): void {
    const error = PluginError.from(culprit, thrown);
    if (this.errors.length >= MOST_KEPT || this.errors.some(({ message }) => message === error.message)) return;
    this.errors.push(error);
    this.onError(error);
  }

  readonly notice = (text: string): void => {
    if (this.#noticed.size >= MOST_KEPT || this.#noticed.has(text)) return;
    this.#noticed.add(text);
    this.onNotice(text);
  };
}
