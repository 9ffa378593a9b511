import { join, resolve } from "@std/path";
import { mkdir } from "node:fs/promises";
import { InputError, show } from "../../input/errors.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { startXorg } from "../../platform/xorg/mod.ts";
import { AppLink, type AppOptions } from "./app_link.ts";
import { checkDriverOptions, Driver } from "./driver.ts";
import { splitWords } from "./words.ts";

export type { AppOptions };

const SCREEN = { width: 1920, height: 1200 };

/** Keeps a program on our display, at one pixel to a pixel, and from handing over to a copy on the user's desktop. */
const ISOLATION = {
  DBUS_SESSION_BUS_ADDRESS: "disabled:",
  GDK_BACKEND: "x11",
  GDK_SCALE: "1",
  GSETTINGS_BACKEND: "memory",
  NO_AT_BRIDGE: "1",
  QT_QPA_PLATFORM: "xcb",
  QT_SCALE_FACTOR: "1",
  SDL_VIDEODRIVER: "x11",
  SESSION_MANAGER: "",
  XDG_SESSION_TYPE: "x11",
};

/** These point at empty folders, so that every run is a first run and the user's own settings are safe. */
const PRIVATE_FOLDERS = ["XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_RUNTIME_DIR", "TMPDIR"];

/**
 * Starts an X11 program in a private Xorg, where it sees a true XInput 2 pen, eraser and touchscreen, and waits until
 * its window is painted. It needs no root, no screen and no tablet.
 *
 * @param command A list of words, or one string that is split as a shell would split it. No shell runs it.
 */
export async function launchApp(command: string | readonly string[], options: AppOptions = {}): Promise<Driver> {
  checkDriverOptions(options);
  const [name, ...args] = typeof command === "string" ? splitWords(command) : command;
  if (!name) throw new InputError("The command is empty; name the program to start");
  const program = findProgram(name.includes("/") ? resolve(options.cwd ?? ".", name) : name);
  if (!program) {
    const cause = name.includes("/") ? "it is not a file that can be run" : "it is not on PATH";
    throw new InputError(
      `Cannot start ${name.includes("/") ? name : show(name)}: ${cause}; install it, or give its path`,
    );
  }

  const server = await startXorg({
    width: Math.max(SCREEN.width, options.size?.width ?? 0),
    height: Math.max(SCREEN.height, options.size?.height ?? 0),
  });
  try {
    const folders = PRIVATE_FOLDERS.map((variable) => [variable, join(server.folder, variable.toLowerCase())]);
    for (const [, path] of folders) await mkdir(path, { mode: 0o700 });
    const env = { ...ISOLATION, ...Object.fromEntries(folders), ...options.env };
    const child = await server.spawn(program, args, { env, cwd: options.cwd });
    const driver = new Driver(await AppLink.open(server, child, name, options), options);
    await driver.grab();
    return driver;
  } catch (error) {
    await server[Symbol.asyncDispose]();
    throw error;
  }
}
