import { assert, assertEquals, assertGreater, assertRejects, assertStringIncludes } from "@std/assert";
import { unzlibSync } from "fflate";
import { createHost, readImage } from "nibhost";
import { ink, largestDifference, overlap, tempFolder, testWith } from "../support/mod.ts";
import { shrink } from "./helpers.ts";

function chunksOf(file) {
  const view = new DataView(file.buffer);
  const chunks = [];
  for (let at = 8; at < file.length; at += view.getUint32(at) + 12) {
    chunks.push([
      new TextDecoder().decode(file.slice(at + 4, at + 8)),
      file.slice(at + 8, at + 8 + view.getUint32(at)),
    ]);
  }
  return chunks;
}

Deno.test("a 16-bit PNG is the same picture, with more levels than 8 bits hold", async () => {
  await using folder = await tempFolder();
  await using host = await createHost({ width: 1100, height: 70 });
  await host.setBrush("airbrush", { size: 200 });
  host.pen().down(0, 0, { pressure: 1 }).up();
  await host.save(folder.path("a.png"), { depth: 16 });
  assert(largestDifference(await readImage(folder.path("a.png")), await host.grab()) <= 1);

  const chunks = chunksOf(await Deno.readFile(folder.path("a.png")));
  assertEquals(chunks[0][1][8], 16);
  const rows = unzlibSync(Uint8Array.from(chunks.flatMap(([type, data]) => type === "IDAT" ? [...data] : [])));
  const greens = Array.from({ length: 1100 }, (_, x) => rows[1 + x * 8 + 2] << 8 | rows[1 + x * 8 + 3]);
  assertGreater(new Set(greens).size, 900);
});

Deno.test("metadata stays text in PNG, JPEG and WebP, which still open", async () => {
  await using folder = await tempFolder();
  await using host = await createHost({ width: 20, height: 10, scale: 2 });
  const metadata = { Title: "Dünen <1> & \0二", Seed: "7" };
  const [png, jpeg, webp] = await Promise.all(["a.png", "a.jpg", "a.webp"].map(async (name) => {
    await host.save(folder.path(name), { metadata });
    assertEquals((await readImage(folder.path(name))).width, 40);
    return await Deno.readFile(folder.path(name));
  }));
  const texts = chunksOf(png).filter(([type]) => type.endsWith("Xt")).map(([, data]) => new TextDecoder().decode(data));
  assertEquals(texts, ["Title\0\0\0\0\0Dünen <1> & \ufffd二", "Seed\x007"]);
  for (const file of [jpeg, webp]) {
    assertStringIncludes(new TextDecoder().decode(file), "Dünen &lt;1&gt; &amp; \ufffd二");
  }
  assertEquals([...jpeg.slice(13, 18)], [1, 0, 192, 0, 192]);
  assertEquals(new DataView(webp.buffer).getUint32(4, true), webp.length - 8);
  await assertRejects(() => host.save(folder.path("a.png"), { metadata: { "a/b": "c" } }), Error, "one plain word");
});

Deno.test("2D drawing lands between the strokes before and after it, on the layer and within the clip", async () => {
  await using host = await createHost({ width: 60, height: 20 });
  host.pen().down(0, 10).lineTo(60, 10).up();
  host.setClip([[[0, 0], [40, 0], [40, 20], [0, 20]]]);
  await host.draw2d((context) => {
    context.fillStyle = "blue";
    context.fillRect(10, 0, 50, 20);
  });
  host.setColor("lime");
  host.pen().down(30, 0).lineTo(30, 20).up();
  const image = await host.grab();
  const colors = [5, 15, 30, 50].map((x) => image.pixel(x, 10).slice(0, 3));
  assertEquals(colors, [[255, 0, 0], [0, 0, 255], [0, 255, 0], [255, 0, 0]]);
});

Deno.test("2D drawing has no seam between the bands of a large picture", async () => {
  await using host = await createHost({ width: 1000, height: 400, scale: 3.125 });
  await host.draw2d((context) => context.fillRect(100, 0, 10, 400), { opacity: 0.5 });
  const image = await host.grab();
  assertEquals(new Set(Array.from({ length: image.height }, (_, y) => image.pixel(330, y).join())).size, 1);
  assertEquals(Math.round(image.pixel(330, 0)[0] / 16), 8);
});

testWith("fonts", "text is grey-edged, and the same at any scale", async () => {
  const [small, large] = await Promise.all([1, 4].map(async (scale) => {
    await using host = await createHost({ width: 160, height: 50, scale });
    await host.draw2d((context) => {
      context.font = "32px 'DejaVu Sans'";
      context.fillText("A < B & C", 2, 36);
    });
    return await host.grab();
  }));
  assertGreater(ink(small), 500);
  assert(small.data.every((value, i) => i % 4 !== 0 || value === small.data[i + 2]));
  assertGreater(overlap(small, shrink(large, 4)), 0.85);
});
