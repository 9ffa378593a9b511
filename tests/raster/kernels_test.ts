import { assertEquals, assertGreater } from "@std/assert";
import { createHost } from "nibhost";
import { Engine } from "../../src/render/cpu/engine.ts";
import { Heap } from "../../src/render/cpu/heap.ts";
import { compileKernel } from "../../src/render/cpu/kernel.ts";
import { largestDifference } from "../support/mod.ts";
import { SCENES } from "./scenes.ts";

/** Growing plain memory empties every old view of it. This heap does so at each allocation, to find any that is kept. */
class RestlessHeap extends Heap {
  growths = 0;

  allocate(words) {
    this.memory.grow(0);
    [this.i32, this.f32] = [new Int32Array(this.memory.buffer), new Float32Array(this.memory.buffer)];
    this.growths++;
    return super.allocate(words);
  }
}

async function paint(scene) {
  await using host = await createHost({ width: 200, height: 150 });
  await scene(host);
  const before = await host.grab();
  while (host.undo());
  while (host.redo());
  return [before, await host.grab()];
}

Deno.test("the kernel for Node 20 and for pages paints the same bytes, on memory that is not shared", async () => {
  const heap = new RestlessHeap(false);
  const engine = new Engine(await compileKernel({ relaxedSimd: false, shared: false }), heap);
  const { acquire } = Engine;
  for (const [name, scene] of Object.entries(SCENES)) {
    const expected = await paint(scene);
    Engine.acquire = () => Promise.resolve(engine);
    const actual = await paint(scene).finally(() => Engine.acquire = acquire);
    assertEquals(actual.map((image, i) => largestDifference(image, expected[i])), [0, 0], name);
  }
  assertGreater(heap.growths, 500);
});
