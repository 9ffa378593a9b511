// What the commands that drive another program share.
import { dirname, resolve, toFileUrl } from "@std/path";
import { environment } from "../environment/mod.ts";
import { abandonWrites } from "../environment/system/safe_write.ts";
import { InputError, show } from "../input/errors.ts";
import { ProcessScope } from "../environment/system/process_scope.ts";
import { messageOf } from "../plugins/errors.ts";
import { parseSize } from "../runtime/size.ts";
import type { AppOptions } from "../testing/drivers/app.ts";
import type { PageOptions } from "../testing/drivers/page.ts";
import { ProgramError } from "../testing/drivers/program_error.ts";
import type { Area } from "../testing/pictures/places.ts";
import { appSubject, pageSubject, type Stressed, type Subject } from "../testing/stress/subjects.ts";
import type { Call, Flag } from "./command.ts";
import { say } from "./terminal.ts";

/** The flags of a command that drives a program or a page. */
export const DRIVER_FLAGS: Record<string, Flag> = {
  app: { value: "CMD", help: "Start this desktop program; quote it together with its arguments (no shell is used)" },
  url: { value: "URL", help: "Open this web page: a URL or a file" },
  display: {
    value: "NAME",
    help: "The display: x11 (the default), wacom or wayland; the last two support tilt and every tool",
  },
  browser: { value: "NAME", help: "The browser: chromium (the default), or firefox, which supports the eraser" },
  env: { value: "NAME=VALUE", repeat: true, help: "Set an environment variable for the program" },
  setup: { value: "FILE", help: "A module whose default export, async (driver) => ..., runs after each start" },
  window: { value: "TITLE", help: "Draw in the window whose title contains this (default: the largest window)" },
  element: { value: "SELECTOR", help: "Measure positions from this element (default: the viewport)" },
  size: {
    value: "WxH",
    help: "The size of the window or the viewport (default: the window's own, or 800x600 for a page)",
  },
  fast: { help: "Send input as fast as the program accepts it, instead of in real time" },
  timeout: { value: "SECONDS", help: "How long to wait for the program to start or to accept an input (default: 30)" },
};

const SIGNAL_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

/** The one flag of a group that was given. Throws unless there is exactly one. */
export function oneOf<Name extends string>(call: Call, names: Name[]): Name {
  const given = names.filter((name) => call.has(name));
  const list = new Intl.ListFormat("en", { type: "disjunction" }).format(names.map((name) => `--${name}`));
  if (given.length !== 1) throw call.wrong(given.length ? `Give only one of ${list}` : `${list} is missing`);
  for (
    const [flag, owner] of [["window", "app"], ["display", "app"], ["env", "app"], ["element", "url"], [
      "browser",
      "url",
    ]]
  ) {
    if (call.has(flag) && given[0] !== owner) throw call.wrong(`--${flag} goes only with --${owner}`);
  }
  return given[0];
}

/** A driver's options, as the flags say. */
export function driverOptions(call: Call): AppOptions & PageOptions {
  const [width, height] = call.has("size") ? parseSize(call.required("size")).map(Math.ceil) : [];
  const seconds = call.positive("timeout");
  return {
    display: call.text("display") as AppOptions["display"],
    browser: call.text("browser") as PageOptions["browser"],
    env: call.has("env") ? Object.fromEntries(call.pairs("env")) : undefined,
    window: call.text("window"),
    element: call.text("element"),
    size: width ? { width, height } : undefined,
    pace: call.has("fast") ? "fast" : "realtime",
    timeout: seconds && seconds * 1000,
    onNotice: say,
  };
}

/** The program of `--app` or the page of `--url`, to be started many times. */
export async function programSubject(call: Call, options: AppOptions & PageOptions): Promise<Subject> {
  return call.has("app") ? appSubject(call.required("app"), options) : await pageSubject(call.required("url"), options);
}

/** The function that the module of `--setup` or `--check` exports. */
export async function loadHook(
  call: Call,
  flag: "setup" | "check",
): Promise<((driver: Stressed) => unknown) | undefined> {
  const path = call.text(flag);
  if (path === undefined) return undefined;
  const { default: hook } = await environment.modules.import(toFileUrl(resolve(path))).catch((error) => {
    throw new InputError(`Cannot load --${flag} ${path}: ${messageOf(error)}`);
  });
  if (typeof hook === "function") return hook as (driver: Stressed) => unknown;
  throw new InputError(`Cannot use --${flag} ${path}: it must have "export default async (driver) => ..."`);
}

/** A flag's value, which must be a whole number above 0. */
export function countOf(call: Call, flag: string): number | undefined {
  const count = call.positive(flag);
  if (count === undefined || Number.isInteger(count)) return count;
  throw new InputError(`--${flag} takes a whole number, not ${count}`);
}

/** The value of `--area`. */
export function areaOf(call: Call): Area | undefined {
  const text = call.text("area");
  if (text === undefined) return undefined;
  const [x, y, width, height] = /^(\d+),(\d+),(\d+)[,x](\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (width && height) return { x, y, width, height };
  throw new InputError(`--area takes X,Y,WxH in whole pixels, such as 0,20,500x480, not ${show(text)}`);
}

/** Checks an output path before a long job starts, so that the job does not fail at its end. */
export async function checkFolderOf(path: string): Promise<void> {
  if (await Deno.stat(dirname(path)).then(({ isDirectory }) => isDirectory, () => false)) return;
  throw new InputError(`Cannot write ${path}: its folder does not exist; create it first`);
}

/** Runs a job that drives a program. A signal stops all that it started first; a program's failure shows its output. */
export async function whileDriving(job: () => Promise<number | void>): Promise<number | void> {
  let stopping: Promise<never> | undefined;
  for (const [signal, code] of Object.entries(Deno.build.os === "windows" ? {} : SIGNAL_CODES)) {
    Deno.addSignalListener(signal as Deno.Signal, () => {
      stopping ??= ProcessScope.closeAll().then(abandonWrites).then(() => Deno.exit(code));
    });
  }
  try {
    return await job().finally(() => stopping);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    say(error.message);
    return 1;
  }
}
