import { assertEquals, assertThrows } from "@std/assert";
import { defineGesture, InputError } from "nibhost";
import { drag, finished, grab, inkAt, JUMP, listen, moveFingers, quietHost, states, touchNote } from "./helpers.ts";

const WHOLE = ["started", "updated", "finished"];
const CUT_SHORT = ["started", "updated", "canceled"];
const LEFT = { width: 100, height: 100 };
const atStart = (method) => (gesture) => gesture.state === "started" && gesture[method]();

/** A gesture that calls `script[key](out, context)` for each key that is pressed. */
function keyed(name, script) {
  return defineGesture({ name, begin: (context) => ({ feed: ({ key }, out) => script[key]?.(out, context) }) });
}

function type(host, keys) {
  for (const key of keys) host.send({ t: host.now + 1, kind: "key", phase: "down", key });
}

Deno.test("rule 11: each target has its own recognizer state, until it ungrabs", async () => {
  await using host = await quietHost();
  const gesture = drag();
  const targets = [host.root.add(LEFT), host.root.add({ ...LEFT, x: 100 })];
  const [left, right] = targets.map((target) => grab(target, gesture));
  moveFingers(host, [[10, 10, 20, 10], [110, 10, 120, 10]], 15);
  await host.flush();
  targets[0].ungrabGesture(gesture);
  moveFingers(host, [[10, 10, 20, 10], [110, 10, 120, 10]], 10);
  await host.flush();
  assertEquals([finished(left), finished(right)], [[{ moves: 3 }], [{ moves: 3 }, { moves: 2 }]]);
});

Deno.test("rule 11: recognizers see every kind of input, and moves that compression merges", async () => {
  await using host = await quietHost({ raw: true });
  const seen = [];
  grab(host.root, defineGesture({ name: "spy", begin: () => ({ feed: ({ kind }) => seen.push(kind) }) }));
  const kinds = ["pen", "pen", "touch", "mouse", "wheel", "key", "pad"];
  const fields = { x: 1, y: 1, dx: 0, dy: 1, id: 0, key: "a", button: 0 };
  host.compress = true;
  kinds.forEach((kind, t) => host.post({ t, kind, phase: t < 5 ? "move" : "down", ...fields }));
  await host.flush();
  assertEquals(seen, kinds);
});

Deno.test("rule 11: a wrong key, param or handler is refused at the grab", async () => {
  await using host = await quietHost();
  assertThrows(() => grab(host.root, "pinhc"), InputError, "pinch");
  assertThrows(() => grab(host.root, "tap", { duration: -1 }), InputError, "duration=-1");
  assertThrows(() => host.root.grabGesture("tap"), InputError, "needs a handler");
});

Deno.test("rule 12: states come in order, and a gesture is heard only if it triggers or finishes", async () => {
  await using host = await quietHost({ raw: true });
  let n = 0;
  const script = { t: (out) => out.trigger(++n), f: (out) => out.finish(++n), c: (out) => out.cancel() };
  const events = grab(host.root, keyed("typed", script));
  type(host, "ttf" + "f" + "c" + "tc");
  assertEquals(
    events.map(({ state, data }) => `${state} ${data}`).join(", "),
    "started 1, updated 2, finished 3, started 4, finished 4, started 5, canceled 5",
  );
});

Deno.test("rule 13: several gestures are active together", async () => {
  await using host = await quietHost();
  const events = ["pan", "pinch"].map((key) => grab(host.root, key));
  moveFingers(host, [[100, 100, 100, 300], [200, 100, 300, 300]]);
  await host.flush();
  assertEquals(events.map(states), [WHOLE, WHOLE]);
});

Deno.test("rule 13: a child keeps a gesture from its parent, unless it ignores the start", async () => {
  for (const [method, expected] of [["accept", [WHOLE, []]], ["ignore", [["started"], WHOLE]]]) {
    await using host = await quietHost();
    const parent = grab(host.root, drag());
    const child = grab(host.root.add(LEFT), drag(), {}, atStart(method));
    host.pen().down(10, 10).lineTo(50, 10).up();
    await host.flush();
    assertEquals([states(child), states(parent)], expected);
  }
});

Deno.test("rule 13: a tap on a child is the child's alone, and one beside it the parent's", async () => {
  await using host = await quietHost();
  const [parent, child] = [grab(host.root, "tap"), grab(host.root.add(LEFT), "tap")];
  host.touch().down(10, 10).up().wait(500).down(300, 300).up();
  await host.flush();
  assertEquals([finished(child)[0].x, finished(parent).map(({ x }) => x)], [10, [300]]);
});

Deno.test("rule 14: cancelOthers cancels the children's gestures, and not the target's own", async () => {
  await using host = await quietHost({ raw: true });
  const early = (name) => keyed(name, { a: (out) => out.trigger({}), z: (out) => out.finish() });
  const [child, own] = [grab(host.canvas, early("of the child")), grab(host.root, early("its own"))];
  grab(host.root, keyed("bossy", { b: (out) => out.trigger({}) }), {}, atStart("cancelOthers"));
  type(host, "aab");
  assertEquals([states(child), states(own)], [CUT_SHORT, ["started", "updated"]]);
});

Deno.test("rule 14: cancelOthers cancels what the target ignored, and counts only at an accepted start", async () => {
  for (const ignoring of [false, true]) {
    await using host = await quietHost({ raw: true });
    const passed = keyed("passed up", { a: (out) => out.trigger({}) });
    const parent = grab(host.root, passed);
    grab(host.canvas, passed, {}, atStart("ignore"));
    grab(host.canvas, keyed("bossy", { b: (out) => out.trigger({}) }), {}, (gesture) => {
      gesture.cancelOthers();
      if (ignoring) gesture.ignore();
    });
    type(host, "aabb");
    assertEquals(states(parent), ignoring ? ["started", "updated"] : CUT_SHORT);
  }
});

Deno.test("rule 15: a consumed input does not reach the handlers", async () => {
  await using host = await quietHost({ raw: true });
  const heard = listen(host.canvas, "key", { note: ({ input }) => input.key });
  grab(host.root, keyed("greedy", { b: (out) => out.consume() }));
  type(host, "abc");
  assertEquals(heard, ["a", "c"]);
});

Deno.test("rule 15: a pinch undoes the strokes of its fingers, and no others", async () => {
  await using host = await quietHost({ raw: true });
  grab(host.root, "pinch");
  host.touch(9).down(10, 400).lineTo(90, 400).up();
  const pen = host.pen().down(10, 300).lineTo(50, 300);
  const first = host.touch(1).down(10, 20).lineTo(90, 20);
  assertEquals(await inkAt(host, [50, 20]), [true]);
  host.touch(2).down(200, 20).lineTo(400, 20).up();
  first.lineTo(90, 100).up();
  pen.lineTo(90, 300).up();
  assertEquals(await inkAt(host, [50, 20], [202, 20], [300, 20], [90, 60]), [false, false, false, false]);
  assertEquals(await inkAt(host, [50, 400], [30, 300], [70, 300]), [true, true, true]);
});

Deno.test("rule 15: a handler is told when a gesture takes its finger or its pen", async () => {
  await using host = await quietHost({ raw: true });
  const box = host.root.add(LEFT);
  const fingers = listen(box, "touch", { note: touchNote });
  const pens = listen(box, "pen", { note: ({ phase, cause }) => `${phase} ${cause.canceled}` });
  grab(host.root, drag(), { consume: true });
  for (const pointer of [host.touch(), host.pen()]) pointer.down(10, 10).lineTo(20, 10, JUMP).lineTo(90, 10).up();
  assertEquals([fingers, pens], [["begin 0*:down", "end 0*:cancel"], ["down false", "up true"]]);
});

Deno.test("rule 15: a gesture that its target ignored takes nothing", async () => {
  await using host = await quietHost();
  grab(host.root, drag(), { consume: true }, atStart("ignore"));
  host.touch().down(10, 20).lineTo(90, 20).up();
  assertEquals(await inkAt(host, [12, 20], [80, 20]), [true, true]);
});

for (
  const [what, remove] of Object.entries({
    "a recognizer": (_, target) => target.ungrabGesture("ticking"),
    "its target": (_, target) => target.remove(),
    "a target above it": (panel) => panel.remove(),
  })
) {
  Deno.test(`rule 16: removing ${what} in mid-gesture cancels the gesture and its timers`, async () => {
    await using host = await quietHost({ raw: true });
    const panel = host.root.add();
    const target = host.focus = panel.add();
    let rung = 0;
    const a = (out, { after }) => (out.trigger({}), after(100, () => rung++));
    const events = grab(target, keyed("ticking", { a }));
    type(host, "aa");
    remove(panel, target);
    type(host, "a");
    host.wait(1000);
    assertEquals([states(events), rung], [CUT_SHORT, 0]);
  });
}

Deno.test("rule 16: a timer of one gesture does not ring in the next", async () => {
  await using host = await quietHost({ raw: true });
  const script = { a: (_, { after }) => after(100, (out) => out.finish({})), c: (out) => out.cancel() };
  const events = grab(host.root, keyed("late", script));
  type(host, "ac");
  host.wait(50);
  type(host, "a");
  host.wait(1000);
  assertEquals(events.map(({ state, t }) => `${state} ${t}`), ["started 153", "finished 153"]);
});
