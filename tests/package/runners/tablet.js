import { mergeExpects, mergeTests, test as base } from "@playwright/test";
import * as nibhost from "nibhost/playwright";
import { readFileSync } from "node:fs";

// deno-lint-ignore no-empty-pattern
const team = base.extend({ html: ({}, use) => use(readFileSync("careful.html", "utf8")) });
const test = mergeTests(team, nibhost.test);
const expect = mergeExpects(nibhost.expect);

test.use({ launchOptions: { executablePath: "/usr/bin/chromium", args: ["--disable-frame-rate-limit"] } });

test("passes", async ({ page, tablet, html }) => {
  await page.setContent('<iframe width="400" height="200" style="margin: 40px; border: 7px solid"></iframe>');
  await page.frames()[1].setContent(html.replace('width="800" height="600"', 'width="380" height="160"'));
  const element = page.frameLocator("iframe").locator("canvas");
  const canvas = await tablet(element, { pace: "fast" });
  canvas.pen().down(20, 50, { pressure: 0.5 }).lineTo(100, 50).up();
  await canvas.flush();
  await expect(canvas).toHaveInk({ x: 60, y: 50 });
  await expect(canvas).toHaveStrokeWidth({ x: 60, y: 50 }, 11);
  await expect(canvas).toHaveColor({ x: 60, y: 50 }, "black");
  await expect(canvas).not.toHaveInk({ x: 60, y: 120 });
  await expect(canvas).not.toHaveStrokeWidth({ x: 60, y: 50 }, 3);
  await expect(canvas).not.toHaveColor({ x: 60, y: 50 }, "red");
  await expect(canvas).not.toHaveMarkCount(2);
  await element.evaluate((one) => void setTimeout(() => one.getContext("2d").fillRect(200, 90, 20, 20), 1000));
  await expect(canvas).toHaveMarkCount(2, { timeout: 60_000 });
  await expect(expect(page).not.toHaveInk()).rejects.toThrow("takes a driver");
  await expect(tablet(element, { require: ["eraser"] })).rejects.toThrow('browser: "firefox"');
});

test("fails", async ({ page, tablet, html }) => {
  await page.setContent(html);
  const canvas = await tablet("canvas");
  canvas.pen().down(20, 50).lineTo(40, 50).up();
  await expect.soft(canvas).not.toHaveMarkCount(1, { timeout: 1 });
  await expect(canvas).toHaveInk({ x: 30, y: 120 }, { timeout: 1 });
});
