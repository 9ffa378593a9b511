import { InputError, show } from "../input/errors.ts";
import type { Trace } from "../input/types.ts";
import type { PlatformWindow, WindowRequest } from "../platform/window.ts";
import { documentFormat } from "../export/pictures.ts";
import type { FilterChoice, Host } from "../runtime/mod.ts";
import { CHROME_SIZE, SIZES } from "./chrome/theme.ts";
import { journalFolder } from "./journal/files.ts";
import { type HostMaker, Recovery } from "./journal/recovery.ts";
import { DocumentSession } from "./document/session.ts";
import { PluginReloader } from "./reload/plugins.ts";
import { addScriptActions, type ShownScript } from "./script/actions.ts";
import { addStandardActions } from "./standard_actions.ts";
import type { WindowOptions } from "./types.ts";
import { type InnerOptions, Window } from "./window.ts";

/** Every option of a window, including those that only the command uses. */
export interface OpenOptions extends InnerOptions {
  /** The host's filters, so that a reload can restart them. */
  filters?: readonly FilterChoice[];
  /** Which unsaved drawing to bring back without asking: 1 is the newest. */
  recover?: number;
  makeHost?: HostMaker;
  /** The arguments of `bindGesture` for each gesture that is bound from the start. */
  bindings?: readonly Parameters<Window["bindGesture"]>[];
  /** Where journals are kept, in place of the user's own folder. */
  journalFolder?: string;
  /** Where presets are saved, in place of the user's own folder. */
  presetFolder?: string;
  /** The script that drew the host's picture. It gets a panel and a menu. */
  script?: ShownScript;
  /** The file that the host's picture was opened from. */
  path?: string;
  /** Writes the recording when the window closes. */
  saveInputs?(trace: Trace): unknown;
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
  const { bare, watch, filters, script } = options;
  const { Chrome }: Partial<ChromeModule> = bare ? {} : await import("./chrome/chrome.ts" as string);
  const platform = await openPlatform(kind, {
    width: options.width ??
      (bare ? host.width : Math.max(host.width + CHROME_SIZE.width, 900) + (script ? SIZES.dock : 0)),
    height: options.height ?? (bare ? host.height : Math.max(host.height + CHROME_SIZE.height, 640)),
    exact: bare,
    scale: options.displayScale,
  });
  const window = new Window(host, platform, options);
  let session;
  try {
    const chrome = Chrome && new Chrome(window, options.presetFolder, script?.controls);
    window.document.path = options.path;
    const recovery = options.journal ? await startRecovery(window, options) : undefined;
    session = new DocumentSession(window, chrome?.dialogs, recovery, options.saveInputs);
    addStandardActions(window, session);
    if (script) addScriptActions(window, script, chrome?.dialogs);
    chrome?.addActions();
    window.setRenderer(options.renderer);
    if (watch) window.cleanUp.use(await PluginReloader.start(window, watch, filters));
    for (const binding of options.bindings ?? []) window.bindGesture(...binding);

    const drawings = await recovery?.find() ?? [];
    const chosen = options.recover && chooseDrawing(drawings, options.recover);
    if (chosen) await recovery!.recover(chosen);
    else recovery?.offer(drawings, session.prompts).catch((error) => window.status.fail(error));
  } catch (error) {
    if (session) session.writesOutputs = false;
    await window.close();
    throw error;
  }
  window.start();
  return window;
}

type ChromeModule = typeof import("./chrome/chrome.ts");

async function startRecovery(window: Window, options: OpenOptions): Promise<Recovery | undefined> {
  const folder = options.journalFolder ?? journalFolder();
  if (folder) return await Recovery.start(window, folder, options.makeHost);
  window.status.say("There is no home folder to keep a journal in, so save often; or set XDG_STATE_HOME");
}

function chooseDrawing<Drawing>(drawings: readonly Drawing[], number: number): Drawing {
  if (drawings[number - 1]) return drawings[number - 1];
  if (!drawings.length) throw new InputError("There is no unsaved drawing; start without --recover");
  throw new InputError(
    `There is no unsaved drawing ${number}; --unsaved list shows the ${drawings.length} that there are`,
  );
}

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
  if (options.output !== undefined) documentFormat(options.output);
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
