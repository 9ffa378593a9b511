import { InputError, show } from "../input/errors.ts";
import type { Input } from "../input/types.ts";
import type { Patch, PlatformWindow } from "../platform/window.ts";
import { messageOf, PluginError } from "../plugins/errors.ts";
import type { Image } from "../render/image.ts";
import type { Rect } from "../render/tiles/grid.ts";
import { type Host, InputRouter, type Target } from "../runtime/mod.ts";
import { Actions } from "./actions.ts";
import { WindowClock } from "./input/clock.ts";
import { LiveDocument } from "./document/document.ts";
import { FrameLoop } from "./frames.ts";
import { GestureBindings } from "./input/gesture_bindings.ts";
import { InputQueue } from "./input/queue.ts";
import { Navigation } from "./input/navigation.ts";
import { Display } from "./present/display.ts";
import type { Renderer } from "./present/renderer.ts";
import { Signal } from "./signal.ts";
import { Status, type StatusOptions } from "./status.ts";
import { ToolErrors } from "./tool_errors.ts";
import type { LiveWindow, PresentedFrame, WindowOptions } from "./types.ts";
import { View } from "./view.ts";

/** The options that only the command uses. */
export interface InnerOptions extends WindowOptions, Pick<StatusOptions, "say"> {
  /** Whether to keep every input. */
  recording?: boolean;
}

/** The menus and panels that are drawn over the canvas. */
export interface Overlay {
  /** The part of the window that is left for the canvas. */
  readonly area: Rect;
  sprites(): Patch[];
}

/**
 * The core of the window: it routes input to a host, and presents the host's picture. `open` adds the menus, the
 * journal and reloading.
 */
export class Window implements LiveWindow {
  readonly view: View = new View(() => this.wake());
  readonly actions: Actions = new Actions(
    () => this.wake(),
    (error, id) => this.status.fail(error, actionCause(id)),
    (id) => {
      this.status.clearError(actionCause(id));
      this.inputs.pause();
    },
  );
  /** Is emitted when it shows another host. */
  readonly shown = new Signal();
  /** Is emitted with each batch of inputs, before it is dispatched. */
  readonly taking = new Signal<[readonly Input[]]>();
  /** Is emitted when plugins have been replaced. */
  readonly reloaded = new Signal();
  /** Is emitted before a recovered drawing takes the place of what it shows. */
  readonly recovering = new Signal();
  /** The clean-up steps, which run in reverse order on closing, once no more input can arrive. */
  readonly cleanUp = new AsyncDisposableStack();
  validationFilter: LiveWindow["validationFilter"];
  document!: LiveDocument;
  readonly clock = new WindowClock();
  /** The window's own targets. What none of them takes goes on to the host. */
  readonly router: InputRouter;
  readonly inputs: InputQueue;
  readonly status: Status;
  overlay: Overlay | undefined;
  /** The kinds of input that are not taken from the window system, because a device node is read for them. */
  readonly ignoredKinds = new Set<Input["kind"]>();
  /** Whether input is kept from the drawing, as it is during a recovery. */
  busy = false;
  readonly #navigation: Navigation;
  readonly #bindings: GestureBindings = new GestureBindings(this);
  readonly #display: Display;
  readonly #loop: FrameLoop;
  readonly #presented = new Signal<[PresentedFrame]>();
  readonly #closed = Promise.withResolvers<void>();
  readonly closed = this.#closed.promise;
  #waiting: PromiseWithResolvers<PresentedFrame>[] = [];
  #frames = 0;
  #closing: Promise<void> | undefined;
  /** The sizes that the view was last laid out for. */
  #laidOutFor = "";
  #leaveHost = () => {};

  /** Makes a window that takes no input and draws nothing until `start`. */
  constructor(host: Host, readonly platform: PlatformWindow, readonly options: InnerOptions) {
    this.closed.catch(() => {});
    this.status = new Status(options, () => this.wake());
    this.#display = new Display(platform, options.present ?? "auto", {
      lost: () => this.#redraw(),
      invalid: (message) => this.#invalid(message),
      cannotPresent: (cause) => this.status.say(`WebGPU cannot present on this window (${cause}), so the CPU does`),
    });
    const showing = () => platform.state.visible && platform.state.width > 0 && platform.state.height > 0;
    this.#loop = new FrameLoop(showing, (...frame) => this.#draw(...frame), options.window !== "offscreen");
    this.router = new InputRouter(host.registry, {
      width: 0,
      height: 0,
      passOn: (inputs) => this.#passToHost(inputs),
      onError: (error) => this.status.fail(error),
    });
    this.inputs = new InputQueue(this.router, this.clock, () => this.host);
    this.#navigation = new Navigation(this.router.canvas, this.view, this.actions, this.inputs.palms);
    // On X11 the first barrel button is the middle one, and a window that is there to record a pen must not swallow it.
    this.#navigation.penButtonPans = !(options.bare && options.recording);
    this.router.installEventFilter((event) => {
      if (event.kind !== "key" || event.target === this.router.canvas) return;
      if (this.#navigation.releasesHeldKey(event.input)) this.#passToHost([event.input]);
    });
    for (const signal of [this.inputs.routed, this.inputs.ranTimers]) signal.on(() => this.wake());
    for (const signal of [this.shown, this.reloaded]) signal.on(() => this.#bindings.renew());
    this.cleanUp.defer(() => this.#bindings.release());
    this.show(host);
  }

  get host(): Host {
    return this.document.host;
  }

  get root(): Target {
    return this.router.root;
  }

  get url(): string | undefined {
    return this.platform.url;
  }

  get width(): number {
    return this.platform.state.width / this.scale;
  }

  get height(): number {
    return this.platform.state.height / this.scale;
  }

  get scale(): number {
    return this.platform.state.scale;
  }

  /** Whether it has not begun to close. */
  get open(): boolean {
    return !this.#closing;
  }

  /** Starts to take input and to draw. */
  start(): void {
    const { platform } = this;
    platform.listen({
      input: (inputs) =>
        this.take(
          platform,
          this.ignoredKinds.size ? inputs.filter(({ kind }) => !this.ignoredKinds.has(kind)) : inputs,
        ),
      catchUp: () => this.inputs.catchUp(),
      warn: (text) => this.notice(text),
      exposed: () => this.#redraw(),
      closing: (gone) => gone ? this.close().catch(() => {}) : this.actions.trigger("file.quit"),
    });
    this.#loop.start();
    this.#redraw();
  }

  /** Shows another host from now on. The old one is the caller's to dispose of. */
  show(host: Host): void {
    this.#leaveHost();
    const document = this.document = new LiveDocument(host, this.options.recording);
    const toolErrors = new ToolErrors(
      host,
      (tool, text) => text ? this.status.showError(text, tool) : this.status.clearError(tool),
    );
    const stops = [
      host.onError((error) => this.status.showError(error.message, toolErrors.note(error))),
      document.changed.on(() => toolErrors.update()),
      this.reloaded.on(() => toolErrors.clear()),
      document.saved.on((restarted) => restarted && this.status.clearError("drawing")),
      host.onNotice((text) => this.notice(text)),
      host.installEventFilter(() => this.wake()),
      document.sending.on(() => this.wake()),
      document.changed.on(() => this.wake()),
      host.onStroke(({ type }) => {
        // Paint that an undo has made wet again must dry from now, and not from the host's last input.
        if ((type === "undo" || type === "redo") && host.nextTimer < Infinity) this.clock.resume(host);
        this.wake();
      }),
      document.detach,
    ];
    this.#leaveHost = () => stops.forEach((stop) => stop());
    this.layOut();
    this.shown.emit();
  }

  /** Takes inputs in the window's coordinates, on the clock of their source. */
  take(source: object, inputs: readonly Input[]): void {
    this.router.compress = this.host.compress;
    this.taking.emit(inputs);
    this.inputs.add(source, inputs);
  }

  /**
   * Fits the targets to the window's size; and the view too, if the user has not moved it or `refit` is set. A view that
   * the user has moved changes only if the canvas would be out of sight.
   */
  layOut(refit = false): void {
    const { width, height, host, view } = this;
    const { root, canvas } = this.router;
    for (const target of [root, canvas]) Object.assign(target, { width, height });
    if (refit || view.fitted) {
      view.fit(host, this.overlay?.area ?? { x: 0, y: 0, width: host.width, height: host.height });
    }
    const area = this.overlay?.area ?? { x: 0, y: 0, width, height };
    const sizes = [area.width, area.height, host.width, host.height].join();
    if (!view.fitted && sizes !== this.#laidOutFor && width > 0 && height > 0) view.keepInSight(host, area);
    this.#laidOutFor = sizes;
    this.wake();
  }

  /** Makes a frame soon, if anything has changed by then. */
  wake(): void {
    this.#loop.request();
  }

  requestUpdate(): void {
    this.#loop.request(true);
  }

  requestAnimationFrame(callback: (time: number) => unknown): number {
    return this.#loop.animate(callback);
  }

  cancelAnimationFrame(id: number): void {
    this.#loop.cancel(id);
  }

  onPresented(handler: (frame: PresentedFrame) => unknown): () => void {
    return this.#presented.on((frame) => this.#guard("frame handler", handler, frame));
  }

  nextFrame(): Promise<PresentedFrame> {
    if (!this.open) return Promise.reject(closedError());
    this.#waiting.push(Promise.withResolvers());
    this.requestUpdate();
    return this.#waiting.at(-1)!.promise;
  }

  setRenderer(renderer?: Renderer): void {
    if (renderer && (typeof renderer.frame !== "function" || ![1, 4].includes(renderer.samples ?? 1))) {
      throw new InputError(`A renderer needs a frame function, and 1 or 4 samples; not ${show(renderer)}`);
    }
    this.#display.renderer = renderer;
    this.requestUpdate();
  }

  async grab(): Promise<Image> {
    if (!this.document.touching) await this.host.flush();
    await this.nextFrame();
    return await this.#display.read();
  }

  bindGesture(gesture: string, action: string, params?: Readonly<Record<string, unknown>>): () => void {
    return this.#bindings.add(gesture, action, params);
  }

  notice(text: string): void {
    this.status.showNotice(text);
  }

  close(): Promise<void> {
    if (!this.#closing) this.#closed.resolve(this.#closing = this.#shutDown());
    return this.closed;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #shutDown(): Promise<void> {
    await this.#loop.stop();
    for (const { reject } of this.#waiting.splice(0)) reject(closedError());
    await this.#display.release().catch((error) => this.status.fail(error));
    // What the system has sent so far still arrives.
    await this.platform.close();
    await this.inputs.catchUp();
    this.inputs.stop();
    this.document.lift();
    this.#leaveHost();
    await this.cleanUp.disposeAsync();
  }

  /** Sends the inputs that have reached the canvas, and that do not move the view, into the host's pipeline. */
  #passToHost(inputs: readonly Input[]): void {
    const placed = inputs.filter((input) => !this.#navigation.take(input)).map((input) =>
      this.view.inputToCanvas(input)
    );
    if (placed.length && !this.busy) this.document.send(this.clock.toHost(this.host, placed));
  }

  #redraw(): void {
    this.#display.invalidate();
    this.layOut();
  }

  async #draw(demanded: boolean, callbacks: readonly ((time: number) => unknown)[]): Promise<void> {
    const time = this.options.window === "offscreen" ? this.host.now : this.clock.now;
    const waiting = this.#waiting.splice(0);
    for (const callback of callbacks) this.#guard("animation callback", callback, time);
    if (this.options.window !== "offscreen") {
      // A program's own pen may have set timers going.
      this.clock.measureLead(this.host);
      this.inputs.scheduleTimers();
    }
    let inputs = 0;
    try {
      const tiles = await this.#display.present(() => this.host, () => {
        inputs = this.inputs.count;
        return { view: this.view, sprites: this.overlay?.sprites() ?? [], time };
      }, demanded);
      if (tiles === undefined) return;
      const frame = { index: this.#frames++, time, tiles, inputs };
      this.#presented.emit(frame);
      for (const { resolve } of waiting) resolve(frame);
    } catch (error) {
      for (const { reject } of waiting) reject(error);
      // Showing an error requests another frame, so the same error is shown only once, or this would loop.
      if (!waiting.length && this.status.error !== messageOf(error)) this.status.fail(error);
    }
  }

  #guard<T>(kind: string, callback: (value: T) => unknown, value: T): void {
    try {
      callback(value);
    } catch (thrown) {
      const error = PluginError.from({ kind, name: callback.name || "of the window" }, thrown);
      if (this.status.isNew(error.message)) this.status.fail(error);
    }
  }

  #invalid(message: string): void {
    if (this.validationFilter?.(message) === true) return;
    if (this.options.debug) return this.status.say(`WebGPU: ${message}`);
    const text = "WebGPU refused a call; --debug shows why";
    if (!this.status.isNew(text)) return;
    this.status.say(text);
    this.notice(text);
  }
}

/** The file actions share one cause, since Save as or Open is how a failed Save or Open is put right. */
function actionCause(id: string): string {
  return id.startsWith("file.") ? "file" : `action ${id}`;
}

function closedError(): InputError {
  return new InputError("The window has closed; open another with openWindow()");
}
