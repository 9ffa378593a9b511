import { assert, assertEquals, assertGreater, assertLess, assertMatch, assertStrictEquals } from "@std/assert";
import * as fc from "fast-check";
import { createHost, createRandom, defineBrush } from "nibhost";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { largestDifference } from "../support/mod.ts";
import { picture, stroke } from "./scenes.ts";

const WHOLE = { x: 0, y: 0, width: 200, height: 150 };

/** The layer's pixels and some planes, as a brush sees them. Reading makes no undo step. */
async function contents(host, names = ["height", "wet"]) {
  let seen;
  await stroke(host, (out) =>
    out.pixels(WHOLE, (block) => {
      seen = [block.data.slice(), ...names.map((name) => block.plane(name).slice())];
    }));
  return seen;
}

function assertSameFloats(actual, expected) {
  actual.forEach((floats, i) => assertEquals(floats.findIndex((value, at) => value !== expected[i][at]), -1));
}

/** Moves some pixels sideways, tints them, and raises two planes. */
function stir(out, random) {
  const area = { x: random() * 220 - 30, y: random() * 170 - 30, width: 5 + random() * 90, height: 5 + random() * 60 };
  const amount = random();
  out.pixels(area, ({ data, plane }) => {
    data.copyWithin(0, 12);
    const [height, wet] = [plane("height"), plane("wet")];
    for (let i = 0; i < height.length; i += 3) {
      data[i * 4 + 1] = data[i * 4 + 3] = Math.max(data[i * 4 + 3], amount);
      height[i] += amount;
      wet[i] = wet[i] / 2 - height[i];
    }
  });
}

/** A stroke of blocks and marks in turn. */
function mixedStroke(host, seed) {
  const random = createRandom(seed);
  host.setClip(seed % 4 === 1 ? [[[20.5, 10], [190, 40], [90, 140.3]]] : null);
  return stroke(host, (out) => {
    for (let i = 0; i < 4; i++) {
      if (seed % 3) stir(out, random);
      if (seed % 5) {
        out.dab({ x: random() * 200, y: random() * 150, radius: 40, alpha: 0.5, color: `hsl(${seed * 47} 90% 40%)` });
      }
    }
  }, { wash: seed % 2 === 0 });
}

Deno.test("a block covers its area in output pixels, shows the marks before it, and is clear off the canvas", async () => {
  await using host = await createHost({ width: 50, height: 40, scale: 2 });
  let seen;
  await stroke(host, (out) => {
    out.dab({ x: 50, y: 0, radius: 30, color: "rgb(255 0 0 / 50%)" });
    out.pixels({ x: 45.2, y: -1.2, width: 10, height: 3 }, (block) => seen = { ...block, data: block.data.slice() });
  });
  const { x, y, width, height, scale, data } = seen;
  assertEquals([x, y, width, height, scale, data.length], [90, -3, 21, 7, 2, 21 * 7 * 4]);
  for (let i = 0; i < width * height; i++) {
    const inside = x + i % width < 100 && y + Math.floor(i / width) >= 0;
    assertEquals(
      [...data.subarray(i * 4, i * 4 + 4)].map((value) => +value.toFixed(3)),
      inside ? [0.5, 0, 0, 0.5] : [0, 0, 0, 0],
    );
  }
});

Deno.test("what a block is given comes back from any other block, wherever the tiles' borders fall", async () => {
  const area = fc.record({
    x: fc.integer({ min: -20, max: 190 }),
    y: fc.integer({ min: -20, max: 140 }),
    width: fc.integer({ min: 1, max: 140 }),
    height: fc.integer({ min: 1, max: 80 }),
  });
  await using host = await createHost({ width: 197, height: 150 });
  const [pixels, plane] = [new Float32Array(200 * 150 * 4), new Float32Array(200 * 150)];
  await fc.assert(
    fc.asyncProperty(area, async (area) => {
      const random = createRandom(area.x, area.width);
      await stroke(host, (out) =>
        out.pixels(area, (block) => {
          for (let i = 0; i < area.width * area.height; i++) {
            const alpha = random();
            block.data.set([random() * alpha, random() * alpha, random() * alpha, alpha], i * 4);
            block.plane("wet")[i] = random() * 1e6 - 5e5;
            const [x, y] = [area.x + i % area.width, area.y + Math.floor(i / area.width)];
            if (x < 0 || y < 0 || x >= 197 || y >= 150) continue;
            pixels.set(block.data.subarray(i * 4, i * 4 + 4), (y * 200 + x) * 4);
            plane[y * 200 + x] = block.plane("wet")[i];
          }
        }));
      const [data, wet] = await contents(host, ["wet"]);
      assertEquals(data.findIndex((value, at) => Math.abs(value - pixels[at]) > 2e-5), -1);
      assertSameFloats([wet], [plane]);
    }),
    { seed: 1, numRuns: 25 },
  );
});

Deno.test("a block that changes nothing makes no tile and no undo step, and leaves a wash open", async () => {
  await using host = await createHost({ width: 200, height: 150 });
  await contents(host);
  assertEquals([host.readTiles().length, host.undo()], [0, false]);
  await stroke(host, (out) => {
    out.dab({ x: 50, y: 50, radius: 20, alpha: 0.5 });
    out.pixels(WHOLE, ({ data }) => assertEquals(data[(50 * 200 + 50) * 4 + 3].toFixed(2), "0.50"));
    out.dab({ x: 50, y: 50, radius: 20, alpha: 0.5 });
  }, { wash: true });
  assertEquals((await contents(host))[0][(50 * 200 + 50) * 4 + 3].toFixed(2), "0.50");
});

Deno.test("changes stay on their layer and within the clip, and values are kept in range", async () => {
  await using host = await createHost({ width: 200, height: 150 });
  host.setLayer("top");
  host.setClip([[[10.5, 0], [130, 0], [130, 150], [10.5, 150]]]);
  await stroke(host, (out) =>
    out.pixels(WHOLE, (block) => {
      for (let i = 0; i < block.data.length; i += 4) block.data.set([7, -1, 0.25, 0.5], i);
      block.plane("wet").fill(8);
    }));
  const [data, wet] = await contents(host, ["wet"]);
  const at = (x) => [...data.subarray(x * 4, x * 4 + 4), wet[x]].map((value) => +value.toFixed(3));
  assertEquals([9, 10, 11, 129, 130, 199].map(at), [
    [0, 0, 0, 0, 0],
    [0.25, 0, 0.125, 0.25, 4],
    [0.5, 0, 0.25, 0.5, 8],
    [0.5, 0, 0.25, 0.5, 8],
    [0, 0, 0, 0, 0],
    [0, 0, 0, 0, 0],
  ]);
  host.setLayer("base");
  assert((await contents(host)).every((floats) => floats.every((value) => value === 0)));
});

Deno.test("after any run of strokes, undos and redos, pixels and planes are those of the strokes that stand", async () => {
  const steps = fc.array(fc.constantFrom("paint", "paint", "undo", "redo"), { minLength: 8, maxLength: 20 });
  await fc.assert(
    // The smaller budget makes a new checkpoint within most strokes.
    fc.asyncProperty(steps, fc.constantFrom(6, 96), async (steps, history) => {
      let [standing, undone] = [[], []];
      await using host = await createHost({ width: 200, height: 150, history });
      for (const [index, step] of steps.entries()) {
        if (step === "paint") {
          await mixedStroke(host, index % 14 + 1);
          [standing, undone] = [[...standing, index % 14 + 1], []];
          continue;
        }
        const [from, to] = step === "undo" ? [standing, undone] : [undone, standing];
        if (host[step]()) to.push(...from.splice(-1));
        else assert(history === 6 || !from.length);
      }
      await using expected = await createHost({ width: 200, height: 150, history: 0 });
      for (const seed of standing) await mixedStroke(expected, seed);
      assertSameFloats(await contents(host), await contents(expected));
      assertEquals(largestDifference(await host.grab(), await expected.grab()), 0);
    }),
    { seed: 2, numRuns: 16 },
  );
});

Deno.test("a stroke that crosses an open stroke's blocks can be canceled by itself", async () => {
  const green = defineBrush({
    name: "green",
    begin: () => ({
      move: ({ x, y, tool }, out) =>
        tool === "finger" ? out.dab({ x, y, radius: 30, color: "red" }) : out.pixels(
          { x, y, width: 20, height: 20 },
          ({ data }) => data.forEach((_, i) => data[i] = i % 2),
        ),
    }),
  });
  const draw = (withFinger) => async (host) => {
    host.registry.add(green);
    await host.setBrush("green");
    const send = (t, kind, phase, x) => host.send({ t, kind, phase, x, y: 60, id: 1 });
    send(0, "pen", "down", 20);
    if (withFinger) send(1, "touch", "down", 150);
    send(2, "pen", "move", 50);
    if (withFinger) send(3, "touch", "move", 60);
    send(4, "pen", "move", 80);
    if (withFinger) assertGreater((await host.grab()).pixel(60, 70)[0], 200);
    if (withFinger) send(5, "touch", "cancel", 60);
    send(6, "pen", "up", 80);
  };
  assertEquals(
    largestDifference(await picture(draw(true), { raw: true }), await picture(draw(false), { raw: true })),
    0,
  );
});

Deno.test("a long stroke keeps one patch for each tile, and a host gives back all that it took", async () => {
  await using other = await createInspectedHost({ width: 10, height: 10 });
  const { heap } = rasterOf(other);
  const before = heap.slotsInUse;
  {
    await using host = await createInspectedHost({ width: 200, height: 150 });
    const random = createRandom(1);
    await stroke(host, (out) => {
      for (let i = 0; i < 200; i++) {
        stir(out, random);
        out.dab({ x: 100, y: 70, radius: 60, alpha: 0.1 });
      }
    }, { wash: true });
    await host.grab();
    assertLess(rasterOf(host).history.bytes, 1.2 * 2 ** 20);
    await mixedStroke(host, 7);
    assert(host.undo());
  }
  assertStrictEquals(heap.slotsInUse, before);
});

Deno.test("the plane `height` is lit from the upper left, alike at every scale and across tiles", async () => {
  const dome = (height) => (host) =>
    stroke(host, (out) =>
      out.pixels(WHOLE, (block) => {
        for (let i = 0; i < block.width * block.height; i++) {
          const [x, y] = [i % block.width + 0.5, Math.floor(i / block.width) + 0.5].map((value) =>
            value / block.scale - 64
          );
          block.data.set([0.5, 0.5, 0.5, 1], i * 4);
          block.plane("height")[i] = 3 + height * Math.max(1 - (x * x + y * y) / 900, 0) ** 2;
        }
      }));
  const [level, small, large] = [
    await picture(dome(0)),
    await picture(dome(12)),
    await picture(dome(12), { scale: 3 }),
  ];
  assertEquals(new Set(new Uint32Array(level.data.buffer)).size, 1);
  assertEquals([small.pixel(150, 100), level.pixel(0, 0)], [[128, 128, 128, 255], [128, 128, 128, 255]]);
  assertGreater(small.pixel(52, 52)[0], 145);
  assertLess(small.pixel(76, 76)[0], 105);
  for (let i = 30; i < 100; i++) {
    for (const [x, y] of [[i, 63], [i, 64], [63, i], [64, i]]) {
      assertLess(Math.abs(small.pixel(x, y)[0] - large.pixel(x * 3 + 1, y * 3 + 1)[0]), 3);
    }
  }
});

Deno.test("an eraser takes the relief with the paint, and undo puts both back", async () => {
  await using host = await createHost({ width: 200, height: 150 });
  await stroke(host, (out) => out.pixels(WHOLE, ({ data, plane }) => (data.fill(1), plane("height").fill(2))));
  await stroke(host, (out) => out.dab({ x: 64, y: 64, radius: 20, mode: "erase" }));
  const heights = async () => (await contents(host))[1].filter((_, i) => [50, 70, 90].includes(i - 64 * 200));
  assertEquals([...await heights()], [0, 0, 2]);
  host.undo();
  assertEquals([...await heights()], [2, 2, 2]);
});

const KEPT = [];
const SLIPS = {
  "too large": [(out) => out.pixels({ x: 0, y: 0, width: 1e5, height: 1e5 }, () => {}), /100000x100000.*too large/],
  "at NaN": [(out) => out.pixels({ ...WHOLE, y: NaN }, () => {}), /area has y = NaN/],
  "with no size": [(out) => out.pixels({ x: 1, y: 1, w: 5, h: 5 }, () => {}), /width = undefined/],
  "with no function": [(out) => out.pixels(WHOLE), /then a function/],
  "filled with NaN": [
    (out) => out.pixels(WHOLE, ({ data }) => data.fill(1).fill(NaN, 805)),
    /NaN in the green of pixel \(1, 1\)/,
  ],
  "with an infinite plane": [
    (out) => out.pixels(WHOLE, (block) => (block.data.fill(1), block.plane("wet")[3] = 1 / 0)),
    /Infinity in the plane "wet" of pixel \(3, 0\)/,
  ],
  "kept": [(out) => (out.pixels(WHOLE, (block) => KEPT.push(block)), KEPT.pop().data.fill(1)), /kept.*after/],
  "kept for its planes": [
    (out) => (out.pixels(WHOLE, ({ plane }) => KEPT.push(plane)), KEPT.pop()("a")),
    /kept.*after/,
  ],
  "async": [(out) => out.pixels(WHOLE, (block) => Promise.resolve(block.data.fill(1))), /must not be async/],
  "painted from": [(out) => out.pixels(WHOLE, () => out.dab({ x: 9, y: 9, radius: 9 })), /paints from inside/],
  "nested": [(out) => out.pixels(WHOLE, () => out.pixels(WHOLE, () => {})), /paints from inside/],
};

for (const [name, [slip, message]] of Object.entries(SLIPS)) {
  Deno.test(`a block that is ${name} gives an error that names the brush, and paints nothing`, async () => {
    const errors = [];
    const plugins = [defineBrush({ name: "careless", begin: () => ({ move: (_, out) => slip(out) }) })];
    await using host = await createHost({ width: 200, height: 150, plugins, onError: (error) => errors.push(error) });
    await host.setBrush("careless");
    host.pen().down(10, 10).up();
    assertEquals([errors.length, host.readTiles().length], [1, 0]);
    assertMatch(errors[0].message, /"careless"/);
    assertMatch(errors[0].message, message);
    await mixedStroke(host, 2);
    assertEquals(errors.length, 1);
  });
}
