import { InputError } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import type { Patch, PlatformWindow, WindowListener, WindowRequest, WindowState } from "../window.ts";
import { Clipboard } from "./clipboard.ts";
import { Keyboard } from "./keyboard.ts";
import { answerPing, askFullScreen, DELETE, introduce, isFullScreen, limitSize, PING, STATE } from "./manager.ts";
import { defineCursor, putPatches } from "./output.ts";
import { setText } from "./properties.ts";
import { XInputTranslator } from "./translator.ts";
import { XInput } from "./xinput.ts";
import { atom, connect, readProperty, type XlibConnection } from "./xlib.ts";

const EVENT = {
  KEY_PRESS: 2,
  KEY_RELEASE: 3,
  FOCUS_OUT: 10,
  EXPOSE: 12,
  VISIBILITY: 15,
  DESTROY: 17,
  UNMAP: 18,
  CONFIGURE: 22,
  PROPERTY: 28,
  CLIENT_MESSAGE: 33,
  MAPPING: 34,
};
const MASK = {
  KEYS: 3n,
  EXPOSURE: 1n << 15n,
  VISIBILITY: 1n << 16n,
  STRUCTURE: 1n << 17n,
  FOCUS: 1n << 21n,
  PROPERTY: 1n << 22n,
};
/** The focus is only borrowed, as when a window manager waits for the rest of a shortcut. */
const FOCUS_GRABBED = 1;
/** A hovering pen that has been silent for this long has left, if its device cannot say so. */
const PEN_SILENCE_MS = 500;
const FULLY_OBSCURED = 2;
const RESOURCE_MANAGER = 23n;
const [POLL_IN, POLL_BROKEN] = [1, 8 | 16 | 32];

/** A window of an X server. It waits for the server's events in `poll`, off the main thread. */
export class X11Window implements PlatformWindow {
  state: WindowState;
  /**
   * Events have a connection of their own. On a shared one, Xlib would read them while it waits for a reply, and `poll`
   * would then miss them.
   */
  readonly #events: XlibConnection;
  readonly #output: XlibConnection;
  readonly #window: bigint;
  readonly #request: WindowRequest;
  readonly #translator = new XInputTranslator((input) => this.#inputs.push(input));
  readonly #xinput: XInput;
  readonly #event = new DataView(new ArrayBuffer(192));
  readonly #keyboard: Keyboard;
  readonly #clipboard: Clipboard;
  #listener: WindowListener | undefined;
  #silenceTimer: ReturnType<typeof setTimeout> | undefined;
  #inputs: Input[] = [];
  #surface: Deno.UnsafeWindowSurface | undefined;
  #eventLoop: Promise<void> | undefined;
  /**
   * It is `broken` once the server is gone. No Xlib call may be made then, because an older Xlib would end the process.
   */
  #status: "open" | "destroyed" | "broken" = "open";

  /** @param name The display; by default that of `DISPLAY`. */
  constructor(request: WindowRequest, name?: string) {
    const { x, display } = this.#events = connect(name);
    const [screen, root] = [x.XDefaultScreen(display), x.XDefaultRootWindow(display)];
    if (x.XDefaultDepth(display, screen) !== 24) {
      throw new InputError("The X screen is not 24 bits deep; start it with -depth 24, or use --window browser");
    }
    this.#output = connect(name);
    this.#request = request;
    const scale = this.#translator.scale = this.#readScale();
    const side = (wanted: number, screenSide: number) =>
      Math.max(Math.min(Math.round(wanted * scale), request.exact ? Infinity : screenSide), 1);
    const width = side(request.width, x.XDisplayWidth(display, screen));
    const height = side(request.height, x.XDisplayHeight(display, screen));
    this.state = { width, height, scale, visible: false };

    const window = this.#window = x.XCreateSimpleWindow(display, root, 0, 0, width, height, 0, 0n, 0n);
    // With no background the server leaves the old pixels through a resize, and nothing flashes.
    x.XSetWindowBackgroundPixmap(display, window, 0n);
    introduce(this.#events, window);
    limitSize(this.#events, window, request, scale);
    x.XSelectInput(display, window, Object.values(MASK).reduce((all, mask) => all | mask));
    x.XSelectInput(display, root, MASK.PROPERTY);
    this.#xinput = new XInput(this.#events, window, this.#translator);
    this.#keyboard = new Keyboard(
      this.#events,
      (key) => this.#inputs.push(key),
      (text) => this.#listener?.warn?.(text),
    );
    this.#clipboard = new Clipboard(this.#events, window);
    x.XSync(display, 0);
  }

  listen(listener: WindowListener): void {
    this.#listener = listener;
    this.#events.x.XMapWindow(this.#events.display, this.#window);
    this.#eventLoop = this.#runEventLoop(listener);
  }

  put(patches: readonly Patch[]): void {
    if (this.#status === "open") putPatches(this.#output, this.#window, patches);
  }

  surface(): Deno.UnsafeWindowSurface {
    return this.#surface ??= new Deno.UnsafeWindowSurface({
      system: "x11",
      windowHandle: Deno.UnsafePointer.create(this.#window),
      displayHandle: this.#output.display,
      width: this.state.width,
      height: this.state.height,
    });
  }

  setTitle(title: string): void {
    if (this.#status !== "open") return;
    for (const name of ["WM_NAME", "_NET_WM_NAME"]) setText(this.#output, this.#window, name, "UTF8_STRING", title);
  }

  setCursor(cursor?: Patch): void {
    if (this.#status === "open") defineCursor(this.#output, this.#window, cursor);
  }

  setFullScreen(fullScreen: boolean): void {
    if (this.#status === "open") askFullScreen(this.#output, this.#window, fullScreen);
  }

  readClipboard(): Promise<string> {
    if (this.#status !== "open") return Promise.resolve("");
    const text = this.#clipboard.read();
    this.#wakeEventLoop();
    return text;
  }

  writeClipboard(text: string): void {
    if (this.#status !== "open") return;
    this.#clipboard.write(text);
    this.#wakeEventLoop();
  }

  async close(): Promise<void> {
    const { x, display } = this.#output;
    if (this.#status === "open") {
      // The event that this causes wakes the event loop, which then ends.
      x.XDestroyWindow(display, this.#window);
      x.XFlush(display);
    }
    await this.#eventLoop;
    if (this.#status === "broken") return;
    x.XCloseDisplay(this.#events.display);
    // A WebGPU surface uses its connection once more when it is garbage-collected, so that connection must stay open.
    if (!this.#surface) x.XCloseDisplay(display);
  }

  async #runEventLoop(listener: WindowListener): Promise<void> {
    const { x, display } = this.#events;
    const watch = Int32Array.of(x.XConnectionNumber(display), POLL_IN);
    while (this.#status === "open") {
      while (x.XPending(display)) {
        x.XNextEvent(display, this.#event.buffer);
        if (this.#event.getInt32(0, true) === EVENT.CLIENT_MESSAGE) await this.#handleMessage(listener);
        else this.#handleEvent(listener);
      }
      this.#deliver(listener);
      this.#watchForSilence(listener);
      if (this.#status === "open") await x.poll(watch, 1n, -1);
      if (watch[1] >> 16 & POLL_BROKEN) this.#status = "broken";
    }
    clearTimeout(this.#silenceTimer);
    this.#clipboard.cancel();
    this.state = { ...this.state, visible: false };
    listener.closing(true);
  }

  /**
   * Call this after using the events' connection from outside the event loop. Xlib may have read events meanwhile, which
   * `poll` cannot see, and it holds requests back until the loop next runs.
   */
  #wakeEventLoop(): void {
    setText(this.#output, this.#window, "NIBHOST_WAKE", "STRING", "");
  }

  /** Without this, such a pen would stay near for ever, and fingers would be taken for its user's palm. */
  #watchForSilence(listener: WindowListener): void {
    clearTimeout(this.#silenceTimer);
    if (!this.#translator.mayLeaveUnannounced) return;
    this.#silenceTimer = setTimeout(() => {
      this.#translator.silenceFor(PEN_SILENCE_MS);
      this.#deliver(listener);
    }, Math.max(this.#translator.lastPenEventAt + PEN_SILENCE_MS - performance.now(), 0));
  }

  #deliver(listener: WindowListener): void {
    if (this.#inputs.length) listener.input(this.#inputs.splice(0));
  }

  #handleEvent(listener: WindowListener): void {
    const event = this.#event;
    const change = (changes: Partial<WindowState>) => {
      this.state = { ...this.state, ...changes };
      listener.exposed();
    };
    switch (event.getInt32(0, true)) {
      case EVENT.KEY_PRESS:
        return this.#keyboard.feed(event, "down");
      case EVENT.KEY_RELEASE:
        return this.#keyboard.feed(event, "up");
      case EVENT.FOCUS_OUT:
        this.#keyboard.releaseAll();
        this.#deliver(listener);
        return event.getInt32(40, true) === FOCUS_GRABBED ? undefined : listener.focusLost?.();
      case EVENT.MAPPING:
        return void this.#events.x.XRefreshKeyboardMapping(event.buffer);
      case EVENT.EXPOSE:
        return listener.exposed();
      case EVENT.VISIBILITY:
        return change({ visible: event.getInt32(40, true) !== FULLY_OBSCURED });
      case EVENT.UNMAP:
        return change({ visible: false });
      case EVENT.CONFIGURE: {
        const [width, height] = [event.getInt32(56, true), event.getInt32(60, true)];
        if (width !== this.state.width || height !== this.state.height) change({ width, height });
        return;
      }
      case EVENT.PROPERTY: {
        const property = event.getBigUint64(40, true);
        if (property === atom(this.#events, STATE)) {
          const fullScreen = isFullScreen(this.#events, this.#window);
          return fullScreen === Boolean(this.state.fullScreen) ? undefined : change({ fullScreen });
        }
        if (property !== RESOURCE_MANAGER) return this.#clipboard.feed(event);
        this.#deliver(listener);
        const scale = this.#translator.scale = this.#readScale();
        limitSize(this.#events, this.#window, this.#request, scale);
        return change({ scale });
      }
      case EVENT.DESTROY:
        return void (this.#status = "destroyed");
      default:
        this.#clipboard.feed(event);
        return this.#xinput.feed(event);
    }
  }

  /** Handles a request to close, or a ping. Both wait until all earlier input has been dealt with. */
  async #handleMessage(listener: WindowListener): Promise<void> {
    this.#deliver(listener);
    const protocol = this.#event.getBigUint64(56, true);
    if (protocol === atom(this.#events, DELETE)) {
      await listener.catchUp();
      listener.closing(false);
    } else if (protocol === atom(this.#events, PING)) {
      // Events are still read meanwhile, because the input may be waiting for the clipboard's text.
      const ping = new DataView(this.#event.buffer.slice(0));
      listener.catchUp().then(() => this.#status === "open" && answerPing(this.#output, ping));
    }
  }

  /** Desktops publish their scale as `Xft.dpi`, among the resources on the root window. */
  #readScale(): number {
    if (this.#request.scale) return this.#request.scale;
    const { x, display } = this.#events;
    const root = x.XDefaultRootWindow(display);
    const resources = readProperty(
      x,
      (...to) => x.XGetWindowProperty(display, root, RESOURCE_MANAGER, 0n, 1n << 20n, 0, 0n, ...to),
    );
    const dpi = Number(/^Xft\.dpi:\s*([\d.]+)/m.exec(new TextDecoder().decode(resources))?.[1]);
    return dpi >= 48 && dpi <= 768 ? dpi / 96 : 1;
  }
}
