// Against the real libmypaint.
import { assertEquals, assertGreater, assertLessOrEqual } from "@std/assert";
import { createHost } from "nibhost";
import { compareStock, overlapOfChanges, paintHere, TRIALS } from "../../tools/mypaint/compare.ts";
import { Peer, STOCK, stockBrushes } from "../../tools/mypaint/peer.ts";
import { largestDifference, nibhost, ROOT, tempFolder, testWith } from "../support/mod.ts";

const GROUND = TRIALS["over a painted ground"];
const MIN_OVERLAP = 0.95;
/**
 * The brushes that overlap libmypaint's by less than that, with the measured overlap in each of `TRIALS`, or `null`
 * where a brush needs no exception. docs/mypaint.md gives the causes.
 */
const EXCEPTIONS = {
  "Dieterle/Dissolver": [null, null, 0.80],
  "Dieterle/Eraser": [null, null, 0.93],
  "experimental/fur": [0.38, 0.37, 0.36],
  "ramon/Knife": [null, null, 0.95],
  "tanda/oil-01-paint": [0.92, 0.92, 0.94],
  "tanda/splatter-04": [0.92, 0.92, 0.90],
  "tanda/texture-06": [0.79, 0.78, 0.74],
};
/** How far under its measured overlap an exception may be. */
const MARGIN = 0.02;

Object.entries(TRIALS).forEach(([title, trial], column) => {
  testWith("mypaint", `${title}, the stock brushes paint as in libmypaint, but for the listed exceptions`, async () => {
    await using peer = await Peer.build();
    const overlaps = await compareStock(peer, trial);
    assertEquals(overlaps.size, trial.ground ? 196 : 157);
    const excused = Object.keys(EXCEPTIONS).filter((name) => EXCEPTIONS[name][column] !== null);
    const misses = [...overlaps.keys()].filter((name) => overlaps.get(name) < MIN_OVERLAP);
    assertEquals(misses.sort(), excused, "Every brush that differs must be listed, and no other");
    for (const name of excused) assertGreater(overlaps.get(name), EXCEPTIONS[name][column] - MARGIN, name);
  });
});

Deno.test("the manual lists the same exceptions, each with its lowest overlap", () => {
  const rows = [...Deno.readTextFileSync(`${ROOT}/docs/mypaint.md`).matchAll(/^\| `(\S+\/\S+)` +\|[^|\d]*(0\.\d+)/gm)];
  const lowest = (measured) => Math.min(...measured.filter((overlap) => overlap !== null));
  assertEquals(
    Object.fromEntries(rows.map(([, name, overlap]) => [name, Number(overlap)])),
    Object.fromEntries(Object.entries(EXCEPTIONS).map(([name, measured]) => [name, lowest(measured)])),
  );
});

testWith("mypaint", "the settings and inputs that no stock brush uses match too", async (t) => {
  await using peer = await Peer.build();
  const before = await paintHere({ ...GROUND, inputs: [] });
  const tilted = { ...GROUND, inputs: TRIALS["tilted and coloured"].inputs };
  const byInput = (input, from, to) => ({ radius_logarithmic: [2.2, { [input]: [[from, -0.6], [to, 0.6]] }] });
  const cases = {
    "lock alpha": { lock_alpha: 1 },
    "half locked pigment": { lock_alpha: 0.5, paint_mode: 0.6 },
    "a pigment eraser": { eraser: 0.4, paint_mode: 1 },
    "a half pigment smudge": { smudge: 0.7, paint_mode: 0.5 },
    "colorize": { colorize: 0.8 },
    "posterize": { posterize: 1, posterize_num: 0.02 },
    "pressure gain": { pressure_gain_log: -0.7 },
    "offsets across the view": { offset_angle_view: 2, offset_angle_2_view: 1.5, offset_angle_adj: 30 },
    "a squeezed grid map": { gridmap_scale_x: 3, gridmap_scale_y: 2, ...byInput("gridmap_x", 0, 256) },
    "the heading": byInput("direction_angle", 0, 360),
    "tilt across": byInput("tilt_declinationx", -60, 60),
    "tilt down": byInput("tilt_declinationy", 0, 60),
    "the barrel": byInput("barrel_rotation", 90, 210),
  };
  for (const [name, given] of Object.entries(cases)) {
    await t.step(name, async () => {
      const all = { opaque_multiply: [0, { pressure: [[0, 0], [1, 1]] }], radius_logarithmic: 2.5, ...given };
      const settings = Object.entries(all).map(([setting, value]) => {
        const [base_value, inputs = {}] = [value].flat();
        return [setting, { base_value, inputs }];
      });
      await using folder = await tempFolder({
        "a.myb": JSON.stringify({ version: 3, settings: Object.fromEntries(settings) }),
      });
      const job = { ...tilted, brush: folder.path("a.myb") };
      assertGreater(overlapOfChanges(before, await paintHere(job), await peer.paint(job)), 0.96);
    });
  }
});

testWith(["mypaint", "webgpu"], "both back ends agree on brushes of each kind", async () => {
  const names = [
    "classic/charcoal",
    "classic/pen",
    "deevad/airbrush",
    "classic/smudge",
    "Dieterle/Flat2#1",
    "Dieterle/Posterizer",
  ];
  for (const name of names) {
    const job = { ...GROUND, brush: `${STOCK}/${name}.myb` };
    assertLessOrEqual(largestDifference(await paintHere(job), await paintHere(job, "webgpu")), 2, name);
  }
});

testWith("mypaint", "every stock brush has a key, and a mistyped one gets the near ones", async () => {
  await using host = await createHost();
  for (const name of stockBrushes()) await host.setBrush(`mypaint/${name}`);
  assertEquals(stockBrushes().length, 196);
  const { code, stderr } = await nibhost(["render", "--help", "--brush", "mypaint/classic/charcol"]);
  assertEquals([code, stderr.includes('"mypaint/classic/charcoal"')], [2, true]);
});
