// The natural media reuse what they have worked out before. None of that may change a result.
import { crc32 } from "node:zlib";
import { assert, assertEquals, assertFalse } from "@std/assert";
import { createHost, createNoise, createRandom, createTexture } from "nibhost";
import { isScriptedJump } from "nibhost/plugin";
import { blotTip, drawingPaper, roughPaper, washPattern, wornTip } from "../../plugins/brushes/media/_textures.ts";
import { markScriptedJump } from "../../src/input/scripted_jumps.ts";
import { stroke } from "../raster/scenes.ts";
import { largestDifference } from "../support/mod.ts";

Deno.test("the papers and tips have the bytes that they had in the first release", () => {
  const allSix = (tip) => [0, 1, 2, 3, 4, 5].reduce((sum, i) => crc32(tip(() => (i + 0.5) / 6).data, sum), 0);
  const papers = [drawingPaper, roughPaper, washPattern].map((paper) => crc32(paper().data));
  assertEquals([...papers, allSix(wornTip), allSix(blotTip)], [
    2886315947,
    1876446237,
    1741670365,
    15379678,
    813227805,
  ]);
});

Deno.test("grains and washes paint the same in one batch as they do one stroke at a time", async () => {
  const texels = createRandom("texels");
  const textures = [createTexture(16, 16, () => texels()), createTexture(16, 16, () => texels())];
  const paint = async (flushes) => {
    await using host = await createHost({ width: 100, height: 100, backend: "cpu" });
    const random = createRandom("marks");
    let grain = { texture: textures[0], scale: 1, x: 0, y: 0, angle: 0, level: 0.5, contrast: 2 };
    const choices = { texture: textures, scale: [1, 1.5], x: [0, 3], y: [0, 5], angle: [0, 30], level: [0.4, 0.6] };
    for (let i = 0; i < 120; i++) {
      // One field changes at a time, so that each must be noticed on its own.
      const [field, values] = Object.entries(choices)[i % 6];
      grain = { ...grain, [field]: values[Math.floor(2 * random())] };
      const dab = { x: 100 * random(), y: 100 * random(), radius: 3 + 25 * random(), alpha: 0.4, grain };
      const mode = random() < 0.3 ? "multiply" : "normal";
      await stroke(host, (out) => out.dab({ ...dab, mode, color: i % 2 ? "teal" : "orange" }), {
        wash: random() < 0.5,
      });
      if (flushes) await host.flush();
    }
    return await host.grab();
  };
  const together = await paint(false);
  assert(new Set(together.data).size > 100);
  assertEquals(largestDifference(together, await paint(true)), 0);
});

Deno.test("noise gives the same for a place, whatever it was asked before", () => {
  const random = createRandom("places");
  const places = Array.from({ length: 2000 }, () => [0, 0, 0].map(() => Math.floor(12 * random()) / 4));
  const [first, second] = [createNoise(3), createNoise(3)];
  const backward = places.toReversed().map((place) => second(...place)).toReversed();
  assertEquals(places.map((place) => first(...place)), backward);
  assertEquals(createNoise(3)(...places[1000]), backward[1000]);
});

Deno.test("marking a scripted jump adds no property, and a copy is not marked", () => {
  const input = { t: 0, kind: "pen", phase: "down", x: 1, y: 2 };
  markScriptedJump(input);
  markScriptedJump(input);
  assert(isScriptedJump(input));
  assertEquals(Reflect.ownKeys(input), ["t", "kind", "phase", "x", "y"]);
  assertFalse(isScriptedJump({ ...input }) || isScriptedJump(structuredClone(input)));
});
