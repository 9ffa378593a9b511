/**
 * A private X server with a true XInput 2 pen, for a user who has no tablet, no screen and no root.
 *
 * ```ts ignore
 * await using server = await startXorg({ width: 800, height: 600 });
 * await server.spawn("xournalpp", []); // Or start it yourself, with `server.env`.
 * const window = await server.waitForWindow(({ title }) => title.includes("Xournal"));
 * await server.focus(window);
 * await server.send([
 *   { t: 0, kind: "pen", phase: "down", x: 300, y: 300, pressure: 0.5 },
 *   { t: 5, kind: "pen", phase: "up", x: 300, y: 300, pressure: 0 },
 * ]);
 * await server.ping(window);
 * const { width, height, data } = await server.screenshot(window);
 * ```
 *
 * Its devices are `nibhost stylus`, `nibhost eraser`, `nibhost touchscreen`, `nibhost mouse` and `nibhost keyboard`.
 * There is no window manager: a window is where it asks to be, and keys go to the one under the pointer until `focus`.
 *
 * @module
 */
import { InputError } from "../../input/errors.ts";
import type { Input, Modifier } from "../../input/types.ts";
import type { Child } from "../../environment/system/child.ts";
import { within } from "../../environment/system/deadline.ts";
import type { SpawnOptions } from "../../environment/system/process_scope.ts";
import { boot, type Booted } from "./boot.ts";
import { Desktop, type ScreenRect, type Screenshot } from "./desktop.ts";
import { type Step, Translator } from "./translator.ts";

export type { ScreenRect, Screenshot, XWindow } from "./desktop.ts";

/** The size of the screen. */
export interface XorgOptions {
  /** Pixels; 1024 by default. */
  width?: number;
  /** Pixels; 768 by default. */
  height?: number;
}

const [MIN_SIDE, MAX_SIDE] = [64, 8192];
/** The server drops events when its queue is full. */
const MAX_EVENTS_AT_ONCE = 128;
const SEND_LIMIT_MS = 60_000;

/** Starts a server. It stops when it is disposed of, or when this process ends in any way. */
export async function startXorg(options: XorgOptions = {}): Promise<XorgServer> {
  const [width, height] = screenSize(options);
  return new XorgServer(await boot(width, height), width, height);
}

/** The width and height that the options ask for. Throws if a screen cannot have them. */
export function screenSize({ width = 1024, height = 768 }: XorgOptions): [number, number] {
  if (![width, height].every((side) => Number.isInteger(side) && side >= MIN_SIDE && side <= MAX_SIDE)) {
    throw new InputError(
      `A screen cannot be ${width}x${height}: each side takes ${MIN_SIDE} to ${MAX_SIDE} whole pixels`,
    );
  }
  return [width, height];
}

/** A running server: its devices, its screen, and, from `Desktop`, its windows. */
export class XorgServer extends Desktop implements AsyncDisposable {
  /** Its name, such as `:4711`. */
  readonly display: string;
  /** The variables that send a program to it, and not to the user's desktop. */
  readonly env: Record<string, string>;
  /** A temporary folder that goes when it stops. */
  readonly folder: string;
  readonly #booted: Booted;
  readonly #translator: Translator;
  #sent: Promise<unknown> = Promise.resolve();

  /** @ignore */
  constructor(booted: Booted, readonly width: number, readonly height: number) {
    super(booted.connection);
    this.#booted = booted;
    this.#translator = new Translator(width, height);
    this.display = booted.display;
    this.folder = booted.scope.folder;
    this.env = { DISPLAY: booted.display, XAUTHORITY: booted.authorityFile, WAYLAND_DISPLAY: "" };
  }

  /** Adds a process group that a library has started, so that it too is stopped with the server. */
  adopt(leader: number): Promise<void> {
    return this.#booted.scope.adopt(leader);
  }

  /** Starts a program on this display. It and all that it starts are stopped with the server. */
  spawn(program: string, args: readonly string[], { env, cwd }: SpawnOptions = {}): Promise<Child> {
    return this.#booted.scope.spawn(program, args, { env: { ...this.env, ...env }, cwd });
  }

  /**
   * Sends inputs in screen coordinates, in order and at once, and resolves when the server has passed them on.
   *
   * A pen carries position, pressure, proximity and its end. Buttons keep their meaning in Pointer Events: 2 is X's
   * button 3, and 1 is X's 2. A wheel's notch is 120 pixels. Keys are those of a US keyboard, and `modifiers` are pressed
   * as keys. A touch's `cancel` is an `up`. Times, the other axes and pad buttons are dropped.
   */
  async send(inputs: Input | readonly Input[]): Promise<void> {
    const steps = [inputs].flat().flatMap((input) => this.#translator.translate(input));
    await this.#inTurn(() => this.#perform(steps));
  }

  /** Holds these modifier keys, and releases those that earlier inputs listed. */
  hold(modifiers: readonly Modifier[]): Promise<void> {
    const steps = this.#translator.hold(modifiers);
    return this.#inTurn(() => this.#perform(steps));
  }

  /** Presses or releases a key by its X key code. What it types depends on the server's layout. */
  sendKeyCode(code: number, pressed: boolean): Promise<void> {
    return this.#inTurn(() => this.#perform([["keyboard", { type: "key", code, pressed }]]));
  }

  /** Resolves when the server has passed on every event that its drivers have queued. */
  async sync(): Promise<void> {
    // The server empties that queue before it answers any request.
    await this.#booted.connection.request("GetInputFocus", 0);
  }

  /** What the screen shows, or as much of a rectangle or a window as is on it. */
  async screenshot(rect: ScreenRect = { x: 0, y: 0, width: this.width, height: this.height }): Promise<Screenshot> {
    const [x, y] = [Math.max(rect.x, 0), Math.max(rect.y, 0)];
    const width = Math.min(rect.x + rect.width, this.width) - x;
    const height = Math.min(rect.y + rect.height, this.height) - y;
    if (!(width > 0 && height > 0)) throw new InputError("Cannot take a screenshot of what is off the screen");
    return await this.read({ x, y, width, height });
  }

  /** Stops its programs and then itself, and removes its files. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#booted.stop();
  }

  /** Each device has its own socket, so one must be done before the next starts, to keep the order. */
  async #perform(steps: readonly Step[]): Promise<void> {
    for (let from = 0, to = 0; from < steps.length; from = to) {
      const [name] = steps[from];
      while (steps[to]?.[0] === name && to - from < MAX_EVENTS_AT_ONCE) to++;
      const sending = this.#booted.devices[name].send(steps.slice(from, to).map(([, event]) => event));
      await within(SEND_LIMIT_MS, sending, () => Promise.reject(new Error("The X server has stopped taking input")));
    }
  }

  /** Sends once all that was asked for earlier has been sent. */
  #inTurn(send: () => Promise<void>): Promise<void> {
    const sent = this.#sent.then(send);
    this.#sent = sent.catch(() => {});
    return sent;
  }
}
