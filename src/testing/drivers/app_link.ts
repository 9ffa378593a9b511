import { basename } from "@std/path";
import { placeInput } from "../../input/fit.ts";
import type { Input } from "../../input/types.ts";
import { type Child, describeEnd } from "../../environment/system/child.ts";
import { pause, within } from "../../environment/system/deadline.ts";
import { activityOf } from "../../environment/system/processes.ts";
import type { XorgServer, XWindow } from "../../platform/xorg/mod.ts";
import { Image } from "../../render/image.ts";
import { type Area, boundsOf } from "../pictures/places.ts";
import { DEFAULT_TIMEOUT, type DriverOptions, type Link } from "./driver.ts";
import type { Feature } from "./features.ts";
import { ProgramError } from "./program_error.ts";

/** How a desktop program is started, and where in it positions count from. */
export interface AppOptions extends DriverOptions {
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
}

/** Toolkits make tiny windows for their own use, which are skipped. */
const MIN_WINDOW_SIDE = 16;
/** How long to wait for a program to go idle. One that draws frames all the time never does. */
const MAX_IDLE_WAIT_MS = 1000;
const WINDOW_POLL_MS = 250;
/** A program may finish its first picture from a timer, of which there is no sign: Xournal++'s takes 300 ms. */
const FIRST_PICTURE_MS = 400;

/** The connection to a program on a private X server. */
export class AppLink implements Link {
  readonly name = "The X11 driver";
  readonly carries: readonly Feature[] = ["pressure", "eraser", "proximity", "hover-pressure"];
  readonly #server: XorgServer;
  readonly #child: Child;
  readonly #program: string;
  readonly #timeout: number;
  #window!: XWindow;
  /** On the screen. */
  #area!: Area;
  #isAlwaysBusy = false;

  private constructor(server: XorgServer, child: Child, program: string, timeout: number) {
    this.#server = server;
    this.#child = child;
    this.#program = basename(program);
    this.#timeout = timeout;
  }

  /** Waits for the program's window, and does for it what a window manager would. */
  static async open(server: XorgServer, child: Child, program: string, options: AppOptions): Promise<AppLink> {
    const link = new AppLink(server, child, program, options.timeout ?? DEFAULT_TIMEOUT);
    const deadline = performance.now() + link.#timeout;
    let current: XWindow | undefined;
    // A splash screen or a dialog may come first.
    do {
      link.#window = await link.#findWindow(options.window, deadline);
      await server.move(link.#window, 0, 0);
      if (options.size) await server.resize(link.#window, options.size.width, options.size.height);
      await server.focus(link.#window);
      await link.idle();
      current = await link.#findWindow(options.window, deadline);
    } while (current.id !== link.#window.id);
    const shown = boundsOf(server, current);
    const part = boundsOf(shown, options.area);
    link.#area = { ...part, x: shown.x + part.x, y: shown.y + part.y };
    await pause(FIRST_PICTURE_MS);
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
    await this.#server.send(
      frame.map((input) => placeInput(input, { scale: 1, dx: this.#area.x, dy: this.#area.y }, 0)),
    );
    if (!await this.#ping()) await this.#waitUntilIdle();
  }

  async idle(): Promise<void> {
    await this.#ping();
    await this.#waitUntilIdle();
    await this.#checkAlive("while it was being driven");
  }

  async capture(): Promise<Image> {
    const { width, height, data } = await this.#server.screenshot(this.#area);
    return new Image(width, height, data);
  }

  close(): Promise<void> {
    return this.#server[Symbol.asyncDispose]();
  }

  async #findWindow(title: AppOptions["window"], deadline: number): Promise<XWindow> {
    const suits = (window: XWindow) =>
      title === undefined
        ? !window.popup && Math.min(window.width, window.height) >= MIN_WINDOW_SIDE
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
      const titles = windows.map(({ title }) => JSON.stringify(title)).join(", ");
      const wanted = title === undefined ? "window" : `window titled ${title}`;
      const remedy = titles ? `it has ${titles}` : "if it is only slow, raise the timeout";
      throw this.#error(`showed no ${wanted} in ${this.#timeout / 1000} s; ${remedy}`);
    }
  }

  /** Waits until the program has read its events, and says whether it could tell. */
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
