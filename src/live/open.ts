import { InputError, show } from "../input/errors.ts";
import type { PlatformWindow, WindowRequest } from "../platform/window.ts";
import { pictureFormat } from "../export/pictures.ts";
import type { FilterChoice, Host } from "../runtime/mod.ts";
import { CHROME_SIZE } from "./chrome/theme.ts";
import { DocumentSession, type HostMaker } from "./session.ts";
import { PluginReloader } from "./reload/plugins.ts";
import { addStandardActions } from "./standard_actions.ts";
import type { WindowOptions } from "./types.ts";
import { type InnerOptions, Window } from "./window.ts";

/** Every option of a window, including those that only the command uses. */
export interface OpenOptions extends InnerOptions {
  /** The host's filters, so that a reload can restart them. */
  filters?: readonly FilterChoice[];
  /** Whether to bring back an unsaved drawing without asking. */
  recover?: boolean;
  makeHost?: HostMaker;
}

const CHOICES = { window: ["x11", "browser", "offscreen"], present: ["auto", "webgpu", "direct"] } as const;

/** The kind of window that suits this machine. */
export function defaultWindow(): "x11" | "browser" {
  return Deno.build.os === "linux" && Deno.env.get("DISPLAY") ? "x11" : "browser";
}

/** Opens a window with the parts that the options ask for. It requests the first frame, but does not wait for it. */
export async function open(host: Host, given: OpenOptions = {}): Promise<Window> {
  check(given);
  const kind = given.window ?? defaultWindow();
  const options = { ...given, window: kind, bare: given.bare ?? kind === "offscreen" };
  const { bare, watch, filters, makeHost } = options;
  const { Chrome }: Partial<ChromeModule> = bare ? {} : await import("./chrome/chrome.ts" as string);
  const platform = await openPlatform(kind, {
    width: options.width ?? (bare ? host.width : Math.max(host.width + CHROME_SIZE.width, 900)),
    height: options.height ?? (bare ? host.height : Math.max(host.height + CHROME_SIZE.height, 640)),
    exact: bare,
    scale: options.displayScale,
  });
  const window = new Window(host, platform, options);
  try {
    const chrome = Chrome && new Chrome(window);
    const session = new DocumentSession(window, chrome?.dialogs, makeHost);
    addStandardActions(window, session);
    chrome?.addActions();
    window.setRenderer(options.renderer);
    if (watch) window.cleanUp.use(await PluginReloader.start(window, watch, filters));

    const unsaved = await session.findUnsavedJournal();
    if (options.recover && !unsaved) throw new InputError("There is no unsaved drawing; start without --recover");
    if (options.recover) await session.recover(unsaved!);
    else if (unsaved) session.offer(unsaved).catch((error) => window.fail(error));
  } catch (error) {
    options.output = undefined;
    await window.close();
    throw error;
  }
  window.start();
  return window;
}

type ChromeModule = typeof import("./chrome/chrome.ts");

function check(options: WindowOptions): void {
  for (const name of ["window", "present"] as const) {
    const allowed: readonly unknown[] = CHOICES[name];
    if (options[name] === undefined || allowed.includes(options[name])) continue;
    throw new InputError(`"${name}" takes ${allowed.join(", ")}; not ${show(options[name])}`);
  }
  for (const [name, most] of [["width", 16384], ["height", 16384], ["displayScale", 8]] as const) {
    const value = options[name];
    if (value === undefined || (value > 0 && value <= most)) continue;
    throw new InputError(`A window's ${name} takes a number above 0 and up to ${most}, not ${show(value)}`);
  }
  if (options.output !== undefined) pictureFormat(options.output);
}

async function openPlatform(kind: WindowOptions["window"], request: WindowRequest): Promise<PlatformWindow> {
  if (kind === "x11") return new (await import("../platform/x11/window.ts")).X11Window(request);
  if (kind === "browser") return new (await import("../platform/browser/window.ts")).BrowserWindow(request);
  const { scale = 1 } = request;
  const [width, height] = [request.width, request.height].map((side) => Math.max(Math.round(side * scale), 1));
  const nothing = () => {};
  const state = { width, height, scale, visible: true };
  return {
    state,
    listen: nothing,
    put: nothing,
    setTitle: nothing,
    setCursor: nothing,
    close: () => Promise.resolve(),
  };
}
