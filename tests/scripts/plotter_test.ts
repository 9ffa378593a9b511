import { assert, assertAlmostEquals, assertEquals, assertLess, assertMatch } from "@std/assert";
import * as fc from "fast-check";
import { createHost, Drawing, mm, paths } from "nibhost";
import { route, travel } from "../../src/export/plotter/route.ts";
import { PointTree } from "../../src/geometry/point_tree.ts";
import { createRandom } from "../../src/plugins/random.ts";
import { tempFolder } from "../support/mod.ts";
import { elementsOf, script, succeed } from "./helpers.ts";

/** The lines of a plot, each as its points in millimetres, by the label of their layer. */
function linesOf(path) {
  const paths = elementsOf(path).filter(({ name }) => name === "path");
  const layers = Object.entries(Object.groupBy(paths, ({ parent }) => parent["inkscape:label"]));
  const points = ({ d }) => [...d.matchAll(/[ML](\S+) (\S+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
  return Object.fromEntries(layers.map(([label, paths]) => [label, paths.map(points)]));
}

async function plot(paint, options = { plotter: true }) {
  await using folder = await tempFolder();
  await using host = await createHost({ width: mm(100), height: mm(50), vectors: true, onNotice() {} });
  const line = (x0, y0, x1, y1, pen) => host.pen(pen).down(mm(x0), mm(y0), { pressure: 1 }).lineTo(mm(x1), mm(y1)).up();
  await paint(host, line);
  await host.save(folder.path("a.svg"), options);
  return linesOf(folder.path("a.svg"));
}

Deno.test("--plotter writes unfilled centre lines in millimetres, with a layer for each colour", async () => {
  const body = `await host.setBrush("charcoal");
    for (const [color, y] of [["red", 96], ["blue", 192], ["red", 288]]) {
      host.setColor(color);
      host.pen().down(96, y).lineTo(480, y).up();
    }`;
  await using folder = await tempFolder({ "a.ts": script(`size: "A4", background: "wheat",`, body) });
  const { stderr } = await succeed(folder, "run a.ts --seed 1 --plotter -o a.svg");
  assertMatch(stderr, /2 pens/);
  const [root, ...rest] = elementsOf(folder.path("a.svg"));
  assertEquals([root.width, root.height, root.viewBox], ["210mm", "297mm", "0 0 210 297"]);
  assert(rest.filter(({ name }) => name === "g").every((layer) => layer.fill === "none"));
  assertEquals(linesOf(folder.path("a.svg")), {
    "1 #ff0000": [[[25.4, 25.4], [127, 25.4]], [[127, 76.2], [25.4, 76.2]]],
    "2 #0000ff": [[[25.4, 50.8], [127, 50.8]]],
  });
});

Deno.test("a plot stays on the page and inside its clip, and keeps dots", async () => {
  const lines = await plot((host, line) => {
    line(-20, 10, 150, 10);
    host.setColor("blue");
    host.setClip([[[mm(20), 0], [mm(60), 0], [mm(60), mm(50)], [mm(20), mm(50)]]]);
    line(0, 20, 100, 20);
    host.pen().down(mm(70), mm(30)).up().down(mm(50), mm(40)).up();
  });
  assertEquals(lines, {
    "1 #ff0000": [[[0, 10], [100, 10]]],
    "2 #0000ff": [[[20, 20], [60, 20]], [[50, 40], [50, 40]]],
  });
});

Deno.test("an eraser cuts the lines before it, and is not drawn", async () => {
  const { "1 #ff0000": [left, right, ...rest], "2 #0000ff": later, ...others } = await plot((host, line) => {
    line(10, 10, 90, 10);
    line(50, 0, 50, 50, { end: "eraser" });
    host.setColor("blue");
    line(10, 30, 90, 30);
  });
  assertAlmostEquals(right[0][0] - left[1][0], 11 / mm(1), 0.1);
  assertEquals([rest, later, others], [[], [[[10, 30], [90, 30]]], {}]);
});

Deno.test("pens are numbered by first use, even if that use is erased, clipped away or off the page", async () => {
  const firstUses = [
    (_, line) => [line(10, 10, 20, 10), line(5, 10, 25, 10, { end: "eraser" })],
    (host, line) => [host.setClip([]), line(10, 10, 20, 10), host.setClip(null)],
    (_, line) => line(-30, 10, -20, 10),
  ];
  for (const firstUse of firstUses) {
    const lines = await plot((host, line) => {
      firstUse(host, line);
      for (const [color, y] of [["blue", 30], ["red", 40]]) host.setColor(color), line(10, y, 20, y);
    });
    assertEquals(lines, { "1 #ff0000": [[[10, 40], [20, 40]]], "2 #0000ff": [[[10, 30], [20, 30]]] });
  }
});

Deno.test("listed pens keep their numbers, and other colours follow them with a notice", async () => {
  const notices = [];
  const lines = await plot((host, line) => {
    host.onNotice((text) => notices.push(text));
    for (const color of ["lime", "rgb(255 0 0 / 0.5)", "black"]) host.setColor(color), line(10, 10, 20, 10);
  }, { pens: ["black", "blue", "red"] });
  assertEquals(Object.keys(lines), ["1 #000000", "3 #ff0000", "4 #00ff00"]);
  assertMatch(notices[0], /#00ff00 is pen 4$/);
});

Deno.test("a line along the edge of its clip is kept whole", async () => {
  const { "1 #ff0000": lines } = await plot((host) => {
    const [draw, disc] = [new Drawing(host), paths.circle(mm(50), mm(25), mm(10))];
    draw.clip(disc, () => draw.polygon(disc));
  });
  assertEquals(lines.length, 1);
  assertAlmostEquals(paths.length(lines[0]), 20 * Math.PI, 0.2);
});

Deno.test("a tree of points gives the nearest of those that are left", () => {
  const coordinate = fc.oneof(fc.nat(3), fc.nat(1000));
  const list = fc.array(fc.record({ x: coordinate, y: coordinate }), { maxLength: 150, size: "max" });
  const property = fc.property(list, (points) => {
    const [tree, left] = [
      new PointTree(Float64Array.from(points.flatMap(({ x, y }) => [x, y]))),
      new Set(points.keys()),
    ];
    for (const from of points.toReversed()) {
      const gap = (i) => (points[i].x - from.x) ** 2 + (points[i].y - from.y) ** 2;
      const nearest = tree.nearest(from);
      assertEquals(gap(nearest), Math.min(...[...left].map(gap)));
      assert(left.delete(nearest));
      tree.remove(nearest);
    }
    assertEquals(tree.nearest({ x: 0, y: 0 }), -1);
  });
  return fc.assert(property, { seed: 16, numRuns: 40 });
});

Deno.test("the nearest end is found among lines that share a point, a row or a circle", async () => {
  const count = 3000;
  const rim = (i) => ({ x: 500 * Math.cos(2 * Math.PI * i / count), y: 500 * Math.sin(2 * Math.PI * i / count) });
  const scrambled = (lineAt) => Array.from({ length: count }, (_, i) => lineAt(i * 1237 % count));
  // The rays pair off, with a short step along the rim in each pair.
  assertLess(travel(await route(scrambled((i) => [{ x: 0, y: 0 }, rim(i)]))), 4 * Math.PI * 500);
  assertEquals(travel(await route(scrambled((i) => [{ x: 0, y: 2 * i }, { x: 0, y: 2 * i + 1 }]))), count - 1);
  assertEquals(travel(await route(scrambled(() => [{ x: 3, y: 4 }]))), 5);
});

Deno.test("long work on a plot lets timers run", async () => {
  // A clock that leaps makes every step look long, however fast the machine is.
  const now = performance.now;
  let [leaps, turns] = [0, 0];
  const timer = setInterval(() => turns++);
  performance.now = () => now.call(performance) + 60 * leaps++;
  try {
    await route(Array.from({ length: 1000 }, (_, x) => [{ x, y: 0 }, { x, y: 9 }]));
  } finally {
    delete performance.now;
    clearInterval(timer);
  }
  assert(turns > 0);
});

Deno.test("2D shapes are plotted as their outlines", async () => {
  const lines = await plot((host) => host.draw2d((context) => context.fillRect(96, 96, 96, 48)));
  assertEquals(lines, { "1 #000000": [[[25.4, 25.4], [50.8, 25.4], [50.8, 38.1], [25.4, 38.1], [25.4, 25.4]]] });
});

Deno.test("scattered lines are ordered to take under a tenth of the travel", async () => {
  const random = createRandom(1);
  const tracks = Array.from({ length: 2000 }, () => {
    const [x, y] = [1000 * random(), 1000 * random()];
    return [{ x, y }, { x: x + 20 * random(), y: y + 20 * random() }];
  });
  assertLess(travel(await route(tracks)), travel(tracks) / 10);
});

Deno.test("ordering draws every line once, and never travels further", () => {
  const point = fc.record({ x: fc.nat(6), y: fc.nat(6) });
  const moves = (tracks) =>
    tracks.flatMap((track) => track.slice(1).map((to, i) => [track[i], to].map(({ x, y }) => `${x},${y}`).sort()))
      .filter(([from, to]) => from !== to).map(String).sort();
  const lines = fc.array(fc.array(point, { minLength: 1, maxLength: 4 }), { maxLength: 30 });
  const property = fc.asyncProperty(lines, async (tracks) => {
    const routed = await route(tracks);
    assertEquals(moves(routed), moves(tracks));
    assert(travel(routed) <= travel(tracks) + 1e-9);
  });
  return fc.assert(property, { seed: 16 });
});
