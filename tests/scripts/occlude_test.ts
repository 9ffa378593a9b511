// `draw.occlude`, on paper and on the plotter.
import { assert, assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { createDice, createHost, defineBrush, Drawing, InputError, mm, paths, readImage } from "nibhost";
import { largestDifference, tempFolder, testWith } from "../support/mod.ts";
import { meanDifference, tool } from "./helpers.ts";
import { distanceToEdge, distanceToLines, isInside, points, shapes } from "./shapes.ts";

const [WHITE, RED, BLUE] = [[255, 255, 255, 255], [255, 0, 0, 255], [0, 0, 255, 255]];

async function canvas(options) {
  const host = await createHost({ width: 100, height: 100, vectors: true, onNotice() {}, ...options });
  await host.setBrush("technical-pen", { size: 6 });
  return host;
}

/** The lines of a host's plot, in canvas pixels. */
async function plotted(host) {
  const text = new TextDecoder().decode(await host.encode("svg", { plotter: true }));
  return [...text.matchAll(/ d="M([^"]+)"/g)].map(([, d]) => d.split(" L").map((point) => point.split(" ").map(mm)));
}

Deno.test("occlude clears every layer down to the background, and leaves later paint and the tools alone", async () => {
  await using host = await canvas({ scale: 2, background: "transparent" });
  const draw = new Drawing(host).line(0, 40, 100, 40);
  draw.layer("top", { mode: "multiply" }, () => draw.line(0, 60, 100, 60));
  const [tools, strokes] = [host.tools, host.strokeCount];
  draw.translate(50, 50).occlude([paths.rect(-45, -45, 90, 90), paths.rect(-40, -15, 10, 30)]);
  assertEquals([host.tools, host.strokeCount], [tools, strokes]);
  draw.line(0, -50, 0, 50, { color: "blue" });
  const image = await host.grab();
  for (const y of [80, 120]) {
    assertEquals([9, 10, 30, 70, 100, 189, 190].map((x) => image.pixel(x, y)[3]), [255, 0, 255, 0, 255, 0, 255]);
    assertEquals([image.pixel(30, y), image.pixel(100, y)], [RED, BLUE]);
  }
});

Deno.test("occlude keeps to the clip, and takes a rule", async () => {
  await using host = await canvas();
  const draw = new Drawing(host).line(0, 50, 100, 50);
  const overlapping = [paths.rect(10, 0, 50, 100), paths.rect(30, 0, 60, 100)];
  draw.clip(paths.rect(0, 0, 70, 100), () => draw.occlude(overlapping, { rule: "nonzero" }));
  const image = await host.grab();
  assertEquals([5, 20, 45, 65, 80].map((x) => image.pixel(x, 50)), [RED, WHITE, WHITE, WHITE, RED]);
  assertEquals((await plotted(host)).map((line) => Math.round(paths.length(line))), [10, 30]);
  assertThrows(() => draw.occlude(7), InputError, "A path must be");
  assertThrows(() => host.occlude(paths.rect(0, 0, 9, 9)), InputError, "list of rings");
});

Deno.test("occlude lets wet paint settle first, and takes away relief", async () => {
  const thick = defineBrush({
    name: "thick",
    begin: () => ({
      move: (_, out) =>
        out.pixels({ x: 40, y: 40, width: 20, height: 20 }, (block) => {
          block.data.fill(1);
          block.plane("height").fill(5);
        }),
    }),
    settle: (out) => void out.dab({ x: 50, y: 50, radius: 30 }),
  });
  const picture = async (paintsFirst) => {
    await using host = await canvas({ plugins: [thick] });
    const draw = new Drawing(host);
    await host.setBrush("thick");
    if (paintsFirst) draw.dot(50, 50).occlude(paths.circle(50, 50, 40));
    await host.setBrush("technical-pen", { size: 6 });
    draw.line(0, 50, 100, 50);
    await host.settle();
    return await host.grab();
  };
  assertEquals(largestDifference(await picture(true), await picture(false)), 0);
});

Deno.test("a plot keeps just the parts of each line that no later shape covers", () => {
  const dice = createDice(1);
  const steps = fc.array(fc.tuple(shapes, points, points), { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(steps, async (steps) => {
    await using host = await canvas({ scale: 0.1, raw: true });
    const draw = new Drawing(host);
    for (const [shape, from, to] of steps) draw.occlude(shape).line(...from, ...to);
    const lines = await plotted(host);
    for (const [i, [, from, to]] of steps.entries()) {
      const later = steps.slice(i + 1).map(([shape]) => shape);
      const others = steps.filter((_, j) => j !== i).map(([, ...line]) => line);
      for (const share of Array.from({ length: 8 }, dice)) {
        const point = from.map((start, axis) => start + share * (to[axis] - start));
        if (distanceToEdge(later.flat(), point) < 0.5 || distanceToLines(others, point) < 0.5) continue;
        assertEquals(distanceToLines(lines, point) < 0.15, !later.some((shape) => isInside(shape, point)));
      }
    }
  });
  return fc.assert(property, { seed: 16, numRuns: 40 });
});

Deno.test("a shape that is occluded by itself keeps its whole outline, and none of its hatching", async () => {
  for (
    const shape of [paths.circle(50, 50, 40), paths.rect(10, 10, 80, 80), paths.polygon([[9, 9], [91, 33], [40, 93]])]
  ) {
    await using host = await canvas();
    new Drawing(host).polygon(shape).hatch(shape, { angle: [0, 33] }).dot(50, 50).occlude(shape);
    const lines = await plotted(host);
    assertEquals(lines.length, 1);
    assertAlmostEquals(paths.length(lines[0]), paths.length(shape), 0.5);
  }
});

Deno.test("occlude finds its place among undone strokes, 2D drawing and a cleared canvas", async () => {
  await using host = await canvas();
  const [draw, page] = [new Drawing(host), paths.rect(-1, -1, 102, 102)];
  for (let i = 0; i < 5; i++) draw.line(0, 5, 50, 5).occlude(page);
  host.clear();
  draw.line(0, 10, 50, 10).line(0, 20, 50, 20);
  host.undo();
  await host.draw2d((context) => context.fillRect(10, 10, 20, 20));
  draw.occlude(page).line(0, 70, 50, 70).occlude(paths.rect(25, 0, 50, 100)).line(0, 80, 50, 80).line(0, 90, 50, 90);
  assertEquals([host.undo(), host.undo(), host.undo(), host.redo()], [true, true, false, true]);
  const lines = (await plotted(host)).map((line) => [line[0][1], paths.length(line)].map(Math.round));
  assertEquals(lines, [[70, 25], [80, 50]]);
});

testWith(["vectors"], "SVG and PDF hide what the picture hides, without masks", async () => {
  await using folder = await tempFolder();
  await using host = await canvas({ scale: 2, background: "wheat" });
  await host.setBrush("technical-pen", { size: 2 });
  const [draw, dice] = [new Drawing(host), createDice(2)];
  await host.draw2d((context) => context.fillRect(0, 0, 50, 100));
  for (let i = 0; i < 30; i++) {
    const disc = paths.circle(dice.range(0, 100), dice.range(0, 100), dice.range(8, 25));
    draw.layer(`layer ${i % 3}`, () => {
      draw.occlude(disc).set({ color: dice.pick(["black", "red", "blue"]) }).polygon(disc);
      draw.clip(disc, () => draw.hatch(paths.rect(0, 0, 100, 100), { gap: 9, angle: 37 * i }));
    });
  }
  for (const name of ["a.svg", "a.pdf"]) await host.save(folder.path(name));
  await tool("rsvg-convert", "-w", "200", "-h", "200", folder.path("a.svg"), "-o", folder.path("svg.png"));
  await tool("pdftoppm", "-r", "192", "-png", "-singlefile", folder.path("a.pdf"), folder.path("pdf"));
  const picture = await host.grab();
  assertLess(meanDifference(picture, await readImage(folder.path("svg.png"))), 2);
  assertLess(meanDifference(picture, await readImage(folder.path("pdf.png"))), 10);
  assert(!Deno.readTextFileSync(folder.path("a.svg")).includes("<mask"));
});
