import { assert, assertEquals, assertFalse, assertMatch, assertNotEquals } from "@std/assert";
import { createHost, createRandom, defineBrush } from "nibhost";
import { assertInk, assertNoInk } from "nibhost/testing";

const SIZE = { width: 200, height: 100 };

function recorder(fields) {
  const samples = [];
  const brush = defineBrush({ name: "recorder", ...fields, begin: () => ({ move: (s) => void samples.push(s) }) });
  return { brush, samples };
}

/** Leaves a drop at each touch-down. Each call moves every drop down by 4 pixels, which it finds from the paint. */
function dripper(log = []) {
  return defineBrush({
    name: "drip",
    interval: 10,
    begin: ({ shared }) => ({
      move({ x, y }, out) {
        (shared.columns ??= new Set()).add(x);
        out.dab({ x, y, radius: 4 });
      },
    }),
    settle(out, { shared, restored }) {
      log.push(restored);
      let moving = false;
      for (const x of shared.columns) {
        let y = 10;
        while (y <= 90 && out.pick(x, y, 1).a > 0.9) y += 4;
        if (y === 10 || y > 90) continue;
        out.dab({ x, y, radius: 3 });
        moving = true;
      }
      return moving;
    },
  });
}

const pixels = async (host) => (await host.grab()).data;

Deno.test("interval gives samples while the pen is still, and none after the lift", async () => {
  const { brush, samples } = recorder({ interval: 10 });
  await using host = await createHost(SIZE);
  await host.setBrush(brush);
  const pen = host.pen().down(20, 20, { pressure: 0.7 });
  const start = host.now;
  pen.wait(95);
  assertEquals(samples.map(({ t }) => t - start), [0, 10, 20, 30, 40, 50, 60, 70, 80, 90]);
  assert(samples.every(({ x, pressure, speed }) => x === 20 && pressure === 0.7 && speed === 0));
  assertEquals(host.nextTimer, start + 100);
  pen.up();
  const lifted = host.now;
  for (let i = 0; i < 100; i++) pen.wait(5);
  assert(samples.at(-1).t <= lifted);
  assertEquals(host.nextTimer, Infinity);
});

Deno.test("interval adds to the spaced samples and leaves them where they were", async () => {
  const [plain, timed] = [recorder({ spacing: 30 }), recorder({ spacing: 30, interval: () => 20 })];
  for (const { brush } of [plain, timed]) {
    await using host = await createHost(SIZE);
    await host.setBrush(brush);
    host.pen().down(10, 20).lineTo(110, 20, { duration: 500 }).wait(100).lineTo(190, 20, { duration: 20 }).up();
    await host.flush();
  }
  for (const { distance } of plain.samples) assert(timed.samples.some((sample) => sample.distance === distance));
  timed.samples.slice(1).forEach(({ t }, i) => assert(t >= timed.samples[i].t && t - timed.samples[i].t <= 20.001));
  assertEquals(timed.samples.findLast(({ x }) => x === 110).speed, 0);
});

Deno.test("an interval that is no time is an error that names the brush", async () => {
  for (const interval of [0, -1, NaN, Infinity, "10"]) {
    await using host = await createHost({ ...SIZE, onError() {} });
    await host.setBrush(recorder({ interval }).brush);
    host.pen().down(20, 20).up();
    await host.flush();
    assertMatch(host.errors[0].message, /recorder.*interval is .*milliseconds above 0/);
  }
});

Deno.test("settle follows the clock under another brush, and stays on its layer and in its clip", async () => {
  await using host = await createHost(SIZE);
  await host.setBrush(dripper());
  host.setLayer("wet");
  host.setClip([[[0, 0], [200, 0], [200, 60], [0, 60]]]);
  host.pen().down(64, 10).up();
  await host.setBrush("pen");
  host.setLayer("base");
  host.setClip(null);
  assertNoInk(await host.grab(), { x: 64, y: 20 });
  host.pen().wait(50);
  assertInk(await host.grab(), { x: 64, y: 30 });
  assertNoInk(await host.grab(), { x: 64, y: 40 });
  host.pen().wait(500);
  assertInk(await host.grab(), { x: 64, y: 58 });
  assertNoInk(await host.grab(), { x: 64, y: 62 });
  assert(host.readTiles().every(({ layer }) => layer === 1));
});

Deno.test("waiting, settle() and encoding give one picture, with one call an interval for any number of strokes", async () => {
  const pictures = [];
  for (const finish of [(host) => host.pen().wait(9000), (host) => host.settle(), (host) => host.encode()]) {
    const log = [];
    await using host = await createHost(SIZE);
    await host.setBrush(dripper(log));
    host.together(() => host.pen().down(30, 10).up(), () => host.pen().down(130, 10).up());
    await finish(host);
    pictures.push(await pixels(host));
    assertEquals([log.length, host.nextTimer], [21, Infinity]);
    assertInk(await host.grab(), { x: 130, y: 90 });
  }
  assertEquals(pictures[0], pictures[1]);
  assertEquals(pictures[0], pictures[2]);
});

Deno.test("settled marks are undone with the latest stroke, and the restored paint moves on without ending redo", async () => {
  const [log, events] = [[], []];
  await using host = await createHost({ ...SIZE, vectors: true });
  host.onStroke(({ type }) => events.push(type));
  const blank = await pixels(host);
  await host.setBrush(dripper(log));
  host.pen().down(64, 10).up().wait(55);
  await host.setBrush("pen");
  const half = await pixels(host);
  host.send({ t: host.now, kind: "pen", phase: "down", x: 150, y: 50, pressure: 1 });
  host.pen().wait(20);
  host.send({ t: host.now, kind: "pen", phase: "up", x: 150, y: 50, pressure: 0 });
  await host.settle();
  const [whole, marks] = [await pixels(host), host.marks()];
  assertEquals(host.lastStroke.tools.brush, "pen");

  host.undo();
  assertEquals(await pixels(host), half);
  log.length = 0;
  host.pen().wait(30);
  assertEquals(log, [true, false, false]);
  assertNotEquals(await pixels(host), half);
  assert(host.redo());
  assertEquals([await pixels(host), host.marks(), host.nextTimer], [whole, marks, Infinity]);

  host.undo();
  await host.settle();
  host.undo();
  await host.settle();
  assertEquals(await pixels(host), blank);
  assertFalse(host.canUndo);
  host.redo();
  assertEquals(await pixels(host), half);
  await host.settle();
  assertInk(await host.grab(), { x: 64, y: 90 });
  host.redo();
  assertEquals(await pixels(host), whole);
  assertEquals(events, ["end", "end", "undo", "redo", "undo", "undo", "redo", "redo"]);
});

Deno.test("clear stops a settle, a repaint starts it afresh, and a canceled finger leaves no step", async () => {
  await using host = await createHost(SIZE);
  host.keepInputs = true;
  await host.setBrush(dripper());
  host.pen().down(64, 10).up().wait(30);
  host.clear();
  assertEquals(host.nextTimer, Infinity);

  host.pen().down(30, 10).up();
  await host.settle();
  assert(host.repaintLastStroke({ color: "red" }));
  assertNoInk(await host.grab(), { x: 30, y: 80 });
  await host.setBrush("pen");
  host.send({ t: host.now + 10, kind: "touch", id: 1, phase: "down", x: 150, y: 50 });
  host.send({ t: host.now + 90, kind: "touch", id: 1, phase: "cancel", x: 150, y: 50 });
  await host.settle();
  assertEquals((await host.grab()).pixel(30, 90), [255, 0, 0, 255]);
  host.undo();
  assertFalse(host.canUndo);
  assert((await pixels(host)).every((value) => value === 255));
});

Deno.test("a settle that never ends, throws or is async is stopped with an error that names the brush", async () => {
  for (
    const [settle, message] of [
      [() => true, /stuck.*settle\(\) has not ended after 18750 calls.*return false/],
      [() => null.x, /stuck.*null/],
      [() => Promise.resolve(true), /stuck.*settle\(\) must not be async/],
    ]
  ) {
    await using host = await createHost({ ...SIZE, onError() {} });
    await host.setBrush(defineBrush({ name: "stuck", settle, begin: () => ({ move() {} }) }));
    host.pen().down(20, 20).up();
    await host.settle();
    assertMatch(host.errors[0].message, message);
    assertEquals(host.nextTimer, Infinity);
  }
});

/** Lays water in a plane, which turns to paint a little at each call, across a tile's border. */
const soaking = defineBrush({
  name: "soaking",
  interval: 10,
  spacing: 10,
  begin: () => ({
    move({ x, y }, out) {
      out.dab({ x, y, radius: 2 });
      out.pixels({ x: x - 6, y: y - 6, width: 12, height: 12 }, (block) => void block.plane("water").fill(1));
    },
  }),
  settle(out) {
    let moving = false;
    out.pixels({ x: 40, y: -4, width: 50, height: 30 }, (block) => {
      const water = block.plane("water");
      water.forEach((amount, i) => {
        if (amount <= 0) return;
        water[i] -= 0.125;
        block.data[4 * i + 3] += (1 - block.data[4 * i + 3]) / 10;
        moving = true;
      });
    });
    if (moving) out.dab({ x: 64, y: 10, radius: 9, alpha: 0.05, color: "blue" });
    return moving;
  },
});

Deno.test("in any order of strokes, waits, undo and redo, pixels and planes come back exactly and go on drying", async () => {
  for (let seed = 0; seed < 8; seed++) {
    const random = createRandom(seed);
    await using host = await createHost({ width: 100, height: 24, raw: true });
    const state = () =>
      host.readTiles().map(({ x, data, planes }) =>
        [x, ...[data, planes?.water].map((values) => values?.some(Boolean) ? values.join() : "")].join()
      ).filter((text) => !text.endsWith(",,")).join();
    /** The state before each stroke that shows; and the state that each redo gives. */
    const [before, after] = [[], []];
    let redone;
    for (let step = 0; step < 25; step++) {
      const choice = random();
      if (choice < 0.3) {
        await host.setBrush(random() < 0.7 ? soaking : "pen");
        before.push(state());
        after.length = 0;
        const at = { kind: "pen", x: 50 + 30 * random(), y: 20 * random(), pressure: 1 };
        host.send([{ ...at, t: host.now, phase: "down" }, { ...at, t: host.now + 25, phase: "up", pressure: 0 }]);
      } else if (choice < 0.55) host.pen().wait(60 * random());
      else if (choice < 0.8 && before.length) {
        after.push({ before: before.at(-1), state: after.length ? redone : state() });
        assert(host.undo());
        assert(state() === (redone = before.pop()), `seed ${seed}, undo at step ${step}`);
      } else if (after.length) {
        const next = after.pop();
        before.push(next.before);
        assert(host.redo());
        assert(state() === (redone = next.state), `seed ${seed}, redo at step ${step}`);
      }
    }
    await host.settle();
    assert(host.readTiles().every(({ planes }) => !planes?.water.some(Boolean)), `seed ${seed} is still wet`);
    assertEquals(host.errors, []);
  }
});
