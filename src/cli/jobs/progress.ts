import { writeToStderr } from "../terminal.ts";

/** A job that ends sooner than this shows no progress. */
const PATIENCE_MS = 1500;
const TERMINAL_EVERY_MS = 100;
/** How long a log waits between two lines of progress. */
export const LOG_EVERY_MS = 10_000;
const BAR_CELLS = 24;
const CLEAR_LINE = "\x1b[K";

/** How many lines of progress have been written. It is shared with the thread that speaks up when there are none. */
export const linesWritten: Int32Array = new Int32Array(new SharedArrayBuffer(4));

/** A length of time in round figures, such as `40 s` or `3 min 20 s`. */
export function duration(ms: number): string {
  const seconds = Math.max(Math.round(ms / 1000), 1);
  if (seconds < 60) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A bar, the share done, and the time left at the pace so far. */
export function progressLine(label: string, share: number, elapsedMs: number): string {
  const bar = "#".repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, "-");
  return `${label} [${bar}] ${Math.floor(share * 100)}%, ${duration(elapsedMs * (1 - share) / share)} left`;
}

/** Shows how a long job is going, on standard error: redrawn in place on a terminal, and now and then in a log. */
export class Progress implements Disposable {
  readonly #terminal = Deno.stderr.isTerminal();
  readonly #start = performance.now();
  #due = this.#start + PATIENCE_MS;
  #done = 0;
  #showing = false;

  /** @param steps How many equal parts the job has, such as frames. */
  constructor(readonly label: string, readonly steps = 1) {}

  /** Tells it how far the present step has got. It needs no timer, so it works in code that never yields. */
  readonly update = (shareOfStep: number): void => {
    const now = performance.now();
    const share = (this.#done + Math.min(Math.max(shareOfStep, 0), 1)) / this.steps;
    if (now < this.#due || !(share > 0 && share < 1)) return;
    this.#due = now + (this.#terminal ? TERMINAL_EVERY_MS : LOG_EVERY_MS);
    this.#showing = this.#terminal;
    Atomics.add(linesWritten, 0, 1);
    const line = `nibhost: ${progressLine(this.label, share, now - this.#start)}`;
    writeToStderr(this.#terminal ? `${line}${CLEAR_LINE}\r` : `${line}\n`);
  };

  /** Counts a step as done. */
  step(): void {
    this.#done++;
    this.update(0);
  }

  /** Erases the bar, so that other text can be printed. */
  clear(): void {
    if (this.#showing) writeToStderr(CLEAR_LINE);
    this.#showing = false;
  }

  [Symbol.dispose](): void {
    this.clear();
  }
}
