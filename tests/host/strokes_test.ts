import { assert, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { createHost, createHostWith, defineBrush, defineFilter, PluginError } from "nibhost";
import { createInspectedHost, strokesOf } from "../support/parts.ts";
import { largestDifference } from "../support/mod.ts";

const [RED, BLUE, WHITE] = [[255, 0, 0, 255], [0, 0, 255, 255], [255, 255, 255, 255]];
const SMALL = { width: 200, height: 100, discover: false };

function flecks(paint = () => {}) {
  return defineBrush({
    name: "flecks",
    params: { size: 6 },
    spacing: 3,
    begin: ({ random, params }) => ({
      move: ({ x, y }, out) => out.dab({ x, y: y + 4 * random(), radius: params.size, ...paint() }),
    }),
  });
}

async function keeping(options = {}) {
  const host = await createHost({ ...SMALL, plugins: [flecks()], ...options });
  host.keepInputs = true;
  await host.setBrush("flecks");
  return host;
}

function line(host, y, tool = {}) {
  host.pen(tool).down(10, y, { pressure: 1 }).lineTo(190, y).up();
}

async function pixels(host, ...rows) {
  const image = await host.grab();
  return rows.map((y) => image.pixel(100, y));
}

Deno.test("a stroke has its settings, inputs and marks, and a handler hears its whole life", async () => {
  await using host = await keeping({ vectors: true });
  const heard = [];
  const stop = host.onStroke(({ type, stroke }) => heard.push(`${type} ${stroke.number} ${stroke.state}`));
  host.setTools({ params: { size: 3 }, color: "blue", layer: "top" });
  const inputs = ["down", "move", "up"].map((phase, i) => ({
    t: i * 9,
    kind: "pen",
    phase,
    x: 9 * i,
    y: 9,
    pressure: 1,
  }));
  host.send(inputs);
  host.setColor("lime");
  const stroke = host.lastStroke;
  const { brush, params, color, layer } = stroke.tools;
  assertEquals([brush, params, color.b, layer], ["flecks", { size: 3 }, 1, "top"]);
  assertEquals([stroke.inputs, stroke.marks], [inputs, host.marks()[0].marks]);

  host.wait(1000);
  host.touch(1).down(50, 50).lineTo(90, 50).cancel();
  host.undo();
  assertEquals(host.lastStroke, undefined);
  host.redo();
  host.repaintLastStroke();
  assert(host.lastStroke === stroke);
  stop();
  host.undo();
  assertEquals(heard, ["end 1 done", "cancel 2 canceled", "undo 1 undone", "redo 1 done", "repaint 1 done"]);
});

Deno.test("a stroke is repainted by its own brush's new code, and the tools stay as they are", async () => {
  await using host = await keeping();
  line(host, 20);
  line(host, 60);
  await host.setBrush("eraser");
  host.registry.add(flecks(() => ({ color: "blue" })));
  assert(host.repaintLastStroke());
  assertEquals([await pixels(host, 22, 62), host.brush.key, host.strokeCount], [[RED, BLUE], "eraser", 2]);
  host.undo();
  assertEquals(await pixels(host, 22, 62), [RED, WHITE]);
});

Deno.test("after any mix of strokes, undos, redos and repaints, the picture is that of the strokes left", async () => {
  const colors = ["#f008", "#0f08", "#00f8"];
  const step = fc.record({
    what: fc.constantFrom("draw", "draw", "undo", "redo", "repaint"),
    y: fc.integer({ min: 40, max: 55 }),
    color: fc.constantFrom(...colors),
    clipped: fc.boolean(),
  });
  const draw = (host, { y, color, clipped }) => {
    host.setTools({ color, clip: clipped ? [[[0, 0], [150, 0], [0, 150]]] : null });
    line(host, y);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 16 }), async (steps) => {
      await using host = await keeping({ vectors: true });
      let [done, undone] = [[], []];
      for (const step of [...steps, { what: "redo" }, { what: "redo" }]) {
        if (step.what === "draw") {
          draw(host, step);
          await host.flush();
          [done, undone] = [[...done, { ...step, number: host.strokeCount }], []];
        } else if (step.what === "repaint") {
          assertEquals(host.repaintLastStroke({ color: step.color }), done.length > 0);
          if (done.length) done.at(-1).color = step.color;
        } else {
          const [from, to] = step.what === "undo" ? [done, undone] : [undone, done];
          assertEquals(host[step.what](), from.length > 0);
          to.push(...from.splice(-1));
        }
      }
      await using expected = await keeping({ vectors: true });
      for (const stroke of done) {
        expected.strokeCount = stroke.number - 1;
        draw(expected, stroke);
      }
      assertEquals(largestDifference(await host.grab(), await expected.grab()), 0);
      assertEquals(host.marks(), expected.marks());
    }),
    { seed: 11, numRuns: 40 },
  );
});

Deno.test("mirrored strokes share their inputs, and are repainted and undone together", async () => {
  await using host = await keeping({ filters: ["symmetry"] });
  host.pen().down(20, 20, { pressure: 1 }).lineTo(60, 20).up();
  const before = await host.grab();
  assertEquals([host.strokeCount, host.lastStroke.inputs[0].x], [2, 20]);
  assert(host.repaintLastStroke({ color: "blue" }));
  assertEquals([(await host.grab()).pixel(40, 22), (await host.grab()).pixel(160, 22)], [BLUE, BLUE]);
  host.repaintLastStroke({ color: "red" });
  assertEquals(largestDifference(await host.grab(), before), 0);
  assertEquals([host.undo(), host.canUndo], [true, false]);
});

Deno.test("a repaint goes through new filters, even one that builds its inputs field by field", async () => {
  const shift = (by) =>
    defineFilter({
      name: "shift",
      begin: () => ({ feed: ({ t, kind, phase, x, y }, out) => out.emit({ t, kind, phase, x, y: y + by }) }),
    });
  await using host = await keeping({ filters: [shift(10)] });
  line(host, 20);
  await assertRejects(() => host.setFilters(["nonesuch"]), Error, "Unknown filter");
  await host.setFilters([shift(50)]);
  assert(host.repaintLastStroke());
  assertEquals(await pixels(host, 32, 72), [WHITE, RED]);
});

Deno.test("a repaint that fails throws, and the stroke can be repainted again", async () => {
  await using host = await keeping();
  line(host, 20);
  const broken = flecks(() => JSON.parse("{"));
  await host.flush();
  host.registry.add(broken);
  assertThrows(() => host.repaintLastStroke(), PluginError, "flecks");
  host.registry.remove(broken);
  assert(host.repaintLastStroke());
  assertEquals([await pixels(host, 22), host.errors], [[RED], []]);
  assertThrows(() => host.repaintLastStroke({ colour: "blue" }), Error, "color");
  assertEquals(await pixels(host, 22), [RED]);
});

Deno.test("a stroke is not repainted without its inputs, while it is open, or once it is final", async () => {
  await using host = await createHost(SMALL);
  line(host, 20);
  assertEquals([host.repaintLastStroke(), host.lastStroke.inputs], [false, undefined]);
  host.keepInputs = true;
  const pen = host.pen().down(10, 50, { pressure: 1 }).lineTo(190, 50);
  assertEquals([host.repaintLastStroke(), host.lastStroke.state], [false, "open"]);
  pen.up();
  host.clearHistory();
  assertEquals([host.repaintLastStroke({ color: "blue" }), host.canUndo, host.undoStep], [false, false, 0]);
  assertEquals(await pixels(host, 20, 50), [RED, RED]);
});

Deno.test("old strokes and their inputs are let go, and those in the history can still be undone", async () => {
  for (const history of [0, 96]) {
    await using host = await createInspectedHost({ ...SMALL, history });
    host.keepInputs = true;
    const strokes = [];
    host.onStroke(({ type, stroke }) => type === "end" && strokes.push(stroke));
    for (let i = 0; i < 1000; i++) host.pen().down(i % 200, 50, { pressure: 1 }).up().wait(100);
    await host.flush();
    assertEquals([strokes.length, strokes.filter(({ inputs }) => inputs).length], [1000, 64]);
    const { size } = strokesOf(host);
    if (history) {
      while (host.undo());
      assert(strokes.every(({ state }) => state === "undone"));
    } else assertLess(size, 200);
  }
});

Deno.test("tool settings are saved and restored whole, and a refused change leaves all of them", async () => {
  await using host = await keeping();
  await host.map("alpha", "pressure");
  host.setClip([[[0, 0], [99, 0], [0, 99]]]);
  const saved = host.tools;
  await host.setBrush("marker", { size: 9 });
  await host.map("width", "none");
  host.setTools({ color: "teal", layer: "top", clip: null });
  assertEquals([host.brush.params.size, host.brush.mappings.width], [9, "none"]);
  assertGreater(host.brush.channels.length, 4);
  host.setTools(saved);
  assertEquals([host.tools, host.brush.key, host.brush.mappings.width], [saved, "flecks", "pressure"]);
  assertThrows(() => host.setTools({ layer: "new", color: "blue", params: { sise: 1 } }), Error, "size");
  assertThrows(() => host.setTools({ mappings: { widht: { mapping: "none" } } }), Error, "width");
  assertThrows(() => host.strokeCount = 1.5, Error, "whole number");
  assertEquals([host.tools, host.layers.length], [saved, 2]);
});

Deno.test("handlers hear each error and notice once, and an error again after clearErrors", async () => {
  const noisy = defineBrush({ name: "noisy", begin: ({ notice }) => (notice("hello"), JSON.parse("{")) });
  await using first = await createHost({ plugins: [noisy] });
  await using host = await createHostWith(first.registry, { raw: true, onError() {}, onNotice() {} });
  const heard = [];
  host.onError(({ culprit }) => heard.push(culprit.name));
  host.onNotice((text) => heard.push(text));
  await host.setBrush("noisy");
  line(host, 10);
  line(host, 20);
  host.clearErrors();
  line(host, 30);
  assertEquals(heard, ["hello", "noisy", "noisy"]);
  assertThrows(() => host.onStroke("end"), Error, "takes a function");
});

Deno.test("a stroke that does not wait for a tracked call gets a notice", async () => {
  const notices = [];
  await using host = await createHost({ onNotice: (text) => notices.push(text) });
  const call = host.trackCall({ name: "kit.load", beforeStrokes: true }, Promise.resolve(7));
  line(host, 10);
  assertEquals(host.pendingCalls.map(({ name }) => name), ["kit.load"]);
  assertEquals([await call, host.pendingCalls, notices.length], [7, [], 1]);
  assert(notices[0].includes("await kit.load(...)"));
});
