import { assertEquals } from "@std/assert";
import { drag, grab, inkAt, JUMP, listen, moveFingers, quietHost, states, touchNote } from "./helpers.ts";

const LEFT = { x: 0, y: 0, width: 100, height: 100 };
const RIGHT = { ...LEFT, x: 100 };
const touches = (target, options) => listen(target, "touch", { note: touchNote, ...options });

Deno.test("rule 8: a target gets begin, update and end, with every point and its state", async () => {
  await using host = await quietHost();
  const heard = touches(host.root.add(LEFT));
  const first = host.touch(1).down(10, 10);
  const second = host.touch(2).down(50, 50).lineTo(150, 50, JUMP);
  first.up();
  second.up();
  await host.flush();
  assertEquals(heard, [
    "begin 1*:down",
    "update 1*:still 2:down",
    "update 1*:still 2:move",
    "update 1*:up 2:still",
    "end 2:up",
  ]);
});

Deno.test("rule 8: inputs with one time are one event, with local positions", async () => {
  await using host = await quietHost();
  const heard = listen(host.root.add(RIGHT), "touch", { note: ({ points }) => points.map(({ x }) => x) });
  moveFingers(host, [[110, 10, 111, 10], [150, 10, 152, 10]], 5);
  await host.flush();
  assertEquals(heard, [[10, 50], [11, 52], [11, 52]]);
});

Deno.test("rule 8: touch is opt-in, and a target that ignored begin hears no more of that touch", async () => {
  await using host = await quietHost();
  const panel = host.root.add(LEFT);
  const shy = panel.add();
  const heard = [listen(shy.add(), "mouse"), touches(shy, { ignore: true }), listen(panel, "touch")];
  const first = host.touch(1).down(10, 10).lineTo(20, 10, JUMP);
  host.touch(2).down(50, 50).up();
  first.up();
  await host.flush();
  assertEquals(heard, [[], ["begin 1*:down"], ["begin", "update", "update", "update", "end"]]);
});

Deno.test("rule 9: siblings each own their fingers at once", async () => {
  await using host = await quietHost();
  const heard = [touches(host.root.add(LEFT)), touches(host.root.add(RIGHT))];
  moveFingers(host, [[50, 50, 150, 50], [150, 50, 50, 50]], 5);
  await host.flush();
  assertEquals(heard, [0, 1].map((id) => [`begin ${id}*:down`, `update ${id}*:move`, `end ${id}*:up`]));
});

Deno.test("rule 9: a finger on an ancestor or a descendant joins the active target's group", async () => {
  for (const [firstX, secondX, owner] of [[10, 80, 1], [80, 10, 0]]) {
    await using host = await quietHost();
    const panel = host.root.add(LEFT);
    const heard = [touches(panel), touches(panel.add({ width: 40 }))];
    host.touch(1).down(firstX, 10);
    host.touch(2).down(secondX, 10);
    await host.flush();
    assertEquals([heard[owner], heard[1 - owner]], [["begin 1*:down", "update 1*:still 2:down"], []]);
  }
});

Deno.test("rule 9: a finger that joins from an ancestor counts in the target's gestures", async () => {
  await using host = await quietHost();
  const photo = host.root.add().add(LEFT);
  touches(photo);
  const pinches = grab(photo, "pinch");
  const first = host.touch(1).down(50, 50);
  host.touch(2).down(150, 50).lineTo(250, 50).up();
  first.up();
  await host.flush();
  assertEquals(states(pinches), ["started", "updated", "finished"]);
});

Deno.test("rule 9: a touchpad serves the target under the cursor, and makes no ink", async () => {
  await using host = await quietHost();
  const heard = [touches(host.root.add(LEFT)), touches(host.root.add(RIGHT))];
  host.touchDevice = "pad";
  host.touch(5).down(300, 300).lineTo(400, 300).up();
  host.send({ t: host.now + 1, kind: "mouse", phase: "move", x: 150, y: 50 });
  moveFingers(host, [[50, 50, 51, 50], [300, 300, 301, 300]], 5);
  assertEquals(await inkAt(host, [350, 300]), [false]);
  assertEquals(heard, [[], ["begin 0*:down 1:down", "update 0*:move 1:move", "end 0*:up 1:up"]]);
});

Deno.test("several pens and fingers paint at once, each its own line", async () => {
  await using host = await quietHost({ raw: true });
  const pointers = [() => host.pen(), () => host.pen(), () => host.touch(0), () => host.touch(1)];
  host.together(...pointers.map((make, i) => () => make().down(20, 50 + 100 * i).lineTo(200, 50 + 100 * i).up()));
  assertEquals(await inkAt(host, [100, 50], [100, 150], [100, 250], [100, 350]), [true, true, true, true]);
  assertEquals(await inkAt(host, [100, 100], [100, 200], [100, 300]), [false, false, false]);
  assertEquals(host.strokeCount, 4);
});

Deno.test("a finger's moves that share one time are all painted", async () => {
  await using host = await quietHost({ raw: true });
  const corners = [["down", 10, 10], ["move", 90, 10], ["move", 90, 90], ["up", 90, 90]];
  host.send(corners.map(([phase, x, y]) => ({ t: 0, kind: "touch", phase, id: 0, x, y })));
  assertEquals(await inkAt(host, [50, 10], [90, 50], [50, 50]), [true, true, false]);
});

Deno.test("a canceled finger loses its stroke and its gestures, and another keeps its own", async () => {
  await using host = await quietHost();
  const [drags, holds] = [grab(host.root, drag()), grab(host.root, "tap-and-hold", { distance: 500 })];
  host.touch(1).down(10, 20).lineTo(90, 20).up();
  const palm = host.touch(2).down(10, 60).lineTo(90, 60);
  assertEquals(await inkAt(host, [50, 60]), [true]);
  palm.cancel().wait(1000);
  assertEquals(await inkAt(host, [50, 20], [50, 60]), [true, false]);
  assertEquals(states(drags), ["started", "updated", "finished", "started", "updated", "canceled"]);
  assertEquals(holds, []);
});
