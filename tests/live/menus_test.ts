import { assert, assertAlmostEquals, assertEquals, assertNotEquals, assertRejects, assertThrows } from "@std/assert";
import { defineBrush, readImage } from "nibhost";
import { cursorFor } from "../../src/live/chrome/cursors.ts";
import { largestDifference, tempFolder, testWith } from "../support/mod.ts";
import { desktop, eventually, offscreen, press, RED, stroke, WHITE } from "./helpers.ts";

const TITLES = { File: 30, Edit: 78, View: 126, Brush: 177, Tablet: 236, Help: 291 };
const CARD = [45, 47, 54, 255];
const PAINTER = { bare: false, width: 900, height: 700 };

testWith(["x11", "fonts"], "a real pen works each menu", async () => {
  await using place = await desktop();
  // The canvas lies at (24, 56).
  const app = await place.start(["live", "--size", "600x560"]);
  const choose = async (title, row) => {
    await app.tap(TITLES[title], 15);
    await app.tap(TITLES[title] + 30, 53 + 26 * row);
  };
  await app.send(stroke([100, 580], [500, 580], { pressure: 0.1 }));
  await app.shows(300, 580, RED);
  await choose("Edit", 0);
  await app.shows(300, 580, WHITE);
  await choose("Edit", 1);
  await app.shows(300, 580, RED);

  await app.shows(300, 584, WHITE);
  await choose("Tablet", 3); // Fixed width.
  await choose("Brush", 2); // Repaint.
  await app.shows(300, 584, RED);

  await choose("View", 1); // Zoom out.
  await app.shows(30, 300, [23, 24, 28, 255]);
  await app.send(press("0"));
  await app.shows(30, 300, WHITE);

  await choose("Help", 1);
  await app.shows(255, 333, CARD);
  await app.send(press("Escape"));
  await app.shows(255, 333, WHITE);

  await choose("File", 3); // Save as.
  await app.type("My sketch");
  await app.send(press("Enter"));
  await app.says(/Saved .*My sketch\.png/);
  await choose("File", 0);
  await app.shows(300, 580, WHITE);
  await choose("File", 1);
  await app.type("My sketch.png");
  await app.send(press("Enter"));
  await app.shows(300, 580, RED);

  // Unsaved work is asked about, and Enter saves it to the file that was opened.
  await app.send(stroke([100, 100], [500, 100]));
  await place.server.closeWindow(app.window);
  await app.shows(255, 333, CARD);
  await app.send(press("Escape"));
  await app.shows(255, 333, WHITE);
  await choose("File", 5);
  await place.server.send(press("Enter"));
  await app.ends(0);
  const saved = await readImage(place.folder.path("My sketch.png"));
  assertEquals([saved.pixel(276, 44), saved.pixel(276, 524)], [RED, RED]);
});

testWith("fonts", "the colour picker stays open while one draws, and no touch of a panel paints", async () => {
  await using app = await offscreen(PAINTER, { width: 2000, height: 2000 });
  app.window.view.pinch({ x: 0, y: 0 }, 4);
  const picker = await app.part("colour picker");
  app.tap(picker, 14 + 244 * 2 / 3, 155);
  app.send(stroke([200, 300], [300, 300]));
  assertEquals((await app.window.grab()).pixel(250, 300), [0, 0, 255, 255]);
  // Through grey and back, the hue is kept.
  app.send(stroke([picker.x + 100, picker.y + 60], [0, 0]));
  await app.window.nextFrame();
  app.send(stroke([picker.x + 100, picker.y + 60], [1000, 0]));
  assertAlmostEquals(app.host.color.b - app.host.color.r - app.host.color.g, 1, 1e-6);
  assertEquals([app.host.strokeCount, picker.visible], [1, true]);
});

testWith("fonts", "a brush is found in the list, and its params get controls", async () => {
  const params = {
    size: { default: 5, min: 0, max: 10, integer: true },
    wet: false,
    tip: { default: "a", choices: ["a", "b"] },
  };
  const many = Object.fromEntries(
    Array.from({ length: 60 }, (_, index) => [`p${index}`, { default: 0, min: 0, max: 1 }]),
  );
  const brush = defineBrush({ name: "zebra", params: { ...params, ...many }, begin: () => ({ move() {} }) });
  await using app = await offscreen(PAINTER, { plugins: [brush] });
  await app.part("brush list");
  app.send([..."/zeb", "Enter"].flatMap((key) => press(key)));
  await eventually(() => app.window.document.brush.key === "zebra");
  const sliders = await app.part("sliders");
  for (const [x, row, expected] of [[14 + 244 * 0.8, 0, 1], [100, 1, 2], [100, 2, 3]]) {
    app.tap(sliders, x, 48 + 30 * row);
    await eventually(() => Object.keys(app.window.document.brush.params).length === expected);
  }
  app.send({ t: 0, kind: "wheel", phase: "move", x: sliders.x + 50, y: sliders.y + 60, dx: 0, dy: 1e4 });
  app.tap(sliders, 14 + 122, sliders.height - 22);
  await eventually(() => assertEquals(app.window.document.brush.params, { size: 8, wet: true, tip: "b", p59: 0.5 }));
});

testWith("fonts", "a script's action gets a menu and a shortcut, and what it throws is shown", async () => {
  await using app = await offscreen(PAINTER);
  const { actions } = app.window;
  let runs = 0;
  const remove = actions.add({ id: "mine", label: "Mine", menu: "Extra", shortcut: "Ctrl+Shift+K", run: () => runs++ });
  app.send(press("K", "meta", "shift"));
  app.send(press("k", "ctrl"));
  await actions.run("mine");
  app.send(["F10", "ArrowLeft", "ArrowLeft", "ArrowDown", "Enter"].flatMap((key) => press(key)));
  await app.window.inputs.catchUp();
  assertEquals(runs, 3);
  remove();
  await assertRejects(() => actions.run("edit.udno"), Error, "edit.undo");
  assertThrows(() => actions.add({ id: "a", label: "A", shortcut: "ctrl-a", run() {} }), Error, "not a shortcut");

  actions.add({ id: "edit.undo", label: "Undo", shortcut: "Ctrl+Z", run: () => JSON.parse("{") });
  app.send(press("z", "ctrl"));
  await app.part("error");
  assert(/Action "edit.undo" failed at .*menus_test.ts:\d+/.test(app.said[0]), app.said[0]);
});

testWith("fonts", "saving asks before it replaces a file, and a discarded drawing closes", async () => {
  await using folder = await tempFolder({ "old.png": "precious" });
  await using app = await offscreen(PAINTER);
  app.host.pen().down(10, 10).lineTo(50, 50).up();
  const saving = app.window.actions.run("file.save-as");
  await app.part("dialog");
  app.send([...folder.path("old.png"), "Enter"].flatMap((key) => press(key)));
  await eventually(async () => (await app.part("dialog")).height < 200);
  app.send(press("Escape"));
  await eventually(async () => (await app.part("dialog")).height > 200);
  app.send(press("Escape"));
  await saving;
  assertEquals(await Deno.readTextFile(folder.path("old.png")), "precious");

  app.send(press("q", "ctrl"));
  const dialog = await app.part("dialog");
  app.tap(dialog, dialog.width - 160, dialog.height - 36);
  await app.window.closed;
});

testWith("fonts", "the read-out follows the pen's axes", async () => {
  await using app = await offscreen(PAINTER);
  await app.window.actions.run("tablet.axes");
  const { x, y } = await app.part("read-out");
  const barAt = async (tiltX) => {
    app.send({ t: 0, kind: "pen", phase: "move", x: 300, y: 100, tiltX });
    return (await app.window.grab()).pixel(x + 145, y + 81);
  };
  assertEquals(await barAt(60), [77, 141, 246, 255]);
  assertNotEquals(await barAt(-60), [77, 141, 246, 255]);
});

Deno.test("each tool has a cursor of its own, and an art pen's turns", () => {
  const pens = [undefined, {}, { end: "eraser" }, { tool: "airbrush" }, { end: "cursor" }];
  const cursors = [...pens, { tool: "art-pen" }, { tool: "art-pen", rotation: 45 }].map((pen) => cursorFor(pen, 1));
  cursors.forEach((one, index) =>
    cursors.slice(index + 1).forEach((other) => assert(largestDifference(one, other) > 100))
  );
  assertEquals(cursorFor({}, 2).width, 64);
});
