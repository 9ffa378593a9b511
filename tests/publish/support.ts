// Publishes scripts, and opens their pages from disk in real browsers.
import { assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { gunzipSync } from "node:zlib";
import { readImage } from "nibhost";
import { chromium } from "playwright-core";
import { findProgram } from "../../src/environment/system/programs.ts";
import { findFirefox, launchFirefox } from "../../src/platform/firefox/launch.ts";
import { startXorg } from "../../src/platform/xorg/mod.ts";
import { isolatedEnvironment } from "../../src/testing/drivers/app_environment.ts";
import { nibhost } from "../support/mod.ts";

const LIMIT = 120_000;

/** Runs `nibhost run` in a folder, apart from the user's own plugins. */
export function runIn(folder, args, env = {}) {
  return nibhost(["run", ...args], { cwd: folder.root, env: { XDG_CONFIG_HOME: folder.path("config"), ...env } });
}

/** Runs it to a file, and gives its standard error. It must succeed. */
export async function write(folder, args, output, env) {
  const { code, stderr } = await runIn(folder, [...args, "-o", output], env);
  assertEquals(code, 0, stderr);
  return stderr;
}

/** All the text in a page: its own, its worker's code, and the files that it carries. */
export function unpacked(path) {
  const html = Deno.readTextFileSync(path);
  const worker = gunzipSync(Uint8Array.fromBase64(/type="application\/gzip">([^<]*)/.exec(html)[1])).toString();
  const carried = Array.from(
    worker.matchAll(/:\\"([A-Za-z\d+/]{16,}=*)\\"/g),
    ([, text]) => text.length % 4 ? "" : atob(text),
  );
  return [html, worker, ...carried].join("\n");
}

/** A browser, for `await using`. */
export async function startBrowser(name) {
  const held = new AsyncDisposableStack();
  let newPage;
  if (name === "chromium") {
    const browser = held.use(await chromium.launch({ executablePath: findProgram("chromium") }));
    newPage = (options) => browser.newPage(options);
  } else {
    const server = held.use(await startXorg({ width: 1000, height: 700 }));
    const { context, close } = await launchFirefox(
      findFirefox(),
      server,
      await isolatedEnvironment(server.folder, "x11"),
    );
    held.defer(close);
    newPage = () => context.pages()[0] ?? context.newPage();
  }
  return {
    /** Opens a file or an address. `requests` lists whatever else the page asks a network or a disk for. */
    async open(location, query = "", options = {}) {
      const page = await newPage(options);
      page.setDefaultTimeout(LIMIT);
      const url = (location.startsWith("http:") ? location : toFileUrl(location).href) + query;
      const requests = [];
      page.on(
        "request",
        (request) => /^(blob|data):/.test(request.url()) || request.url() === url || requests.push(request.url()),
      );
      await page.goto(url);
      return { page, requests, picture: () => pictureOf(page), error: () => errorOf(page) };
    },
    [Symbol.asyncDispose]: () => held.disposeAsync(),
  };
}

/** The error that a page shows once it has stopped drawing, or "". */
async function errorOf(page) {
  await page.locator("main[aria-busy=false]").waitFor();
  return await page.evaluate(() => document.querySelector("#error:not([hidden])")?.textContent ?? "");
}

async function pictureOf(page) {
  assertEquals(await errorOf(page), "");
  return await readImage(await page.evaluate(() => document.querySelector("canvas").toDataURL()));
}
