import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { createHost, defineBrush } from "nibhost";
import { picture } from "../raster/scenes.ts";
import { coverage, ink } from "../support/mod.ts";

/** The ink in one column. */
const thickness = (image, x) => coverage(image).reduce((sum, value, i) => i % image.width === x ? sum + value : sum, 0);

Deno.test("the pen's width is 1 + (size - 1) * pressure, and a tap leaves a dot", async () => {
  for (const [pressure, width] of [[0.1, 2], [0.5, 6], [1, 11]]) {
    const image = await picture((host) => host.pen({ speed: 9 }).down(10, 70.5, { pressure }).lineTo(190, 70.5).up());
    assertAlmostEquals(thickness(image, 80), width, 0.05);
  }
  assertAlmostEquals(ink(await picture((host) => host.pen().down(50, 50).up())), Math.PI * 9, 0.5);
});

Deno.test("a zigzag with one report a corner keeps its width", async () => {
  const corners = [[10, 20], [50, 130], [90, 20], [130, 130], [170, 20]];
  const inputs = corners.map(([x, y], i) => ({ t: i * 8, kind: "pen", phase: i ? "move" : "down", x, y, pressure: 1 }));
  const row = coverage(await picture((host) => host.play(inputs))).subarray(75 * 200, 76 * 200);
  for (let leg = 0; leg < 4; leg++) {
    const across = row.subarray(10 + leg * 40, 50 + leg * 40).reduce((sum, value) => sum + value);
    assertAlmostEquals(across * 110 / Math.hypot(40, 110), 11, 0.1);
  }
});

Deno.test("an airbrush paints a cone five widths in radius, as opaque as its wheel says", async () => {
  const row = coverage(
    await picture((host) => host.pen({ tool: "airbrush" }).down(100.5, 0.5, { tangential: 0 }).up()),
  );
  [0, 15, 30].forEach((d, i) => assertAlmostEquals(row[100 + d], [0.5, 0.25, 0][i], 0.005));
});

Deno.test("an art pen's nib reaches a width each way, and turns with the barrel", async () => {
  const slab = (rotation) =>
    picture((host) => host.pen({ tool: "art-pen" }).down(20, 70, { rotation }).lineTo(180, 70).up());
  assertAlmostEquals(thickness(await slab(0), 100), 12, 0.05);
  assertAlmostEquals(thickness(await slab(60), 100), 6, 0.05);
  // At 45 degrees the nib's lower end is on the left.
  const turned = await slab(45);
  assertEquals([turned.pixel(19, 73)[1], turned.pixel(19, 66)[1]], [0, 255]);
});

Deno.test("the eraser end erases to the background, whichever brush and colour are chosen", async () => {
  const image = await picture(async (host) => {
    await host.setBrush("marker");
    host.pen().down(20, 70, { pressure: 1 }).lineTo(180, 70).up();
    host.setColor("#0001");
    host.pen({ end: "eraser" }).down(100, 40).lineTo(100, 100).up();
  }, { background: "ivory" });
  assertEquals([image.pixel(100, 70), image.pixel(110, 70)], [[255, 255, 240, 255], [255, 0, 0, 255]]);
});

Deno.test("a puck paints nothing and an unknown tool paints as a pen, each with one notice", async () => {
  for (const [tool, paints] of [["puck", false], ["mouse-4d", false], ["unknown", true]]) {
    const notices = [];
    const twoStrokes = (host) => [20, 60].forEach((y) => host.pen({ tool }).down(20, y).lineTo(90, y).up());
    assertEquals(ink(await picture(twoStrokes, { onNotice: (text) => notices.push(text) })) > 0, paints);
    assertEquals(notices.length, 1);
  }
});

Deno.test("auto asks for auto/END/TOOL at each stroke, and uses a user's own pen", async () => {
  const log = [];
  const mine = defineBrush({ name: "pen", begin: () => ({ move: ({ tool }) => log.push(`mine ${tool}`) }) });
  await using host = await createHost({ plugins: [mine] });
  host.registry.installFactory("brush", (key, { tool }) => void (key.startsWith("auto") && log.push(`${key} ${tool}`)));
  host.pen().down(1, 1).up();
  host.pen({ tool: "airbrush", end: "eraser" }).down(1, 1).up();
  host.wait(1000);
  host.touch().down(50, 50).up();
  await host.flush();
  assertEquals(log, [
    "auto/tip/stylus stylus",
    "mine stylus",
    "auto/eraser/airbrush airbrush",
    "auto/tip/finger finger",
    "mine finger",
  ]);
});

Deno.test("a recording is fitted by its area, by its ink, or not at all", async () => {
  const inputs = [[100, 100], [200, 150]].map(([x, y], t) => ({ t, kind: "pen", phase: t ? "move" : "down", x, y }));
  const ends = { contain: [50, 75, 100, 100], ink: [7.5, 28.75, 192.5, 121.25], none: [100, 100, 200, 150] };
  for (const [fit, expected] of Object.entries(ends)) {
    await using host = await createHost({ width: 200, height: 150, vectors: true });
    await host.play({ width: 400, height: 200, inputs }, { fit });
    const [{ path }] = host.marks();
    assert(path.flatMap(({ x, y }) => [x, y]).every((value, i) => Math.abs(value - expected[i]) < 1e-9), fit);
  }
});
