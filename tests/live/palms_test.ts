import { assert, assertEquals, assertNotEquals } from "@std/assert";
import { readTrace } from "nibhost";
import { testWith } from "../support/mod.ts";
import { FINGER, painter, pen, tap } from "./controls.ts";
import { desktop, RED, stroke, twoFingers, WHITE } from "./helpers.ts";

const PAIR = [[200, 400], [300, 400]];
const twoFingerTap = twoFingers(PAIR, PAIR, 1);
const pinch = twoFingers(PAIR, [[100, 400], [400, 420]]);
const line = stroke([100, 100], [500, 100]);
/** Places in the colour picker, the brush list, the menu bar and the canvas. */
const PLACES = [[800, 187], [800, 400], [30, 15], [300, 500]];

const stateOf = ({ host, window: { view, router } }) => ({
  color: host.color,
  brush: host.brush.key,
  corner: view.toWindow({ x: 0, y: 0 }),
  zoom: view.zoom,
  focus: router.focus.name,
  canUndo: host.canUndo,
  canRedo: host.canRedo,
});

const MOMENTS = {
  "is down": [line.slice(0, -1)],
  "hovers": [pen("enter"), pen("move"), 800],
  "has just left": [pen("leave")],
  "has just lifted": [line],
};

for (const [moment, steps] of Object.entries(MOMENTS)) {
  testWith("fonts", `no touch does anything while a pen ${moment}`, async () => {
    await using app = await painter();
    await app.act(line, 1000, ...steps);
    await app.host.flush();
    const before = [stateOf(app), app.host.strokeCount];
    await app.act(...PLACES.map(([x, y]) => tap(x, y, FINGER)), twoFingerTap, pinch);
    await app.host.flush();
    assertEquals([stateOf(app), app.host.strokeCount], before);
  });
}

testWith("fonts", "a palm does not answer a dialog", async () => {
  await using app = await painter();
  await app.act(line);
  app.window.actions.trigger("file.new");
  const { x, y, width, height } = await app.part("dialog");
  const discard = tap(x + width - 160, y + height - 36, FINGER);
  await app.act(pen("move"), discard);
  assert(await app.isShowing("dialog"));
  await app.act(pen("leave"), 1000, discard);
  assertEquals([await app.isShowing("dialog"), await app.hasInk()], [false, false]);
});

testWith("fonts", "a palm stays ignored after the pen has gone, while a new finger works", async () => {
  await using app = await painter();
  const [down, ...rest] = stroke([100, 300], [500, 300], FINGER);
  await app.act(pen("enter"), down, pen("leave"), 3000, rest);
  assertEquals(await app.hasInk(), false);
  await app.act(down, rest);
  assert(await app.hasInk());
});

testWith("fonts", "what a palm did just before the pen came is taken back", async () => {
  await using app = await painter({}, { brush: "pencil" });
  const sliders = await app.part("sliders");
  const look = async () => [stateOf(app), app.host.brush.params, await app.hasInk()];
  const drag = (x, y) => stroke([x, y], [x + 30, y], FINGER);
  const before = await look();
  for (const touch of [drag(300, 300), drag(700, 100), drag(sliders.x + 150, sliders.y + 48), pinch]) {
    await app.act(touch.filter(({ phase }) => phase !== "up"));
    assertNotEquals(await look(), before);
    await app.act(pen("enter"), touch.filter(({ phase }) => phase === "up"), pen("leave"), 1000);
    assertEquals(await look(), before);
  }
  assert(app.window.view.fitted);
});

testWith("fonts", "a pen that never reports leaving or lifting does not lock fingers out", async () => {
  for (const [inputs, silence] of [[line, 400], [pen("move"), 2100], [line.slice(0, -1), 5100]]) {
    await using app = await painter();
    await app.act(pen("enter"), inputs, silence, tap(800, 187, FINGER));
    assertNotEquals(app.host.color, { r: 1, g: 0, b: 0, a: 1 });
  }
});

testWith("fonts", "a raw host still gets and records the palms on its canvas, and nothing else does", async () => {
  await using app = await painter({ recording: true }, { raw: true });
  await app.act(line, 1000);
  const before = stateOf(app);
  await app.act(pen("move"), tap(800, 187, FINGER), twoFingerTap, pinch, stroke([100, 300], [500, 300], FINGER));
  assertEquals(stateOf(app), before);
  const { x, y } = app.window.view.toCanvas({ x: 300, y: 300 });
  assertEquals((await app.host.grab()).pixel(x, y), RED);
  assertEquals(app.window.document.trace.inputs.filter(({ kind }) => kind === "touch").length, 12);
});

testWith(["x11", "fonts"], "a real pen and real fingers are used together", async () => {
  await using place = await desktop();
  const app = await place.start(["live", "--size", "600x560"]);
  await app.send(line);
  const second = stroke([100, 200], [500, 200]);
  await app.send(second.slice(0, 5));
  await app.send(tap(820, 187, FINGER));
  await app.send(second.slice(5));
  await app.send([pen("move", 500, 210), ...twoFingerTap.map((input) => ({ ...input, t: input.t + 1 }))]);
  await app.send(stroke([100, 300], [500, 300]), pen("leave"));
  for (const y of [300, 200, 100]) await app.shows(300, y, RED);
  // The window's time is the server's, so the moment after the pen's leaving has to pass.
  await new Promise((resolve) => setTimeout(resolve, 400));
  await app.send(twoFingerTap);
  await app.shows(300, 300, WHITE);
});

testWith("x11", "record keeps a palm", async () => {
  await using place = await desktop();
  const app = await place.start(["record", "-o", "pen.jsonl"]);
  await app.send(line.slice(0, 5));
  await app.send(tap(300, 300, FINGER));
  await app.send(line.slice(5));
  assertEquals(await app.stop(), 0, app.child.output);
  const { inputs } = await readTrace(place.folder.path("pen.jsonl"));
  assert(inputs.some(({ kind, phase }) => kind === "touch" && phase === "down"));
});
