import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { toFileUrl } from "@std/path";
import { InputError, readImage } from "nibhost";
import * as kit from "nibhost/testing";
import { launchChromium } from "../../src/platform/chromium/launch.ts";
import { openIn } from "../../src/testing/drivers/page.ts";
import { tempFolder, testWith } from "../support/mod.ts";
import { page } from "./support.ts";
import { driveWithoutRoot } from "./without_root.ts";

testWith("browser", "a page in Chromium", async (t) => {
  const notices = [];
  await using pad = await kit.openPage(page("log"), {
    element: "#pad",
    pace: "fast",
    onNotice: (text) => notices.push(text),
  });
  const takeLog = () => pad.flush().then(() => pad.page.evaluate("log.splice(0)"));

  await t.step("gets every one of 1,000 reports, in order, with their axes", async () => {
    const reports = Array.from({ length: 1000 }, (_, i) => ({
      t: i * 5,
      kind: "pen",
      phase: i === 0 ? "down" : i === 999 ? "up" : "move",
      x: 20.125 + i / 2,
      y: 250 + 200 * Math.sin(i / 40),
      pressure: i === 999 ? 0 : (i + 1) / 1000,
      tiltX: i % 120 - 60,
      tiltY: 45 - i % 90,
      rotation: i % 360,
      tangential: Math.cos(i),
    }));
    await pad.play(reports);
    const log = await takeLog();
    assertEquals(log.length, 1000);
    reports.forEach((sent, i) => {
      const { type, isTrusted, pointerType, tiltX, tiltY, twist } = log[i];
      assertEquals([type, isTrusted, pointerType], [`pointer${sent.phase}`, true, "pen"]);
      assertEquals([tiltX, tiltY, twist], [sent.tiltX, sent.tiltY, sent.rotation]);
      assertAlmostEquals(log[i].clientX, 100 + sent.x, 1e-3);
      assertAlmostEquals(log[i].clientY, 50 + sent.y, 1e-3);
      assertAlmostEquals(log[i].pressure, sent.pressure, 1e-6);
      assertAlmostEquals(log[i].tangentialPressure, sent.tangential, 1e-6);
    });
    assertEquals(notices, []);
  });

  await t.step("gets barrel buttons, modifiers, a wheel and keys", async () => {
    pad.pen({ modifiers: ["shift"] }).hover(50, 50).press().release();
    pad.send({ t: pad.now, kind: "wheel", phase: "move", x: 50, y: 50, dx: 0, dy: -30 });
    pad.send(["down", "up"].map((phase) => ({ t: pad.now, kind: "key", phase, key: "z", modifiers: ["ctrl"] })));
    kit.assertSequence(await takeLog(), [
      "pointermove",
      { type: "pointerdown", button: 2, buttons: 2, shiftKey: true },
      "pointerup",
      { deltaY: -30 },
      { key: "Control" },
      { key: "z", ctrlKey: true },
    ]);
  });

  await t.step("gets fingers, which its spy sees", async () => {
    const seen = await pad.spy();
    pad.together(
      () => pad.touch(7).down(100, 100).lineTo(130, 100).up(),
      () => pad.touch(3).down(300, 100).wait(200).cancel(),
    );
    await pad.flush();
    kit.assertSequence(seen, [
      { label: "touch down", x: 100 },
      { x: 300 },
      "touch move+",
      { phase: "up", x: 130 },
      "cancel",
    ]);
  });

  await t.step("is not sent an eraser, and that is said once", async () => {
    for (const x of [10, 20]) await pad.play(kit.tap({ x, y: 10 }, { end: "eraser" }));
    assertEquals(notices.length, 1);
    assert(notices[0].includes("the eraser end"));
  });
});

testWith("browser", "in a browser of the test's own", async (t) => {
  await using chromium = await launchChromium();
  const careful = toFileUrl(page("careful"));

  await t.step("a pen is attached to a page, and leaves it open", async () => {
    const own = await chromium.newTab();
    await own.goto(careful.href);
    {
      await using pad = await kit.attachPen(own);
      pad.pen().down(20, 50, { pressure: 0.5 }).lineTo(80, 50).up();
      kit.assertStrokeWidth(await pad.grab(), { x: 50, y: 50 }, 11);
    }
    assertEquals(await own.evaluate("1 + 1"), 2);
  });

  await t.step("a page finds nothing of what the last one stored", async () => {
    for (let visit = 0; visit < 2; visit++) {
      await using pad = await openIn(chromium, careful, {});
      assertEquals(await pad.page.evaluate("[localStorage.length, localStorage.drawing = 'saved'][0]"), 0);
    }
  });

  await t.step("a hold lasts in real time", async () => {
    await using pad = await openIn(chromium, careful, {});
    await pad.page.evaluate("times = [], onpointerdown = onpointerup = () => void times.push(performance.now()), 0");
    pad.pen().down(20, 50).wait(400).up();
    await pad.flush();
    const [down, up] = await pad.page.evaluate("times");
    assert(up - down >= 380, `${up - down} ms`);
  });

  await t.step("a missing page or element, and a page that closes, are errors with the page's log", async () => {
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      () => new Response("no", { status: 404 }),
    );
    await assertRejects(
      () => openIn(chromium, new URL(`http://127.0.0.1:${server.addr.port}/`), {}),
      kit.ProgramError,
      "404",
    );
    await using pad = await openIn(chromium, toFileUrl(page("naive")), {});
    await assertRejects(() => kit.attachPen(pad.page, { element: "svg", timeout: 300 }), kit.ProgramError, 'no "svg"');
    await pad.page.close();
    await assertRejects(() => pad.grab(), kit.ProgramError, "ready");
  });
});

Deno.test("a browser that is not there, or does not start, is an error with the remedy", async () => {
  await assertRejects(() => kit.openPage(page("log"), { chromium: "false" }), Error, "Cannot start");
  await assertRejects(() => kit.openPage(page("log"), { chromium: "no-such-browser" }), InputError, "NIBHOST_CHROMIUM");
});

testWith("browser", "a spy hears a page after a reload; an address keeps its query; a size is checked", async () => {
  await assertRejects(() => kit.openPage(page("log"), { size: [300, 200] }), InputError, "{ width, height }");
  const notices = [];
  const options = { element: "#pad", size: { width: 300, height: 200 }, onNotice: (text) => notices.push(text) };
  await using pad = await kit.openPage(`${page("log")}?tool=pen`, options);
  assertEquals([await pad.page.evaluate("location.search"), notices.length], ["?tool=pen", 1]);
  const events = await pad.spy();
  await pad.page.reload();
  pad.pen().down(10, 10).up();
  await pad.flush();
  kit.assertSequence(events, ["pen move*", "pen down", "pen up"]);
});

testWith("browser", "drive paints the spiral in a page, for a user who is not root", async () => {
  await using folder = await tempFolder({ "page.html": await Deno.readFile(page("careful")) });
  const shot = await readImage(await driveWithoutRoot(folder, "--url", "page.html", "--size=500x480"));
  for (const x of [88, 145, 201, 327, 384, 440]) kit.assertInk(shot, { x, y: 240 });
  for (const x of [40, 116, 173, 240, 355, 412, 480]) kit.assertNoInk(shot, { x, y: 240 });
});

testWith("browser", "a page whose modules cannot load from a file gets a warning that says to serve it", async () => {
  await using folder = await tempFolder({ "index.html": '<script type="module" src="app.js"></script>', "app.js": "" });
  const notices = [];
  await using _ = await kit.openPage(folder.path("index.html"), { onNotice: (text) => notices.push(text) });
  assertEquals(notices.map((text) => text.includes("serve its folder")), [true]);
});
