import { assertEquals, assertGreater, assertLessOrEqual } from "@std/assert";
import { createHost } from "nibhost";
import { largestDifference, testWith } from "../support/mod.ts";
import { countReadBacks, pretendRealGpu } from "../support/gpu.ts";

async function scribble(host, strokes) {
  await host.setBrush("airbrush", { size: 150 });
  for (let i = 0; i < strokes; i++) host.pen().down(20, 20 + i, { pressure: 1 }).lineTo(280, 280 - i).up();
  return await host.grab();
}

testWith("webgpu", "with a real GPU, auto paints a little work on the CPU and much work on the GPU", async () => {
  using _gpu = pretendRealGpu();
  for (const [strokes, onGpu] of [[1, false], [8, true]]) {
    using readBacks = countReadBacks();
    await using auto = await createHost({ width: 300, height: 300, backend: "auto" });
    await using cpu = await createHost({ width: 300, height: 300 });
    assertLessOrEqual(largestDifference(await scribble(auto, strokes), await scribble(cpu, strokes)), 2);
    assertEquals(readBacks.count > 0, onGpu, `${strokes} strokes`);
  }
});

testWith("webgpu", "offscreen, webgpu paints even one dab on the GPU", async () => {
  using readBacks = countReadBacks();
  await using host = await createHost({ width: 30, height: 30, backend: "webgpu" });
  host.pen().down(15, 15).up();
  await host.flush();
  assertGreater(readBacks.count, 0);
});
