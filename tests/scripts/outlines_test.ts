import { assert, assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { join } from "@std/path";
import * as fc from "fast-check";
import { createDice, createHost, Drawing, InputError, paths } from "nibhost";
import { importsOf } from "../project/structure.ts";
import { largestDifference, ROOT } from "../support/mod.ts";
import { distanceToEdge, isInside, shapes } from "./shapes.ts";

const RULES = fc.constantFrom("evenodd", "nonzero");
const dice = createDice(1);
const SAMPLES = Array.from({ length: 60 }, () => [dice.range(-20, 120), dice.range(-20, 120)]);

const areaOf = (rings) =>
  rings.flatMap((ring) => ring.slice(1).map(([x, y], i) => (ring[i][0] * y - x * ring[i][1]) / 2))
    .reduce((sum, part) => sum + part, 0);

const OPERATIONS = { union: (a, b) => a || b, intersect: (a, b) => a && b, difference: (a, b) => a && !b };
for (const [name, expected] of Object.entries(OPERATIONS)) {
  Deno.test(`paths.${name} covers the points that it should, under both rules`, () => {
    const property = fc.property(shapes, shapes, RULES, (a, b, rule) => {
      const result = paths[name](a, b, { rule });
      for (const ring of result) assertEquals(ring.at(-1), ring[0]);
      for (const point of SAMPLES.filter((point) => distanceToEdge([...a, ...b], point) > 1e-3)) {
        const wanted = expected(isInside(a, point, rule), isInside(b, point, rule));
        assertEquals([isInside(result, point, "evenodd"), isInside(result, point, "nonzero")], [wanted, wanted]);
      }
    });
    return fc.assert(property, { seed: 16, numRuns: 70 });
  });
}

Deno.test("paths.offset covers the points within its distance, under both rules", () => {
  const property = fc.property(shapes, fc.integer({ min: -12, max: 12 }), RULES, (shape, distance, rule) => {
    const [outline, result] = [paths.union(shape, [], { rule }), paths.offset(shape, distance, { rule })];
    for (const point of SAMPLES) {
      const outsideBy = distanceToEdge(outline, point) * (isInside(shape, point, rule) ? -1 : 1);
      if (Math.abs(outsideBy - distance) > 0.05) assertEquals(isInside(result, point), outsideBy < distance);
    }
  });
  return fc.assert(property, { seed: 16, numRuns: 70 });
});

Deno.test("outlines have no inner edges, keep round numbers, and are as fine in any unit", () => {
  const joined = paths.union(paths.rect(0, 0, 10, 10), paths.rect(10, 0, 10.3, 10));
  assertEquals([joined.length, paths.bounds(joined)], [1, { x: 0, y: 0, width: 20.3, height: 10 }]);
  assertAlmostEquals(paths.length(joined[0]), 60.6);
  for (const unit of [1e-6, 1, 1e7]) {
    const square = paths.rect(0, 0, unit, unit);
    assertAlmostEquals(areaOf(paths.intersect(square, paths.circle(0, 0, unit))) / unit ** 2, Math.PI / 4, 1e-3);
    assertAlmostEquals(areaOf(paths.offset(square, unit)) / unit ** 2, 5 + Math.PI, 1e-2);
    assertAlmostEquals(areaOf(paths.offset(square, unit, { join: "miter" })) / unit ** 2, 9, 1e-5);
    assertAlmostEquals(areaOf(paths.offset(square, unit, { join: "bevel" })) / unit ** 2, 7, 1e-5);
  }
});

Deno.test("a ring that doubles back along a horizontal edge keeps its area", () => {
  const spiked = [[40, 100], [0, 100], [20, 100], [0, 0]];
  assertAlmostEquals(areaOf(paths.union(spiked, [[0, 0], [0, 0], [0, 7]])), 1000);
});

Deno.test("an empty outline can be used as any other shape", async () => {
  const nothing = paths.intersect(paths.circle(0, 0, 5), paths.circle(50, 0, 5));
  assertEquals([nothing, paths.offset(nothing, 5), paths.offset(paths.circle(0, 0, 5), -6)], [[], [], []]);
  await using host = await createHost({ width: 20, height: 20 });
  const blank = await host.grab();
  const draw = new Drawing(host).polygon(nothing).hatch(nothing).stipple(nothing);
  draw.clip(nothing, () => draw.line(0, 0, 20, 20));
  await draw.wash(nothing);
  assertEquals(largestDifference(await host.grab(), blank), 0);
});

Deno.test("offsets of offsets do not gather points", () => {
  let shape = paths.rect(0, 0, 100, 100);
  for (let i = 0; i < 20; i++) shape = paths.offset(shape, 3);
  assertLess(shape[0].length, 1000);
  assertAlmostEquals(paths.bounds(shape).width, 220, 0.1);
});

Deno.test("a wrong shape, distance or option is refused by name", () => {
  const square = paths.rect(0, 0, 1, 1);
  assertThrows(() => paths.union(square, square, { rule: "even-odd" }), InputError, "evenodd, nonzero");
  assertThrows(() => paths.union(square, square, { rules: "nonzero" }), InputError, '"rule"');
  assertThrows(() => paths.union(square, square, square), InputError, "last argument");
  assertThrows(() => paths.difference(square), InputError, "A path must be");
  assertThrows(() => paths.intersect(square, paths.rect(0, 0, 1e300, 1)), InputError, "limit");
  assertThrows(() => paths.offset(square, NaN), InputError, "distance");
});

Deno.test("clips inside clips paint as one clip to the area that they share", async () => {
  const holes = Array.from({ length: 25 }, (_, i) => paths.circle(10 + 20 * (i % 5), 10 + 20 * Math.floor(i / 5), 7));
  const page = paths.rect(-1, -1, 102, 102);
  const picture = async (clips) => {
    await using host = await createHost({ width: 100, height: 100 });
    await host.setBrush("technical-pen", { size: 8 });
    const draw = new Drawing(host);
    const nest = (i) => i < clips.length ? draw.clip(clips[i], () => nest(i + 1)) : draw.hatch(page);
    nest(0);
    return await host.grab();
  };
  const nested = await picture(holes.map((hole) => [page, hole]));
  assertEquals([nested.pixel(10, 10), nested.pixel(20, 20)], [[255, 255, 255, 255], [255, 0, 0, 255]]);
  assertLess(largestDifference(nested, await picture([[page, ...holes]])), 2);
});

Deno.test("an SVG arc that has no centre is left out or drawn straight", () => {
  for (const arc of ["A20,20 0 1 1 10,10", "a20,20 0 0 0 0,0", "h5 h-5 A20,9 30 1 0 10,10", "a0,0 0 1 1 0,0"]) {
    const [path] = paths.svg(`M10,10 ${arc} L90,10`);
    assertEquals(paths.bounds(path), { x: 10, y: 10, width: 80, height: 0 }, arc);
  }
  assertEquals(paths.svg("M0 0 A5 5 0 1 1 0 0"), []);
  assertEquals(paths.svg("M0 0 A1e200 1e200 0 0 1 10 0 v5"), [[[0, 0], [10, 0], [10, 5]]]);
  assertEquals(paths.svg("M0 0 A5 5 0 0 1 1e-12 0 V4")[0].at(-1), [1e-12, 4]);
  // Drawing programs write a whole circle as an arc that ends just short of its start.
  assertAlmostEquals(paths.length(paths.svg("M0 0 a20 20 0 1 0 0.0001 0")[0]), 40 * Math.PI, 0.1);
  assert(paths.svg("M0 0 C1e10 0 1e10 1e10 0 5")[0].length > 200_000);
});

Deno.test("render and its writers do not load Clipper2", () => {
  const loadsClipper = (...roots) => {
    const files = new Set(roots);
    for (const file of files) {
      const text = Deno.readTextFileSync(join(ROOT, file));
      // Deno loads neither types nor what is imported on demand.
      const loaded = text.replace(/^(import|export) type [^;]+;|typeof import\(|import\(\s*"[^"]+" as string/gm, "");
      if (loaded.includes('"clipper2-ts"')) return true;
      for (const target of importsOf(file, loaded)) {
        files.add({ nibhost: "mod.ts", "nibhost/plugin": "src/plugins/mod.ts" }[target] ?? target);
      }
    }
    return false;
  };
  const render = [
    "src/cli/main.ts",
    "src/cli/commands/render.ts",
    "src/export/vectors.ts",
    "src/export/plotter/mod.ts",
  ];
  assertEquals([loadsClipper(...render), loadsClipper("mod.ts")], [false, true]);
});
