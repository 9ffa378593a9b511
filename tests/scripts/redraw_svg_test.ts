import { assertAlmostEquals, assertEquals, assertGreater, assertLess, assertRejects, assertThrows } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { createHost, Drawing, InputError, readImage, readSvg } from "nibhost";
import { fixture, ink, overlap, tempFolder, testWith } from "../support/mod.ts";
import { tool } from "./helpers.ts";

/** A red square, half behind a white one with a blue line. */
const CARDS = await readSvg(`<svg width="50" height="30">
  <rect x="5" y="5" width="20" height="20" fill="red"/>
  <rect x="15" y="2" width="30" height="26" fill="white" stroke="blue" stroke-width="2"/></svg>`);

async function redraw(picture, style, size = { width: 100, height: 60 }) {
  await using host = await createHost({ ...size, seed: 1 });
  await host.setBrush("technical-pen");
  const { tools } = host;
  await new Drawing(host).svg(picture, { box: size, ...style });
  assertEquals([host.tools.brush, host.tools.params, host.tools.color], [tools.brush, tools.params, tools.color]);
  const image = await host.grab();
  const rgb = (x, y) => [...image.data.subarray((y * size.width + x) * 4, (y * size.width + x) * 4 + 3)];
  /** How much less green than white paper a part of a row has, in whole pixels. */
  const paint = (y, from, to) =>
    Array.from({ length: to - from }, (_, x) => 1 - rgb(from + x, y)[1] / 255).reduce((a, b) => a + b);
  return { image, rgb, paint };
}

Deno.test("draw.svg draws lines in the file's colours and widths, and hides what is behind", async () => {
  const { rgb, paint } = await redraw(CARDS);
  assertEquals([rgb(90, 30), rgb(10, 30)[0], paint(30, 40, 60)], [[0, 0, 255], 255, 0]);
  assertAlmostEquals(paint(30, 80, 100), 4, 0.2);
  assertAlmostEquals(paint(30, 0, 20), 1.9, 0.2);
  assertAlmostEquals((await redraw(CARDS, { hide: false })).paint(30, 40, 60), 1.9, 0.2);
  const thin = await redraw(CARDS, { lines: "stroked", params: { size: 1 }, color: "black" });
  assertEquals(thin.paint(30, 0, 20), 0);
  assertAlmostEquals(thin.paint(30, 80, 100), 1, 0.2);
});

Deno.test("draw.svg washes or hatches the part of each fill that shows", async () => {
  const washed = await redraw(CARDS, { lines: "none", wash: { size: 2 } });
  assertGreater(washed.paint(30, 12, 28), 4);
  assertEquals(washed.paint(30, 36, 100), 0);
  const hatch = { brush: "technical-pen", params: { size: 1 }, gap: 4, angle: 90 };
  const hatched = await redraw(CARDS, { brush: "pencil", lines: "none", hatch, only: ({ stroke }) => !stroke });
  assertAlmostEquals(hatched.paint(30, 0, 32), 5, 0.3);
  assertEquals(hatched.paint(30, 32, 100), 0);
});

Deno.test("with occlude, draw.svg hides the earlier drawing behind its opaque fills", async () => {
  const picture = await readSvg(`<svg width="60" height="20">
    <rect width="20" height="20"/><rect x="20" width="20" height="20" opacity="0.5"/></svg>`);
  for (const occlude of [false, true]) {
    await using host = await createHost({ width: 60, height: 20 });
    await host.setBrush("technical-pen", { size: 4 });
    host.pen().down(0, 10).lineTo(60, 10).up();
    await new Drawing(host).svg(picture, { lines: "none", occlude });
    const hasInk = (x) => host.readPixels({ x, y: 10, width: 1, height: 1 }).data[1] < 200;
    assertEquals([10, 30, 50].map(hasInk), [!occlude, true, true]);
  }
});

Deno.test("draw.svg refuses a wrong call before it paints", async () => {
  await using host = await createHost({ width: 50, height: 30 });
  const draw = new Drawing(host);
  await assertRejects(() => draw.svg(CARDS, { wash: true, brush: "pensil" }), InputError, 'did you mean "pencil"');
  await assertRejects(() => draw.svg(CARDS, { wash: true, lines: true }), InputError, '"lines" must be');
  assertThrows(() => draw.svg("logo.svg"), InputError, "readSvg");
  assertThrows(() => draw.svg(Promise.resolve(CARDS)), InputError, "await readSvg");
  assertEquals(ink(await host.grab()), 0);
});

testWith(["vectors"], "traced with the technical pen, a file overlaps rsvg-convert's picture of it", async () => {
  const icon = (name) => fromFileUrl(import.meta.resolve(`heroicons/24/outline/${name}.svg`));
  const files = [
    ...["inkscape", "inkscape-plain"].map((name) => [fixture(`svg/${name}.svg`), 400, 280]),
    ...["academic-cap", "bug-ant", "cog-8-tooth", "finger-print", "face-smile", "qr-code"].map((
      name,
    ) => [icon(name), 120, 120]),
  ];
  await using folder = await tempFolder();
  for (const [path, width, height] of files) {
    await tool(
      "rsvg-convert",
      "-b",
      "white",
      "-w",
      `${width}`,
      "-h",
      `${height}`,
      "-o",
      folder.path("theirs.png"),
      path,
    );
    const theirs = await readImage(folder.path("theirs.png"));
    const picture = await readSvg(path, { warn: (text) => assertEquals(text, undefined) });
    const { image } = await redraw(picture, {}, { width, height });
    assertGreater(overlap(image, theirs), 0.9, path);
    const shifted = await redraw(picture, { box: { x: 3, y: 3, width, height } }, { width, height });
    assertLess(overlap(shifted.image, theirs), 0.7, path);
  }
});

Deno.test("shapes from Inkscape know their ids and layers", async () => {
  const { shapes } = await readSvg(fixture("svg/inkscape.svg"));
  assertEquals([shapes[0].id, [...new Set(shapes.map(({ layer }) => layer))]], ["star", ["Shapes"]]);
});
