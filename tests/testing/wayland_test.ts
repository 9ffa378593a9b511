import { assert, assertAlmostEquals, assertEquals, assertObjectMatch, assertRejects } from "@std/assert";
import { dirname, fromFileUrl } from "@std/path";
import { createHost, InputError, readImage, readTrace } from "nibhost";
import * as kit from "nibhost/testing";
import { PROTOCOL } from "../../src/platform/wayland/protocol.ts";
import { readProtocols } from "../../tools/build_wayland.ts";
import { userProject } from "../package/support.ts";
import { CONFIG, fixture, MAIN, overlap, tempFolder, testWith } from "../support/mod.ts";
import { eventually, exists, processesNaming, QTTABLET } from "./support.ts";
import { driveWithoutRoot } from "./without_root.ts";

const QT = ["wayland", "apps"];
const GTK = ["wayland", "gtk"];
const BELOW_MENU = { x: 0, y: 24, width: 500, height: 456 };
const RUNS = Deno.env.get("NIBHOST_LONG") ? 20 : 2;

function launch(command, options) {
  return kit.launchApp(command, { display: "wayland", pace: "fast", accessibility: false, ...options });
}

function program(name) {
  return fromFileUrl(new URL(`programs/wayland_${name}`, import.meta.url));
}

function assertOverlap(first, second, min) {
  const shared = overlap(kit.crop(first, BELOW_MENU), kit.crop(second, BELOW_MENU));
  assert(shared >= min, `overlap ${shared}`);
}

async function choose(app, ...names) {
  for (const name of names) await app.getByRole("menuitem", { name }).tap();
}

testWith("wayland", "the protocol tables are those of the installed XML", () => {
  assertEquals(PROTOCOL, readProtocols(), "run: deno task build:wayland");
});

Deno.test("a pixel ratio is a whole number, and goes only with Wayland", async () => {
  await assertRejects(() => launch("true", { pixelRatio: 1.5 }), InputError, "1, 2, 3 or 4, not 1.5");
  await assertRejects(() => kit.launchApp("true", { pixelRatio: 2 }), InputError, 'only with the display "wayland"');
});

for (const [tool, axes] of [["art-pen", { rotation: [0, 170] }], ["airbrush", { tangential: [-0.8, 0.2] }]]) {
  testWith(QT, `on Wayland, the ${tool} paints in Qt as it does in a host, and the eraser erases`, async () => {
    await using app = await launch(QTTABLET);
    await using host = await createHost({ width: app.width, height: app.height });
    const trace = kit.arc({ x: 250, y: 260 }, 150, { to: 300, tool, pressure: [0.4, 1], speed: 1, ...axes });
    for (const surface of [app, host]) await surface.play(trace);
    const painted = await app.grab();
    assertOverlap(painted, await host.grab(), 0.85);

    kit.assertInk(painted, { x: 100, y: 260, radius: 2 });
    app.pen({ end: "eraser" }).down(40, 260, { pressure: 1 }).lineTo(160, 260).up();
    kit.assertNoInk(await app.grab(), { x: 100, y: 260, radius: 2 });
  });
}

testWith([...QT, "accessibility"], "on Wayland, tilt widens Qt's line once that is chosen in a menu", async () => {
  await using app = await launch(QTTABLET, { accessibility: true });
  const widths = async (top) => {
    const lines = [[top, 0], [top + 50, 55]];
    for (const [y, tiltX] of lines) app.pen().down(50, y, { pressure: 0.3, tiltX, tiltY: 0 }).lineTo(150, y).up();
    const image = await app.grab();
    return lines.map(([y]) => kit.strokeWidthAt(image, { x: 100, y }));
  };
  assertAlmostEquals(...await widths(200), 0.1);
  await choose(app, "Tablet", "Line Width");
  assertEquals((await app.windows()).map(({ title }) => title), ["Tablet Example"], "a menu is a popup");
  await choose(app, "Tilt");
  const [upright, tilted] = await widths(300);
  assert(tilted > 1.5 * upright, `${upright} and ${tilted}`);
});

testWith([...GTK, "accessibility"], "on Wayland, an item of a GTK submenu is found by its name", async () => {
  await using app = await launch(["/usr/bin/python3", program("menus.py")], { accessibility: true });
  await choose(app, "Pen", "Size", "Medium");
  assertEquals(await eventually("an item is chosen", () => /chose (\w+)/.exec(app.output)?.[1]), "Medium");
});

testWith(GTK, "on Wayland, GTK gets every input, at a pixel ratio of 2", async (t) => {
  await using folder = await tempFolder();
  await using app = await launch(["/usr/bin/python3", program("events.py"), folder.path("log")], { pixelRatio: 2 });
  let seen = 0;
  /** The events of some types since the last call. */
  const received = async (...types) => {
    await app.flush();
    const lines = (await Deno.readTextFile(folder.path("log"))).split("\n").slice(seen, -1);
    seen += lines.length;
    return lines.map((line) => JSON.parse(line)).filter(({ type }) => types.includes(type));
  };
  const click = (input) => app.send(["down", "up"].map((phase) => ({ t: app.now, phase, ...input })));

  await t.step("each tool, with its axes and ids", async () => {
    const axes = { pressure: 0.8, tiltX: 45, tiltY: -18, rotation: 90, tangential: 0.5, z: 0.25 };
    const common = { type: "button-press", window: 400, at: [50.5, 60.25], button: [1] };
    const measured = { pressure: 0.8, xtilt: 0.5, ytilt: -0.2, distance: 0.25 };
    for (
      const [pen, expected] of [
        [{ id: 5 }, { tool: "pen", id: 0x802 }],
        [{ id: 5, end: "eraser" }, { tool: "eraser", id: 0x80a }],
        [{ id: 6, tool: "art-pen" }, { tool: "pen", id: 0x100804, rotation: 0.25 }],
        [{ id: 7, tool: "airbrush" }, { tool: "airbrush", id: 0x902, slider: 0.75 }],
      ]
    ) {
      app.pen(pen).down(50.5, 60.25, axes).up();
      assertEquals(await received("button-press"), [{ ...common, ...measured, ...expected, serial: pen.id }]);
    }
  });

  await t.step("barrel buttons and proximity", async () => {
    app.pen().hover(90, 90).press(2).release(2).press(1).release(1).leave();
    const events = await received("button-press", "proximity-in", "proximity-out");
    const [near, first, second, away] = events.slice(-4);
    assertEquals([near.type, away.type], ["proximity-in", "proximity-out"]);
    // Which of the two is the right button is the toolkit's choice.
    assertEquals([...first.button, ...second.button].sort(), [2, 3]);
  });

  await t.step("a pad's button", async () => {
    click({ kind: "pad", button: 3 });
    assertEquals((await received("pad-button-press", "pad-button-release")).map(({ button }) => button), [[3], [3]]);
  });

  await t.step("the mouse and its wheel", async () => {
    click({ kind: "mouse", button: 2, x: 20, y: 30 });
    app.send({ t: app.now, kind: "wheel", phase: "move", x: 20, y: 30, dx: 0, dy: 120 });
    assertEquals(await received("button-press", "scroll"), [
      { type: "button-press", window: 400, at: [20, 30], button: [3] },
      { type: "scroll", window: 400, at: [20, 30], scroll: [0, 1] },
    ]);
  });

  await t.step("two fingers", async () => {
    app.together(
      () => app.touch(1).down(70, 80).lineTo(80, 80).up(),
      () => app.touch(2).down(20, 9).lineTo(30, 9).up(),
    );
    const events = await received("touch-begin", "touch-end");
    assertEquals(events.map(({ at }) => at), [[70, 80], [20, 9], [80, 80], [30, 9]]);
  });

  await t.step("keys", async () => {
    await app.press("Control+z");
    await app.type("A");
    const keys = (await received("key-press")).map(({ key, ctrl }) => (ctrl ? "ctrl " : "") + key);
    assertEquals(keys, ["Control_L", "ctrl z", "Shift_L", "A"]);
  });

  await t.step("a subsurface takes the pen, and shows at both scales", async () => {
    app.pen().down(210, 115).up();
    assertObjectMatch((await received("button-press"))[0], { window: 60, at: [10, 15] });
    for (const [scale, ratio] of [["css", 1], ["device", 2]]) {
      const image = await app.grab({ scale });
      assertEquals([image.width, image.height], [400 * ratio, 300 * ratio]);
      const greenAt = (x, y) => image.data[(y * image.width + x) * 4 + 1];
      const [left, top, right, bottom] = [200, 100, 260, 140].map((side) => side * ratio);
      assertEquals([greenAt(left, top), greenAt(right - 1, bottom - 1)], [0, 0]);
      assertEquals([greenAt(left - 1, top), greenAt(right, bottom - 1), greenAt(left, bottom)], [255, 255, 255]);
    }
  });
});

/** One run, after which nothing of it may be left. */
async function drawInQt() {
  await using app = await launch(["sh", "-c", `echo $WAYLAND_DISPLAY; exec ${QTTABLET} $WAYLAND_DISPLAY`]);
  await app.play(kit.spiral({ x: 250, y: 250 }, 200, { pressure: [0.1, 1], speed: 8 }));
  const image = await app.grab();
  const [socket] = app.output.split("\n");
  assertEquals([processesNaming(socket).length, await exists(socket)], [2, true], "the program and the relay");
  await app.close();
  assertEquals([processesNaming(dirname(socket)), await exists(dirname(socket))], [[], false]);
  return image;
}

testWith(QT, "on Wayland, runs in a row and two at once give the same picture and leave nothing", async () => {
  const first = await drawInQt();
  kit.assertInk(first, { x: 450, y: 250 });
  for (let run = 1; run < RUNS; run++) kit.assertAlike(await drawInQt(), first, { tolerance: 0 });
  for (const image of await Promise.all([drawInQt(), drawInQt()])) kit.assertAlike(image, first, { tolerance: 0 });
});

testWith(QT, "on Wayland, nothing is left after SIGKILL", async () => {
  await using files = await tempFolder({
    "script.ts": `import { launchApp } from "nibhost/testing";
      await launchApp(["${QTTABLET}", Deno.args[0]], { display: "wayland" });
      Deno.kill(Deno.pid, "SIGKILL");`,
  });
  await using temporary = await tempFolder();
  const { signal } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--config", CONFIG, files.path("script.ts"), temporary.root],
    env: { TMPDIR: temporary.root },
  }).spawn().status;
  assertEquals(signal, "SIGKILL");
  await eventually("its processes have gone", () => !processesNaming(temporary.root).length);
  assertEquals(temporary.names(), []);
});

testWith(QT, "on Wayland, drive paints the spiral for a user who is not root", async () => {
  await using folder = await tempFolder();
  const shot = await driveWithoutRoot(folder, "--app", QTTABLET, "--display", "wayland");
  assertOverlap(await readImage(shot), await readImage(fixture("spiral-qt.png")), 0.9);
});

testWith(["wayland", "x11"], "under XWayland, the window gets pressure, tilt, rotation and the eraser", async () => {
  await using folder = await tempFolder();
  const live = [
    "live",
    "--window=x11",
    "--present=direct",
    "--bare",
    "--size=200x200",
    "--record",
    folder.path("pen.jsonl"),
  ];
  const deno = [Deno.execPath(), "run", "-A", "--config", CONFIG, MAIN];
  await using app = await launch(["sh", program("xwayland.sh"), ...deno, ...live], {
    area: { x: 0, y: 0, width: 200, height: 200 },
    // Deno finds its packages by the registry that ~/.npmrc names.
    env: { HOME: Deno.env.get("HOME") ?? folder.root },
  });
  await eventually("the window is ready", () => /is ready|ended/.test(app.output));
  const axes = { pressure: 0.8, tiltX: 45, tiltY: -18, rotation: 40, tangential: -0.5 };
  for (const [index, pen] of [{}, { tool: "art-pen" }, { tool: "airbrush" }, { end: "eraser" }].entries()) {
    app.pen({ ...pen, speed: 2 }).down(20, 20 + 50 * index, axes).lineTo(80, 20 + 50 * index).up();
  }
  await eventually("the stroke shows", async () => kit.inkAmount(await app.grab(), { x: 50, y: 120, radius: 3 }));
  Deno.kill(Number(/started (\d+)/.exec(app.output)[1]), "SIGTERM");
  await eventually("the window has closed", () => app.output.includes("ended"));

  const ups = (await readTrace(folder.path("pen.jsonl"))).inputs.filter(({ phase }) => phase === "up");
  assertEquals(ups.map(({ tool, end }) => end === "tip" ? tool : end), ["stylus", "art-pen", "airbrush", "eraser"]);
  for (const up of ups) assertObjectMatch(up, { x: 80, pressure: 0.8, tiltX: 45, tiltY: -18 });
  assertAlmostEquals(ups[1].rotation, 40, 0.5);
});

testWith(QT, "the Wayland display works under Node, from the npm package", async () => {
  await using project = await userProject({
    "draw.js": `import { countMarks, launchApp } from "nibhost/testing";
      const app = await launchApp(["${QTTABLET}"], { display: "wayland", area: ${JSON.stringify(BELOW_MENU)} });
      for (const y of [100, 200]) app.pen().down(50, y).lineTo(90, y).up();
      process.stdout.write(String(countMarks(await app.grab())));
      await app.close();`,
  });
  assertEquals(await project.node("draw.js"), "2");
});
