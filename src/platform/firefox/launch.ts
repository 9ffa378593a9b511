import process from "node:process";
import type { BrowserContext } from "playwright-core";
import { within } from "../../environment/system/deadline.ts";
import { findChild } from "../../environment/system/processes.ts";
import { findProgram } from "../../environment/system/programs.ts";
import { InputError } from "../../input/errors.ts";
import type { XorgServer } from "../xorg/mod.ts";
import { allowOlderProtocol } from "./older_protocol.ts";

const PREFERENCES = {
  // Firefox makes no requests of its own.
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.region.network.url": "",
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disablePrefetch": true,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  // Several moves then fall into one frame and are coalesced, even on a slow machine.
  "layout.frame_rate": 30,
  // Each process takes time to start.
  "dom.ipc.processPrelaunch.enabled": false,
};

const CLOSE_LIMIT_MS = 5000;

/** The path of the Firefox that `program` or `NIBHOST_FIREFOX` names, or else of the first on `PATH`. */
export function findFirefox(program = process.env.NIBHOST_FIREFOX): string {
  const path = findProgram(...program ? [program] : ["firefox-esr", "firefox"]);
  if (path) return path;
  throw new InputError(
    `Cannot find ${program || "Firefox"}; run: sudo apt install firefox-esr, or set NIBHOST_FIREFOX to its path`,
  );
}

/** Starts a stock Firefox on a server, with a new profile, under WebDriver BiDi. It stops when the server does. */
export async function launchFirefox(
  executablePath: string,
  server: XorgServer,
  env: Record<string, string>,
): Promise<{ context: BrowserContext; close(): Promise<void> }> {
  const { firefox } = await import("playwright-core");
  const profile = `${server.folder}/profile`;
  const artifactsDir = `${server.folder}/artifacts`;
  allowOlderProtocol(firefox, artifactsDir);
  // Playwright does not give the process id. Look for it while the browser starts, in case of an interrupt.
  const search = setInterval(() => {
    const pid = findChild(profile);
    if (!pid) return;
    clearInterval(search);
    server.adopt(pid).catch(() => {});
  }, 10);
  try {
    const context = await firefox.launchPersistentContext(profile, {
      channel: "moz-firefox",
      executablePath,
      headless: false,
      viewport: null,
      artifactsDir,
      env: {
        ...process.env,
        ...env,
        ...server.env,
        MOZ_USE_XINPUT2: "1",
        MOZ_ENABLE_WAYLAND: "0",
        MOZ_CRASHREPORTER_DISABLE: "1",
        // A release build ignores "services.settings.server" without this.
        MOZ_REMOTE_SETTINGS_DEVTOOLS: "1",
      },
      firefoxUserPrefs: PREFERENCES,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    return { context, close: () => within(CLOSE_LIMIT_MS, context.close().catch(() => {}), () => {}) };
  } catch (error) {
    const [reason] = (error as Error).message.split("\n");
    throw new Error(`Cannot start ${executablePath}: ${reason}; name a working one in NIBHOST_FIREFOX`, {
      cause: error,
    });
  } finally {
    clearInterval(search);
  }
}
