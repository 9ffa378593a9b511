import { Drawer } from "./drawer.js";

/** Frames are kept up to this size, so that a loop plays at full speed from its second time round. */
const MAX_KEPT_BYTES = 256 * 2 ** 20;
/** While a slider is dragged, a drawing gets this long to finish before a newer one takes its place. */
const GRACE_MS = 500;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Keeps a view showing the script's picture: it draws again when the settings change, and plays the frames.
 * The view has `show(image)`, `setBusy(isBusy)`, `setProgress(share)`, `fail(error)` and `update(player)`.
 */
export class Player {
  /** The frame that is wanted. */
  frame = 0;
  playing = false;
  #drawer;
  #kept = new Map();
  /** The settings that are waiting for a drawer. */
  #next;
  /** Resolves when the present drawer has shown a picture, or has had its time. */
  #graceOver = Promise.resolve();
  /** Resolves when the latest request for a frame is over. */
  #asked;
  /** Rises with each call of `#run`, which ends the one before. */
  #runs = 0;

  constructor(workerUrl, { frames, fps }, view) {
    Object.assign(this, { workerUrl, frames, fps, view });
  }

  /** Draws with a seed, params and a scale. */
  async draw(state) {
    const isWaiting = this.#next !== undefined;
    this.#next = structuredClone(state);
    this.view.setBusy(true);
    if (isWaiting) return;
    await this.#graceOver;
    this.#drawer?.stop();
    this.#drawer = new Drawer(this.workerUrl, this.#next, (share) => this.view.setProgress(share));
    [this.#next, this.#kept] = [undefined, new Map()];
    this.#graceOver = Promise.race([this.#run(), pause(GRACE_MS)]);
  }

  /** Goes to a frame, and plays from there or stays on it. */
  seek(frame, playing) {
    Object.assign(this, { frame, playing });
    this.view.update(this);
    if (this.#drawer) this.#run();
  }

  /** The present frame as a PNG file, once the latest settings have a drawer. */
  async png() {
    while (this.#next) await pause(20);
    return await this.#drawer.png(this.frame);
  }

  /** Shows the wanted frame, and resolves. If it is playing, it then goes on to the others. */
  async #run() {
    const run = ++this.#runs;
    const isCurrent = () => run === this.#runs;
    const fail = (error) => isCurrent() && error.name !== "AbortError" && this.view.fail(error);
    try {
      if (!this.#kept.has(this.frame)) this.view.setBusy(true);
      const image = await this.#image(this.frame, isCurrent);
      if (!isCurrent()) return;
      this.view.show(image);
      this.view.setBusy(this.#next !== undefined);
      if (this.playing) this.#play(isCurrent).catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  /** No frame is skipped, so a script that is slower than its frame rate plays slowly until its frames are kept. */
  async #play(isCurrent) {
    for (let due = performance.now(); isCurrent();) {
      const frame = (this.frame + 1) % this.frames;
      const image = await this.#image(frame, isCurrent);
      due = Math.max(due + 1000 / this.fps, performance.now());
      // A hidden page gets no animation frames, so it draws nothing.
      do await new Promise(requestAnimationFrame); while (performance.now() < due - 4);
      if (!isCurrent()) return;
      this.frame = frame;
      this.view.show(image);
      this.view.update(this);
    }
  }

  /** Only one frame is asked for at a time, so that dragging through the frames leaves no queue behind. */
  async #image(frame, isCurrent) {
    const [drawer, kept] = [this.#drawer, this.#kept];
    if (!kept.has(frame)) await this.#asked;
    if (kept.has(frame) || !isCurrent()) return kept.get(frame);
    const asking = drawer.frame(frame);
    this.#asked = asking.catch(() => {});
    const image = await asking;
    if ((kept.size + 1) * image.data.length <= MAX_KEPT_BYTES) kept.set(frame, image);
    return image;
  }
}
