// Stray samples, spikes at the lift and worn pens, and the clean strokes that look like them.
import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { fromFileUrl, join } from "@std/path";
import * as fc from "fast-check";
import { createHost, readTrace } from "nibhost";
import { assertMarkCount } from "nibhost/testing";
import { penStroke, unistrokes } from "../gestures/unistrokes.ts";
import { assertClean, difference, lifted, paint, pen, record, run, SIZE, spy, through, times } from "./helpers.ts";
import { corpus, readCorpus } from "./recordings.ts";

const FAULTS = ["stray-sample", "end-spike", "resting-pressure"];
const fixture = (name) => readTrace(fromFileUrl(new URL(`fixtures/${name}`, import.meta.url)));
const phases = (inputs, phase) => inputs.filter((input) => input.phase === phase);

async function assertNoneFound(inputs, note) {
  const { repairs } = await through(inputs, ["repair"]);
  assertEquals(FAULTS.filter((fault) => repairs[fault]), [], note);
}

Deno.test("a line with one report at the origin is painted as the line alone", async () => {
  const trace = await fixture("spike-to-origin.jsonl");
  const line = { ...trace, inputs: trace.inputs.map((input) => input.x ? input : { ...input, x: 200, y: 200 }) };
  assertEquals(difference(await paint(trace), await paint(line, { raw: true })), 0);
});

Deno.test("a worn pen that touches twice leaves two marks", async () => {
  await using host = await createHost({ width: 1600, height: 1000, discover: false });
  await host.play(await fixture("worn-pen.evemu"));
  assertMarkCount(await host.grab(), 2);
  assertEquals([host.strokeCount, { ...host.repairs }], [2, { "resting-pressure": 1 }]);
});

Deno.test("a taper with full pressure at the lift ends as thin as it was", async () => {
  const prepare = (host) => host.setBrush("pen", { size: 40 });
  const trace = await fixture("end-blob.jsonl");
  const widthAtEnd = async (raw) => {
    const { ink } = await paint(trace.inputs, { prepare, raw });
    return ink.reduce((sum, value, i) => sum + (i % SIZE.width === 150 ? value / 255 : 0), 0);
  };
  assertAlmostEquals(await widthAtEnd(true), 40, 1);
  assertAlmostEquals(await widthAtEnd(false), 3, 1);
});

const LINE = lifted(run(0, 150, 100, times(12, 0.5)));
const changed = (inputs, indexes, change) =>
  inputs.map((input, i) => indexes.includes(i) ? { ...input, ...change } : input);

for (
  const [form, [indexes, change]] of Object.entries({
    "one axis is zero": [[5], { y: 0 }],
    "it is 40 px off": [[5], { y: 140 }],
    "it is off the canvas": [[5], { x: 65535, y: 65535 }],
    "its pressure is zero too": [[5], { x: 0, y: 0, pressure: 0 }],
    "it comes twice": [[5, 6], { x: 0, y: 0 }],
    "there are several": [[3, 5, 9], { x: 0, y: 0 }],
    "it is the first move": [[1], { x: 290, y: 10 }],
    "it is the last move": [[11], { x: 290, y: 10 }],
    "it is the up": [[12], { x: 0, y: 0 }],
  })
) {
  Deno.test(`stray-sample: ${form}`, async () => {
    const faulty = changed(LINE, indexes, change);
    assertEquals((await through(faulty, ["repair"])).repairs, { "stray-sample": indexes.length });
    assert(difference(await paint(faulty), await paint(LINE)) < 0.5);
  });
}

Deno.test("stray-sample: a down at the origin, or far from where the pen hovers, moves onto its stroke", async () => {
  for (
    const faulty of [changed(LINE, [0], { x: 0, y: 0 }), [
      pen(-5, "move", 149, 100, 0),
      ...changed(LINE, [0], { y: 9 }),
    ]]
  ) {
    const { inputs, repairs } = await through(faulty, ["repair"]);
    assertEquals(repairs, { "stray-sample": 1 });
    assertEquals(phases(inputs, "down").map(({ x, y }) => [x, y]), [[155, 100]]);
  }
});

const TAPER = [0.5, 0.4, 0.3, 0.2];
for (
  const [form, faulty] of Object.entries({
    "three reports": lifted(run(0, 20, 50, [...TAPER, 1, 1, 1])),
    "nearly full": lifted(run(0, 20, 50, [...TAPER, 0.98])),
    "after a level stroke": lifted(run(0, 20, 50, [0.5, 0.5, 0.5, 1])),
    "before a move with none": lifted(run(0, 20, 50, [...TAPER, 1, 0])),
    "in the up": changed(lifted(run(0, 20, 50, TAPER)), [4], { pressure: 1 }),
  })
) {
  Deno.test(`end-spike: ${form}`, async () => {
    const { inputs, repairs } = await through(faulty, ["repair"]);
    assertEquals([repairs, inputs.length], [{ "end-spike": 1 }, faulty.length]);
    assert(inputs.every(({ pressure }) => pressure <= 0.5));
  });
}

/** A pen that is in contact from the moment that it enters. */
function worn(pressures, height = () => ({})) {
  const inputs = lifted(run(0, 20, 50, pressures)).map((input) => ({ ...input, ...height(input.pressure) }));
  return [{ ...inputs[0], phase: "enter" }, ...inputs, { ...inputs.at(-1), phase: "leave" }];
}
const twice = (rest) => [...rest, ...times(5, 0.6), ...rest, ...times(5, 0.6), ...rest];

Deno.test("resting-pressure: any level up to 0.3, with noise, and a pen that is never quite at height 0", async () => {
  for (const level of [0.04, 0.12, 0.29]) {
    const faulty = worn(
      twice([0, 0.006, -0.006, 0.003].map((noise) => level + noise)),
      (p) => ({ z: p > 0.5 ? 0.2 : 0.5 }),
    );
    const { inputs, repairs } = await through(faulty, ["repair"]);
    assertEquals(repairs, { "resting-pressure": 1 });
    assertEquals([phases(inputs, "down"), phases(inputs, "up")].flat().map(({ x }) => x), [40, 85, 60, 105]);
    assertAlmostEquals(phases(inputs, "down")[0].pressure, (0.6 - level) / (1 - level));
  }
});

Deno.test("resting-pressure: a pen with no height is found when it comes back to the pressure it entered with", async () => {
  const { inputs, repairs } = await through(worn(twice(times(6, 0.08))), ["repair"]);
  assertEquals(repairs, { "resting-pressure": 1 });
  assertEquals([phases(inputs, "down"), phases(inputs, "up")].flat().map(({ x }) => x), [20, 105, 80, 125]);
});

Deno.test("resting-pressure: the first pressure may come after the enter, or with no enter at all", async () => {
  const [, ...rest] = worn(twice(times(4, 0.08)), (pressure) => ({ z: pressure > 0.5 ? 0 : 0.6 }));
  for (const faulty of [[pen(0, "enter", 20, 50), ...rest], rest]) assertEquals((await paint(faulty)).strokes, 2);
});

Deno.test("resting-pressure: the next pen to enter is judged afresh", async () => {
  const next = [pen(900, "enter", 9, 9, 0), ...lifted(run(900, 9, 9, times(6, 0.08)))];
  const { inputs } = await through([...worn(twice(times(4, 0.08)), () => ({ z: 0.6 })), ...next], ["repair"]);
  assertEquals(inputs.slice(-next.length), next);
});

const fast = (points) => penStroke(points.map(([x, y], i) => [x, y, 8 * i]));
for (
  const [name, inputs] of Object.entries({
    "a fast zigzag": fast(times(12).map((_, i) => [10 + 3 * i, i % 2 * 150])),
    "a flick out and back": fast([0, 2, 8, 25, 60, 130, 60, 25, 8, 2].map((x) => [20 + x, 50])),
    "a tick of three reports": fast([[20, 20], [90, 150], [24, 20]]),
    "a sudden dash": fast([0, 2, 4, 6, 100, 200, 202, 204].map((x) => [20 + x, 50])),
    "a line from the origin": fast(times(5).map((_, i) => [50 * i, 40 * i])),
    "a line to the origin": fast(times(5).map((_, i) => [200 - 50 * i, 160 - 40 * i])),
    "a slow retrace with few reports": penStroke([[9, 9, 0], [11, 9, 40], [70, 9, 80], [13, 9, 120], [15, 9, 160]]),
    "a swell to full pressure": lifted(run(0, 20, 50, [0.1, 0.2, 0.4, 0.65, 1])),
    "a sudden press that is held": lifted(run(0, 20, 50, [0.3, 0.3, 0.3, ...times(5, 1)])),
    "a hard tap": lifted(run(0, 20, 50, [0.3, 1])),
    "a light, level stroke that begins as the pen enters": worn(times(20, 0.08)),
    "a fast landing whose height is out of date": worn([0.05, 0.09, 0.2, 0.4, 0.2, 0.05], () => ({ z: 0.54 })),
  })
) Deno.test(`clean: ${name}`, () => assertClean(inputs));

Deno.test("clean: whatever jumps and pressure steps a script gives a virtual pen", () => {
  const place = fc.tuple(fc.constantFrom(0, 100, 101, 103, 290), fc.constantFrom(0, 100, 102));
  const axes = { pressure: fc.constantFrom(0, 0.05, 0.08, 0.5, 1), z: fc.constantFrom(0, 0.7) };
  const move = fc.record({ ...axes, duration: fc.constantFrom(0, 5, 10, 20, 25, 60) });
  const strokes = fc.array(fc.array(fc.tuple(place, move), { minLength: 1, maxLength: 9 }), { maxLength: 6 });
  return fc.assert(
    fc.asyncProperty(strokes, async (strokes) => {
      const inputs = await record((host) => {
        for (const [[start, axes], ...moves] of strokes) {
          const pen = host.pen().hover(100, 100).down(...start, axes);
          for (const [to, options] of moves) pen.lineTo(...to, options);
          pen.up();
        }
      });
      await assertNoneFound(inputs);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test({ name: "clean: the $1 study's strokes, as they are and enlarged", ignore: !corpus }, async () => {
  for (const scale of [1, 8]) {
    const enlarged = ({ points }, i) => penStroke(points.map(([x, y, t]) => [scale * x, scale * y, t]), 20_000 * i);
    await assertNoneFound(unistrokes.flatMap(enlarged), `${scale} times`);
  }
});

Deno.test({ name: "clean: every recording of the corpus, enlarged", ignore: !corpus }, async () => {
  for (const file of Object.keys(JSON.parse(await Deno.readTextFile(join(corpus, "expected.json"))))) {
    const pens = (await readCorpus(file)).inputs.filter(({ kind }) => kind === "pen");
    await assertNoneFound(pens.map((input) => ({ ...input, x: 8 * input.x, y: 8 * input.y })), file);
  }
});

Deno.test("a fast stroke is not held once it is under way, nor a pen that presses harder and harder", async () => {
  const seen = [];
  await using host = await createHost({ ...SIZE, discover: false, filters: [spy(seen)] });
  [0, 4, 12, 30, 70, 150, 70, 150, 70].forEach((x, i) => {
    const input = pen(8 * i, i ? "move" : "down", 10 + x, 50, Math.min(0.1 + 0.3 * i, 1));
    host.send(input);
    assert(seen.at(-1) === input, `report ${i}`);
  });
});

async function noticesFor(inputs) {
  const notices = [];
  await paint(inputs, { onNotice: (text) => notices.push(text) });
  return notices;
}

Deno.test("repair warns when it removes most of a drawing, with or without pressure", async () => {
  for (const pressure of [undefined, 0.5]) {
    const slow = lifted(times(8).map((_, i) => pen(16_000 * i, i ? "move" : "down", 20 + 35 * i, 50, pressure)));
    const [warning, ...others] = await noticesFor(slow);
    assertStringIncludes(warning, "repair removed most of this drawing: 7 of its 7 pen moves");
    assertStringIncludes(warning, "--raw");
    assertEquals(others, []);
  }
  assertStringIncludes((await noticesFor(worn(times(9, 0.1), () => ({ z: 0.6 }))))[0], "all 8 of its pen moves");
});

Deno.test("repair does not warn about faults that leave the drawing whole", async () => {
  const hover = times(40).map((_, i) => pen(200 + 10 * i, "move", 210 + i, 100, 0));
  assertEquals(await noticesFor([...LINE.slice(0, -1), ...hover]), []);
  for (const name of ["spike-to-origin.jsonl", "worn-pen.evemu"]) {
    assertEquals(await noticesFor(await fixture(name)), []);
  }
});
