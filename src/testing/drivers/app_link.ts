import { basename } from "@std/path";
import { type Child, describeEnd } from "../../environment/system/child.ts";
import { pause, within } from "../../environment/system/deadline.ts";
import { activityOf } from "../../environment/system/processes.ts";
import { InputError } from "../../input/errors.ts";
import { placeInput } from "../../input/fit.ts";
import type { Input } from "../../input/types.ts";
import { ACCESSIBILITY_REMEDY, type AccessibilityBus } from "../../platform/atspi/bus.ts";
import type { XWindow } from "../../platform/xorg/mod.ts";
import { Image } from "../../render/image.ts";
import { type Area, boundsOf } from "../pictures/places.ts";
import { waitForControl } from "./controls.ts";
import { type Display, hoverAcrossJumps, type WindowServer } from "./displays.ts";
import type { DisplayName, DriverKind } from "./kinds.ts";
import type { Link, PixelScale } from "./link.ts";
import { DEFAULT_TIMEOUT, type DriverOptions } from "./options.ts";
import { ProgramError } from "./program_error.ts";

/** How a desktop program is started, and where in it positions count from. */
export interface AppOptions extends DriverOptions {
  /** `x11`, the default, carries pressure and the eraser. `wacom` and `wayland` also carry tilt, rotation and tools. */
  display?: DisplayName;
  /** A part of the title of the window to draw in, or a pattern for it. By default it is the largest window. */
  window?: string | RegExp;
  /** The size to give that window. By default it keeps its own. */
  size?: { width: number; height: number };
  /** The part of the window that positions count from and `grab` shows, such as its canvas. By default, all of it. */
  area?: Area;
  /** Variables to add to its environment. */
  env?: Record<string, string>;
  /** The folder to run it in. */
  cwd?: string;
  /** On `wayland`: the screen's pixels to one of the window's, from 1 (the default) to 4. */
  pixelRatio?: number;
  /** On `wacom`: an evemu file whose own device is plugged in, with the driver's filters on, for `replay`. */
  evemu?: string;
  /** Whether the program gets a private session bus, which `getByRole` needs; true by default. */
  accessibility?: boolean;
}

/** A window of the program, and its place on the screen. */
export interface AppWindow extends Area {
  /** Empty if it has none. */
  readonly title: string;
}

/** A program that has been started, and what it runs on. */
interface Launched {
  display: Display;
  kind: DriverKind;
  child: Child;
  program: string;
  bus: AccessibilityBus | undefined;
}

/** Toolkits make tiny windows for their own use, which are skipped. */
const MIN_WINDOW_SIDE = 16;
/** How long to wait for a program to go idle. One that draws frames all the time never does. */
const MAX_IDLE_WAIT_MS = 1000;
const WINDOW_POLL_MS = 250;
/** A program may finish its first picture from a timer, of which there is no sign: Xournal++'s takes 300 ms. */
const FIRST_PICTURE_MS = 400;

/** The connection to a program on a private display. */
export class AppLink implements Link {
  readonly kind: DriverKind;
  readonly #display: Display;
  readonly #server: WindowServer;
  readonly #child: Child;
  readonly #program: string;
  readonly #bus: AccessibilityBus | undefined;
  readonly #options: AppOptions;
  readonly #timeout: number;
  readonly #withHover = hoverAcrossJumps();
  /** The window that the options `size` and `area` are for. */
  #mainWindow!: XWindow;
  /** The window in use. */
  #window!: XWindow;
  /** On the screen. */
  #area!: Area;
  #isAlwaysBusy = false;

  private constructor({ display, kind, child, program, bus }: Launched, options: AppOptions) {
    this.kind = kind;
    this.#display = display;
    this.#server = display.server;
    this.#child = child;
    this.#program = basename(program);
    this.#bus = bus;
    this.#options = options;
    this.#timeout = options.timeout ?? DEFAULT_TIMEOUT;
  }

  /** Waits for the program's window. */
  static async open(launched: Launched, options: AppOptions): Promise<AppLink> {
    const link = new AppLink(launched, options);
    await link.#useMainWindow();
    return link;
  }

  get width(): number {
    return this.#area.width;
  }

  get height(): number {
    return this.#area.height;
  }

  get output(): string {
    return this.#child.output;
  }

  async send(frame: readonly Input[]): Promise<void> {
    const placement = { scale: 1, dx: this.#area.x, dy: this.#area.y };
    const placed = frame.map((input) => placeInput(input, placement, 0));
    // A toolkit may merge a hover with the press that follows, unless it has time to handle it first.
    const steps = placed.length === 1 ? this.#withHover(placed[0]).map((input) => [input]) : [placed];
    for (const inputs of steps) {
      await this.#display.send(inputs, () => this.#ping());
      if (!await this.#ping()) await this.#waitUntilIdle();
    }
  }

  async idle(): Promise<void> {
    await this.#settle();
    const open = (await this.#server.windows()).map(({ id }) => id);
    if (open.includes(this.#window.id)) return;
    // A dialog has closed, or the program has put another window in the place of its first.
    if (open.includes(this.#mainWindow.id)) await this.#use(this.#mainWindow);
    else await this.#useMainWindow();
  }

  async capture(scale?: PixelScale): Promise<Image> {
    const { width, height, data } = await this.#server.screenshot(this.#area, scale);
    return new Image(width, height, data);
  }

  async locate(role: string, name: string | RegExp | undefined): Promise<Area> {
    if (!this.#bus) {
      const remedy = this.#options.accessibility === false ? 'leave "accessibility" on' : ACCESSIBILITY_REMEDY;
      throw new InputError(`Cannot find a control by its role without an accessibility bus; ${remedy}`);
    }
    const search = {
      role,
      name,
      timeout: this.#timeout,
      idle: () => this.idle(),
      popups: () => this.#server.popupCorners?.(),
    };
    const box = await waitForControl(this.#bus, search, (what) => this.#error(what));
    return { ...box, x: box.x - this.#area.x, y: box.y - this.#area.y };
  }

  async windows(): Promise<AppWindow[]> {
    return (await this.#server.windows()).filter(isOrdinary)
      .map(({ title, x, y, width, height }) => ({ title, x, y, width, height }));
  }

  async useWindow(title: string | RegExp): Promise<void> {
    await this.#use(await this.#findWindow(title, performance.now() + this.#timeout));
  }

  async close(): Promise<void> {
    this.#bus?.close();
    await this.#server[Symbol.asyncDispose]();
  }

  /** Waits for the window that the options name, and does for it what a window manager would. */
  async #useMainWindow(): Promise<void> {
    const { window: title, size } = this.#options;
    const deadline = performance.now() + this.#timeout;
    // A splash screen or a dialog may come first.
    do {
      this.#window = this.#mainWindow = await this.#findWindow(title, deadline);
      await this.#server.move(this.#window, 0, 0);
      if (size) await this.#server.resize(this.#window, size.width, size.height);
      await this.#server.focus(this.#window);
      await this.#settle();
      await pause(FIRST_PICTURE_MS);
    } while ((await this.#findWindow(title, deadline)).id !== this.#window.id);
    await this.#measure();
  }

  async #use(window: XWindow): Promise<void> {
    this.#window = window;
    await this.#server.raise(window);
    await this.#server.focus(window);
    await this.#settle();
    await this.#measure();
  }

  async #measure(): Promise<void> {
    const current = (await this.#server.windows()).find(({ id }) => id === this.#window.id) ?? this.#window;
    const shown = boundsOf(this.#server, current);
    const part = boundsOf(shown, current.id === this.#mainWindow.id ? this.#options.area : undefined);
    this.#area = { ...part, x: shown.x + part.x, y: shown.y + part.y };
  }

  async #settle(): Promise<void> {
    await this.#ping();
    await this.#waitUntilIdle();
    await this.#checkAlive("while it was being driven");
  }

  async #findWindow(title: AppOptions["window"], deadline: number): Promise<XWindow> {
    const suits = (window: XWindow) =>
      title === undefined
        ? isOrdinary(window)
        : typeof title === "string"
        ? window.title.includes(title)
        : window.title.search(title) >= 0;
    while (true) {
      await this.#server.waitForWindow(suits, WINDOW_POLL_MS).catch(() => {});
      const windows = await this.#server.windows();
      const [largest] = windows.filter(suits).sort((a, b) => b.width * b.height - a.width * a.height);
      if (largest) return largest;
      await this.#checkAlive("before it showed a window");
      if (performance.now() < deadline) continue;
      const titles = windows.filter(isOrdinary).map(({ title }) => JSON.stringify(title)).join(", ");
      const wanted = title === undefined ? "window" : `window titled ${title}`;
      const remedy = titles ? `it has ${titles}` : "if it is only slow, raise the timeout";
      throw this.#error(`showed no ${wanted} in ${this.#timeout / 1000} s; ${remedy}`);
    }
  }

  /** Waits until the program has read its events, and returns whether it could tell. */
  async #ping(): Promise<boolean> {
    const answer = await this.#server.ping(this.#window, this.#timeout);
    if (answer === "silent") throw this.#error(`has not answered for ${this.#timeout / 1000} s`);
    if (answer === "unsupported") await this.#checkAlive("while it was being driven");
    return answer === "answered";
  }

  /** Waits until none of the program's threads wants to run. If it stayed busy last time, the wait is brief. */
  async #waitUntilIdle(): Promise<void> {
    const deadline = performance.now() + (this.#isAlwaysBusy ? 5 : MAX_IDLE_WAIT_MS);
    while ((this.#isAlwaysBusy = activityOf(this.#child.pid) === "busy") && performance.now() < deadline) {
      await pause(4);
    }
  }

  /** A launcher may exit cleanly and leave the real program running. */
  async #checkAlive(when: string): Promise<void> {
    const isGone = activityOf(this.#child.pid) === "gone";
    const status = isGone ? await within(this.#timeout, this.#child.ended, () => undefined) : this.#child.status;
    if (status && (isGone || !status.success)) throw this.#error(`${describeEnd(status)} ${when}`);
  }

  #error(what: string): ProgramError {
    return new ProgramError(`${this.#program} ${what}`, this.output);
  }
}

function isOrdinary({ popup, width, height }: XWindow): boolean {
  return !popup && Math.min(width, height) >= MIN_WINDOW_SIDE;
}
