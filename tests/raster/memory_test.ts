import { assert, assertEquals, assertGreater, assertLessOrEqual, assertRejects, assertThrows } from "@std/assert";
import { createHost, createRandom, createTexture, defineBrush, RenderError } from "nibhost";
import { environment, setEnvironment } from "../../src/environment/mod.ts";
import { SLOT_WORDS } from "../../src/render/layout.ts";
import { TileBuffer, TileMemory } from "../../src/render/tiles/memory.ts";
import { largestDifference, testWith } from "../support/mod.ts";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { stroke } from "./scenes.ts";

const MB = 2 ** 20;
/** 63 tiles, where a budget of 1 MB has room for 27. */
const SIZE = { width: 560, height: 400 };
const SEEDS = Deno.env.has("NIBHOST_LONG") ? 40 : 3;

/** Puts other files in the environment until it is disposed of, and counts the bytes that go to temporary ones. */
function useFiles({ room = Infinity, isPage = false } = {}) {
  const before = environment;
  const state = { written: 0, open: 0, [Symbol.dispose]: () => setEnvironment(before) };
  const openTemporary = () => {
    const file = before.files.openTemporary();
    state.open++;
    return {
      read: file.read,
      write(bytes, position) {
        if ((state.written += bytes.length) > room) throw new Error("No space left on device (os error 28)");
        file.write(bytes, position);
      },
      close: () => (state.open--, file.close()),
    };
  };
  setEnvironment({ ...before, files: { ...before.files, openTemporary: isPage ? undefined : openTemporary } });
  return state;
}

/** Does some random things to a host, of every kind that makes a tile. Gives the pictures that it saw on the way. */
async function scribble(host, seed, steps) {
  const random = createRandom(seed);
  const point = () => [random() * 640 - 40, random() * 480 - 40];
  const style = () => ({ color: `hsl(${random() * 360} 80% 50%)`, alpha: random() < 0.3 ? 1 : random() });
  const dab = (out, more) => {
    const [x, y] = point();
    out.dab({ x, y, radius: 20 + 400 * random() ** 2, hardness: random() * 1.5, ...style(), ...more });
  };
  const marks = (out) => {
    dab(out);
    out.quad({ points: [point(), point(), point(), point()], ...style() });
    out.polygon({ points: [point(), point(), point()], ...style() });
    dab(out, { color: out.pick(...point(), 150) });
  };
  const block = (out) =>
    out.pixels({ x: random() * 200, y: random() * 100, width: 350, height: 280 }, ({ data, plane }) => {
      for (let i = 0; i < data.length; i += 28) data[i + 3] = random();
      const heights = plane("height");
      for (let i = 0; i < heights.length / 2; i++) heights[i] += i % 7;
    });
  const seen = [];
  const actions = [
    () => stroke(host, marks),
    () => stroke(host, marks, { wash: 0.7 }),
    () => stroke(host, (out) => (block(out), dab(out))),
    () => stroke(host, (out) => dab(out, { mode: "erase" })),
    () => host.setLayer(random() < 0.5 ? "base" : "top"),
    () => host.setClip(random() < 0.5 ? null : [[point(), point(), point(), point(), point()]]),
    () => (host.undo(), host.undo(), host.redo()),
    () => host.undo(),
    () => random() < 0.3 && host.occlude([[point(), point(), point()]]),
    () => random() < 0.3 && seen.length && host.drawImage(seen[0], { x: 9, y: -20, opacity: 0.4 }),
    () =>
      host.writeTiles(host.readTiles().filter(({ x }) => x).map((t) => ({ ...t, x: t.x - 64 })), { undoable: true }),
    async () => {
      const begin = () => ({
        move: (_sample, out) => marks(out),
        tail: (out) => out.dab({ x: 280, y: 200, radius: 250 }),
      });
      await host.setBrush(defineBrush({ name: "tailed", wash: 0.5, begin }));
      const pen = host.pen().down(0, 0);
      seen.push(await host.grab());
      pen.up();
    },
  ];
  for (let step = 0; step < steps; step++) {
    await actions[step < 3 ? step : Math.floor(random() * actions.length)]();
    if (step % 4 === 1) await host.flush();
  }
  seen.push(await host.grab());
  return seen;
}

/** Asserts that some scribbles give the same pictures, tiles and planes in 1 MB as in the default budget. */
async function assertSameInSmallBudget(seed, steps, options, ownOptions) {
  await using roomy = await createHost({ ...SIZE, ...options });
  await using tight = await createInspectedHost({ ...SIZE, ...options, ...ownOptions, tileMemory: 1 });
  const { memory } = rasterOf(tight).tiles;
  let peak = 0;
  for (const name of ["write", "overwrite"]) {
    const lend = memory[name].bind(memory);
    memory[name] = (buffer) => [lend(buffer), peak = Math.max(peak, memory.bytes)][0];
  }
  const [expected, actual] = [await scribble(roomy, seed, steps), await scribble(tight, seed, steps)];
  assertEquals([...roomy.errors, ...tight.errors], []);
  actual.forEach((image, i) => assertEquals(largestDifference(image, expected[i]), 0, `seed ${seed}, picture ${i}`));
  const [want, got] = await Promise.all([roomy, tight].map(async (host) => {
    const parts = host.readTiles().flatMap(({ data, planes = {} }) => [data ?? "blank", ...Object.values(planes)]);
    return new Uint8Array(await crypto.subtle.digest("SHA-256", await new Blob(parts).bytes()));
  }));
  assertEquals(got, want, `seed ${seed}`);
  assertLessOrEqual(peak, MB);
}

Deno.test("a picture's bytes are the same in any budget, which its tiles never pass", async () => {
  using files = useFiles();
  for (let seed = 1; seed <= SEEDS; seed++) await assertSameInSmallBudget(seed, 24, {}, { threads: 1 + seed % 2 });
  assertGreater(files.written, MB);
  assertEquals(files.open, 0);
});

testWith("webgpu", "the GPU too paints the same bytes in any budget", async () => {
  for (let seed = 1; seed <= SEEDS / 3; seed++) await assertSameInSmallBudget(seed, 12, { backend: "webgpu" });
});

Deno.test("any contents come back from being packed, and every slot is given back", async () => {
  await using host = await createInspectedHost();
  const { engine, heap } = rasterOf(host);
  const [memory, slots, random] = [new TileMemory(engine, MB), heap.slotsInUse, createRandom(1)];
  const kinds = [
    () => -1,
    (i) => i >> 2 & 3,
    (i) => i & 3,
    (i) => i === 4095 ? 1 : 0,
    (i) => (i >> 7) * 0x01230045 + (random() * 5 | 0),
    () => random() * 128 << 16 | random() * 130,
    () => random() * 2 ** 32,
  ];
  const stored = Array.from({ length: 100 }, (_, n) => {
    const buffer = new TileBuffer(n % 2 ? SLOT_WORDS : SLOT_WORDS / 2);
    const words = new Int32Array(buffer.words).map((_, i) => kinds[n % kinds.length](i));
    memory.makeRoom();
    const slot = memory.write(buffer);
    heap.i32.set(words, slot);
    return { buffer, words };
  });
  assertEquals(
    new Set(stored.map(({ buffer }) => buffer.packed?.kind)),
    new Set([undefined, "uniform", "cells", "file"]),
  );
  for (const { buffer, words } of stored) {
    const slot = memory.read(buffer);
    assert(words.every((word, i) => word === heap.i32[slot + i]));
    memory.free(buffer);
  }
  memory.dispose();
  assertEquals(heap.slotsInUse, slots);
});

Deno.test("one huge mark, as a wash too, and its undo stay in the budget, and uniform tiles need no file", async () => {
  using files = useFiles();
  await using host = await createInspectedHost({ width: 1280, height: 1280, tileMemory: 1, threads: 1 });
  const { heap } = rasterOf(host);
  const [before, allocate] = [heap.slotsInUse, heap.allocate];
  let peak = 0;
  heap.allocate = (words) => (peak = Math.max(peak, heap.slotsInUse), allocate.call(heap, words));
  try {
    await stroke(host, (out) => out.dab({ x: 0, y: 0, radius: 9000, color: "red" }));
    await stroke(host, (out) => out.dab({ x: 0, y: 0, radius: 9000, color: "blue" }), { wash: true });
    assertEquals([...host.readPixels({ x: 5, y: 5, width: 1, height: 1 }).data], [0, 0, 255, 255]);
    assert(host.undo());
    assertEquals([...host.readPixels({ x: 5, y: 5, width: 1, height: 1 }).data], [255, 0, 0, 255]);
  } finally {
    delete heap.allocate;
  }
  assertLessOrEqual(peak - before, 40);
  assertEquals(files.written, 0);
});

for (
  const [name, files, words] of [
    ["a full disk", { room: 100_000 }, "no space left on device; set TMPDIR"],
    ["a page", { isPage: true }, "a page has no temporary file"],
  ]
) {
  Deno.test(`with ${name}, a picture past its budget is refused, no brush is blamed, and clear() starts again`, async () => {
    using state = useFiles(files);
    const host = await createHost({ ...SIZE, tileMemory: 1 });
    const grain = createTexture(61, 61, createRandom(1));
    const fill = (out) => out.dab({ x: 280, y: 200, radius: 500, color: "teal", grain });
    await assertRejects(() => stroke(host, fill, { wash: true }), RenderError, words);
    await assertRejects(() => host.encode("png"), RenderError, words);
    assertEquals(host.errors, []);

    host.clear();
    await stroke(host, (out) => out.dab({ x: 5, y: 5, radius: 9, color: "lime" }));
    assertEquals([...(await host.grab()).data.subarray(0, 4)], [0, 255, 0, 255]);

    // A brush that hides the error cannot make a partial picture pass for a whole one.
    await stroke(host, (out) => assertThrows(() => fill(out)));
    await assertRejects(() => host.grab(), RenderError, words);
    host.dispose();
    assertEquals(state.open, 0);
  });
}

Deno.test("a page packs the tiles that are past its budget", async () => {
  using _files = useFiles({ isPage: true });
  const [roomy, tight] = await Promise.all([1024, 1].map(async (tileMemory) => {
    await using host = await createHost({ ...SIZE, tileMemory });
    await stroke(host, (out) => {
      for (let x = 10; x < 560; x += 64) out.segment({ x0: x, y0: 0, r0: 2, x1: x + 20, y1: 400, r1: 2 });
    });
    return await host.grab();
  }));
  assertEquals(largestDifference(roomy, tight), 0);
});

Deno.test("a budget that is too small, or not a number, is refused", async () => {
  for (const tileMemory of [0, 0.5, -1, NaN, "200"]) {
    await assertRejects(() => createHost({ tileMemory }), Error, "The tile memory must be 1 or more megabytes");
  }
});
