import { assert, assertEquals, assertMatch } from "@std/assert";
import * as fc from "fast-check";
import { defineBrush } from "nibhost";
import { drag, quietHost } from "./helpers.ts";

const RUNS = { seed: 20261221, numRuns: 150 };
const GESTURES = ["tap", "double-tap", "tap-and-hold", "pan", "pinch", "swipe", "shape", drag()];
const { constantFrom: oneOf, record, nat } = fc;

const place = fc.oneof(oneOf(10, 11, 30, 60), fc.double({ min: -20, max: 120, noNaN: true }), oneOf(0, 50, 1e4));
const at = { x: place, y: place };
const axis = fc.option(oneOf(0, 0.3, 1, -5, 400), { nil: undefined });
const of = (kind, phases, fields) => record({ kind: fc.constant(kind), phase: oneOf(...phases.split(" ")), ...fields });
const finger = of("touch", "down down move move move up up cancel", { ...at, id: nat(2) });
const input = fc.oneof(
  finger,
  finger,
  of("pen", "enter down down move move move up leave button", {
    ...at,
    id: nat(1),
    pressure: axis,
    tiltX: axis,
    rotation: axis,
    end: oneOf("tip", "tip", "eraser"),
    button: nat(5),
  }),
  of("mouse", "down move up", { ...at, button: oneOf(0, 0, 2), buttons: nat(3) }),
  fc.oneof(of("wheel", "move", { ...at, dx: nat(1), dy: nat(1) }), of("key", "down up", { key: oneOf("a") })),
);

/** What a handler does beside listening. */
const reaction = oneOf("accept", "accept", "accept", "ignore", "cancelOthers", "remove", "ungrab", "send");
const grabbing = record({
  act: oneOf("grab"),
  target: nat(),
  gesture: oneOf(...GESTURES),
  consume: fc.boolean(),
  reaction,
});
const step = fc.oneof(
  { weight: 16, arbitrary: record({ act: oneOf("send", "post", "post"), input, dt: oneOf(0, 0, 5, 5, 30, 800, -40) }) },
  grabbing,
  record({ act: oneOf("add"), target: nat(), x: nat(60), reaction }),
  record({ act: oneOf("remove", "ungrab", "drain", "drain"), target: nat(), gesture: oneOf(...GESTURES) }),
);
const story = record({
  raw: fc.boolean(),
  compress: fc.boolean(),
  pad: oneOf(false, false, true),
  grabs: fc.array(grabbing, { maxLength: 8, size: "max" }),
  steps: fc.array(step, { maxLength: 150, size: "max" }),
});

/** Acts a story out, and gives all that the brush, the gestures' handlers and the touch handlers heard. */
async function perform({ raw, compress, pad, grabs, steps }) {
  const heard = { strokes: [], samples: [], gestures: [], data: [], touches: [] };
  const host = await quietHost({ width: 100, height: 100, raw, threads: 1 });
  Object.assign(host, { compress, touchDevice: pad ? "pad" : "screen" });
  await host.setBrush(defineBrush({
    name: "witness",
    begin() {
      const stroke = heard.strokes.push(0) - 1;
      return { move: (sample) => heard.samples.push({ ...sample }), end: () => heard.strokes[stroke]++ };
    },
  }));
  const targets = [host.root, host.canvas];
  let [t, echoes] = [0, 20];

  const react = (reaction, event, gesture) => {
    if (reaction === "remove") event.target.remove();
    else if (reaction === "ungrab") event.target.ungrabGesture(gesture ?? "tap");
    else if (reaction !== "send") event[reaction]?.();
    else if (echoes-- > 0) host.send({ t, kind: "touch", phase: echoes % 2 ? "down" : "up", id: 1, x: 30, y: 30 });
  };
  const deliver = ({ act, input, dt }) => host[act]({ ...input, t: t += dt });
  const acts = {
    send: deliver,
    post: deliver,
    drain: () => host.flush(),
    remove: (_, target) => target.remove(),
    ungrab: ({ gesture }, target) => target.ungrabGesture(gesture),
    add({ x, reaction }, parent) {
      const target = parent.add({ x, width: 30 });
      targets.push(target);
      for (const kind of ["touch", x % 2 ? "pen" : "mouse"]) target.on(kind, (event) => react(reaction, event));
      target.on("touch", ({ points }) => heard.touches.push(points.map(({ id }) => id)));
    },
    grab({ gesture, consume, reaction }, target) {
      const index = heard.gestures.push("") - 1;
      target.grabGesture(gesture, (event) => {
        heard.gestures[index] += event.state[0];
        heard.data.push(event.data);
        react(reaction, event, gesture);
        if (reaction === "ignore") heard.gestures[index] += "i";
      }, { consume });
    },
  };
  try {
    for (const step of [...grabs, ...steps]) {
      const pending = acts[step.act](step, targets[step.target % targets.length]);
      if (pending) await pending;
    }
    await host.flush();
    for (const target of targets) for (const gesture of GESTURES) target.ungrabGesture(gesture);
  } finally {
    host.dispose();
  }
  return { ...heard, errors: host.errors };
}

Deno.test("any inputs leave strokes balanced, numbers finite and gesture states in order", async () => {
  let [strokes, gestures] = [0, 0];
  await fc.assert(
    fc.asyncProperty(story, async (story) => {
      const heard = await perform(story);
      assertEquals(heard.errors.map(({ message }) => message), []);
      assertEquals(heard.strokes.filter((ends) => ends !== 1), []);
      for (const values of [...heard.samples, ...heard.data]) {
        assert(Object.values(values).every((value) => typeof value !== "number" || Number.isFinite(value)));
      }
      for (const states of heard.gestures) assertMatch(states, /^(si|su*[fc])*$/);
      for (const ids of heard.touches) assert(ids.length && new Set(ids).size === ids.length, `fingers ${ids}`);
      strokes += heard.strokes.length;
      gestures += heard.data.length;
    }),
    RUNS,
  );
  assert(strokes > 500 && gestures > 200, `only ${strokes} strokes and ${gestures} gesture events were tried`);
});
