import { assert, assertEquals, assertGreater, assertLess } from "@std/assert";
import { gzipSync } from "node:zlib";
import { readImage, readTrace } from "nibhost";
import { assertColor, assertInk, assertNoInk, attachPen, crop, inkAmount } from "nibhost/testing";
import { fixture, overlap, testWith } from "../support/mod.ts";
import { filesOf, launchBrowser, newPage, serveSite } from "./support.ts";

async function openExample(browser, site, deviceScaleFactor) {
  const page = await newPage(browser, site.url, { deviceScaleFactor });
  await page.locator("main[aria-busy=false]").waitFor();
  return await attachPen(page, { element: "canvas", onNotice() {} });
}

testWith("browser", "the example app, built by Vite", async (t) => {
  await using site = await serveSite(filesOf("examples/web"));
  await using browser = await launchBrowser();

  for (const ratio of [1, 2]) {
    await t.step(`draws Qt's spiral at a pixel ratio of ${ratio}`, async () => {
      await using driver = await openExample(browser, site, ratio);
      await driver.play(await readTrace(fixture("spiral.dat")), { fit: "none" });
      // The margin leaves out the page's own colour, which shows at the canvas's round corners.
      const area = { x: 10, y: 10, width: 490, height: 470 };
      const shared = overlap(crop(await driver.grab(), area), crop(await readImage(fixture("spiral-qt.png")), area));
      assertGreater(shared, 0.95);
      assertEquals([driver.width, await driver.page.locator("canvas").getAttribute("width")], [760, `${760 * ratio}`]);
      assertEquals(driver.errors, []);
    });
  }

  await t.step("downloads under 150 KB, gzipped, with every classic tool used", async () => {
    site.served.length = 0;
    await using driver = await openExample(browser, site, 1);
    for (const name of ["Marker", "Airbrush", "Eraser", "Pen"]) {
      await driver.page.getByRole("radio", { name }).check();
      driver.pen().down(100, 100).lineTo(120, 100).up();
      await driver.flush();
    }
    assertInk(await driver.grab(), { x: 110, y: 100 });
    const size = site.served.reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);
    assertGreater(size, 20_000);
    assertLess(size, 150_000);
  });

  await t.step("paints with its own brush in a colour, undoes, redoes and saves", async () => {
    await using driver = await openExample(browser, site, 2);
    const { page } = driver;
    const button = (name) => page.getByRole("button", { name });
    const leaves = { x: 100, y: 80, width: 200, height: 15 };
    assert(await button("Undo").isDisabled());
    await page.getByRole("radio", { name: "Vine" }).check();
    await page.getByLabel("Colour").fill("#008000");
    driver.pen({ speed: 2 }).down(100, 100, { pressure: 1 }).lineTo(300, 100).up();
    assertGreater(inkAmount(await driver.grab(), leaves), 100);

    for (const [undo, redo] of [["Undo", "Redo"], ["Control+z", "Control+Shift+Z"]]) {
      const press = (name) => name.includes("+") ? page.keyboard.press(name) : button(name).click();
      await press(undo);
      assertNoInk(await driver.grab(), leaves);
      await press(redo);
      assertInk(await driver.grab(), leaves);
    }

    const [download] = await Promise.all([page.waitForEvent("download"), button("Save PNG").click()]);
    const saved = await readImage(await Deno.readFile(await download.path()));
    assertEquals([download.suggestedFilename(), saved.width, saved.height], ["sketch.png", 1520, 1000]);
    assertColor(saved, { x: 204, y: 200 }, "#008000");
    assertEquals(driver.errors, []);
  });
});
