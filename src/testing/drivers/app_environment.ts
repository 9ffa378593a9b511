// The variables that a desktop program is started with.
import { join } from "@std/path";
import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { calls } from "../../environment/system/calls.ts";
import type { DisplayName } from "./kinds.ts";

/** Keeps a program at one pixel to a pixel, and from handing over to a copy on the user's desktop. */
const ISOLATION = {
  AT_SPI_BUS_ADDRESS: "",
  DBUS_SESSION_BUS_ADDRESS: "disabled:",
  GDK_SCALE: "1",
  GIO_USE_VFS: "local",
  GSETTINGS_BACKEND: "memory",
  NO_AT_BRIDGE: "1",
  QT_SCALE_FACTOR: "1",
  SESSION_MANAGER: "",
};
const ON_X11 = { GDK_BACKEND: "x11", QT_QPA_PLATFORM: "xcb", SDL_VIDEODRIVER: "x11", XDG_SESSION_TYPE: "x11" };
const ON_WAYLAND = {
  GDK_BACKEND: "wayland",
  QT_QPA_PLATFORM: "wayland",
  QT_WAYLAND_DISABLE_WINDOWDECORATION: "1",
  SDL_VIDEODRIVER: "wayland",
  XDG_SESSION_TYPE: "wayland",
};

/** These point at empty folders, so that every run is a first run and the user's own files are safe. */
const PRIVATE_FOLDERS = [
  "HOME",
  "XDG_CACHE_HOME",
  "XDG_CONFIG_HOME",
  "XDG_DATA_HOME",
  "XDG_STATE_HOME",
  "XDG_RUNTIME_DIR",
  "TMPDIR",
];

/** Makes private folders inside `folder`, and returns the variables that keep a program to them and to its display. */
export async function isolatedEnvironment(folder: string, display: DisplayName): Promise<Record<string, string>> {
  const folders = PRIVATE_FOLDERS.map((variable) => [variable, join(folder, variable.toLowerCase())]);
  for (const [, path] of folders) await mkdir(path, { mode: 0o700 });
  return {
    ...ISOLATION,
    ...display === "wayland" ? ON_WAYLAND : ON_X11,
    ...Object.fromEntries(folders),
    // The program may need libraries that are installed in the real home.
    DENO_DIR: calls.variable("DENO_DIR") || join(calls.variable("XDG_CACHE_HOME") || join(homedir(), ".cache"), "deno"),
    PYTHONUSERBASE: calls.variable("PYTHONUSERBASE") || join(homedir(), ".local"),
  };
}
