import { test } from "@playwright/test";
import { pathToFileURL } from "node:url";
import { app, assertions, pen } from "./cases.js";

test.use({ launchOptions: { executablePath: "/usr/bin/chromium" } });

test("assertions", () => assertions());
test("app", () => app());
test("pen", async ({ page }) => {
  await page.goto(pathToFileURL("careful.html").href);
  await pen(page);
});
