import { within } from "../../environment/system/deadline.ts";
import { type Connection, RequestError } from "./connection.ts";
import { pair, words } from "./socket.ts";

/** A part of the screen, in whole pixels. */
export interface ScreenRect {
  /** Its left edge. */
  x: number;
  /** Its top edge. */
  y: number;
  /** Pixels. */
  width: number;
  /** Pixels. */
  height: number;
}

/** A window at the top of the tree, as it was when it was listed. */
export interface XWindow extends ScreenRect {
  /** The server's number for it. */
  id: number;
  /** Its title; empty if it has none. */
  title: string;
  /** Whether it is a menu, a tooltip, a splash screen or the like. */
  popup: boolean;
}

/** Pixels as 8-bit RGBA, row by row. */
export interface Screenshot {
  /** Pixels. */
  width: number;
  /** Pixels. */
  height: number;
  /** Four bytes for each pixel. */
  data: Uint8Array;
}

const CLIENT_MESSAGE = 33;
/** StructureNotify, by which Qt answers a ping, and SubstructureNotify, by which GTK does and windows show. */
const ROOT_EVENTS = 1 << 17 | 1 << 19;
const EVENT_MASK = 1 << 11;
const VIEWABLE = 2;
/** A title can change with no event on the root window. */
const POLL_MS = 100;

/** The windows of a server, and what a window manager would do to them. */
export class Desktop {
  readonly #x: Connection;
  #pings = 0;

  /** @ignore */
  constructor(connection: Connection) {
    this.#x = connection;
    connection.send("ChangeWindowAttributes", 0, words(connection.root, EVENT_MASK, ROOT_EVENTS))
      .catch(() => {});
  }

  /** The windows that are mapped, from the bottom of the stack up. */
  async windows(): Promise<XWindow[]> {
    const tree = await this.#x.request("QueryTree", 0, words(this.#x.root));
    const ids = [...new Uint32Array(tree.buffer, 32, tree.getUint16(16, true))];
    const described = ids.map((id) =>
      this.#describe(id).catch((error) => error instanceof RequestError ? undefined : Promise.reject(error))
    );
    return (await Promise.all(described)).filter((window) => window !== undefined);
  }

  /** Waits for a window that passes a test, and returns the topmost. It rejects after `timeout` milliseconds. */
  async waitForWindow(test: (window: XWindow) => boolean = () => true, timeout = 60_000): Promise<XWindow> {
    const deadline = performance.now() + timeout;
    do {
      const found = (await this.windows()).findLast(test);
      if (found) return found;
      await this.#nextEvent(() => true, POLL_MS);
    } while (performance.now() < deadline);
    throw new Error(`No such window appeared in ${timeout / 1000} s`);
  }

  /** Gives a window a new size. */
  resize({ id }: XWindow, width: number, height: number): Promise<void> {
    return this.#x.send("ConfigureWindow", 0, words(id, 0b1100, width, height));
  }

  /** Puts a window's corner at a place on the screen. */
  move({ id }: XWindow, x: number, y: number): Promise<void> {
    return this.#x.send("ConfigureWindow", 0, words(id, 0b11, x, y));
  }

  /** Puts a window above the others. */
  raise({ id }: XWindow): Promise<void> {
    const [stackMode, above] = [1 << 6, 0];
    return this.#x.send("ConfigureWindow", 0, words(id, stackMode, above));
  }

  /** Sends the keys to a window; with `null`, to none, so that the one that had them loses the focus. */
  focus(window: XWindow | null): Promise<void> {
    const revertToPointer = 1;
    return this.#x.send("SetInputFocus", revertToPointer, words(window?.id ?? 0, 0));
  }

  /** Asks a window to close, as its close button would. */
  closeWindow(window: XWindow): Promise<void> {
    return this.#message(window, "WM_DELETE_WINDOW", 0);
  }

  /**
   * Waits until a window's program has read every event before now, by `_NET_WM_PING`. It is `unsupported` at once if
   * the window does not take pings, or has gone, and `silent` after `timeout` milliseconds.
   */
  async ping(window: XWindow, timeout = 60_000): Promise<"answered" | "silent" | "unsupported"> {
    const ping = await this.#x.atom("_NET_WM_PING");
    const serial = ++this.#pings;
    const deadline = performance.now() + timeout;
    const takesPings = () =>
      this.#x.property(window.id, "WM_PROTOCOLS").then(
        ({ buffer }) => new Uint32Array(buffer).includes(ping),
        (error) => error instanceof RequestError ? false : Promise.reject(error),
      );
    let answered = false;
    const hear = (event: DataView) =>
      answered ||= (event.getUint8(0) & 127) === CLIENT_MESSAGE && event.getUint32(12, true) === ping &&
        event.getUint32(16, true) === serial;
    if (!await takesPings()) return "unsupported";
    this.#x.listeners.add(hear);
    try {
      await this.#message(window, "_NET_WM_PING", serial);
      while (!answered && !await this.#nextEvent(() => answered, POLL_MS)) {
        if (!await takesPings()) return "unsupported";
        if (!answered && performance.now() > deadline) return "silent";
      }
      return "answered";
    } finally {
      this.#x.listeners.delete(hear);
    }
  }

  /** What a part of the screen shows, without the cursor. */
  async read({ x, y, width, height }: ScreenRect): Promise<Screenshot> {
    const packedPixels = 2;
    const reply = await this.#x.request(
      "GetImage",
      packedPixels,
      words(this.#x.root, pair(x, y), pair(width, height), -1),
    );
    const pixels = new Uint32Array(reply.buffer, 32, width * height)
      .map((bgr) => 0xff000000 | (bgr & 0xff) << 16 | bgr & 0xff00 | bgr >> 16 & 0xff);
    return { width, height, data: new Uint8Array(pixels.buffer) };
  }

  async #describe(id: number): Promise<XWindow | undefined> {
    const attributes = await this.#x.request("GetWindowAttributes", 0, words(id));
    const inputOnly = attributes.getUint16(12, true) === 2;
    if (attributes.getUint8(26) !== VIEWABLE || inputOnly) return undefined;
    const [geometry, name, oldName, types, splash] = await Promise.all([
      this.#x.request("GetGeometry", 0, words(id)),
      this.#x.property(id, "_NET_WM_NAME"),
      this.#x.property(id, "WM_NAME"),
      this.#x.property(id, "_NET_WM_WINDOW_TYPE"),
      this.#x.atom("_NET_WM_WINDOW_TYPE_SPLASH"),
    ]);
    const border = geometry.getUint16(20, true);
    return {
      id,
      title: new TextDecoder().decode(name.length ? name : oldName),
      popup: attributes.getUint8(27) !== 0 || new Uint32Array(types.buffer, 0, types.length >> 2).includes(splash),
      x: geometry.getInt16(12, true) + border,
      y: geometry.getInt16(14, true) + border,
      width: geometry.getUint16(16, true),
      height: geometry.getUint16(18, true),
    };
  }

  async #message({ id }: XWindow, protocol: string, time: number): Promise<void> {
    const [type, name] = await Promise.all([this.#x.atom("WM_PROTOCOLS"), this.#x.atom(protocol)]);
    await this.#x.send("SendEvent", 0, words(id, 0, CLIENT_MESSAGE | 32 << 8, id, type, name, time, id, 0, 0));
  }

  /** Returns whether an event passed a test in time. */
  async #nextEvent(test: (event: DataView) => boolean, timeout: number): Promise<boolean> {
    const { promise, resolve } = Promise.withResolvers<boolean>();
    const listener = (event: DataView) => test(event) && resolve(true);
    this.#x.listeners.add(listener);
    return await within(timeout, promise, () => false).finally(() => this.#x.listeners.delete(listener));
  }
}
