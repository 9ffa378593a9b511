// What the kernel does by itself must give the same pixels as the longer way round.
import { assert, assertEquals, assertGreater } from "@std/assert";
import * as fc from "fast-check";
import { createRandom, DAB_STRIDE } from "nibhost";
import { MODES } from "../../src/render/modes.ts";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { stroke } from "./scenes.ts";

/** Dabs of every size, some of them invisible or off the canvas. */
function someDabs(seed, count) {
  const random = createRandom(seed);
  const rarely = (value, usual) => random() < 0.05 ? value : usual;
  return Float32Array.from({ length: count * DAB_STRIDE }, (_, i) => {
    const values = [
      random() * 260 - 30,
      random() * 210 - 30,
      rarely(0, 40 * random() ** 4),
      rarely(1, random()),
      rarely(0, random() ** 3),
      random(),
      random(),
      rarely(1.5, random()),
      rarely(0, rarely(0.5, 1)),
      random() < 0.5 ? 1 : 3 * random(),
      800 * random() - 400,
    ];
    return values[i % DAB_STRIDE];
  });
}

Deno.test("an array of dabs paints the same tiles in bulk as one by one, and is undone as one", async () => {
  const settings = fc.record({
    seed: fc.nat(),
    count: fc.constantFrom(3, 60, 900),
    mode: fc.constantFrom(...MODES),
    falloff: fc.constantFrom("smooth", "cone", "mypaint"),
    wash: fc.constantFrom(false, false, true, 0.6),
    scale: fc.constantFrom(1, 1.5),
    clipped: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(settings, async ({ seed, count, mode, falloff, wash, scale, clipped }) => {
      const results = [];
      // A host that keeps marks for vectors takes each dab by itself.
      for (const vectors of [false, true]) {
        await using host = await createInspectedHost({ width: 200, height: 150, scale, vectors, onNotice() {} });
        await stroke(host, (out) => out.dab({ x: 80, y: 70, radius: 70, color: "rgb(250 200 0 / 80%)" }));
        const before = host.readTiles();
        if (clipped) host.setClip([[[20, 10], [190, 40], [90, 145]]]);
        await stroke(host, (out) => out.dabs(someDabs(seed, count), { mode, falloff, levels: 3 }), { wash });
        results.push(host.readTiles());
        if (host.strokeCount === 2 && host.lastStroke.painted) host.undo();
        assert(sameTiles(host.readTiles(), before));
        assertEquals(host.errors, []);
      }
      assert(sameTiles(...results));
    }),
    { seed: 1, numRuns: 60 },
  );
});

function sameTiles(first, second) {
  return first.length === second.length &&
    first.every(({ data }, i) => data.every((byte, at) => byte === second[i].data[at]));
}

Deno.test("a smudge shares its picks with a second thread, and finds exactly the same colours", async () => {
  const smudge = async (host) => {
    const found = [];
    host.clear();
    await stroke(host, (out) => {
      out.dabs(someDabs(1, 400));
      for (let i = 0; i < 150; i++) {
        const color = out.pick(i * 1.5 - 10, 40 + i / 2, 45, i % 2 ? "pigment" : "normal");
        out.dab({ x: i * 1.5, y: 45 + i / 2, radius: 30, hardness: 0.3, alpha: 0.3, color, mode: "replace" });
        found.push(color);
      }
    });
    return found;
  };
  await using alone = await createInspectedHost({ width: 200, height: 150, scale: 2, threads: 1, onNotice() {} });
  await using host = await createInspectedHost({ width: 200, height: 150, scale: 2, threads: 2, onNotice() {} });
  const expected = await smudge(alone);
  assertGreater(new Set(expected.map(({ r }) => r)).size, 100);
  const { engine } = rasterOf(host);
  // A worker starts in its own time, so go on until it is seen to have taken part.
  for (let before = Infinity, tries = 0; engine.workers.jobs <= before + 30; tries++) {
    assert(tries < 500, "no worker ever took part");
    before = engine.workers.jobs;
    engine.spawnWorkers(1);
    assertEquals(await smudge(host), expected);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
});
