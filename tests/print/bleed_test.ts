import { assert, assertEquals, assertRejects } from "@std/assert";
import { createHost, createRandom, createTexture, defineBrush, readImage } from "nibhost";
import { largestDifference, testWith } from "../support/mod.ts";

const SIZE = { width: 90, height: 70, scale: 1.5, seed: 4, discover: false };

/** A polygon, a textured quad and a masked stamp, which each hang over the top left corner. */
const shapes = defineBrush({
  name: "shapes",
  begin: () => ({
    move(_, out) {
      const texture = createTexture(8, 8, createRandom("shapes"));
      out.polygon({ points: [[-20, -9], [50, -3], [-6, 60]], alpha: 0.5 });
      out.quad({ points: [[-9, -9], [30, -5], [30, 20], [-7, 20]], texture, uv: [[0, 0], [2, 0], [2, 2], [0, 2]] });
      out.dab({ x: -2, y: 3, radius: 12, tip: texture, mask: { texture, scale: 2 } });
    },
  }),
});

/** Strokes that cross every edge, with grain, washes, quads, a clip, a layer, pixels and a brush that picks paint up. */
async function paint(host) {
  for (const [i, brush] of ["pen", "pencil", "marker", "watercolor", "airbrush"].entries()) {
    await host.setBrush(brush);
    host.setColor(`hsl(${50 * i} 70% 40%)`);
    host.pen().down(-30, 10 * i - 20).lineTo(120, 90 - 12 * i, { pressure: 0.9 }).lineTo(10 * i, -30).up();
  }
  // Its picks all touch the canvas, and those on one side reach into the bleed.
  await host.setBrush("smudge");
  host.pen().down(20, 10, { pressure: 1 }).lineTo(70, 10).up();
  await host.setBrush(shapes);
  host.pen().down(0, 0).up();
  await host.setBrush("pen");
  host.setLayer("top", { mode: "multiply", opacity: 0.7 });
  host.setClip([[[-20, -20], [60, -5], [-8, 60]]]);
  host.pen().down(-15, -15).lineTo(60, 60).up();
  host.drawImage({ width: 30, height: 30, data: new Uint8Array(3600).fill(120) }, { x: -10, y: 5 });
}

for (const backend of ["cpu", "webgpu"]) {
  testWith(backend === "cpu" ? [] : ["webgpu"], `a bleed changes no pixel of the canvas, on ${backend}`, async () => {
    await using plain = await createHost({ ...SIZE, backend });
    await paint(plain);
    const wanted = await plain.grab();
    for (const bleed of ["3mm", 50]) {
      await using host = await createHost({ ...SIZE, backend, bleed });
      await paint(host);
      assertEquals([host.width, host.height], [90, 70]);
      assertEquals(largestDifference(await host.grab(), wanted), 0);
    }
  });
}

Deno.test("a saved picture has the paint that went past each edge, and undo takes it away", async () => {
  await using host = await createHost({ width: 40, height: 30, scale: 2, bleed: 5, discover: false });
  host.setColor("black");
  host.pen().down(-9, 15, { pressure: 1 }).lineTo(49, 15).up();
  host.pen().down(20, -9, { pressure: 1 }).lineTo(20, 39).up();
  const image = await readImage(await host.encode("png"));
  assertEquals([image.width, image.height], [100, 80]);
  for (const [x, y] of [[0, 40], [99, 40], [50, 0], [50, 79]]) assertEquals(image.pixel(x, y), [0, 0, 0, 255]);
  assertEquals(image.pixel(0, 0), [255, 255, 255, 255]);
  assertEquals(host.readPixels({ x: -10, y: 30, width: 1, height: 1 }).pixel(0, 0), [0, 0, 0, 255]);

  const tiles = host.readTiles();
  host.undo();
  host.undo();
  assert((await readImage(await host.encode("png"))).data.every((value) => value === 255));
  host.writeTiles(tiles);
  assertEquals(await readImage(await host.encode("png")), image);
});

Deno.test("polygons and brushes that change pixels paint in the bleed", async () => {
  for (const brush of [shapes, "oil", "wet-watercolor"]) {
    await using host = await createHost({ width: 40, height: 30, bleed: 8, discover: false });
    await host.setBrush(brush);
    host.pen().down(-20, -4, { pressure: 1 }).lineTo(30, -4).up();
    assert((await readImage(await host.encode("png"))).pixel(3, 3)[1] < 230, brush.name ?? brush);
  }
});

Deno.test("2D drawing reaches into the bleed from the canvas's own origin, also after setTransform", async () => {
  await using host = await createHost({ width: 40, height: 30, scale: 2, bleed: 5, discover: false });
  await host.draw2d((context) => {
    context.fillRect(-5, -5, 10, 10);
    context.setTransform(2, 0, 0, 2, 30, 20);
    assertEquals(context.getTransform().e, 30);
    context.fillRect(0, 0, 20, 20);
  });
  const image = await readImage(await host.encode("png"));
  const reds = [0, 19, 20].map((at) => image.pixel(at, at)[0]);
  assertEquals([...reds, image.pixel(69, 50)[0], image.pixel(70, 50)[0], image.pixel(99, 79)[0]], [
    0,
    0,
    255,
    255,
    0,
    0,
  ]);
});

Deno.test("a bleed that is no length, or too large, is refused", async () => {
  for (const bleed of [-1, "3 furlongs", "", NaN, {}]) await assertRejects(() => createHost({ bleed }), Error, "3mm");
  await assertRejects(() => createHost({ bleed: "500cm" }), Error, "past the limit");
});

async function fill(host, color, left, top, right, bottom) {
  const points = [[left, top], [right, top], [right, bottom], [left, bottom]];
  await host.setBrush(
    defineBrush({ name: "fill", begin: () => ({ move: (_, out) => out.polygon({ points, color }) }) }),
  );
  host.pen().down(1, 1).up();
}

Deno.test("a pick that misses the canvas sees the bleed, and one that touches it does not", async () => {
  await using host = await createHost({ ...SIZE, bleed: 30, threads: 2 });
  await fill(host, "red", -40, -40, 130, 110);
  await fill(host, "blue", 0, 0, 90, 70);
  const found = [];
  const probe = defineBrush({
    name: "probe",
    begin: () => ({
      move({ x, y }, out) {
        for (const mix of [undefined, "pigment"]) {
          for (const radius of [1.5, 6, 20]) found.push(out.pick(x, y, radius, mix));
        }
      },
    }),
  });
  await host.setBrush(probe);
  const assertPicks = (x, y, wanted) => {
    found.length = 0;
    host.pen().down(x, y).up();
    assert(found.length >= 6);
    for (const color of found) assertEquals([..."rgba"].map((c) => Math.round(color[c] * 20)), wanted, `${x}, ${y}`);
  };
  for (const x of [-500, -29, -22, 45, 112, 119, 500]) {
    for (const y of [-500, -29, 35, 99, 500]) assertPicks(x, y, x === 45 && y === 35 ? [0, 0, 20, 20] : [20, 0, 0, 20]);
  }
  for (const [x, y] of [[-0.2, 35], [90.2, 35], [45, 0], [45, 70]]) assertPicks(x, y, [0, 0, 20, 20]);
});

Deno.test("blur and smudge leave the bleed covered", async () => {
  for (const brush of ["blur", "smudge"]) {
    await using host = await createHost({ ...SIZE, scale: 1, bleed: 12 });
    await fill(host, "black", -99, -99, 200, 200);
    await host.setBrush(brush);
    host.pen().down(-40, -40, { pressure: 1 }).lineTo(130, 110).lineTo(-6, 76).lineTo(-6, -6).lineTo(96, -6).up();
    const { data } = host.readPixels({ x: -12, y: -12, width: 114, height: 94 });
    assertEquals(data.findIndex((value, i) => i % 4 < 3 && value > 1), -1, brush);
  }
});
