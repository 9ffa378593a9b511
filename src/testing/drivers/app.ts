import { resolve } from "@std/path";
import { readFile } from "node:fs/promises";
import { describeFileError } from "../../environment/file_errors.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { InputError, show } from "../../input/errors.ts";
import { startAccessibility } from "../../platform/atspi/bus.ts";
import { parseEvemu, startWacom } from "../../platform/wacom/mod.ts";
import { startWayland } from "../../platform/wayland/mod.ts";
import { startXorg } from "../../platform/xorg/mod.ts";
import { isolatedEnvironment } from "./app_environment.ts";
import { AppLink, type AppOptions, type AppWindow } from "./app_link.ts";
import { type Display, plainDisplay, startWacomDisplay } from "./displays.ts";
import { Driver } from "./driver.ts";
import { chooseDriver } from "./kinds.ts";
import { checkDriverOptions, notify } from "./options.ts";
import { splitWords } from "./words.ts";

export type { AppOptions, AppWindow };

const SCREEN = { width: 1920, height: 1200 };
/** A recorded tablet covers the whole screen, so there the screen is only as large as the window. */
const REPLAY_SIZE = { width: 1280, height: 800 };

/** A driver of a desktop program. */
export class AppDriver extends Driver {
  readonly #link: AppLink;
  readonly #replay: (() => Promise<void>) | undefined;

  /** @ignore */
  constructor(link: AppLink, options: AppOptions, replay?: () => Promise<void>) {
    super(link, options);
    this.#link = link;
    this.#replay = replay;
  }

  /** The program's windows, from the bottom up, without menus and tooltips. */
  async windows(): Promise<AppWindow[]> {
    await this.flush();
    return await this.#link.windows();
  }

  /** Waits for a window with a title, or a part of one. From then on it gets the keys, and positions count from it. */
  async useWindow(title: string | RegExp): Promise<void> {
    await this.flush();
    await this.#link.useWindow(title);
  }

  /** Plays the recording of the option `evemu` as it is, in real time, after what is queued. */
  async replay(): Promise<void> {
    if (!this.#replay) throw new InputError('There is nothing to replay: give launchApp the option "evemu"');
    await this.flush();
    await this.#replay();
    await this.flush();
  }
}

/**
 * Starts a desktop program on a private display, where it sees a true pen, eraser and touchscreen, and waits until its
 * window is painted. It needs no root, no screen and no tablet.
 *
 * @param command A list of words, or one string that is split as a shell would split it. No shell runs it.
 */
export async function launchApp(command: string | readonly string[], given: AppOptions = {}): Promise<AppDriver> {
  const options = given.evemu === undefined ? given : { ...given, size: given.size ?? REPLAY_SIZE };
  checkDriverOptions(options);
  const { display: displayName = options.evemu === undefined ? "x11" : "wacom", accessibility = true } = options;
  const kind = chooseDriver("display", displayName, options.require);
  if (options.evemu !== undefined && displayName !== "wacom") {
    throw new InputError('A recording is replayed as it is only on the display "wacom"');
  }
  if (options.pixelRatio !== undefined && displayName !== "wayland") {
    throw new InputError('"pixelRatio" goes only with the display "wayland"');
  }
  const [name, ...args] = typeof command === "string" ? splitWords(command) : command;
  const program = findApp(name, options.cwd);

  const { replay, ...display } = await startDisplay({ ...options, display: displayName });
  const { server } = display;
  try {
    const isolated = await isolatedEnvironment(server.folder, displayName);
    const bus = accessibility ? await startAccessibility(server, isolated) : undefined;
    const child = await server.spawn(program, args, {
      env: { ...isolated, ...bus?.env, ...options.env },
      cwd: options.cwd,
    });
    // With a recording plugged in, a script's own pen is the plain X one.
    const link = await AppLink.open({
      display,
      child,
      program: name,
      bus,
      kind: replay ? chooseDriver("display", "x11") : kind,
    }, options);
    if (displayName === "x11" && await usesGtk2(child.pid)) {
      notify(options, `${name} uses GTK 2, which gets no pressure on the display "x11"; use the display "wacom"`);
    }
    const driver = new AppDriver(link, options, replay);
    await driver.grab().catch((error) => driver.close().finally(() => Promise.reject(error)));
    return driver;
  } catch (error) {
    await server[Symbol.asyncDispose]();
    throw error;
  }
}

function findApp(name: string | undefined, cwd = "."): string {
  if (!name) throw new InputError("The command is empty; name the program to start");
  const program = findProgram(name.includes("/") ? resolve(cwd, name) : name);
  if (program) return program;
  const cause = name.includes("/") ? "it is not a file that can be run" : "it is not on PATH";
  throw new InputError(
    `Cannot start ${name.includes("/") ? name : show(name)}: ${cause}; install it, or give its path`,
  );
}

async function startDisplay(
  { display, size, evemu, pixelRatio }: AppOptions,
): Promise<Display & { replay?(): Promise<void> }> {
  if (evemu !== undefined) {
    const text = await readFile(evemu, "utf8").catch((error) => {
      throw new InputError(`Cannot read ${evemu}: ${describeFileError(error)}`);
    });
    const { device, frames } = parseEvemu(text, evemu);
    const server = await startWacom({ ...size, devices: [device], filters: true });
    return { ...plainDisplay(server), replay: () => server.tablets[0].replay(frames) };
  }
  const screen = {
    width: Math.max(SCREEN.width, size?.width ?? 0),
    height: Math.max(SCREEN.height, size?.height ?? 0),
  };
  if (display === "wacom") return await startWacomDisplay(screen);
  return plainDisplay(await (display === "wayland" ? startWayland({ ...screen, pixelRatio }) : startXorg(screen)));
}

/** GTK 2 takes a pen's third axis for its pressure, and on the plain X display that is the fifth. */
function usesGtk2(pid: number): Promise<boolean> {
  return readFile(`/proc/${pid}/maps`, "utf8").then((maps) => maps.includes("libgdk-x11-2.0"), () => false);
}
