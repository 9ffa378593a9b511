import { assert, assertAlmostEquals, assertLess } from "@std/assert";
import { Drawing, paths } from "nibhost";
import { paint } from "./helpers.ts";

/** The red of each pixel in a box. */
function reds(image, left, top, width, height) {
  return Array.from(
    { length: width * height },
    (_, i) => image.pixel(left + i % width, top + Math.floor(i / width))[0],
  );
}
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

Deno.test("the bristle is as solid on bare paper beside other paint as it is far from any", async () => {
  const blueAfter = (points, lifts = true) =>
    paint("bristle", (host) => {
      host.setColor("#e8b020");
      host.pen().path(points, { pressure: 0.8 });
      host.setColor("#1d4fa8");
      const pen = host.pen().down(0, 70, { pressure: 0.8 }).lineTo(240, 70);
      if (lifts) pen.up();
    }, { params: { size: 50, mix: 1 } });
  const alone = await blueAfter([[-500, 0], [-500, 140]]);
  const across = await blueAfter([[120, 0], [120, 140]]);
  const along = await blueAfter([[0, 50], [240, 50]]);
  const beforeLift = await blueAfter([[120, 0], [120, 140]], false);
  const beside = [across, beforeLift].flatMap((image) => [[image, 75, 55, 15, 30], [image, 148, 55, 15, 30]]);
  for (const [image, ...box] of [...beside, [along, 40, 78, 160, 10]]) {
    assertAlmostEquals(mean(reds(image, ...box)), mean(reds(alone, ...box)), 6);
  }
  const [, green, blue] = across.pixel(120, 70);
  assert(green > blue, "it still mixes with the yellow");
});

Deno.test("a wash with no blooms is even, and keeps its tone", async () => {
  const plain = { bleed: 0, edge: 0, granulation: 0 };
  const fill = (style, seed = 1) =>
    paint("pen", (host) => new Drawing(host, 1).wash(paths.rect(0, 0, 600, 600), { ...plain, ...style }), {
      width: 600,
      height: 600,
      seed,
    });
  const stroke = (params) =>
    paint("watercolor", (host) => host.pen().path([[-200, 70], [500, 70]], { pressure: 1 }), {
      params: { ...plain, size: 300, ...params },
    });
  const spread = (values) => values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const [usual, half, even] = [await fill({}), await fill({ blooms: 0.5 }), await fill({ blooms: 0 })]
    .map((image) => reds(image, 10, 10, 580, 580));
  assert(spread(usual) > 60);
  assertAlmostEquals(spread(half) / spread(usual), 0.5, 0.1);
  assertLess(spread(even), 2);
  const tones = [];
  for (let seed = 1; seed <= 6; seed++) tones.push(mean(reds(await fill({}, seed), 10, 10, 580, 580)));
  assertAlmostEquals(mean(even), mean(tones), 6);
  assertLess(spread(reds(await stroke({ blooms: 0 }), 0, 0, 240, 140)), 2);
});
