import { assertEquals } from "@std/assert";
import { finished, grab, inkAt, quietHost } from "../dispatch/helpers.ts";
import { recognize } from "./helpers.ts";

const count = async (...args) => finished(await recognize(...args)).length;

/** Fingers 40 pixels apart that land, and then lift, one after another. */
function tapWith(host, fingers, hold = 50) {
  const down = Array.from({ length: fingers }, (_, id) => host.touch(id).down(100 + 40 * id, 100));
  host.wait(hold);
  for (const finger of down) finger.up();
}

const click = (button) => (host) =>
  host.send(["down", "up"].map((phase, t) => ({ t, kind: "mouse", phase, x: 5, y: 5, button })));

Deno.test("a tap comes from a finger, a pen or the left button, unless that source is off", async () => {
  const acts = { touch: (host) => tapWith(host, 1), pen: (host) => host.pen().down(5, 5).up(), mouse: click(0) };
  for (const [source, act] of Object.entries(acts)) {
    assertEquals([await count("tap", act), await count("tap", act, { [source]: false })], [1, 0], source);
  }
  assertEquals(await count("tap", click(2)), 0);
});

Deno.test("a touch that is too long or strays too far is no tap, even if it comes back", async () => {
  const held = (ms) => (host) => host.touch().down(50, 50).wait(ms).up();
  const strayed = (by) => (host) => host.touch().down(50, 50).lineTo(50 + by, 50).lineTo(50, 50).up();
  assertEquals([await count("tap", held(290)), await count("tap", held(310))], [1, 0]);
  assertEquals([await count("tap", strayed(9)), await count("tap", strayed(11))], [1, 0]);
  assertEquals([await count("tap", held(310), { duration: 400 }), await count("tap", strayed(11), { distance: 20 })], [
    1,
    1,
  ]);
});

Deno.test("a tap counts its fingers, and can be kept to one number", async () => {
  const act = (host) => [1, 2, 3].forEach((fingers) => tapWith(host, fingers));
  const taps = [1, 2, 3].map((fingers) => ({ x: 80 + 20 * fingers, y: 100, fingers }));
  assertEquals(finished(await recognize("tap", act)), taps);
  assertEquals(finished(await recognize("tap", act, { fingers: 2 })), [taps[1]]);
});

Deno.test("a finger that taps beside one that is drawing makes no tap", async () => {
  const act = (host) => {
    const drawing = host.touch(1).down(10, 10).lineTo(40, 10);
    host.touch(2).down(100, 100).up();
    drawing.up();
  };
  assertEquals(await recognize("tap", act), []);
});

Deno.test("a consuming two-finger tap leaves no dots, so its handler can undo the stroke before it", async () => {
  for (
    const tap of [
      (host) => tapWith(host, 2),
      (host) => host.together(...[0, 1].map((id) => () => host.touch(id).down(100 + 40 * id, 100).up())),
    ]
  ) {
    await using host = await quietHost();
    grab(host.root, "tap", { fingers: 2, consume: true }, ({ state }) => state === "finished" && host.undo());
    host.touch().down(300, 300).up();
    host.touch().down(10, 20).lineTo(90, 20).up();
    tap(host);
    assertEquals(await inkAt(host, [300, 300], [50, 20], [100, 100], [140, 100]), [true, false, false, false]);
  }
});

Deno.test("a double tap is two taps, near in time and place", async () => {
  const twice = (gap, x) => (host) => host.touch().down(50, 50).up().wait(gap).down(x, 50).up();
  assertEquals(finished(await recognize("double-tap", twice(280, 55))), [{ x: 55, y: 50, fingers: 1 }]);
  assertEquals([await count("double-tap", twice(320, 50)), await count("double-tap", twice(100, 200))], [0, 0]);
  assertEquals(await count("double-tap", (host) => [1, 2].forEach((fingers) => tapWith(host, fingers))), 0);
  assertEquals(await count("double-tap", (host) => [1, 1, 1].forEach((fingers) => tapWith(host, fingers))), 1);
});

Deno.test("a tap that comes too late can be the first of a double tap", async () => {
  const act = (host) => host.touch().down(50, 50).up().wait(1000).down().up().wait(100).down().up();
  assertEquals(await count("double-tap", act), 1);
});

Deno.test("tap-and-hold finishes once, by its timer, with no further input", async () => {
  for (const [params, t] of [[{}, 705], [{ duration: 400 }, 405]]) {
    const events = await recognize("tap-and-hold", (host) => host.pen().down(50, 60).wait(5000).up(), params);
    assertEquals(events.map((event) => [event.state, event.t]), [["started", t], ["finished", t]]);
    assertEquals(events[1].data, { x: 50, y: 60, fingers: 1 });
  }
});

Deno.test("lifting or straying calls a hold off", async () => {
  assertEquals(await count("tap-and-hold", (host) => host.touch().down(5, 5).wait(600).up().wait(600)), 0);
  assertEquals(await count("tap-and-hold", (host) => host.touch().down(5, 5).lineTo(20, 5).wait(1000)), 0);
});

Deno.test("a consuming hold takes the pen's dot and the rest of its stroke", async () => {
  await using host = await quietHost();
  grab(host.root, "tap-and-hold", { consume: true });
  host.pen().down(50, 50).wait(800).lineTo(150, 50).up().down(50, 90).lineTo(150, 90).up();
  assertEquals(await inkAt(host, [50, 50], [100, 50], [100, 90]), [false, false, true]);
});
