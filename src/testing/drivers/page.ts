import { resolve, toFileUrl } from "@std/path";
import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import type { Locator } from "playwright-core";
import { InputError } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";
import { launchChromium } from "../../platform/chromium/launch.ts";
import { messageOf } from "../../plugins/errors.ts";
import { type Spy, spy } from "../spy.ts";
import { Driver } from "./driver.ts";
import { startFirefox } from "./firefox.ts";
import { type BrowserName, chooseDriver } from "./kinds.ts";
import { checkDriverOptions, DEFAULT_TIMEOUT, type DriverOptions, notify } from "./options.ts";
import { type AttachOptions, PageLink } from "./page_link.ts";
import { PageLog } from "./page_log.ts";
import { chromiumSender, type PageSender } from "./page_sender.ts";
import { listenToPointers } from "./page_spy.ts";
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
  /** Chromium's path. By default it is `NIBHOST_CHROMIUM`, or the Chromium or Chrome on `PATH`. */
  chromium?: string;
}

/** A browser that the kit has started. */
export interface Browser extends AsyncDisposable {
  /** A blank page, with none of the cookies or storage that earlier ones left. */
  newTab(): Promise<PlaywrightPage>;
  /** The way into a page, if that is not the DevTools protocol. */
  connect?(page: PlaywrightPage): Promise<PageSender>;
}

/** The viewport of a page that the kit opens. */
export const DEFAULT_SIZE = { width: 800, height: 600 };
/** What Chromium logs when a page that was opened as a file asks for a module. */
const BLOCKED_SCRIPT = /Access to script at 'file:/;
const BLOCKED_SCRIPT_WARNING = "The page's scripts did not load, because a browser does not load modules from files; " +
  'serve its folder, with "vite preview" for example, and open the http:// address';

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

  /** A spy on the pointer events that the page and its frames get from now on, named as inputs are. Each flush fills it. */
  async spy(): Promise<Spy> {
    await this.flush();
    const take = await listenToPointers(this.page, this.#link.area);
    const events = spy();
    this.#collectors.push(async () => (await take()).forEach((event) => events(event)));
    return events;
  }

  /** Sends what is queued, and waits until the page has handled it. */
  override async flush(): Promise<void> {
    await super.flush();
    for (const collect of this.#collectors) await collect();
  }
}

/** Opens an address, or the path of an HTML file, in a browser of its own, and gives it a pen. */
export async function openPage(address: string | URL, options: PageOptions = {}): Promise<PageDriver> {
  checkPageOptions(options);
  const url = await toUrl(address);
  const browser = await startBrowser(options);
  try {
    return await openIn(browser, url, options, () => browser[Symbol.asyncDispose]());
  } catch (error) {
    await browser[Symbol.asyncDispose]();
    throw error;
  }
}

/** Gives a pen to a Chromium page that Playwright already has. Closing the driver leaves the page open. */
export async function attachPen(page: AnyPlaywrightPage, options: AttachOptions = {}): Promise<PageDriver> {
  return new PageDriver(await linkTo(page as PlaywrightPage, options.element, options), options);
}

/** Connects to a Chromium page that Playwright already has. */
export async function linkTo(
  page: PlaywrightPage,
  element: Locator | string | undefined,
  options: PageOptions,
): Promise<PageLink> {
  checkPageOptions(options);
  if (options.browser === "firefox") {
    throw new InputError('Cannot attach a pen to a page in Firefox; use openPage(url, { browser: "firefox" })');
  }
  const sender = await chromiumSender(page);
  const kind = chooseDriver("browser", "chromium");
  return await PageLink.open({ page, log: new PageLog(page), kind, sender }, element, options);
}

/** Throws unless the options are valid, and their browser carries what they require. */
export function checkPageOptions(options: PageOptions): void {
  checkDriverOptions(options);
  chooseDriver("browser", options.browser ?? "chromium", options.require);
}

/** Starts the browser that the options name. */
export function startBrowser(options: PageOptions): Promise<Browser> {
  const { browser, size = DEFAULT_SIZE, timeout = 0 } = options;
  if (browser === "firefox") return startFirefox(size, Math.max(timeout, DEFAULT_TIMEOUT));
  return launchChromium(options.chromium);
}

/** Opens a page with no cookies or storage. Closing its driver closes it, or calls `release` if that is given. */
export async function openIn(
  browser: Browser,
  url: URL,
  options: PageOptions,
  release?: (page: PlaywrightPage) => PromiseLike<void>,
): Promise<PageDriver> {
  const { size: viewport = DEFAULT_SIZE, timeout = DEFAULT_TIMEOUT } = options;
  const kind = chooseDriver("browser", options.browser ?? "chromium", options.require);
  const page = await browser.newTab();
  try {
    await page.setViewportSize(viewport);
    const log = new PageLog(page);
    const refuse = (cause: string) => new ProgramError(`Cannot open ${url}: ${cause}`, log.text);
    const response = await page.goto(url.href, { timeout }).catch((error) => {
      throw refuse(
        /net::\w+|NS_ERROR_(CONNECTION_REFUSED|UNKNOWN_HOST)/.exec(error.message)?.[0].concat(
          "; is its server running?",
        ) ?? messageOf(error),
      );
    });
    if (response && response.status() >= 400) {
      throw refuse(`its server answered ${response.status()}; check the address`);
    }
    const sender = await (browser.connect ?? chromiumSender)(page);
    const link = await PageLink.open({ page, log, kind, sender }, options.element, options);
    link.release = () => release ? release(page) : page.close();
    await link.idle();
    if (BLOCKED_SCRIPT.test(log.text)) notify(options, BLOCKED_SCRIPT_WARNING);
    return new PageDriver(link, options);
  } catch (error) {
    if (!release) await page.close();
    throw error;
  }
}

/** An address, from one or from the path of a file, which must be there. */
export async function toUrl(address: string | URL): Promise<URL> {
  const text = withScheme(String(address));
  const url = /^[a-z][a-z\d+.-]+:/i.test(text) ? URL.parse(text) : fileUrl(text);
  if (!url) throw new InputError(`Cannot open ${address}: it is not a whole address`);
  if (url.protocol !== "file:") return url;
  await stat(url).catch((error) => {
    throw new InputError(`Cannot open ${address}: ${describeFileError(error)}; give a file, or an http:// address`);
  });
  return url;
}

/** Puts `http://` before an address such as `localhost:8000`. */
export function withScheme(address: string): string {
  return address.replace(/^(?=(localhost|127\.0\.0\.1):\d)/, "http://");
}

/** Splits a path from the query or fragment at its end, unless a file has all that for its name. */
export function splitAddress(address: string): [path: string, suffix: string] {
  const [path, suffix = ""] = existsSync(address) ? [address] : address.split(/([?#].*)/s);
  return [path, suffix];
}

function fileUrl(address: string): URL {
  const [path, suffix] = splitAddress(address);
  return new URL(toFileUrl(resolve(path)).href + suffix);
}
