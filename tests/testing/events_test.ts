import { assertEquals, assertThrows } from "@std/assert";
import { createHost } from "nibhost";
import { assertGesture, AssertionError, assertNoGesture, assertSequence, spy } from "nibhost/testing";

async function watch(listen, act) {
  await using host = await createHost();
  const seen = spy();
  listen(host, seen);
  act(host);
  await host.flush();
  return seen;
}

const stroke = await watch(
  (host, seen) => host.canvas.on("pen", seen),
  (host) => host.pen().down(10, 20, { pressure: 0.25 }).lineTo(35, 20).up(),
);

const pinch = await watch((host, seen) => host.root.grabGesture("pinch", seen), (host) =>
  host.together(
    () => host.touch(1).down(200, 50).lineTo(150, 50).up(),
    () => host.touch(2).down(300, 50).lineTo(350, 50).up(),
  ));

Deno.test("a sequence is matched by words, counts and fields", () => {
  assertSequence(stroke, ["pen down", "pen move+", "pen up"]);
  assertSequence(stroke, ["move?", "down", "move*", "move", "up", "touch*"]);
  assertSequence(stroke, ["...", { phase: "move", x: 35 }, "..."]);
  assertSequence(stroke, [{ pressure: 0.3, y: (y) => y > 10 }, "..."], { tolerance: 0.1 });
  assertSequence([{ type: "pointerdown" }, { kind: "key", phase: "up", key: "a" }], ["pointerdown", { key: "a" }]);
});

Deno.test("assertSequence fails at the first event that does not fit, and shows what was seen", () => {
  const fails = (steps, words) => assertThrows(() => assertSequence(stroke, steps), AssertionError, words);
  fails(["down", "up"], 'Expected "up", but event 2 is "pen move"\n  seen: pen down, pen move ×10, pen up');
  fails(["down", "move+"], 'Expected "move+" or no more events, but event 12');
  fails(["...", "up", "leave"], "there are no more events");
  fails([{ pressure: 1 }, "..."], "(pressure: 0.25)");
  assertThrows(() => assertSequence(spy(), ["down"]), AssertionError, "seen: nothing");
});

Deno.test("assertGesture wants a finish with the data, and assertNoGesture wants none", () => {
  assertSequence(pinch, ["pinch started", "updated*", "finished"]);
  assertEquals(assertGesture(pinch, "pinch", { scale: 2 }, { tolerance: 0.05 }).state, "finished");
  assertThrows(() => assertGesture(pinch, "pinch", { scale: 0.5 }), AssertionError, "(scale: 2");
  assertThrows(() => assertGesture(pinch, "swipe"), AssertionError, "seen: pinch started");
  assertNoGesture(pinch, "swipe");
  assertThrows(() => assertNoGesture(pinch), AssertionError, '"pinch" finished');
});

Deno.test("a spy keeps a copy, until it is cleared", () => {
  const seen = spy();
  const event = { kind: "pen", phase: "down", x: 1 };
  seen(event);
  event.x = 2;
  assertEquals([seen.labels, seen.calls[0].x], [["pen down"], 1]);
  seen.clear();
  assertEquals(seen.calls, []);
});
