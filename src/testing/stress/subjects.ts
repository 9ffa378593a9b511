import type { Host } from "../../runtime/mod.ts";
import { type AppOptions, launchApp } from "../drivers/app.ts";
import type { Feature } from "../drivers/features.ts";
import { type Browser, checkPageOptions, openIn, type PageOptions, startBrowser, toUrl } from "../drivers/page.ts";
import type { Surface } from "../surface.ts";

/** A surface under stress, and what it may tell beside its picture. */
export interface Stressed extends Surface {
  /** What gets through to it; everything, if it does not say. */
  readonly carries?: readonly Feature[];
  /** What it has written. */
  readonly output?: string;
  /** What it has thrown. */
  readonly errors?: readonly (string | Error)[];
}

/** Something to put under stress. */
export interface Subject extends AsyncDisposable {
  /** What it is, for the report. */
  readonly name: string;
  /** Starts it afresh, so that no fault inherits another's damage. As the control, it takes another seed if it can. */
  open(isControl?: boolean): Promise<Stressed>;
}

/** The report says what a driver cannot carry. */
const SILENT = { onNotice() {} };

/** A desktop program, started anew for each fault. */
export function appSubject(command: string, options: AppOptions): Subject {
  return { name: command, open: () => launchApp(command, { ...options, ...SILENT }), async [Symbol.asyncDispose]() {} };
}

/** A page, opened anew for each fault in one browser. */
export async function pageSubject(address: string, options: PageOptions): Promise<Subject> {
  checkPageOptions(options);
  const url = await toUrl(address);
  const browsers = [await startBrowser(options)];
  const unused = [...browsers];
  const silent = { ...options, ...SILENT };
  /** A Firefox has one pen, so pages that are open at once each need their own. */
  const openAlone = async () => {
    const browser: Browser = unused.pop() ?? await startBrowser(options);
    if (!browsers.includes(browser)) browsers.push(browser);
    return await openIn(browser, url, silent, (page) => page.close().then(() => void unused.push(browser)));
  };
  return {
    name: address,
    open: options.browser === "firefox" ? openAlone : () => openIn(browsers[0], url, silent),
    async [Symbol.asyncDispose]() {
      await Promise.all(browsers.map((browser) => browser[Symbol.asyncDispose]()));
    },
  };
}

/** A brush, on a new host for each fault. */
export function brushSubject(key: string, open: (isControl?: boolean) => Promise<Host>): Subject {
  return { name: `the brush ${key}`, open, async [Symbol.asyncDispose]() {} };
}

/** A subject on which a user's function runs after each start, to close a dialog or choose a tool. */
export function withSetup(subject: Subject, setup?: (driver: Stressed) => unknown): Subject {
  if (!setup) return subject;
  return {
    ...subject,
    async open(isControl) {
      const surface = await subject.open(isControl);
      try {
        await setup(surface);
        await surface.flush();
        return surface;
      } catch (error) {
        await surface[Symbol.asyncDispose]();
        throw error;
      }
    },
  };
}
