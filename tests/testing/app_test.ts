import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { InputError, readImage } from "nibhost";
import * as kit from "nibhost/testing";
import { startXorg } from "../../src/platform/xorg/mod.ts";
import { assertFailed, fixture, nibhost, overlap, tempFolder, testWith } from "../support/mod.ts";
import { FINGERPAINT, QTTABLET, withShortTimeout } from "./support.ts";
import { driveWithoutRoot } from "./without_root.ts";

const APPS = ["x11", "apps"];

/** The reference is of the canvas, so the menu bar is left out of both. */
async function assertQtSpiral(path) {
  const below = { x: 0, y: 24, width: 500, height: 456 };
  const [drawn, reference] = [await readImage(path), await readImage(fixture("spiral-qt.png"))];
  const shared = overlap(kit.crop(drawn, below), kit.crop(reference, below));
  assert(shared >= 0.9, `overlap ${shared}`);
}

testWith(APPS, "drive paints the spiral in Qt's Tablet Example", async () => {
  await using folder = await tempFolder();
  const shot = folder.path("shot.png");
  const { code, stderr } = await nibhost([
    "drive",
    fixture("spiral.dat"),
    "--fit=none",
    "--app",
    QTTABLET,
    "--screenshot",
    shot,
  ]);
  assertEquals([code, stderr], [0, ""]);
  await assertQtSpiral(shot);
});

testWith(APPS, "drive does so for a user who is not root", async () => {
  await using folder = await tempFolder();
  await assertQtSpiral(await driveWithoutRoot(folder, "--app", QTTABLET));
});

testWith(APPS, "two fingers paint two lines in Qt's fingerpaint", async () => {
  await using app = await kit.launchApp([FINGERPAINT], { size: { width: 400, height: 300 } });
  const background = await app.grab();
  assertEquals([background.width, background.height], [400, 300]);
  app.together(
    () => app.touch(1).down(50, 100).lineTo(150, 100).up(),
    () => app.touch(2).down(250, 200).lineTo(350, 200).up(),
  );
  const image = await app.grab();
  kit.assertInk(image, { x: 100, y: 100, radius: 3 }, { background });
  kit.assertInk(image, { x: 300, y: 200, radius: 3 }, { background });
  kit.assertNoInk(image, { x: 200, y: 150, radius: 20 }, { background });
});

testWith(APPS, "Xournal++, a GTK program, draws with pressure, and takes Ctrl+Z", async () => {
  const area = { x: 300, y: 150, width: 400, height: 380 };
  await using app = await kit.launchApp("xournalpp", { window: "Xournal++", area, pace: "fast", timeout: 120_000 });
  const background = await app.grab();
  app.pen().down(50, 20, { pressure: 0.25 }).lineTo(250, 20).up();
  app.pen().down(50, 40, { pressure: 1 }).lineTo(250, 40).up();
  const image = await app.grab();
  const [light, firm] = [10, 30].map((y) => kit.inkAmount(image, { x: 0, y, width: 400, height: 20 }, { background }));
  assert(light > 20 && firm > 2 * light, `${light} and ${firm}`);

  app.send(["down", "up"].map((phase) => ({ t: app.now, kind: "key", phase, key: "z", modifiers: ["ctrl"] })));
  kit.assertMarkCount(await app.grab(), 1, { background });
});

testWith(APPS, "a driver says what it carries, and tells once of what it drops", async () => {
  const notices = [];
  await using app = await kit.launchApp([QTTABLET], { pace: "fast", onNotice: (text) => notices.push(text) });
  assertEquals(app.axes, ["pressure"]);
  for (const y of [100, 150]) await app.play(kit.line({ x: 50, y }, { x: 90, y }, { tiltX: 20, tiltY: 0 }));
  assertEquals(notices, ["The X11 driver cannot carry tiltX; of the pen's axes it has pressure"]);
  await app.close();
  await assertRejects(() => app.grab(), InputError, "closed");
});

testWith("x11", "a program that is missing, exits or shows no window is an error with its output", async () => {
  const drive = (app, ...more) => nibhost(["drive", fixture("spiral.dat"), "--app", app, ...more]);
  assertFailed(await drive("no-such-program --new"), 2, '"no-such-program"', "not on PATH");
  assertFailed(await drive("sh -c 'echo no canvas >&2; exit 3'"), 1, "sh exited with code 3 before", "| no canvas");
  assertFailed(await drive("sh -c 'echo loading; sleep 600'", "--timeout=1"), 1, "no window in 1 s", "| loading");
});

testWith(APPS, "a program that crashes or hangs while it is driven is an error", async () => {
  for (const [signal, words] of [["SIGSEGV", "was ended by SIGSEGV"], ["SIGSTOP", "has not answered for"]]) {
    await withShortTimeout(async (timeout) => {
      await using app = await kit.launchApp(["sh", "-c", `echo $$; exec ${QTTABLET}`], { timeout });
      const pid = parseInt(app.output);
      Deno.kill(pid, signal);
      app.pen().down(50, 50).lineTo(90, 50).up();
      assertStringIncludes((await assertRejects(() => app.grab(), kit.ProgramError, words)).output, `${pid}`);
    });
  }
});

testWith(APPS, "the server lists, moves, resizes and closes a window", async () => {
  await using server = await startXorg({ width: 641, height: 555 });
  const child = await server.spawn(QTTABLET, []);
  const window = await server.waitForWindow(({ title }) => title === "Tablet Example");
  await server.move(window, 30, 40);
  await server.resize(window, 300, 200);
  assertEquals(await server.ping(window), "answered");
  assertEquals(await server.windows(), [{ ...window, x: 30, y: 40, width: 300, height: 200 }]);
  assertEquals((await server.screenshot()).data.length, 641 * 555 * 4);
  await server.closeWindow(window);
  assertEquals((await child.ended).code, 0);
});

Deno.test("drive refuses a wrong call before it starts anything", async () => {
  const drive = (...args) => nibhost(["drive", fixture("spiral.dat"), ...args]);
  assertFailed(await drive(), 2, "--app or --url is missing");
  assertFailed(await drive("--app", "a", "--url", "b"), 2, "only one");
  assertFailed(await drive("--app", "a", "--area", "wide"), 2, "X,Y,WxH");
  assertFailed(await drive("--app", "a", "--screenshot", "no/such/folder.png"), 2, "create it first");
  assertFailed(await drive("--url", "no-such-page.html"), 2, "no-such-page.html");
});
