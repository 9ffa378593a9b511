import process from "node:process";
import type { BrowserContext, Page } from "playwright-core";
import { InputError } from "../../input/errors.ts";
import { within } from "../../environment/system/deadline.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import { findChild } from "../../environment/system/processes.ts";
import { findProgram } from "../../environment/system/programs.ts";

const NAMES = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "chrome",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
];

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // A page takes one move a frame, and a pen makes 200 a second.
  "--disable-frame-rate-limit",
];

const CLOSE_LIMIT_MS = 5000;

/** A headless browser with a new profile. It stops when it is disposed of, or when this process ends in any way. */
export interface Chromium extends AsyncDisposable {
  /** A blank tab, with none of the cookies or storage that earlier ones left. */
  newTab(): Promise<Page>;
}

/** Starts the Chromium that `program` or `NIBHOST_CHROMIUM` names, or else the first on `PATH`. */
export async function launchChromium(program = process.env.NIBHOST_CHROMIUM): Promise<Chromium> {
  const executablePath = findProgram(...program ? [program] : NAMES);
  if (!executablePath) {
    throw new InputError(`Cannot find ${program || "Chromium"}; install chromium, or set NIBHOST_CHROMIUM to its path`);
  }
  const { chromium } = await import("playwright-core");
  const scope = new ProcessScope();
  // The browser gives its process id only once it has started. Look for it meanwhile, in case of an interrupt.
  const search = setInterval(() => {
    const pid = findChild(scope.path("profile"));
    if (!pid) return;
    clearInterval(search);
    scope.adopt(pid).catch(() => {});
  }, 10);
  try {
    const context = await chromium.launchPersistentContext(scope.path("profile"), {
      executablePath,
      args: FLAGS,
      hasTouch: true,
      artifactsDir: scope.path("artifacts"),
      env: { ...process.env, TMPDIR: scope.folder, XDG_CONFIG_HOME: scope.path("config") },
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    const { processInfo } = await (await context.browser()!.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    await scope.adopt(processInfo.find(({ type }) => type === "browser")!.id);
    return {
      newTab: tabOpener(context),
      async [Symbol.asyncDispose]() {
        await within(CLOSE_LIMIT_MS, context.close().catch(() => {}), () => {});
        await scope.close();
      },
    };
  } catch (error) {
    await scope.close();
    const { message } = error as Error;
    const [, reason = message.split("\n")[0]] = /\]\[err\] (.*)/.exec(message) ?? [];
    throw new Error(`Cannot start ${executablePath}: ${reason}; name a working one in NIBHOST_CHROMIUM`, {
      cause: error,
    });
  } finally {
    clearInterval(search);
  }
}

/** A new context would be as clean, but it costs a window, and a second of work. */
function tabOpener(context: BrowserContext): () => Promise<Page> {
  const visited = new Set<string>();
  return async () => {
    const page = await context.newPage();
    const session = await context.newCDPSession(page);
    for (const origin of visited) await session.send("Storage.clearDataForOrigin", { origin, storageTypes: "all" });
    await session.detach();
    await context.clearCookies();
    return page.on("framenavigated", (frame) => {
      const [origin] = /^(file:\/\/|https?:\/\/[^/]+)/.exec(frame.url()) ?? [];
      if (origin) visited.add(origin);
    });
  };
}
