import { InputError } from "../../input/errors.ts";
import type { Input, KeyInput } from "../../input/types.ts";
import type { Patch, PlatformWindow, WindowListener, WindowRequest, WindowState } from "../window.ts";
import { keyOf, modifiersOf } from "./keys.ts";
import { defineCursor, putPatches, setText } from "./output.ts";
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
const TO_WINDOW_MANAGER = 3n << 19n;
const [DELETE, PING] = ["WM_DELETE_WINDOW", "_NET_WM_PING"];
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
  readonly #fixedScale: number | undefined;
  readonly #translator = new XInputTranslator((input) => this.#inputs.push(input));
  readonly #xinput: XInput;
  readonly #event = new DataView(new ArrayBuffer(192));
  /** The keys that are down, by key code. */
  readonly #held = new Map<number, KeyInput>();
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
    this.#fixedScale = request.scale;
    const scale = this.#translator.scale = this.#readScale();
    const side = (wanted: number, screenSide: number) =>
      Math.max(Math.min(Math.round(wanted * scale), request.exact ? Infinity : screenSide), 1);
    const width = side(request.width, x.XDisplayWidth(display, screen));
    const height = side(request.height, x.XDisplayHeight(display, screen));
    this.state = { width, height, scale, visible: false };

    const window = this.#window = x.XCreateSimpleWindow(display, root, 0, 0, width, height, 0, 0n, 0n);
    // With no background the server leaves the old pixels through a resize, and nothing flashes.
    x.XSetWindowBackgroundPixmap(display, window, 0n);
    const protocols = BigUint64Array.from([DELETE, PING], (name) => atom(this.#events, name));
    x.XSetWMProtocols(display, window, protocols, protocols.length);
    setText(this.#events, window, "WM_CLASS", "STRING", "nibhost\0Nibhost\0");
    x.XSelectInput(display, window, MASK.KEYS | MASK.FOCUS | MASK.EXPOSURE | MASK.VISIBILITY | MASK.STRUCTURE);
    x.XSelectInput(display, root, MASK.PROPERTY);
    this.#xinput = new XInput(this.#events, window, this.#translator);
    x.XSync(display, 0);
  }

  listen(listener: WindowListener): void {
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
      if (this.#status === "open") await x.poll(watch, 1n, -1);
      if (watch[1] >> 16 & POLL_BROKEN) this.#status = "broken";
    }
    this.state = { ...this.state, visible: false };
    listener.closing(true);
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
        return this.#key("down");
      case EVENT.KEY_RELEASE:
        return this.#key("up");
      case EVENT.FOCUS_OUT:
        // The releases of held keys will go to another window, so they are reported now.
        this.#inputs.push(...this.#held.values().map((input): Input => ({ ...input, phase: "up" })));
        return this.#held.clear();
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
      case EVENT.PROPERTY:
        if (event.getBigUint64(40, true) !== RESOURCE_MANAGER) return;
        this.#deliver(listener);
        return change({ scale: this.#translator.scale = this.#readScale() });
      case EVENT.DESTROY:
        return void (this.#status = "destroyed");
      default:
        return this.#xinput.feed(event);
    }
  }

  /** Handles a request to close, or a ping. Both wait until all earlier input has been dealt with. */
  async #handleMessage(listener: WindowListener): Promise<void> {
    this.#deliver(listener);
    await listener.catchUp();
    const protocol = this.#event.getBigUint64(56, true);
    if (protocol === atom(this.#events, DELETE)) listener.closing(false);
    else if (protocol === atom(this.#events, PING)) this.#answerPing();
  }

  #key(phase: "down" | "up"): void {
    const event = this.#event;
    const keysym = new BigUint64Array(1);
    this.#events.x.XLookupString(event.buffer, null, 0, keysym, null);
    const key = keyOf(Number(keysym[0]));
    if (!key) return;
    const [t, state, code] = [56, 80, 84].map((offset) => event.getUint32(offset, true));
    const input: KeyInput = { t, kind: "key", phase, key, ...modifiersOf(state) };
    this.#inputs.push(input);
    if (phase === "down") this.#held.set(code, input);
    else this.#held.delete(code);
  }

  /** A window manager learns that the window is alive by getting its own message back on the root. */
  #answerPing(): void {
    const { x, display } = this.#events;
    const root = x.XDefaultRootWindow(display);
    this.#event.setBigUint64(32, root, true);
    x.XSendEvent(display, root, 0, TO_WINDOW_MANAGER, this.#event.buffer);
  }

  /** Desktops publish their scale as `Xft.dpi`, among the resources on the root window. */
  #readScale(): number {
    if (this.#fixedScale) return this.#fixedScale;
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
