import { resolve, toFileUrl } from "@std/path";
import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { InputError } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";
import { type Chromium, launchChromium } from "../../platform/chromium/launch.ts";
import { messageOf } from "../../plugins/errors.ts";
import { type Spy, spy } from "../spy.ts";
import { Driver } from "./driver.ts";
import type { BrowserName } from "./kinds.ts";
import { checkDriverOptions, DEFAULT_TIMEOUT, type DriverOptions } from "./options.ts";
import { type AttachOptions, PageLink } from "./page_link.ts";
import { PageLog } from "./page_log.ts";
import { ProgramError } from "./program_error.ts";

/**
 * A page of Playwright's.
 *
 * @ignore
 */
export type PlaywrightPage = import("playwright-core").Page;

/** A page of any version of Playwright. The page types of two versions never match exactly. */
export interface AnyPlaywrightPage {
  /** Its browser context, which must be Chromium's. */
  context(): { newCDPSession(page: never): Promise<unknown> };
}

export type { AttachOptions };

/** How a page is opened. */
export interface PageOptions extends AttachOptions {
  /** `chromium`, the default; or `firefox`, which also has the eraser, proximity and coalesced events. */
  browser?: BrowserName;
  /** The viewport; 800 by 600 by default. */
  size?: { width: number; height: number };
  /** The browser's path. By default it is `NIBHOST_CHROMIUM`, or the Chromium or Chrome on `PATH`. */
  chromium?: string;
}

/** Runs in the page, and gives the list that its pointer events go into, in the shape of inputs. */
const LISTEN = (dx: number, dy: number) =>
  `(() => {
  const seen = [];
  for (const phase of ["down", "move", "up", "cancel"]) {
    addEventListener("pointer" + phase, (event) => {
      const batch = event.getCoalescedEvents?.() ?? [];
      for (const e of batch.length ? batch : [event]) {
        seen.push({
          t: e.timeStamp, kind: e.pointerType, phase, id: e.pointerId, x: e.clientX - ${dx}, y: e.clientY - ${dy},
          pressure: e.pressure, tiltX: e.tiltX, tiltY: e.tiltY, tangential: e.tangentialPressure, rotation: e.twist,
          buttons: e.buttons,
        });
      }
    }, true);
  }
  return seen;
})()`;

/** A driver of a web page. */
export class PageDriver extends Driver {
  /** Playwright's page, for clicks, `evaluate` and the rest. Flush the pen first. */
  readonly page: PlaywrightPage;
  /** The different messages of the errors that the page has thrown and not caught. */
  readonly errors: readonly string[];
  readonly #link: PageLink;
  readonly #collectors: (() => Promise<void>)[] = [];

  /** @ignore */
  constructor(link: PageLink, options: DriverOptions) {
    super(link, options);
    this.#link = link;
    this.page = link.page;
    this.errors = link.log.errors;
  }

  /** A spy on the pointer events that the document gets from now on, named as inputs are. Each flush fills it. */
  async spy(): Promise<Spy> {
    await this.flush();
    const list = `window[Symbol.for("${crypto.randomUUID()}")]`;
    const listen = `void (${list} ??= ${LISTEN(this.#link.area.x, this.#link.area.y)})`;
    // Each document that the page goes on to gets a list of its own. In between there is none to read.
    await this.page.addInitScript(listen);
    await this.page.evaluate(listen);
    const events = spy();
    const take = () => this.page.evaluate<object[]>(`${list}.splice(0)`).catch(() => []);
    this.#collectors.push(async () => (await take()).forEach((event) => events(event)));
    return events;
  }

  /** Sends what is queued, and waits until the page has handled it. */
  override async flush(): Promise<void> {
    await super.flush();
    for (const collect of this.#collectors) await collect();
  }
}

/** Opens an address, or the path of an HTML file, in a headless Chromium of its own, and gives it a pen. */
export async function openPage(address: string | URL, options: PageOptions = {}): Promise<PageDriver> {
  checkDriverOptions(options);
  const url = await toUrl(address);
  const chromium = await launchChromium(options.chromium);
  try {
    return await openIn(chromium, url, options, () => chromium[Symbol.asyncDispose]());
  } catch (error) {
    await chromium[Symbol.asyncDispose]();
    throw error;
  }
}

/** Gives a pen to a Chromium page that Playwright already has. Closing the driver leaves the page open. */
export async function attachPen(page: AnyPlaywrightPage, options: AttachOptions = {}): Promise<PageDriver> {
  checkDriverOptions(options);
  const known = page as PlaywrightPage;
  return new PageDriver(await PageLink.open(known, new PageLog(known), options), options);
}

/** Opens a page with no cookies or storage. Closing its driver closes it, or calls `release` if that is given. */
export async function openIn(
  chromium: Chromium,
  url: URL,
  options: PageOptions,
  release?: () => PromiseLike<void>,
): Promise<PageDriver> {
  const { size: viewport = { width: 800, height: 600 }, timeout = DEFAULT_TIMEOUT } = options;
  const page = await chromium.newTab();
  try {
    await page.setViewportSize(viewport);
    const log = new PageLog(page);
    const refuse = (cause: string) => new ProgramError(`Cannot open ${url}: ${cause}`, log.text);
    const response = await page.goto(url.href, { timeout }).catch((error) => {
      throw refuse(/net::\w+/.exec(error.message)?.[0].concat("; is its server running?") ?? messageOf(error));
    });
    if (response && response.status() >= 400) {
      throw refuse(`its server answered ${response.status()}; check the address`);
    }
    const link = await PageLink.open(page, log, options);
    link.release = release ?? (() => page.close());
    await link.idle();
    return new PageDriver(link, options);
  } catch (error) {
    if (!release) await page.close();
    throw error;
  }
}

/** An address, from one or from the path of a file, which must be there. */
export async function toUrl(address: string | URL): Promise<URL> {
  const text = String(address).replace(/^(?=(localhost|127\.0\.0\.1):\d)/, "http://");
  const url = /^[a-z][a-z\d+.-]+:/i.test(text) ? URL.parse(text) : fileUrl(text);
  if (!url) throw new InputError(`Cannot open ${address}: it is not a whole address`);
  if (url.protocol !== "file:") return url;
  await stat(url).catch((error) => {
    throw new InputError(`Cannot open ${address}: ${describeFileError(error)}; give a file, or an http:// address`);
  });
  return url;
}

/** A path may end in a query or a fragment, unless a file has all that for its name. */
function fileUrl(text: string): URL {
  if (existsSync(text)) return toFileUrl(resolve(text));
  const [path, rest = ""] = text.split(/([?#].*)/s);
  return new URL(toFileUrl(resolve(path)).href + rest);
}
