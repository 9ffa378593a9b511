/** How long work may go on without a pause, in milliseconds. */
const MAX_BUSY_MS = 50;

/** Lets the event loop run now and then during long work, so that Ctrl+C, a window or a page still gets an answer. */
export class Pacer {
  #busySince = performance.now();

  /** Whether it is time to `pause`. Asking first is far quicker than an `await` in every turn of a loop. */
  get due(): boolean {
    return performance.now() - this.#busySince > MAX_BUSY_MS;
  }

  async pause(): Promise<void> {
    await new Promise((resolve) => setTimeout(resolve));
    this.#busySince = performance.now();
  }
}
