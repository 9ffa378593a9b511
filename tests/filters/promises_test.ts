// Each fault, put into clean recordings with many seeds: it shows when raw, and `repair` keeps its promise.
import { assert, assertEquals } from "@std/assert";
import { defineBrush } from "nibhost";
import { difference, excess, paint, through, timeFalls } from "./helpers.ts";
import { corpus, recordings } from "./recordings.ts";

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

if (!corpus) Deno.test.ignore("faults in real recordings are skipped: set NIBHOST_CORPUS", () => {});

/** Paints wherever there is pressure, in contact or not, as MyPaint's brushes do. */
const byPressure = (() => {
  const dab = ({ x, y, pressure }, out) => pressure > 0 && out.dab({ x, y, radius: 6 * pressure });
  return defineBrush({ name: "by-pressure", hover: dab, begin: () => ({ move: dab }) });
})();

/** A faint dab at each report, so that its density is the rate of reports. */
const byReport = defineBrush({
  name: "by-report",
  begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 6, alpha: 0.05 }) }),
});

/** The same dab, at steps along the path. */
const bySpacing = defineBrush({ ...byReport.create(), name: "by-spacing", spacing: 3 });

/** A faint dab where a stroke begins, so that two beginnings are darker than one. */
const byStart = defineBrush({
  name: "by-start",
  begin: () => ({ move: ({ x, y, distance }, out) => distance || out.dab({ x, y, radius: 6, alpha: 0.2 }) }),
});

/** A dab at each report that is later than all before it. */
const byClock = defineBrush({
  name: "by-clock",
  begin() {
    let latest = -Infinity;
    return {
      move({ t, x, y }, out) {
        if (t > latest) out.dab({ x, y, radius: 2 });
        latest = Math.max(latest, t);
      },
    };
  },
});

/** Draws the rotation that a handler is given, which the painter's own wrapping would hide. */
function plotRotation(host) {
  let rotation = 0;
  host.installEventFilter(({ input }) => void (rotation = input?.rotation ?? 0));
  return host.map("width", () => rotation >= 0 && rotation <= 360 ? 0.2 : 1);
}

const brush = (plugin) => (host) => host.setBrush(plugin);
const total = ({ ink }) => ink.reduce((sum, value) => sum + value, 0) / 255;

/** Runs `judge` on the `clean`, `raw` and `mended` pictures of each recording and seed. */
function testFault(name, promise, judge, { prepare, params = {}, repair = {}, expected = (inputs) => inputs } = {}) {
  Deno.test(`${name}: ${promise}`, async () => {
    for (const [recording, inputs] of Object.entries(recordings)) {
      const clean = await paint(expected(inputs), { prepare, raw: true });
      for (const seed of SEEDS) {
        const fault = [`fault/${name}`, params];
        const raw = await paint(inputs, { prepare, seed, raw: true, filters: [fault] });
        const mended = await paint(inputs, { prepare, seed, filters: [fault, ["repair", repair]] });
        const [before, after] = [raw, mended].map((picture) => difference(picture, clean).toFixed(1));
        const note = `${recording}, seed ${seed}: ${before} px differ when raw, and ${after} when mended`;
        const stream = () => through(inputs, [fault, ["repair", repair]], { seed });
        await judge({ clean, raw, mended, stream, inputs, seed }, note);
      }
    }
  });
}

/** The fault changes the picture, and the mended one is the clean one. */
function isUndone({ clean, raw, mended }, note) {
  assert(difference(raw, clean) > 3, note);
  assert(difference(mended, clean) < 1, note);
}

/** The fault changes the picture, and the mended one has at most this share of the change. */
function isCutTo(share) {
  return ({ clean, raw, mended }, note) => {
    assert(difference(raw, clean) > 3, note);
    assert(difference(mended, clean) <= share * difference(raw, clean), note);
  };
}

testFault("lost-up", "the stroke ends where it was", (pictures, note) => {
  isUndone(pictures, note);
  assertEquals(pictures.mended.strokes, pictures.clean.strokes, note);
});

testFault("stale-pressure", "no ink after the up", isUndone, { prepare: brush(byPressure) });
testFault("late-pressure", "the start is no wider than what follows", isCutTo(0.1));
testFault("double-down", "one stroke", isUndone, { prepare: brush(byStart) });
testFault("mouse-echo", "the pen's pixels only", isUndone);
testFault("eraser-flip", "the stroke keeps its end", isUndone);
testFault("rotation-wrap", "rotation stays within a turn", isUndone, { prepare: plotRotation });

testFault("stray-sample", "no lines to the stray report", isCutTo(0.05));
testFault("resting-pressure", "the strokes are apart, and as wide as they were", isUndone);
testFault("resting-pressure", "no ink while it hovers", isUndone, {
  prepare: brush(byPressure),
  params: { contact: false, pressure: 0.25 },
});
for (const reports of [1, 3]) {
  testFault("end-spike", `the end is no wider for ${reports} at full pressure`, isUndone, { params: { reports } });
}

testFault("zero-pressure", "it paints at 0.5", isUndone, {
  expected: (inputs) => inputs.map((input) => ({ ...input, pressure: input.phase === "up" ? 0 : 0.5 })),
});

testFault("palm", "no ink at the palm", isUndone);

testFault("duplicate-time", "each move has a time of its own", isCutTo(0.1), { prepare: brush(byClock) });

testFault("duplicate-time", "speed is near the truth", ({ clean, mended }, note) => {
  assert(difference(mended, clean) < 0.12 * total(clean), note);
}, { prepare: (host) => host.map("width", ({ speed }) => speed / (speed + 0.2)) });

testFault("backward-time", "time never falls, and every stroke is drawn", async (all, note) => {
  const { clean, mended, stream, inputs, seed } = all;
  assert(timeFalls((await through(inputs, ["fault/backward-time"], { seed })).inputs), note);
  assert(!timeFalls((await stream()).inputs), note);
  assertEquals(mended.strokes, clean.strokes, note);
  assert(difference(mended, clean) < 0.01 * total(clean), note);
}, { prepare: brush(byClock) });

testFault("coalesce", "repeats add no ink", isUndone, { prepare: brush(byReport), params: { every: 1 } });

testFault("coalesce", "the ink's density holds for a brush with a spacing", ({ clean, mended }, note) => {
  assert(Math.abs(total(mended) / total(clean) - 1) < 0.1, note);
}, { prepare: brush(bySpacing), params: { chance: 1 } });

Deno.test("coalesce: a steady pen keeps most of its density with a brush that dabs at each report", async () => {
  const ink = async (options) =>
    total(await paint(recordings["a scripted sketch"], { prepare: brush(byReport), ...options }));
  const filters = [["fault/coalesce", { chance: 1, repeat: false }]];
  const clean = await ink({});
  assert(await ink({ filters, raw: true }) < 0.5 * clean);
  assert(await ink({ filters }) > 0.85 * clean);
});

testFault("coalesce", "the path holds", ({ clean, mended }, note) => {
  assert(difference(mended, clean) < 0.15 * total(clean), note);
});

for (const name of ["jitter", "dropout"]) {
  testFault(name, "it is left alone", async ({ clean, raw, mended, stream }, note) => {
    assert(difference(raw, clean) > 3 || raw.strokes > clean.strokes, note);
    assertEquals(difference(mended, raw), 0, note);
    assertEquals((await stream()).repairs, {}, note);
  });
}

testFault("dropout", "the param `join` joins it", ({ clean, raw, mended }, note) => {
  assert(raw.strokes > clean.strokes, note);
  assertEquals(mended.strokes, clean.strokes, note);
  assert(excess(clean, mended) < 0.03 * total(clean), note);
}, { repair: { join: 50 } });
