import { assert, assertEquals } from "@std/assert";
import { finished, grab, inkAt, moveFingers, quietHost, states } from "../dispatch/helpers.ts";
import { assertNear, recognize } from "./helpers.ts";

const moving = (lines, duration) => (host) => moveFingers(host, lines, duration);
const SIDE_BY_SIDE = moving([[100, 100, 200, 150], [100, 200, 200, 250]]);
const SPREADING = moving([[200, 50, 100, 50], [300, 50, 400, 50]]);
const LOPSIDED = moving([[200, 50, 200, 50], [300, 50, 500, 50]]);

/** Two fingers that turn about (250, 250). */
const turning = (degrees) => (host) =>
  host.together(...[0, 1].map((id) => () =>
    host.touch(id).path(Array.from({ length: 101 }, (_, i) => {
      const angle = (id * 180 + degrees * i / 100) * Math.PI / 180;
      return [250 + 80 * Math.cos(angle), 250 + 80 * Math.sin(angle)];
    }))
  ));

Deno.test("a pan gives its total, steps that add up to it, and its velocity", async () => {
  const events = await recognize("pan", SIDE_BY_SIDE);
  assertEquals(states(events), ["started", "updated", "finished"]);
  assertNear(events.at(-1).data, { dx: 100, dy: 50, x: 200, y: 200, fingers: 2, velocityX: 0.5, velocityY: 0.25 });
  assertNear({ sum: events.reduce((sum, { data }) => sum + data.stepX, 0) }, { sum: 100 });
});

Deno.test("a pan that rests before the lift ends with no velocity", async () => {
  const act = (host) => host.touch().down(0, 0).lineTo(100, 0).wait(200).up();
  assertNear(finished(await recognize("pan", act, { minFingers: 1 }))[0], { dx: 100, velocityX: 0 });
});

Deno.test("a pan needs its distance and its fingers, and leaves a pen alone unless asked", async () => {
  const pen = (host) => host.pen().down(0, 0).lineTo(100, 0).up();
  assertEquals(await recognize("pan", moving([[0, 0, 9, 0], [0, 50, 9, 50]])), []);
  assertEquals(await recognize("pan", moving([[0, 0, 100, 0]])), []);
  assertEquals(await recognize("pan", SIDE_BY_SIDE, { minFingers: 3 }), []);
  assertEquals(await recognize("pan", pen, { minFingers: 1 }), []);
  assertNear(finished(await recognize("pan", pen, { pen: true }))[0], { dx: 100, fingers: 1 });
});

Deno.test("fingers that spread or turn are no pan and no swipe", async () => {
  for (const act of [SPREADING, LOPSIDED, turning(120), moving([[200, 50, 170, 50], [300, 50, 500, 50]])]) {
    assertEquals([await recognize("pan", act), await recognize("swipe", act)], [[], []]);
  }
});

Deno.test("a pinch gives its scale, its centres, and steps that multiply to the scale", async () => {
  const events = await recognize("pinch", SPREADING);
  assertNear(finished(events)[0], { scale: 3, rotation: 0, startX: 250, startY: 50, x: 250, y: 50 });
  assertNear({ product: events.reduce((product, { data }) => product * data.stepScale, 1) }, { product: 3 });
  assertNear(finished(await recognize("pinch", LOPSIDED))[0], { scale: 3, startX: 250, x: 350 });
});

Deno.test("a pinch counts its rotation clockwise, past half a turn", async () => {
  for (const rotation of [12, -90, 400]) {
    assertNear(finished(await recognize("pinch", turning(rotation)))[0], { scale: 1, rotation }, 0.01);
  }
});

Deno.test("a small change, a tremble of near fingers, or a pan is no pinch", async () => {
  const spread = moving([[200, 50, 200, 50], [300, 50, 309, 50]]);
  for (const act of [spread, turning(9), moving([[50, 50, 50, 50], [60, 50, 63, 52]]), SIDE_BY_SIDE]) {
    assertEquals(await recognize("pinch", act), []);
  }
  assertNear(finished(await recognize("pinch", spread, { scale: 0.05 }))[0], { scale: 1.09 });
});

Deno.test("fingers that land on one spot pinch with a finite scale", async () => {
  const [pinch] = finished(await recognize("pinch", moving([[100, 50, 50, 50], [100, 50, 150, 50]])));
  assertNear(pinch, { scale: 100, rotation: 0 });
});

Deno.test("a finger that lands or lifts in mid-gesture makes no jump", async () => {
  const act = (host) =>
    host.together(
      () => host.touch(1).down(100, 100).lineTo(100, 200, { duration: 200 }).up(),
      () => host.touch(2).down(200, 100).lineTo(260, 300, { duration: 400 }).up(),
      () => host.touch(3).wait(100).down(450, 400).lineTo(495, 550, { duration: 300 }).up(),
    );
  for (
    const [key, limits] of [["pan", { x: 1, y: 3, dx: 1, dy: 3 }], ["pinch", { x: 1, y: 3, scale: 0.01, rotation: 1 }]]
  ) {
    const events = await recognize(key, act, key === "pinch" ? { scale: 0.05 } : {});
    assertEquals(states(events), ["started", "updated", "finished"]);
    assert(events[0].t < 100 && events.at(-1).t > 400);
    events.slice(1).forEach(({ data }, i) => {
      for (const [name, limit] of Object.entries(limits)) assertNear(data, { [name]: events[i].data[name] }, limit);
    });
  }
});

Deno.test("a finger that stays down can pinch again with a new partner", async () => {
  const act = (host) => {
    host.touch(1).down(100, 50);
    for (const x of [300, 150]) host.touch(2).down(200, 50).lineTo(x, 50).up();
  };
  assertEquals(finished(await recognize("pinch", act)).map(({ scale }) => scale.toFixed(3)), ["2.000", "0.500"]);
});

Deno.test("pan and pinch take their strokes over by default, and swipe does not", async () => {
  for (
    const [key, act, spot] of [["pan", SIDE_BY_SIDE, [102, 101]], ["pinch", SPREADING, [199, 50]], [
      "swipe",
      SIDE_BY_SIDE,
      [102, 101],
    ]]
  ) {
    for (const consume of [undefined, true, false]) {
      await using host = await quietHost();
      grab(host.root, key, { consume });
      act(host);
      assertEquals(await inkAt(host, spot), [!(consume ?? key !== "swipe")], `${key} with consume ${consume}`);
    }
  }
});

Deno.test("a swipe gives its direction, its angle and its fingers", async () => {
  const ways = { right: [100, 0, 0], down: [0, 100, 90], left: [-100, 0, 180], up: [0, -100, 270] };
  for (const [direction, [dx, dy, angle]] of Object.entries(ways)) {
    const act = (host) => host.touch().down(250, 250).lineTo(250 + dx, 250 + dy).up();
    assertEquals(finished(await recognize("swipe", act)), [{ direction, angle, fingers: 1 }]);
  }
  assertNear(finished(await recognize("swipe", SIDE_BY_SIDE))[0], { angle: 26.565, fingers: 2 }, 0.001);
  assertEquals(await recognize("swipe", SIDE_BY_SIDE, { fingers: 3 }), []);
});

Deno.test("a slow, short, bent or halted move is no swipe, nor is a pen's unless asked", async () => {
  const pen = (host) => host.pen().down(0, 0).lineTo(200, 0).up();
  for (
    const act of [
      (host) => host.touch().down(0, 0).lineTo(200, 0, { speed: 0.2 }).up(),
      (host) => host.touch().down(0, 0).lineTo(30, 0).up(),
      (host) => host.touch().down(0, 0).lineTo(100, 0).lineTo(100, 100).up(),
      (host) => host.touch().down(0, 0).lineTo(400, 0, { speed: 4 }).wait(400).up(),
      pen,
    ]
  ) assertEquals(await recognize("swipe", act), []);
  assertEquals(finished(await recognize("swipe", pen, { pen: true })).length, 1);
});

Deno.test("a rest before the move does not slow a swipe", async () => {
  const act = (host) => host.touch().down(0, 0).wait(2000).lineTo(100, 0).up();
  assertEquals(finished(await recognize("swipe", act)).length, 1);
});
