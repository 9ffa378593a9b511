import { assertAlmostEquals, assertEquals } from "@std/assert";
import { createHost, createTexture, defineBrush, Drawing, paths } from "nibhost";
import { tempFolder, testWith } from "../support/mod.ts";
import { elementsOf } from "./helpers.ts";

Deno.test("flows and SVG curves stay round under a large scale", async () => {
  await using host = await createHost({ vectors: true, raw: true });
  const draw = new Drawing(host).translate(250, 250).scale(200);
  draw.flow((x, y) => Math.atan2(y, x) * 180 / Math.PI + 90, 1, 0, 2 * Math.PI).svg("M1 0A1 1 0 0 1 -1 0");
  for (const { path } of host.marks()) {
    for (const { x, y } of path) assertAlmostEquals(Math.hypot(x - 250, y - 250), 200, 0.15);
  }
});

Deno.test("a plotter lifts its pen between the rings of a wash", async () => {
  await using folder = await tempFolder();
  await using host = await createHost({ vectors: true, onNotice() {} });
  await new Drawing(host).wash([paths.circle(100, 100, 50), paths.circle(400, 400, 50)]);
  await host.save(folder.path("a.svg"), { plotter: true });
  const data = elementsOf(folder.path("a.svg")).filter(({ name }) => name === "path").map(({ d }) => d).join("");
  assertEquals(data.match(/M/g).length, 2);
});

Deno.test("an even line of coloured pencil is an even line in vectors", async () => {
  await using folder = await tempFolder();
  await using host = await createHost({ vectors: true, onNotice() {} });
  await host.setBrush("colored-pencil", { size: 10 });
  new Drawing(host).line(20, 30, 480, 30);
  await host.save(folder.path("a.svg"));
  assertEquals(elementsOf(folder.path("a.svg")).filter((element) => element["stroke-opacity"]).length, 1);
});

for (const backend of ["cpu", "webgpu"]) {
  testWith("webgpu", `grain moves with its x and y (${backend})`, async () => {
    const texture = createTexture(8, 8, (x, y) => Number(x === 0 && y === 0));
    const move = (_, out) => out.dab({ x: 4, y: 4, radius: 20, grain: { texture, x: 3, y: 5 } });
    await using host = await createHost({ width: 8, height: 8, backend });
    await host.setBrush(defineBrush({ name: "one", begin: () => ({ move }) }));
    host.pen().down(4, 4).up();
    const image = await host.grab();
    assertEquals([image.pixel(3, 5), image.pixel(0, 0)], [[255, 0, 0, 255], [255, 255, 255, 255]]);
  });
}
