import { assertEquals } from "@std/assert";
import { defineFilter } from "nibhost";
import { inkAt, JUMP, listen, quietHost } from "./helpers.ts";

const BOX = { x: 100, y: 100, width: 100, height: 100 };
const pen = (t, phase, x) => ({ t, kind: "pen", phase, x, y: 150, pressure: phase === "up" ? 0 : 0.5 });
const mouse = (t, phase, x, more) => ({ t, kind: "mouse", phase, x, y: 150, ...more });
const phaseAndX = ({ phase, input }) => `${phase} ${input.x}`;

Deno.test("rule 1: an input goes to the deepest target under it, with local and global positions", async () => {
  await using host = await quietHost();
  const panel = host.root.add(BOX);
  const note = ({ x, y, input }) => [x, y, input.x, input.y];
  const [below, above] = [0, 1].map(() => listen(panel.add({ x: 10, y: 20, width: 30, height: 30 }), "pen", { note }));
  const outer = listen(panel, "pen");
  host.pen().down(115, 127).up();
  assertEquals([above[0], below, outer], [[5, 7, 115, 127], [], []]);
});

Deno.test("rule 1: a stroke may begin off the canvas's edge", async () => {
  await using host = await quietHost();
  host.pen().down(-50, 20).lineTo(50, 20).up();
  assertEquals(await inkAt(host, [25, 20]), [true]);
});

Deno.test("rule 2: the host's filters come first, then the target's, last installed first", async () => {
  await using host = await quietHost();
  const box = host.root.add(BOX);
  const order = [];
  for (const name of ["box 1", "box 2"]) box.installEventFilter(() => void order.push(name));
  for (const name of ["host 1", "host 2"]) host.installEventFilter(() => void order.push(name));
  box.on("wheel", () => order.push("handler"));
  host.send({ t: 0, kind: "wheel", phase: "move", x: 150, y: 150, dx: 0, dy: 1 });
  await host.flush();
  assertEquals(order, ["host 2", "host 1", "box 2", "box 1", "handler"]);
});

Deno.test("rule 2: a filter swallows events until it is removed", async () => {
  await using host = await quietHost();
  const above = listen(host.root, "pen");
  for (const [y, owner] of [[20, host], [60, host.canvas]]) {
    const remove = owner.installEventFilter(() => true);
    host.pen().down(10, y).lineTo(90, y).up();
    await host.flush();
    remove();
  }
  host.pen().down(10, 100).lineTo(90, 100).up();
  assertEquals(await inkAt(host, [50, 20], [50, 60], [50, 100]), [false, false, true]);
  assertEquals(above, []);
});

Deno.test("rule 3: an ignored input climbs until a target accepts it", async () => {
  await using host = await quietHost();
  const panel = host.root.add(BOX);
  const heard = [listen(panel.add(), "pen", { ignore: true }), listen(panel, "pen"), listen(host.root, "pen")];
  host.pen().down(150, 150).up();
  await host.flush();
  assertEquals(heard, [["down"], ["down", "up"], []]);
});

Deno.test("rule 3: keys and pad buttons climb from the focus", async () => {
  await using host = await quietHost();
  host.focus = host.root.add(BOX);
  const heard = [listen(host.focus, "key", { ignore: true }), listen(host.root, "key"), listen(host.root, "pad")];
  host.send([{ t: 0, kind: "key", phase: "down", key: "a" }, { t: 1, kind: "pad", phase: "up", button: 0 }]);
  await host.flush();
  assertEquals(heard, [["down"], ["down"], ["up"]]);
});

Deno.test("rule 4: the target that accepted the down gets the rest, even outside its bounds", async () => {
  await using host = await quietHost();
  const heard = listen(host.root.add(BOX), "pen", { note: phaseAndX });
  host.pen().down(150, 150).lineTo(210, 150, JUMP).up();
  host.pen().down(250, 150).lineTo(150, 150).up();
  assertEquals(await inkAt(host, [180, 150]), [true]);
  assertEquals(heard, ["down 150", "move 210", "up 210"]);
});

Deno.test("rule 4: a mouse's press lasts until its last button is up, whichever button found its owner", async () => {
  await using host = await quietHost();
  const box = host.root.add(BOX);
  const heard = [];
  box.on("mouse", (event) => event.phase === "down" && event.input.button ? event.ignore() : heard.push(event.x));
  await host.play([
    mouse(0, "down", 150, { button: 2, buttons: 2 }),
    mouse(5, "down", 151, { button: 0, buttons: 3 }),
    mouse(10, "up", 300, { button: 0, buttons: 2 }),
    mouse(15, "up", 301, { button: 2, buttons: 0 }),
    mouse(20, "move", 302),
  ]);
  assertEquals(heard, [51, 200, 201]);
});

Deno.test("rule 4: an owner gets an up when its pen leaves or comes down again without one", async () => {
  await using host = await quietHost({ raw: true });
  const heard = listen(host.root.add(BOX), "pen", { note: phaseAndX });
  host.send([pen(0, "down", 110), pen(5, "down", 120), pen(10, "leave", 130)]);
  assertEquals(heard, ["down 110", "up 110", "down 120", "up 120"]);
});

Deno.test("rule 4: a target that removes itself at the down hears no more", async () => {
  await using host = await quietHost();
  const box = host.root.add(BOX);
  const heard = listen(box, "pen");
  box.on("pen", () => box.remove());
  host.pen().down(150, 150).lineTo(190, 150).up();
  assertEquals([await inkAt(host, [170, 150]), heard], [[false], ["down"]]);
});

Deno.test("rule 5: enter and leave go to the host, and hover only to targets that ask", async () => {
  await using host = await quietHost();
  const panel = host.root.add({ ...BOX, hover: true });
  const heard = [listen(panel.add(), "pen"), listen(panel, "pen"), []];
  host.onProximity(({ phase }) => heard[2].push(phase));
  host.pen().hover(150, 150).leave();
  await host.flush();
  assertEquals(heard, [[], ["move"], ["enter", "leave"]]);
});

Deno.test("rule 6: a pen that nobody accepted is offered again as a mouse", async () => {
  await using host = await quietHost();
  const note = ({ phase, input, cause }) => `${input.kind} ${phase} ${input.buttons} ${cause.fromPen}`;
  const heard = listen(host.root.add(BOX), "mouse", { note });
  host.pen().down(150, 150).lineTo(210, 150, JUMP).up();
  await host.flush();
  assertEquals(heard, ["mouse down 1 true", "mouse move 1 true", "mouse up 0 true"]);
});

Deno.test("rule 6: an accepted pen never comes as a mouse, even if the window system copies it", async () => {
  await using host = await quietHost();
  const box = host.root.add(BOX);
  const heard = [listen(box, "pen"), listen(box, "mouse")];
  await host.play(["down", "move", "up"].flatMap((phase, i) => [
    pen(5 * i, phase, 150 + i),
    mouse(5 * i, phase, 150 + i, { buttons: phase === "up" ? 0 : 1 }),
  ]));
  assertEquals(heard, [["down", "move", "up"], []]);
});

Deno.test("rule 7: send delivers now, and post in order once the running code yields", async () => {
  await using host = await quietHost({ raw: true });
  const heard = listen(host.root.add(BOX), "pen", { note: phaseAndX });
  for (const x of [120, 130, 140]) host.post(pen(x, "move", x));
  host.send(pen(0, "down", 110));
  assertEquals(heard, ["down 110"]);
  await Promise.resolve();
  assertEquals(heard, ["down 110", "move 120", "move 130", "move 140"]);
});

Deno.test("rule 7: compression merges queued moves, and never across a down, an up or a button", async () => {
  await using host = await quietHost({ raw: true });
  const heard = listen(host.root.add(BOX), "pen", { note: phaseAndX });
  host.compress = true;
  ["down", "move", "move", "button", "button", "move", "move", "up", "down", "up"]
    .forEach((phase, i) => host.post(pen(i, phase, 100 + i)));
  await host.flush();
  assertEquals(
    heard.join(", "),
    "down 100, move 102, button 103, button 104, move 106, up 107, down 108, up 109",
  );
});

Deno.test("rule 7: what a handler posts and flushes waits for the rest of the queue", async () => {
  await using host = await quietHost({ raw: true });
  const box = host.root.add(BOX);
  const heard = listen(box, "pen", { note: phaseAndX });
  box.on("pen", ({ phase }) => {
    if (phase !== "down") return;
    host.post(pen(10, "up", 130));
    host.flush();
  });
  host.post(pen(0, "down", 110));
  host.post(pen(5, "move", 120));
  await host.flush();
  assertEquals(heard, ["down 110", "move 120", "up 130"]);
});

Deno.test("rule 7: what a handler sends follows what a filter has let out, and does not enter it in mid-call", async () => {
  const stutter = defineFilter({
    name: "stutter",
    begin: () => ({ feed: (input, out) => [1, 2].forEach((n) => out.emit({ ...input, key: input.key + n })) }),
  });
  await using host = await quietHost({ raw: true, filters: [stutter] });
  const press = (key) => host.send({ t: 0, kind: "key", phase: "down", key });
  const heard = listen(host.canvas, "key", { note: ({ input }) => input.key });
  host.canvas.on("key", ({ input }) => input.key === "a1" && press("b"));
  press("a");
  assertEquals(heard, ["a1", "a2", "b1", "b2"]);
});
