// One picture is made as a print and as a plot, each from the other's file.
import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { createHost, Drawing, paths } from "nibhost";
import { tempFolder } from "../support/mod.ts";
import { elementsOf, script, succeed } from "./helpers.ts";

const TWO_LINES = script(
  `size: [60, 40],`,
  `draw.line(5, 10, 55, 10, { color: "red" }).line(5, 30, 55, 30, { color: "blue" });`,
);

const pensOf = (path) => elementsOf(path).map((element) => element["inkscape:label"]).filter(Boolean);

Deno.test("--pens makes a plot from a print, without its bleed and crop marks", async () => {
  await using folder = await tempFolder({ "a.ts": TWO_LINES });
  const print = await succeed(folder, "run a.ts --seed 1 --bleed 3 --crop-marks --raster -o print.pdf");
  assertStringIncludes(print.stderr, "--bleed 3 is in canvas pixels");
  const { stderr } = await succeed(folder, "run a.ts --from print.pdf --pens blue,red -o plot.svg");
  assertStringIncludes(stderr, "--bleed, --crop-marks, --raster, which do not apply");
  assertEquals(pensOf(folder.path("plot.svg")), ["1 #0000ff", "2 #ff0000"]);
});

Deno.test("a plotter's SVG that is made from G-code keeps the numbers of its pens", async () => {
  await using folder = await tempFolder({ "a.ts": TWO_LINES });
  await succeed(folder, "run a.ts --seed 1 --pens blue,red -o plot.gcode");
  await succeed(folder, "run a.ts --from plot.gcode --plotter -o plot.svg");
  assertEquals(pensOf(folder.path("plot.svg")), ["1 #0000ff", "2 #ff0000"]);
});

Deno.test("a style name from another drawing library is answered with what to use", async () => {
  await using host = await createHost({ width: 20, height: 20 });
  const [draw, square] = [new Drawing(host), paths.rect(0, 0, 20, 20)];
  assertThrows(() => draw.hatch(square, { spacing: 3 }), Error, 'is "gap"');
  assertThrows(() => draw.polygon(square, { strokeWidth: 3 }), Error, "host.setBrush(key, { size })");
  assertThrows(() => draw.polygon(square, { fill: "red" }), Error, "draw.wash");
});
