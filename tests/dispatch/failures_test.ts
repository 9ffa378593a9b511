import { assertEquals, assertMatch } from "@std/assert";
import { defineBrush, defineFilter, defineGesture } from "nibhost";
import { drag, grab, inkAt, listen, quietHost, states } from "./helpers.ts";

function fail() {
  throw new Error("on purpose");
}

function assertBlamed({ errors }, name) {
  assertEquals(errors.length, 1);
  assertMatch(errors[0].message, new RegExp(`"${name}" failed at .*failures_test.ts:\\d+.*: on purpose`));
}

for (
  const [kind, make, middle] of [["pen", (host) => host.pen(), "move"], ["touch", (host) => host.touch(), "update"]]
) {
  Deno.test(`rule 10: a ${kind} handler that throws loses that stroke, and gets the next`, async () => {
    await using host = await quietHost();
    const knob = host.root.add({ name: "knob" });
    const heard = listen(knob, kind);
    knob.on(kind, ({ phase }) => phase === middle && fail());
    make(host).down(10, 10).lineTo(90, 10).up();
    make(host).wait(500).down(10, 10).up();
    await host.flush();
    assertEquals(heard, kind === "pen" ? ["down", "move", "down", "up"] : ["begin", "update", "begin", "end"]);
    assertBlamed(host, "knob");
  });
}

Deno.test("rule 10: a brush that throws loses its own stroke, and another pen paints on", async () => {
  await using host = await quietHost();
  await host.setBrush(defineBrush({
    name: "brittle",
    begin: () => ({ move: ({ x, y }, out) => x === 50 && y === 20 ? fail() : out.dab({ x, y, radius: 4 }) }),
  }));
  host.together(...[20, 60].map((y) => () => host.pen().down(10, y).lineTo(50, y).lineTo(90, y).up()));
  assertEquals(await inkAt(host, [30, 20], [80, 20], [80, 60]), [true, false, true]);
  assertBlamed(host, "brittle");
});

Deno.test("rule 10: input goes on past a filter that throws", async () => {
  await using host = await quietHost({ filters: [defineFilter({ name: "sieve", begin: () => ({ feed: fail }) })] });
  host.pen().down(10, 20).lineTo(90, 20).up();
  assertEquals(await inkAt(host, [50, 20]), [true]);
  assertBlamed(host, "sieve");
});

Deno.test("rule 10: events go on past an event filter and a proximity handler that throw", async () => {
  for (const install of ["installEventFilter", "onProximity"]) {
    await using host = await quietHost();
    host[install](fail);
    host.pen().down(10, 20).lineTo(90, 20).up();
    assertEquals(await inkAt(host, [50, 20]), [true]);
    assertBlamed(host, "fail");
  }
});

const FRAGILE = {
  "at an input": () => ({ feed: ({ phase }, out) => phase === "down" ? out.trigger({}) : fail() }),
  "at a frame": () => {
    let frames = 0;
    return { feed() {}, frame: (out) => frames++ ? fail() : out.trigger({}) };
  },
  "in a timer": ({ after }) => ({ feed: ({ phase }, out) => phase === "down" && (out.trigger({}), after(1, fail)) }),
};
for (const [where, begin] of Object.entries(FRAGILE)) {
  Deno.test(`rule 10: a recognizer that throws ${where} has its gesture canceled, and no other`, async () => {
    await using host = await quietHost();
    const [broken, sound] = [grab(host.root, defineGesture({ name: "fragile", begin })), grab(host.root, drag())];
    host.touch().down(10, 20).lineTo(90, 20).up();
    assertEquals(await inkAt(host, [50, 20]), [true]);
    assertEquals(states(broken).slice(0, 2), ["started", "canceled"]);
    assertEquals(states(sound), ["started", "updated", "finished"]);
    assertBlamed(host, "fragile");
  });
}

Deno.test("rule 10: a recognizer that throws as it begins is reported, and leaves no timer", async () => {
  await using host = await quietHost();
  let rung = 0;
  grab(host.root, defineGesture({ name: "stillborn", begin: ({ after }) => (after(1, () => rung++), fail()) }));
  host.pen().down(10, 20).lineTo(90, 20).up();
  assertEquals([await inkAt(host, [50, 20]), rung], [[true], 0]);
  assertBlamed(host, "stillborn");
});

Deno.test("rule 10: a gesture's handler that throws loses that gesture, and gets the next", async () => {
  await using host = await quietHost();
  const events = grab(host.root, drag(), {}, ({ state }) => state === "updated" && fail());
  for (const y of [20, 60]) host.pen().down(10, y).lineTo(90, y).up();
  await host.flush();
  assertEquals(events.map(({ state }) => state), ["started", "updated", "started", "updated"]);
  assertBlamed(host, "drag");
});
