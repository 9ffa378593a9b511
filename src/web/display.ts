import { joinRows } from "../render/tiles/grid.ts";
import type { ChangeTracker, Host } from "../runtime/mod.ts";
import { resizeBitmap, type Size } from "./bitmap_size.ts";
import type { DomCanvas, DomContext, DomObserver, DomWindow } from "./dom.ts";

/** Keeps a canvas's bitmap equal to a host's picture. It asks for an animation frame only after a change. */
export class Display {
  readonly #host: Host;
  readonly #context: DomContext;
  readonly #window: DomWindow;
  readonly #isAttached: () => boolean;
  readonly #onRepaint: () => void;
  readonly #changes: ChangeTracker;
  readonly #observer: DomObserver;
  readonly #listeners = new AbortController();
  #isFramePending = false;

  constructor(
    host: Host,
    canvas: DomCanvas,
    context: DomContext,
    window: DomWindow,
    isAttached: () => boolean,
    onRepaint: () => void,
  ) {
    this.#host = host;
    this.#context = context;
    this.#window = window;
    this.#isAttached = isAttached;
    this.#onRepaint = onRepaint;
    this.#changes = host.trackChanges(() => this.#requestFrame());

    const picture = host.readPixels();
    const size: Size = { width: picture.width, height: picture.height };
    resizeBitmap(canvas, window, size, host);
    this.#put(picture, 0, 0);

    // A canvas is cleared when a script sets its width or height, and when the browser loses its GPU process.
    const restore = () => {
      if (!isAttached()) return;
      Object.assign(canvas, size);
      this.#observer.takeRecords();
      this.#put(host.readPixels(), 0, 0);
    };
    this.#observer = new window.MutationObserver(restore);
    this.#observer.observe(canvas, { attributeFilter: ["width", "height"] });
    canvas.addEventListener("contextrestored", restore, { signal: this.#listeners.signal });
  }

  /** Copies what has changed to the canvas now. */
  repaint(): void {
    for (const area of joinRows(this.#changes.take())) this.#put(this.#host.readPixels(area), area.x, area.y);
  }

  stop(): void {
    this.#changes.stop();
    this.#observer.disconnect();
    this.#listeners.abort();
  }

  #requestFrame(): void {
    if (this.#isFramePending) return;
    this.#isFramePending = true;
    this.#window.requestAnimationFrame(async () => {
      try {
        if (this.#isAttached()) await this.#host.paint();
      } finally {
        this.#isFramePending = false;
      }
      if (!this.#isAttached()) return;
      this.repaint();
      this.#onRepaint();
    });
  }

  #put({ width, height, data }: Size & { data: Uint8Array }, x: number, y: number): void {
    const bytes = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
    this.#context.putImageData(new ImageData(bytes, width, height), x, y);
  }
}
