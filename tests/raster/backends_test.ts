import { assert, assertEquals, assertGreater, assertLessOrEqual } from "@std/assert";
import { readImage, readTrace } from "nibhost";
import { createInspectedHost, rasterOf } from "../support/parts.ts";
import { assertFailed, fixture, largestDifference, nibhost, overlap, tempFolder, testWith } from "../support/mod.ts";
import { picture, SCENES, stroke } from "./scenes.ts";

testWith("webgpu", "both back ends paint every scene alike, within 2 of 255", async (t) => {
  for (const [name, scene] of Object.entries(SCENES)) {
    await t.step(name, async () => {
      const cpu = await picture(scene);
      const gpu = await picture(async (host) => {
        await scene(host);
        await host.flush();
        assertGreater(rasterOf(host).gpu.tilesPainted, 0);
      }, { backend: "webgpu" });
      assertGreater(new Set(new Uint32Array(cpu.data.buffer)).size, 20);
      assertLessOrEqual(largestDifference(cpu, gpu), 2);
    });
  }
});

for (const backend of ["cpu", "webgpu"]) {
  testWith(backend === "cpu" ? [] : backend, `the spiral on ${backend} overlaps Qt's own picture`, async () => {
    const trace = await readTrace(fixture("spiral.dat"));
    const image = await picture((host) => host.play(trace, { fit: "none" }), { width: 500, height: 480, backend });
    assertGreater(overlap(image, await readImage(fixture("spiral-qt.png"))), 0.98);
  });
}

Deno.test("one thread and many paint the same bytes", async () => {
  const everything = async (host) => {
    for (const scene of Object.values(SCENES)) await scene(host);
  };
  const alone = await picture(everything, { threads: 1, scale: 3 });
  await using host = await createInspectedHost({ width: 200, height: 150, threads: 4, scale: 3 });
  const { engine } = rasterOf(host);
  // Workers start in their own time, so paint until they are seen to have taken part.
  for (let before = -1, tries = 0; engine.workers.jobs <= Math.max(before, 0) || tries < 2; tries++) {
    assert(tries < 100, "no worker ever painted");
    before = engine.workers.jobs;
    host.clear();
    host.setClip(null);
    host.setLayer("base");
    engine.spawnWorkers(3);
    await everything(host);
    assertEquals(largestDifference(await host.grab(), alone), 0);
  }
});

Deno.test("flushing at any moment changes no byte", async () => {
  const draw = (pause) => async (host) => {
    for (const brush of ["marker", "airbrush", "pen"]) {
      await host.setBrush(brush);
      host.setColor("rgb(0 90 200 / 30%)");
      const pen = host.pen().down(10, 20);
      for (let i = 0; i < 12; i++) {
        pen.lineTo(10 + i * 15, 20 + i * i, { rotation: i * 20 });
        if (pause) await host.grab();
      }
      pen.up();
    }
  };
  assertEquals(largestDifference(await picture(draw(true)), await picture(draw(false))), 0);
});

testWith("webgpu", "marks that come while the GPU is busy are painted, in order", async () => {
  const scene = async (host) => {
    await SCENES["every shape"](host);
    const flushing = host.flush();
    await SCENES["a smudge that picks as it goes"](host);
    await Promise.all([flushing, host.flush(), stroke(host, (out) => out.dab({ x: 90, y: 70, radius: 30 }))]);
  };
  assertLessOrEqual(largestDifference(await picture(scene, { backend: "webgpu" }), await picture(scene)), 2);
});

testWith("webgpu", "a picture of more tiles than go to the GPU at once is whole", async () => {
  const scene = (host) => stroke(host, (out) => out.dab({ x: 100, y: 75, radius: 140, hardness: 0.3 }));
  const [cpu, gpu] = [await picture(scene, { scale: 13 }), await picture(scene, { scale: 13, backend: "webgpu" })];
  assertLessOrEqual(largestDifference(cpu, gpu), 1);
});

Deno.test("with no adapter, webgpu says what to install and auto paints on the CPU", async () => {
  await using folder = await tempFolder();
  const env = { VK_ICD_FILENAMES: folder.path("none.json"), DENO_WEBGPU_BACKEND: "vulkan" };
  const render = (backend) =>
    nibhost(["render", fixture("spiral.dat"), "--backend", backend, "-o", folder.path("a.png")], { env });
  assertFailed(await render("webgpu"), 2, "no WebGPU adapter", "mesa-vulkan-drivers");
  assertEquals((await render("auto")).code, 0);
});
