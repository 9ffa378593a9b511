/**
 * A private Wayland server with a tablet, for a user who has no tablet, no screen and no root. It is a test fixture:
 * it takes only shared-memory buffers, and has no clipboard, cursors or title bars. Its methods are `XorgServer`'s.
 *
 * @module
 */
import type { Child } from "../../environment/system/child.ts";
import { pause, within } from "../../environment/system/deadline.ts";
import { ProcessScope, type SpawnOptions } from "../../environment/system/process_scope.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import { type ScreenRect, type Screenshot, screenSize, type XorgOptions, type XWindow } from "../xorg/mod.ts";
import { Client, type Resource } from "./client.ts";
import { compose, reduce } from "./compose.ts";
import { type Relay, startRelay } from "./relay.ts";
import { Seat } from "./seat.ts";
import { Shell, type ShellWindow } from "./shell.ts";
import { COMPOSITOR, finish, SHARED_MEMORY, SUBCOMPOSITOR } from "./surface.ts";
import { Tablet } from "./tablet.ts";

/** The screen. Its size is in the pixels that positions are in. */
export interface WaylandOptions extends XorgOptions {
  /** The screen's own pixels to one of those, from 1 (the default) to 4. */
  pixelRatio?: number;
}

const POLL_MS = 20;
/** Events' times start here, so that a clock can step back. */
const FIRST_TIME = 1_000_000;
const MILLIMETRES_PER_PIXEL = 25.4 / 96;

/** Starts a server. It stops when it is disposed of, or when this process ends in any way. */
export async function startWayland({ pixelRatio = 1, ...screen }: WaylandOptions = {}): Promise<WaylandServer> {
  if (![1, 2, 3, 4].includes(pixelRatio)) {
    throw new InputError(`A pixel ratio is 1, 2, 3 or 4, not ${show(pixelRatio)}`);
  }
  const server = new WaylandServer(...screenSize(screen), pixelRatio);
  await server.listen().catch((error) => server[Symbol.asyncDispose]().then(() => Promise.reject(error)));
  return server;
}

/** A running server. */
export class WaylandServer implements AsyncDisposable {
  readonly #scope = new ProcessScope();
  readonly #clients = new Map<number, Client>();
  readonly #shell = new Shell();
  readonly #seat = new Seat(this.#shell);
  readonly #tablet = new Tablet(this.#shell);
  readonly folder: string = this.#scope.folder;
  /** The variables that send a program to it, and not to the user's desktop. */
  readonly env: Record<string, string> = { WAYLAND_DISPLAY: this.#scope.path("wayland"), DISPLAY: "" };
  #relay: Relay | undefined;
  #focused: ShellWindow | undefined;

  /** What it offers: each interface, its version, and what is done when a client binds it. */
  readonly #globals: [type: string, version: number, bind: (resource: Resource) => unknown][] = [
    ["wl_compositor", 4, (resource) => resource.handlers = COMPOSITOR],
    ["wl_subcompositor", 1, (resource) => resource.handlers = SUBCOMPOSITOR],
    ["wl_shm", 1, (resource) => {
      resource.handlers = SHARED_MEMORY;
      for (const format of [0, 1]) resource.send("format", format);
    }],
    ["wl_output", 2, (resource) => this.#describeScreen(resource)],
    // GTK makes no seat without this.
    ["wl_data_device_manager", 3, () => {}],
    ["wl_seat", 5, (resource) => this.#seat.bind(resource)],
    ["xdg_wm_base", 2, (resource) => resource.handlers = this.#shell.handlers],
    ["zwp_tablet_manager_v2", 1, (resource) => resource.handlers = this.#tablet.handlers],
  ];

  /** @ignore */
  constructor(readonly width: number, readonly height: number, readonly pixelRatio: number) {}

  /** @ignore */
  async listen(): Promise<void> {
    this.#relay = await startRelay(this.#scope, this.env.WAYLAND_DISPLAY, {
      opened: (number, pid) => this.#admit(number, pid),
      received: (number, bytes, files) => this.#clients.get(number)!.receive(bytes, files),
      closed: (number) => (this.#clients.get(number)!.close(), this.#clients.delete(number)),
    });
  }

  spawn(program: string, args: readonly string[], { env, cwd }: SpawnOptions = {}): Promise<Child> {
    return this.#scope.spawn(program, args, { env: { ...this.env, ...env }, cwd });
  }

  send(inputs: readonly Input[]): Promise<void> {
    return Promise.try(() => {
      for (const input of inputs) {
        const time = FIRST_TIME + input.t;
        this.#seat.send(input, time);
        if (input.kind === "pen") this.#tablet.sendPen(input, time);
        if (input.kind === "pad" && this.#focused) this.#tablet.sendPad(input, time, this.#focused.surface);
      }
    });
  }

  windows(): Promise<XWindow[]> {
    return Promise.try(() => this.#shell.windows.map((window) => window.describe()));
  }

  /** Where the corner of each open popup is, with its shadow, from the first menu to its last submenu. */
  popupCorners(): { x: number; y: number }[] {
    return this.#shell.windows.filter(({ isPopup }) => isPopup).map((popup) => popup.corner);
  }

  async waitForWindow(test: (window: XWindow) => boolean = () => true, timeout = 60_000): Promise<XWindow> {
    for (const deadline = performance.now() + timeout; performance.now() < deadline; await pause(POLL_MS)) {
      const found = (await this.windows()).findLast(test);
      if (found) return found;
    }
    throw new Error(`No such window appeared in ${timeout / 1000} s`);
  }

  move(window: XWindow, x: number, y: number): Promise<void> {
    return this.#change(window, (found) => found.position = { x, y });
  }

  resize(window: XWindow, width: number, height: number): Promise<void> {
    return this.#change(window, (found) => found.configure(width, height));
  }

  raise(window: XWindow): Promise<void> {
    return this.#change(window, (found) => this.#shell.raise(found));
  }

  focus(window: XWindow): Promise<void> {
    return this.#change(window, (found) => this.#seat.focus((this.#focused = found).surface));
  }

  async ping(window: XWindow, timeout = 60_000): Promise<"answered" | "silent" | "unsupported"> {
    const found = this.#find(window);
    const answered = found && this.#shell.ping(found).then(() => true);
    for (const deadline = performance.now() + timeout; answered && this.#find(window);) {
      if (await within(POLL_MS, answered, () => false)) return "answered";
      if (performance.now() > deadline) return "silent";
    }
    return "unsupported";
  }

  screenshot(rect: ScreenRect, scale: "css" | "device" = "css"): Promise<Screenshot> {
    return Promise.try(() =>
      reduce(compose(this.#shell.surfaces, rect, this.pixelRatio), scale === "css" ? this.pixelRatio : 1)
    );
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#scope.close();
    await this.#relay?.ended;
    this.#clients.forEach((client) => client.close());
  }

  #find({ id }: XWindow): ShellWindow | undefined {
    return this.#shell.windows.find((window) => window.id === id);
  }

  #change(window: XWindow, change: (found: ShellWindow) => unknown): Promise<void> {
    const found = this.#find(window);
    return Promise.try(() => void (found && change(found)));
  }

  #admit(number: number, pid: number): void {
    const client = new Client(pid, (bytes, withKeymap) => this.#relay!.send(number, bytes, withKeymap));
    this.#clients.set(number, client);
    client.display.handlers = {
      sync: finish,
      get_registry: (registry: Resource) => {
        this.#globals.forEach(([type, version], index) => registry.send("global", index + 1, type, version));
        registry.handlers.bind = (name: number, resource: Resource) => this.#globals[name - 1][2](resource);
      },
    };
  }

  #describeScreen(output: Resource): void {
    const { width, height, pixelRatio } = this;
    const [currentAndPreferred, millihertz] = [3, 60_000];
    output.send(
      "geometry",
      0,
      0,
      width * MILLIMETRES_PER_PIXEL,
      height * MILLIMETRES_PER_PIXEL,
      0,
      "nibhost",
      "screen",
      0,
    );
    output.send("mode", currentAndPreferred, width * pixelRatio, height * pixelRatio, millihertz);
    if (output.version < 2) return;
    output.send("scale", pixelRatio);
    output.send("done");
  }
}
