/**
 * Playwright's own `test` and `expect`, with a pen. It needs `@playwright/test`, and a project that runs Chromium.
 *
 * ```ts ignore
 * import { expect, test } from "nibhost/playwright";
 *
 * test("the pen leaves ink", async ({ page, tablet }) => {
 *   await page.goto("/");
 *   const canvas = await tablet(page.locator("canvas"));
 *   canvas.pen().down(20, 50, { pressure: 0.1 }).lineTo(300, 50, { pressure: 1 }).up();
 *   await expect(canvas).toHaveInk({ x: 160, y: 50 });
 * });
 * ```
 *
 * @module
 */
import * as playwright from "@playwright/test";
import { environment } from "../../environment/mod.ts";
import { InputError, show } from "../../input/errors.ts";
import type { DriverOptions } from "../drivers/options.ts";
import { linkTo, type PageDriver, type PlaywrightPage } from "../drivers/page.ts";
import { SteppedDriver } from "./driver.ts";
import { matchers, type TabletMatchers } from "./matchers.ts";

export type { Matcher, RetryOptions, TabletMatchers } from "./matchers.ts";

/**
 * Returns a driver whose positions count from an element, which may be in a frame; with no element, from the viewport.
 * The driver is closed when the test ends.
 *
 * @ignore
 */
export type Tablet = (element?: playwright.Locator | string, options?: DriverOptions) => Promise<PageDriver>;

/**
 * Playwright's `test`, with `tablet`.
 *
 * @ignore
 */
export type TabletTest = playwright.TestType<
  playwright.PlaywrightTestArgs & playwright.PlaywrightTestOptions & { tablet: Tablet },
  playwright.PlaywrightWorkerArgs & playwright.PlaywrightWorkerOptions
>;

/**
 * Playwright's `expect`, with the matchers.
 *
 * @ignore
 */
export type TabletExpect = playwright.Expect<TabletMatchers>;

/**
 * Playwright's `test`, with the fixture `tablet`. `mergeTests` joins it to other fixtures. It runs the Chromium that
 * `NIBHOST_CHROMIUM` names, if that is set and the config has no `executablePath` or `channel`.
 */
export const test: TabletTest = playwright.test.extend<{ tablet: Tablet }>({
  launchOptions: [async ({ launchOptions, browserName }, use, { project }) => {
    const executablePath = environment.variable("NIBHOST_CHROMIUM");
    const chosen = project.use.channel ?? launchOptions.channel ?? launchOptions.executablePath;
    const isUsed = executablePath && browserName === "chromium" && !chosen;
    await use(isUsed ? { ...launchOptions, executablePath } : launchOptions);
  }, { scope: "worker", box: true }],
  tablet: async ({ page }, use, testInfo) => {
    const opened: { driver: PageDriver; video?: string }[] = [];
    await use(async (element, options: DriverOptions = {}) => {
      if (element !== undefined && typeof element !== "string" && typeof element?.page !== "function") {
        throw new InputError(`tablet() takes a locator or a selector, not ${show(element)}`);
      }
      const owner = typeof element === "object" ? element.page() : page;
      const driver = new SteppedDriver(await linkTo(owner as PlaywrightPage, element, options), options);
      opened.push({ driver, video: options.video });
      return driver;
    });
    for (const { driver, video } of opened) {
      await driver.close();
      if (video) await testInfo.attach("pen video", { path: video });
    }
  },
});

/** Playwright's `expect`, with matchers for a driver's picture. `mergeExpects` joins it to other matchers. */
export const expect: TabletExpect = playwright.expect.extend(matchers);
