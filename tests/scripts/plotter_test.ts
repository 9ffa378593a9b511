import { assert, assertAlmostEquals, assertEquals, assertLess, assertMatch } from "@std/assert";
import * as fc from "fast-check";
import { createHost, mm } from "nibhost";
import { route, travel } from "../../src/export/plotter/route.ts";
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

async function plot(paint) {
  await using folder = await tempFolder();
  await using host = await createHost({ width: mm(100), height: mm(50), vectors: true, onNotice() {} });
  const line = (x0, y0, x1, y1, pen) => host.pen(pen).down(mm(x0), mm(y0), { pressure: 1 }).lineTo(mm(x1), mm(y1)).up();
  await paint(host, line);
  await host.save(folder.path("a.svg"), { plotter: true });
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
