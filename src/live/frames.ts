import { setImmediate } from "node:timers";

/** Makes a frame. Unless it is `demanded`, it is skipped if nothing has changed. */
type Draw = (demanded: boolean, callbacks: readonly ((time: number) => unknown)[]) => Promise<void>;

/** Animation is held to this rate, since only a real GPU's surface waits for the display. */
const ANIMATION_MS = 1000 / 60;

/**
 * Merges any number of requests into one frame. It holds no timer while there is no request or the window is hidden.
 */
export class FrameLoop {
  #callbacks = new Map<number, (time: number) => unknown>();
  #lastId = 0;
  #wanted = false;
  #demanded = false;
  #due = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** The frame that is about to be made, or is being made. */
  #running: Promise<void> | undefined;
  #stopped = true;

  /**
   * @param showing Says whether anything can be shown now.
   * @param paced Whether animation keeps to the rate of a display.
   */
  constructor(readonly showing: () => boolean, readonly draw: Draw, readonly paced: boolean) {}

  /** Lets frames be made. Requests wait until then. */
  start(): void {
    this.#stopped = false;
    this.#schedule();
  }

  /** Asks for a frame as soon as the running code yields; without `demand`, only if something has changed. */
  request(demand = false): void {
    this.#wanted = true;
    this.#demanded ||= demand;
    this.#schedule();
  }

  /** Asks for a call before the next frame of animation, and returns its id. */
  animate(callback: (time: number) => unknown): number {
    this.#callbacks.set(++this.#lastId, callback);
    this.#schedule();
    return this.#lastId;
  }

  cancel(id: number): void {
    this.#callbacks.delete(id);
  }

  /** Stops making frames, and waits for the one in progress. */
  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    await this.#running;
  }

  #schedule(): void {
    if (this.#running || this.#stopped || !this.showing()) return;
    clearTimeout(this.#timer);
    const wait = this.paced ? this.#due - performance.now() : 0;
    if (this.#wanted || (this.#callbacks.size && wait <= 1)) this.#running = this.#run();
    else if (this.#callbacks.size) this.#timer = setTimeout(() => this.#schedule(), wait);
  }

  async #run(): Promise<void> {
    // Waiting here lets input that has already arrived be handled before the frame.
    await new Promise((resolve) => setImmediate(resolve));
    if (this.showing() && !this.#stopped) {
      const now = performance.now();
      const callbacks = !this.paced || this.#due - now <= 1 ? [...this.#callbacks.values()] : [];
      if (callbacks.length) {
        this.#callbacks = new Map();
        this.#due = Math.max(this.#due + ANIMATION_MS, now + ANIMATION_MS / 2);
      }
      const demanded = this.#demanded || callbacks.length > 0;
      this.#wanted = this.#demanded = false;
      await this.draw(demanded, callbacks);
    }
    this.#running = undefined;
    this.#schedule();
  }
}
