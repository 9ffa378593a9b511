import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { createHost, drawFrame, Image, paths } from "nibhost";
import { StrokeCamera } from "../../src/cli/jobs/stroke_camera.ts";
import { assertFailed, ink, largestDifference, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { script, succeed, tool } from "./helpers.ts";

/** The frames of a time-lapse, and the picture that the script gives when nothing films it. */
async function film(draw, frames) {
  const options = { width: 200, height: 90, seed: 1, discover: false, history: 0 };
  await using host = await createHost(options);
  await using unfilmed = await createHost(options);
  const camera = new StrokeCamera(30, frames);
  camera.watch(host);
  for (const each of [host, unfilmed]) await drawFrame(each, { draw });
  const pictures = [...camera.finish(host).pictures].map(({ width, height, data }) => new Image(width, height, data));
  return { pictures, still: await unfilmed.grab() };
}

Deno.test("a time-lapse shows a stroke growing at an even pace", async () => {
  const { pictures, still } = await film(({ draw }) => draw.line(10, 40, 190, 40).line(10, 70, 190, 70), 8);
  assertEquals(pictures.length, 8);
  pictures.forEach((picture, i) => assertAlmostEquals(ink(picture) / ink(still), (i + 1) / 8, 0.08));
  assertEquals([pictures[1].pixel(40, 40), pictures[1].pixel(170, 40)], [[255, 0, 0, 255], [255, 255, 255, 255]]);
});

Deno.test("a time-lapse ends on the very picture of the still, whatever painted it", async () => {
  const { pictures, still } = await film(async ({ host, draw }) => {
    await draw.wash(paths.circle(60, 45, 30), { color: "gold" });
    for (const [i, brush] of ["ink", "oil", "wet-watercolor"].entries()) {
      await host.setBrush(brush);
      draw.line(20, 15 + 24 * i, 150, 64 - 9 * i, { color: "navy" });
    }
    draw.occlude(paths.circle(128, 64, 12));
    draw.layer("top", { mode: "multiply" }, () => draw.dot(30, 30));
    host.setLayer("top", { opacity: 0.5 });
    host.setBackground("ivory");
  });
  assert(pictures.length >= 30, "it lasts a second or more");
  assertEquals(largestDifference(pictures.at(-1), still), 0);
});

testWith("ffmpeg", "run --time-lapse writes a film of as many frames as are asked for, and no still", async () => {
  await using folder = await tempFolder({ "a.ts": script("size: [40, 20], frames: 9,", "draw.line(2, 9, 38, 9);") });
  await succeed(folder, "run a.ts --seed 1 --time-lapse --frames 5 --sandbox -o a.gif");
  const count = ["-v", "error", "-count_frames", "-show_entries", "stream=nb_read_frames", "-of", "csv"];
  assertStringIncludes(await tool("ffprobe", ...count, folder.path("a.gif")), "stream,5\n");
  assertFailed(await nibhost("run a.ts --time-lapse -o a.png".split(" "), { cwd: folder.root }), 2, ".gif");
});
