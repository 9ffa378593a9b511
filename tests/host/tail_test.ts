import { assert, assertEquals, assertMatch } from "@std/assert";
import { createHost, defineBrush } from "nibhost";
import { assertInk, assertNoInk } from "nibhost/testing";
import inkingPen from "../../examples/plugins/inking_pen.ts";
import { ink, largestDifference, testWith } from "../support/mod.ts";

const SIZE = { width: 200, height: 140, seed: 3, raw: true };
const HELD = 8;

const PAINTERS = {
  dabs: [false, ({ x, y }, out) => out.dab({ x, y, radius: 9, alpha: 0.3 })],
  wash: [true, ({ x, y }, out) => out.dab({ x, y, radius: 9, alpha: 0.5, mode: "multiply" })],
  "a wash that changes its mode": [
    0.8,
    ({ x, y, distance }, out) =>
      out.dab({ x, y, radius: 9, alpha: 0.5, mode: distance % 60 < 30 ? "normal" : "erase" }),
  ],
  quads: [
    false,
    ({ x, y }, out) => out.quad({ points: [[x - 3.3, y - 9], [x, y - 9], [x, y + 9], [x - 3.3, y + 9]], alpha: 0.7 }),
  ],
  polygons: [true, ({ x, y }, out) => out.polygon({ points: [[x, y - 9], [x + 9, y + 9], [x - 9, y]], alpha: 0.6 })],
  "pixels and picks": [true, ({ x, y }, out) => {
    out.dab({ x, y, radius: 5, alpha: 0.8 - out.pick(x - 4, y, 3).a / 2 });
    out.pixels({ x: x - 8, y: y - 3, width: 9, height: 6 }, ({ data }) => {
      for (let i = 0; i < data.length; i += 4) data[i] = data[i + 3] - data[i];
    });
  }],
};

/** Paints each sample at once; or with `held`, some samples late, and those meanwhile as its tail. */
function lagging([wash, paint], held) {
  return defineBrush({
    name: "lagging",
    spacing: 3,
    wash,
    begin: (_, waiting = []) => ({
      move(sample, out) {
        if (waiting.push(sample) > held) paint(waiting.shift(), out);
      },
      tail: (out) => waiting.forEach((sample) => paint(sample, out)),
      end: (out) => waiting.forEach((sample) => paint(sample, out)),
    }),
  });
}

/** The pictures in mid-stroke and at the end. Two pens share tiles; one leaves the canvas, and both meet a clip. */
async function pictures(brush, options, looks = true) {
  await using host = await createHost({ ...SIZE, ...options });
  host.pen().down(0, 60, { pressure: 1 }).lineTo(200, 70).up();
  host.setLayer("upper", { mode: "multiply", opacity: 0.9 });
  host.setColor("gold");
  host.pen().down(70, 0, { pressure: 1 }).lineTo(60, 140).up();
  host.setClip([[[20, -9], [300, -9], [300, 300], [50, 300]]]);
  host.setColor("teal");
  await host.setBrush(brush);
  const pens = [host.pen({ id: 1 }).down(10, 58), host.pen({ id: 2 }).down(10, 100)];
  const taken = [];
  for (const x of [25, 60, 75, 135, 205]) {
    pens.forEach((pen, i) => pen.lineTo(x, 58 + 42 * i + x / 20));
    if (looks) taken.push(await host.grab());
  }
  for (const pen of pens) pen.up();
  return [...taken, await host.grab()];
}

Deno.test("a tail shows just what its marks would paint, and looking changes no finished stroke", async () => {
  for (const [name, painter] of Object.entries(PAINTERS)) {
    const options = { scale: name === "wash" ? 2.5 : 1 };
    const [direct, tailed] = [
      await pictures(lagging(painter, 0), options),
      await pictures(lagging(painter, HELD), options),
    ];
    assertEquals(tailed.map((image, i) => largestDifference(image, direct[i])), [0, 0, 0, 0, 0, 0], name);
    const [unseen] = await pictures(lagging(painter, HELD), options, false);
    assertEquals(largestDifference(unseen, tailed.at(-1)), 0, name);
  }
});

testWith("webgpu", "tails and settled marks are the same on both back ends", async () => {
  const settle = (out, { shared }) => {
    out.dab({ x: 64, y: 10 * (shared.calls = (shared.calls ?? 0) + 1), radius: 12, alpha: 0.4 });
    return shared.calls < 15;
  };
  for (const painter of [PAINTERS.wash, PAINTERS.quads]) {
    const brush = defineBrush({ ...lagging(painter, HELD).create(), interval: 40, settle });
    const [cpu, gpu] = [await pictures(brush, {}), await pictures(brush, { backend: "webgpu" })];
    cpu.forEach((image, i) => assert(largestDifference(image, gpu[i]) <= 2));
  }
  const settled = [];
  for (const backend of ["cpu", "webgpu"]) {
    await using host = await createHost({ ...SIZE, backend });
    await host.setBrush(defineBrush({ name: "drip", settle, begin: () => ({ move() {} }) }));
    host.pen().down(64, 10).up();
    await host.settle();
    const image = await host.grab();
    assert(host.undo() && host.redo());
    assert(largestDifference(image, await host.grab()) <= (backend === "cpu" ? 0 : 2));
    settled.push(image);
  }
  assertInk(settled[0], { x: 64, y: 138 });
  assert(largestDifference(...settled) <= 2);
});

/** A line, and a tail 40 pixels ahead of the pen. */
function leading(tail = (out, { x, y }) => out.dab({ x: x + 40, y, radius: 4 }), picked = []) {
  return defineBrush({
    name: "leading",
    begin: ({ random }) => ({
      move({ x, y }, out) {
        picked.push(out.pick(x + 40, y, 3).a);
        out.dab({ x, y: y + random(), radius: 3 });
      },
      tail: (out, pen) => tail(out, pen, random),
    }),
  });
}

Deno.test("a tail is replaced at each move, and is in no file, tile, vector, pick or undo step", async () => {
  const picked = [];
  await using host = await createHost({ ...SIZE, vectors: true });
  await host.setBrush(leading(undefined, picked));
  const pen = host.pen().down(30, 20);
  assertInk(await host.grab(), { x: 70, y: 20 });
  assertEquals(host.readTiles().map(({ x }) => x), [0]);
  assertEquals(host.marks()[0].marks.length, 1);
  const file = await host.encode();
  pen.lineTo(30, 21).lineTo(30, 100);
  assertNoInk(host.readPixels(), { x: 70, y: 20 });
  assertInk(host.readPixels(), { x: 70, y: 100 });
  assert(picked.every((alpha) => alpha === 0));
  host.undo();
  assert((await host.grab()).data.every((value) => value === 255));
  host.redo();
  assertNoInk(await host.grab(), { x: 70, y: 100 });
  await host.open(file);
  assertInk(await host.grab(), { x: 30, y: 20 });
  assertNoInk(await host.grab(), { x: 70, y: 20 });
});

Deno.test("a tail is made only for a reader, once for each move, and trackers hear where it comes and goes", async () => {
  let [calls, wakes] = [0, 0];
  await using host = await createHost(SIZE);
  await host.setBrush(defineBrush({
    name: "only-tail",
    begin: () => ({ move() {}, tail: (out, { x, y }) => (calls++, out.dab({ x, y, radius: 4 })) }),
  }));
  host.pen().down(10, 10).lineTo(190, 10).up();
  await host.encode();
  assertEquals(calls, 0);

  const tracker = host.trackChanges(() => wakes++);
  const columns = () => tracker.take().map(({ x }) => x);
  const pen = host.pen().down(30, 30);
  await host.flush();
  assertEquals([wakes, calls, columns(), columns()], [1, 0, [0], []]);
  host.readPixels();
  assertEquals(calls, 1);
  pen.lineTo(160, 30);
  assertEquals(columns(), [0, 128]);
  host.setLayer("new");
  await host.setBrush("pen");
  host.pen({ id: 2 }).down(170, 50).up();
  assertEquals((await host.grab()).pixel(170, 50), [255, 0, 0, 255]);
  columns();
  pen.up();
  assertEquals(columns(), [128]);
  assert(host.undo() && !host.canUndo);
});

Deno.test("a tail that draws random numbers or fails leaves the stroke as it would have been", async () => {
  const finished = [];
  for (
    const [tail, error] of [
      [() => {}],
      [(out, { x, y }, random) => out.dab({ x, y, radius: 9 * random() })],
      [(out) => out.dab({ x: NaN, y: 1, radius: 1 }), /leading.*x = NaN/],
      [(out) => out.pixels({ x: 0, y: 0, width: 9, height: 9 }, (block) => block.plane("wet")), /leading.*block.plane/],
    ]
  ) {
    await using host = await createHost({ ...SIZE, onError() {} });
    await host.setBrush(leading(tail));
    const pen = host.pen().down(10, 20);
    for (const x of [50, 90]) await (pen.lineTo(x, 20), host.grab());
    pen.up();
    finished.push((await host.grab()).data);
    assertMatch(host.errors[0]?.message ?? "", error ?? /^$/);
  }
  for (const data of finished) assertEquals(data, finished[0]);
});

for (const brush of ["ink", inkingPen]) {
  Deno.test(`${brush.name ?? brush} reaches the pen while it is down, and tapers at the lift`, async () => {
    await using host = await createHost(SIZE);
    await host.setBrush(brush);
    const pen = host.pen().down(10, 70, { pressure: 0.8 });
    for (let x = 11; x < 190; x += 7) {
      const y = 70 + 40 * Math.sin((x - 10) / 30);
      pen.lineTo(x, y);
      assert((await host.grab()).pixel(x, Math.floor(y))[1] < 128, `at ${x}`);
    }
    const open = await host.grab();
    pen.up();
    const lifted = ink(await host.grab());
    assert(lifted < ink(open) && lifted > 0.8 * ink(open));
  });
}
