import { assert, assertEquals, assertThrows } from "@std/assert";
import { createHost, InputError, learnShape } from "nibhost";
import { bundledTemplates } from "../../plugins/gestures/_templates.ts";
import { BUNDLED_SHAPES } from "../../src/live/input/gesture_bindings.ts";
import { finished, grab, inkAt } from "../dispatch/helpers.ts";
import { penStroke } from "../gestures/unistrokes.ts";
import { assertFailed, largestDifference, nibhost, testWith } from "../support/mod.ts";
import { desktop, eventually, offscreen, RED, stroke, WHITE } from "./helpers.ts";
import { journalPlace } from "./journal_helpers.ts";

const CHECK = [[100, 60], [115, 80], [150, 35]];
const CROSS = [[[100, 30], [150, 80]], [[150, 30], [100, 80]]];
const level = (y) => [[10, y], [50, y], [90, y]];
const inTurn = (strokes) => strokes.flatMap((points, i) => penStroke(points, 20 * i));

/** Adds the actions `a` and `b`, and returns the list of those that have run. */
function addActions(window) {
  const ran = [];
  for (const id of ["a", "b"]) window.actions.add({ id, label: id, run: () => ran.push(id) });
  return ran;
}

Deno.test("a check mark that is bound to undo takes itself and the stroke before it away", async () => {
  await using app = await offscreen({ bindings: [["shape:check", "edit.undo"]] });
  const { host, window } = app;
  const others = grab(host.root, "shape");
  app.send(inTurn([level(10), level(30), CHECK, level(50)]));
  await window.inputs.catchUp();
  assertEquals(await inkAt(host, [50, 10], [50, 30], CHECK[1], [50, 50]), [true, false, false, true]);
  // The last line is reported only once no second stroke of a shape has followed it.
  await eventually(() => finished(others).length >= 3);
  assertEquals(finished(others).map(({ shape }) => shape), ["line", "line", "line"]);
  assertEquals([window.status.notice, window.document.strokes, host.errors], [`shape:check ran "Undo"`, 2, []]);
});

Deno.test("a bound double tap leaves neither dot, and the drawing stays saved", async () => {
  await using app = await offscreen();
  const { host, window } = app;
  window.bindGesture("double-tap", "view.fit");
  const { zoom } = window.view;
  await window.actions.run("view.zoom-in");
  host.pen().down(50, 50).up().wait(80).down(52, 50).up();
  assertEquals([window.view.zoom, host.canUndo, window.document.unsaved], [zoom, false, false]);
  assertEquals(await inkAt(host, [50, 50]), [false]);
});

Deno.test("a stroke that may be the start of a cross runs its action when the window's timer fires", async () => {
  await using app = await offscreen();
  const { host, window } = app;
  const ran = addActions(window);
  const templates = learnShape("cross", inTurn(CROSS), { multistroke: true });
  window.bindGesture("shape:cross", "a", { templates, interval: 50 });
  window.bindGesture("shape:line", "b");
  app.send(inTurn([...CROSS, CROSS[0]]));
  await eventually(() => ran.length === 2);
  assertEquals([ran, host.canUndo], [["a", "b"], false]);
});

Deno.test("the most exact binding wins, bindings follow the window to another host, and they can be removed", async () => {
  await using next = await createHost({ width: 200, height: 100, discover: false });
  await using app = await offscreen();
  const { window } = app;
  const ran = addActions(window);
  const unbind = window.bindGesture("swipe:left", "a");
  window.bindGesture("swipe", "b");
  const swipe = (from, to) => window.host.touch().path([[from, 50], [to, 50]]).wait(500);
  swipe(150, 20);
  swipe(20, 150);
  window.show(next);
  swipe(150, 20);
  unbind();
  swipe(150, 20);
  await window.close();
  swipe(150, 20);
  assertEquals(ran, ["a", "b", "a", "b"]);
});

Deno.test("a number of fingers picks among taps", async () => {
  await using app = await offscreen();
  const { host, window } = app;
  const ran = addActions(window);
  window.bindGesture("tap:3", "a");
  host.touch().down(20, 20).up().wait(500);
  host.together(...[1, 2, 3].map((id) => () => host.touch(id).down(40 * id, 70).wait(30).up()));
  assertEquals(await inkAt(host, [20, 20], [40, 70], [120, 70]), [true, false, false]);
  assertEquals(ran, ["a"]);
});

Deno.test("a binding that could never run is refused, and the others go on working", async () => {
  await using app = await offscreen();
  const { host, window } = app;
  const ran = addActions(window);
  window.bindGesture("shape:check", "a");
  for (
    const [binding, message] of [
      [["shape:check", "edit.undoo"], `did you mean "edit.undo"`],
      [["shape:chek", "a"], `did you mean "check"`],
      [["shape:check", "a", { bundled: false }], `never reports "check"`],
      [["swipe:sideways", "a"], `never reports "sideways"`],
      [["pinch:in", "a"], "leave it out"],
      [["dubble-tap", "a"], "double-tap"],
      [["shape", "b", { score: 7 }], "score"],
      [["shape:mine", "a", { templates: "no-such-shapes.json" }], "no such file"],
    ]
  ) assertThrows(() => window.bindGesture(...binding), InputError, message);
  host.pen().path(CHECK);
  assertEquals(ran, ["a"]);
  assert(!window.status.error);
});

Deno.test("the shapes that can be bound are the bundled ones", () => {
  assertEquals(BUNDLED_SHAPES, [...new Set(bundledTemplates().map(({ name }) => name))].sort());
});

Deno.test("a recovered drawing has neither the gestures nor what they undid", async () => {
  await using place = await journalPlace();
  const templates = learnShape("cross", inTurn(CROSS), { multistroke: true });
  await using first = await place.open({ bindings: [["shape:cross", "edit.undo", { templates, bundled: false }]] });
  const picture = await first.draw(10);
  await first.draw(90);
  const start = first.window.host.now + 1000;
  first.window.document.send(inTurn(CROSS).map((input) => ({ ...input, t: input.t + start })));
  await first.close();
  await using second = await place.open({ recover: 1 });
  assertEquals(largestDifference(await second.window.host.grab(), picture), 0);
});

testWith("x11", "live --bind runs an action when a real window gets the gesture", async () => {
  await using place = await desktop();
  const app = await place.start(["live", "--bare", "--bind", "shape:check=edit.undo", "--set", "shape.size=40"]);
  for (const y of [200, 300]) await app.send(stroke([100, y], [400, y]));
  await app.shows(250, 300, RED);
  await app.send(penStroke(CHECK));
  await app.shows(250, 300, WHITE);
  await app.shows(...CHECK[1], WHITE);
  await app.shows(250, 200, RED);
});

Deno.test("live refuses a wrong --bind", async () => {
  const live = (binding) => nibhost(["live", "--window", "browser", "--bind", binding]);
  assertFailed(await live("shape:check"), 2, "--bind takes GESTURE=ACTION");
  assertFailed(await live("shape:check=undo"), 2, `did you mean "edit.undo"`);
});
