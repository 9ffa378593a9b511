import { assert, assertEquals } from "@std/assert";
import { createHost, defineBrush, defineMapping } from "nibhost";
import { testWith } from "../support/mod.ts";
import { FINGER, keys, LIMIT, MOUSE, painter, pen, tap } from "./controls.ts";
import { eventually, stroke } from "./helpers.ts";

const line = stroke([100, 100], [500, 100]);
const range = (usual, max) => ({ default: usual, min: 0, max });
const dots = (name, params, radius = (sample) => 1 + 8 * sample.width) =>
  defineBrush({
    name,
    params,
    begin: () => ({ move: (sample, out) => out.dab({ ...sample, radius: radius(sample) }) }),
  });
const actionOf = (app, wanted) => [...app.window.actions].find(({ id }) => id === wanted);

/** Does what saving a script does to a window. */
async function reloadOnNewHost(app, { brush = "auto", ...options } = {}) {
  const host = await createHost({ width: 560, height: 560, discover: false, ...options });
  await host.setBrush(brush);
  app.window.cleanUp.use(host);
  app.window.show(host);
  app.window.reloaded.emit();
  return host;
}

testWith("fonts", "each brush keeps its params and their mappings while another is chosen", async () => {
  const plugins = ["zebra", "yak"].map((name) => dots(name, { size: range(4, 50), wet: range(0, 1) }));
  await using app = await painter({}, { plugins, brush: "yak" });
  const settings = ({ brush: { params, mappings } } = app.host) => [params, mappings.wet, mappings.width];
  await app.chooseBrush("zebra");
  await app.act(keys("]"));
  await app.window.document.setParam("wet", 0.5);
  app.host.map("wet", "speed");
  await app.window.actions.run("tablet.width.tilt");
  await app.chooseBrush("yak");
  assertEquals(settings(), [{ size: 4, wet: 0 }, undefined, "tilt"]);
  await app.chooseBrush("zebra");
  assertEquals(settings(), [{ size: 5, wet: 0.5 }, "speed", "tilt"]);
  await app.chooseBrush("zebra");
  assertEquals(settings()[0], { size: 5, wet: 0.5 });

  // The new version of the brush no longer allows that wetness.
  await app.act(keys("]"));
  await app.chooseBrush("yak");
  await app.act(keys("["));
  const edited = [dots("zebra", { size: range(4, 50), wet: range(0, 0.2) }), plugins[1]];
  const host = await reloadOnNewHost(app, { plugins: edited, brush: "yak" });
  await eventually(() => host.brush.params.size === 3.2, LIMIT);
  await app.chooseBrush("zebra");
  assertEquals(settings(host).slice(0, 2), [{ size: 6.25, wet: 0 }, "speed"]);
});

testWith(["fonts", "mypaint"], "Tablet > Width changes the strokes of a MyPaint brush", async () => {
  await using app = await painter({}, { brush: "mypaint/classic/pen" });
  await app.window.document.setParam("radius_logarithmic", 3);
  const inkOf = async (mapping) => {
    await app.window.document.restart();
    await app.window.actions.run(`tablet.width.${mapping}`);
    await app.act(6000, stroke([100, 300], [500, 300], { pressure: 0.4 }, 60));
    return (await app.host.grab()).data.filter((value) => value < 128).length;
  };
  const [own, byPressure] = [await inkOf("none"), await inkOf("pressure")];
  assert(byPressure > 0.25 * own && byPressure < 0.55 * own, `${byPressure} of ${own}`);
  assertEquals(actionOf(app, "tablet.width.none").label, "The brush's own");
});

testWith("fonts", "Tablet > Width is unavailable for a brush that ignores it", async () => {
  await using app = await painter({}, { plugins: [dots("rigid", {}, () => 5)], brush: "rigid" });
  const action = actionOf(app, "tablet.width.pressure");
  await eventually(() => !action.enabled?.() && !action.checked(), LIMIT);
});

testWith("fonts", "the user's mappings are in the Tablet menu, and follow reloads", async () => {
  const mapping = (name) => defineMapping({ name, map: () => 0.1 });
  await using app = await painter({}, { plugins: [mapping("wobble")] });
  await app.act(tap(236, 15), tap(266, 53 + 26 * 4));
  assertEquals([app.host.brush.mappings.width, actionOf(app, "tablet.width.wobble")?.checked()], ["wobble", true]);
  await reloadOnNewHost(app, { plugins: [mapping("shake")] });
  assertEquals(["wobble", "shake"].map((key) => actionOf(app, `tablet.alpha.${key}`)?.label), [undefined, "shake"]);
});

testWith(["fonts", "mypaint"], "the list has the same brushes after a script is saved", async () => {
  await using app = await painter();
  await reloadOnNewHost(app);
  await eventually(async () => {
    await app.act(keys("/", ..."mypaint", "Enter"));
    assert(app.window.host.brush.key.startsWith("mypaint/"));
  }, LIMIT);
  assertEquals(app.said, []);
});

for (const [name, pointer] of Object.entries({ "a finger": FINGER, "a pen": {} })) {
  testWith("fonts", `${name} scrolls a list by dragging, and chooses by tapping`, async () => {
    const params = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`p${index}`, range(0, 1)]));
    const plugins = Array.from({ length: 20 }, (_, index) => dots(`b${19 - index}`, params));
    await using app = await painter({}, { plugins, brush: "b0" });
    const [list, sliders] = [await app.part("brush list"), await app.part("sliders")];
    const drag = ({ x, y }, from, to) => stroke([x + from[0], y + from[1]], [x + to[0], y + to[1]], pointer);
    await app.act(drag(list, [100, 170], [104, 50]), drag(sliders, [100, 170], [104, 50]));
    assertEquals([app.host.brush.key, app.window.document.brush.params], ["b0", {}]);
    await app.act(drag(sliders, [60, 48], [136, 52]));
    assertEquals(app.window.document.brush.params, { p4: 0.5 });
    await app.act(drag(list, [100, 50], [103, 54]));
    await eventually(() => assertEquals(app.host.brush.key, "b3"), LIMIT);
  });
}

testWith("fonts", "a pen's middle button pans, in the air or touching, but not in the middle of a stroke", async () => {
  await using app = await painter();
  const start = app.window.view.toWindow({ x: 0, y: 0 });
  const moved = () => Object.values(app.window.view.toCanvas(start)).map((distance) => 0 - distance);
  const button = (x, buttons) => pen("button", x, 300, { button: 1, buttons });
  await app.act(pen("enter"), button(300, 4), pen("move", 330, 300, { buttons: 4 }), button(330, 0), pen("move", 400));
  assertEquals(moved(), [30, 0]);
  await app.act(stroke([300, 300], [300, 320], { buttons: 5 }), pen("move", 100));
  assertEquals([moved(), await app.hasInk()], [[30, 20], false]);
  await app.act(line.slice(0, 3), line.slice(3).map((input) => ({ ...input, buttons: 5 })), pen("move"));
  assertEquals([moved(), await app.hasInk()], [[30, 20], true]);
});

Deno.test("a bare window that records keeps a stroke that is drawn with the middle button held", async () => {
  await using app = await painter({ bare: true, recording: true });
  await app.act(line.map((input) => ({ ...input, buttons: 5 })));
  assertEquals([app.window.view.fitted, app.window.document.trace.inputs.length], [true, line.length]);
});

testWith("fonts", "a resize never leaves the canvas out of sight, and moves no canvas that shows", async () => {
  for (const [bare, angle] of [[false, 0], [false, 40], [true, 0]]) {
    await using app = await painter({ bare, width: 1600, height: 1200 }, { background: "#00ff00" });
    const { view } = app.window;
    view.pinch({ x: 800, y: 600 }, 0.5, angle);
    view.pan(300, 300);
    const corner = view.toWindow({ x: 0, y: 0 });
    await app.resize(1590, 1190);
    assertEquals(view.toWindow({ x: 0, y: 0 }), corner);
    await app.window.actions.run(bare ? "edit.undo" : "brush.colour");
    await app.resize(500, 400);
    const { data } = await app.window.grab();
    assert(data.filter((red, at) => at % 4 === 0 && red === 0 && data[at + 1] === 255).length > 1000, `${angle}`);
  }
});

testWith("fonts", "a brush's error shows only while that brush is chosen", async () => {
  await using app = await painter({}, { plugins: [dots("broken", {}, () => JSON.parse("{"))], brush: "broken" });
  await app.act(line);
  await app.part("error");
  await app.chooseBrush("ink");
  assertEquals(await app.isShowing("error"), false);
  await app.chooseBrush("broken");
  assert(await app.isShowing("error"));
});

testWith("fonts", "an action's error goes when the action works, and no other error does", async () => {
  await using app = await painter();
  let text = "{";
  app.window.actions.add({ id: "mine", label: "Mine", shortcut: "K", run: () => JSON.parse(text) });
  await app.act(keys("k"), keys("0"));
  assert(await app.isShowing("error"));
  text = "{}";
  await app.act(keys("k"));
  assertEquals(await app.isShowing("error"), false);
  app.window.status.fail("The disk is full");
  await app.act(keys("k"), tap(800, 187, MOUSE));
  assertEquals(app.window.status.error, "The disk is full");
});
