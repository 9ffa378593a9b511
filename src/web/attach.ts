import { InputError, show } from "../input/errors.ts";
import type { Host } from "../runtime/mod.ts";
import { RealTimeClock } from "./clock.ts";
import { Display } from "./display.ts";
import type { DomCanvas, DomContext, DomWindow } from "./dom.ts";
import { PointerListener } from "./pointers.ts";

/** An `HTMLCanvasElement`. It is described by its shape, so that these types work without TypeScript's DOM library. */
export interface CanvasElement {
  /** The width of its bitmap. */
  width: number;
  /** The height of its bitmap. */
  height: number;
  /** Returns its drawing context. */
  getContext(kind: "2d"): unknown;
  /** Returns its place on the screen. */
  getBoundingClientRect(): unknown;
}

/** How a canvas is attached. */
export interface CanvasViewOptions {
  /** Is called after each repaint of the canvas. It is the place to update an undo button, for example. */
  onRepaint?(): void;
}

/** The link between a host and a canvas. */
export interface CanvasView {
  /** Ends the strokes in progress and stops listening and repainting. The canvas keeps its picture and its size. */
  detach(): void;
}

const views = new WeakMap<object, View>();

/**
 * Shows a host's picture on a canvas, and sends the host what pens, fingers and the mouse do there. The picture fills
 * the canvas at whatever size CSS gives it. One host can be attached to several canvases.
 *
 * It throws outside a web page, and if the canvas is `null`, is already attached, or has a context that is not 2D.
 */
export function attachCanvas(host: Host, canvas: CanvasElement | null, options: CanvasViewOptions = {}): CanvasView {
  if (!("document" in globalThis)) {
    throw new InputError('attachCanvas() works only in a web page; elsewhere, "await host.grab()" gives the picture');
  }
  if (typeof host?.trackChanges !== "function") {
    throw new InputError('attachCanvas() takes a host and then a canvas; make the host with "await createHost()"');
  }
  if (host.disposed) refuse("its host has been disposed of; make another with createHost()");
  const element = checkCanvas(canvas);
  const window = element.ownerDocument.defaultView ?? refuse("its document has no window; add it to the page first");
  if (views.get(element)?.isAttached()) refuse("it is already attached; call detach() on its view first");
  const view = new View(host, element, contextOf(element), window, options);
  views.set(element, view);
  return { detach: () => view.detach() };
}

/** Connects the pointer listener, the clock and the display of one canvas. */
class View {
  readonly #host: Host;
  readonly #clock: RealTimeClock;
  readonly #display: Display;
  readonly #pointers: PointerListener;
  readonly #stopListening: () => void;
  #isDetached = false;

  constructor(host: Host, canvas: DomCanvas, context: DomContext, window: DomWindow, options: CanvasViewOptions) {
    const isAttached = () => this.isAttached();
    this.#host = host;
    this.#clock = new RealTimeClock(host, isAttached);
    this.#display = new Display(host, canvas, context, window, isAttached, () => {
      // The program's own input may have set a timer.
      this.#clock.scheduleTimer();
      options.onRepaint?.();
    });
    this.#pointers = new PointerListener(canvas, window, host, (inputs) => {
      if (isAttached()) this.#clock.send(inputs);
    });
    // An undo can make paint wet again, and a program's own stroke can leave it so without changing a pixel yet.
    this.#stopListening = host.onStroke(({ type }) => {
      if (type === "undo" || type === "redo") this.#clock.resume();
      else queueMicrotask(() => this.#clock.scheduleTimer());
    });
    this.#clock.scheduleTimer();
  }

  /** A host does not announce that it has been disposed of, so this detaches the view when it finds that out. */
  isAttached(): boolean {
    if (!this.#isDetached && this.#host.disposed) this.detach();
    return !this.#isDetached;
  }

  detach(): void {
    if (this.#isDetached) return;
    this.#isDetached = true;
    const lastInputs = this.#pointers.stop();
    try {
      if (this.#host.disposed) return;
      this.#clock.send(lastInputs);
      // Nothing will run the timers after this, so filters must give up what they hold.
      if (lastInputs.length) void this.#host.flush();
      this.#display.repaint();
    } finally {
      this.#stopListening();
      this.#clock.stop();
      this.#display.stop();
    }
  }
}

function checkCanvas(value: unknown): DomCanvas {
  if (value === null || value === undefined) {
    refuse(`it is ${value}; check the selector, and that the script runs after the <canvas> is in the page`);
  }
  const { localName } = value as Partial<DomCanvas>;
  if (localName !== "canvas") {
    refuse(`it must be a <canvas> element, not ${localName ? `<${localName}>` : show(value)}`);
  }
  return value as DomCanvas;
}

function contextOf(canvas: DomCanvas): DomContext {
  let context;
  try {
    context = canvas.getContext("2d");
  } catch {
    refuse("it has been transferred to an OffscreenCanvas; give nibhost a canvas of its own");
  }
  return context ?? refuse("it already has a context that is not 2D, such as WebGL; give nibhost a canvas of its own");
}

function refuse(cause: string): never {
  throw new InputError(`attachCanvas() cannot use that canvas: ${cause}`);
}
