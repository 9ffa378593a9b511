// The choice of browser, and what a page's driver does beside drawing.
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { chromium } from "playwright-core";
import { InputError, readImage } from "nibhost";
import * as kit from "nibhost/testing";
import { pageSubject } from "../../src/testing/stress/subjects.ts";
import { run, tempFolder, testWith } from "../support/mod.ts";
import { page } from "./support.ts";

const FORM = `<button onclick="this.textContent = 'Wrong'">Save as</button>
  <button onclick="this.textContent = 'Done'">Save</button> <input aria-label="Title">`;

async function worksTheForm(driver) {
  await driver.page.evaluate((html) => void (document.body.innerHTML = html), FORM);
  await driver.getByRole("button", { name: "Save" }).tap();
  assertEquals(await driver.page.locator("button").allTextContents(), ["Save as", "Done"]);
  await driver.getByRole("textbox", { name: "Title" }).tap();
  await driver.type("old");
  await driver.press("Control+A");
  await driver.type("Né 筆🖊!");
  assertEquals(await driver.page.locator("input").inputValue(), "Né 筆🖊!");
}

Deno.test("a wrong browser, or one that lacks what is required, is refused before anything starts", async () => {
  const refused = (options, text) => assertRejects(() => kit.openPage(page("log"), options), InputError, text);
  await refused({ browser: "safari" }, "one of chromium, firefox");
  await refused({ require: ["eraser"] }, 'use browser: "firefox"');
  await refused({ browser: "firefox", require: ["rotation"] }, 'use browser: "chromium"');
  await assertRejects(() => kit.attachPen({}, { require: ["eraser"] }), InputError, "cannot carry");
  await assertRejects(() => kit.attachPen({}, { browser: "firefox" }), InputError, "use openPage");
});

testWith(["browser", "ffmpeg"], "Chromium at a pixel ratio of 2", async (t) => {
  await using folder = await tempFolder();
  const args = ["--disable-gpu", "--disable-background-networking", "--disable-frame-rate-limit"];
  await using browser = await chromium.launch({ executablePath: "/usr/bin/chromium", args });
  const tab = await browser.newPage({ viewport: { width: 400, height: 300 }, deviceScaleFactor: 2 });
  const careful = await Deno.readTextFile(page("careful"));
  await tab.setContent(careful);
  const notices = [];
  await using pad = await kit.attachPen(tab, { pace: "fast", onNotice: (text) => notices.push(text) });

  await t.step("gives pictures at either scale, and a film, and warns of leave()", async () => {
    const filmed = await kit.attachPen(tab, { video: folder.path("run.mp4") });
    filmed.pen().down(20, 50, { pressure: 0.5 }).lineTo(60, 50).up();
    await filmed.screenshot(folder.path("shot.png"));
    await filmed.close();
    const probe = "-v error -show_entries stream=width,height -of csv=p=0".split(" ");
    assertEquals((await run("ffprobe", [...probe, folder.path("run.mp4")])).stdout.trim(), "400,300");
    kit.assertStrokeWidth(await readImage(folder.path("shot.png")), { x: 40, y: 50 }, 11);
    kit.assertStrokeWidth(await pad.grab({ scale: "device" }), { x: 80, y: 100 }, 22, { tolerance: 2 });
    pad.pen().hover(5, 5).leave();
    assertEquals(notices.map((text) => /cannot carry/.test(text)), [true]);
  });

  await t.step("keeps positions and pictures in CSS pixels under pinch zoom", async () => {
    const session = await tab.context().newCDPSession(tab);
    await session.send("Emulation.setPageScaleFactor", { pageScaleFactor: 2 });
    await tab.evaluate(() => {
      document.body.insertAdjacentHTML("beforeend", '<p style="position: absolute; left: 260px; top: 200px">&nbsp;');
      document.querySelector("p").scrollIntoView({ block: "nearest", inline: "nearest" });
    });
    const view = () => tab.evaluate("[visualViewport.scale, visualViewport.offsetLeft, visualViewport.offsetTop]");
    const before = await view();
    assert(before[0] === 2 && before[1] > 0, String(before));
    for (const y of [120, 160]) {
      pad.pen().down(120, y, { pressure: 0.5 }).lineTo(160, y).up();
      kit.assertStrokeWidth(await pad.grab(), { x: 125, y }, 11);
    }
    assertEquals(await view(), before);
    await session.send("Emulation.setPageScaleFactor", { pageScaleFactor: 1 });
  });

  await t.step("has a spy that sees into frames", async () => {
    await tab.setContent('<body style="margin: 0"><iframe style="margin: 50px; border: 5px solid; padding: 3px">');
    const seen = await pad.spy();
    pad.pen().down(100, 90).up().down(10, 10).up();
    await pad.flush();
    kit.assertSequence(seen, [{ label: "pen down", x: 100, y: 90 }, "pen up", { x: 10, y: 10 }, "pen up"]);
  });

  await t.step("taps controls by name, and types any text", () => worksTheForm(pad));
});

testWith(["firefox", "wacom"], "Firefox", async (t) => {
  await using subject = await pageSubject(page("careful"), { browser: "firefox", timeout: 90_000 });

  await t.step("gives a page tilt, the eraser, proximity and coalesced events", async () => {
    await using pad = await subject.open();
    const seen = await pad.spy();
    await pad.page.evaluate(() => {
      globalThis.counts = { batch: 0, outs: [] };
      addEventListener("pointerout", ({ pointerType }) => counts.outs.push(pointerType));
      addEventListener("pointermove", (event) => {
        counts.batch = Math.max(counts.batch, event.getCoalescedEvents().length);
      });
    });
    pad.pen().down(20, 50, { pressure: 0.5, tiltX: 30, tiltY: -70 }).lineTo(55, 50).up();
    kit.assertStrokeWidth(await pad.grab(), { x: 30, y: 50 }, 11);
    const down = seen.calls.find(({ phase }) => phase === "down");
    assertEquals([down.kind, down.x, down.y], ["pen", 20, 50]);
    assertAlmostEquals(down.tiltX, 30, 1);
    assertAlmostEquals(down.tiltY, -70, 1);
    pad.pen({ end: "eraser" }).down(20, 90).lineTo(30, 90).up().leave();
    await pad.flush();
    assertEquals(seen.calls.filter(({ phase }) => phase === "down").map(({ buttons }) => buttons), [1, 32]);
    assertEquals(await pad.page.evaluate("counts.outs.at(-1)"), "pen");
    for (let tries = 0; await pad.page.evaluate("counts.batch") < 2; tries++) {
      assert(tries < 20, "no moves were coalesced");
      pad.pen().down(20, 150).lineTo(220, 150).up();
      await pad.flush();
    }
    pad.pen().down(300, 300);
    await pad.flush();
  });

  await t.step("starts the next page clean, though the pen was left down", async () => {
    await using pad = await subject.open();
    pad.pen().down(20, 200, { pressure: 0.5 }).lineTo(60, 200).up();
    kit.assertMarkCount(await pad.grab(), 1);
    await worksTheForm(pad);
  });
});
