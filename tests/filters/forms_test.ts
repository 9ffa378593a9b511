// The faults as other programs and devices make them, which is not as our own filters do.
import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { defineGesture } from "nibhost";
import { difference, lifted, mouse, paint, pen, run, through, timeFalls, times, touch } from "./helpers.ts";

/** From (20, 50) to (65, 50), in 90 ms. */
const FIRST = run(0, 20, 50, times(10, 0.7));
const SECOND = lifted(run(900, 150, 150, times(10, 0.7)));
const BOTH = [...lifted(FIRST), ...SECOND];

/** Tests that the faulty inputs paint just as the clean ones do, and that the fault is counted. */
function testForm(fault, form, faulty, clean, repair = {}) {
  Deno.test(`${fault}: ${form}`, async () => {
    const filters = [["repair", repair]];
    const [mended, wanted] = [await paint(faulty, { filters }), await paint(clean, { raw: true })];
    assertEquals(difference(mended, wanted), 0);
    if (fault !== "palm") assertEquals(mended.strokes, wanted.strokes);
    const { inputs, repairs } = await through(faulty, filters);
    assertEquals(Object.keys(repairs), [fault]);
    assert(!timeFalls(inputs));
  });
}

const hovering = (pressure, more) =>
  [1, 2, 3, 4, 5, 6].map((i) => pen(100 + 10 * i, "move", 65 + 4 * i, 50 + i, pressure, more));

for (
  const [form, between] of Object.entries({
    "it hovers on with zero pressure": hovering(0),
    "it hovers on with no pressure": hovering(undefined),
    "it is next seen far away with none": [pen(100, "move", 200, 20, 0)],
    "it is next seen far away with none, and its button still held": [pen(100, "move", 200, 20, 0, { buttons: 1 })],
    "it leaves": [pen(100, "leave", 200, 20, 0)],
    "it comes down elsewhere": [],
    "it hovers far away after a silence, with stale pressure": [pen(600, "move", 200, 20, 0.7, { buttons: 0 })],
    "its up comes far away after a silence": [pen(600, "up", 200, 20, 0.7)],
  })
) {
  Deno.test(`lost-up: ${form}`, async () => {
    const faulty = [...FIRST, ...between, ...SECOND];
    assertEquals(difference(await paint(faulty), await paint(BOTH)), 0);
    assertEquals((await through(faulty, ["repair"])).repairs["lost-up"], 1);
  });
}

testForm("lost-up", "it draws on far away after a silence", [
  ...FIRST,
  { ...SECOND[0], phase: "move" },
  ...SECOND.slice(1),
], BOTH);
testForm("lost-up", "the recording ends as it hovers", [...FIRST, pen(100, "move", 85, 60, 0)], lifted(FIRST));

const LIGHT = run(0, 20, 50, times(10, 0.1));
testForm("lost-up", "a light, even stroke goes on with none", [...LIGHT, ...hovering(0)], lifted(LIGHT));

const TAPER = run(0, 20, 50, [0.5, 0.3, 0.1, 0.02], { buttons: 1 });
testForm("lost-up", "its button lets go after a taper", [...TAPER, ...hovering(0, { buttons: 0 })], lifted(TAPER));

Deno.test("stale-pressure: hover moves lose it, however faint", async () => {
  for (const pressure of [0.7, 0.05]) {
    const { inputs } = await through([...lifted(run(0, 20, 50, times(10, pressure))), ...hovering(pressure)], [
      "repair",
    ]);
    assertEquals(inputs.slice(-6).map((input) => input.pressure), times(6, 0));
  }
});

const stroke = (...pressures) => lifted(run(0, 20, 50, pressures));
testForm("late-pressure", "a placeholder", stroke(1, 0.1, 0.2, 0.3), stroke(0.1, 0.1, 0.2, 0.3));
testForm("late-pressure", "two placeholders", stroke(1, 1, 0.2, 0.2, 0.2), stroke(...times(5, 0.2)));
testForm("late-pressure", "a placeholder before a firm stroke", stroke(1, 0.8, 0.8, 0.8), stroke(...times(4, 0.8)));
testForm("late-pressure", "a placeholder and one move", stroke(1, 0.2), stroke(0.2, 0.2));
testForm("late-pressure", "no pressure at first", stroke(undefined, undefined, 0.1, 0.1), stroke(...times(4, 0.1)));

testForm("zero-pressure", "zeros", stroke(...times(8, 0)), stroke(...times(8, 0.5)));
testForm("zero-pressure", "a zero, then nothing", stroke(0, ...times(7)), stroke(...times(8, 0.5)));
testForm("zero-pressure", "until a real value", stroke(...times(6, 0), 0.1, 0.1), stroke(...times(6, 0.5), 0.1, 0.1));

Deno.test("zero-pressure: reports too slow to wait for paint at 0.5 from the fourth", async () => {
  const slow = run(0, 20, 50, times(6, 0)).map((input) => ({ ...input, t: input.t * 8 }));
  assertEquals((await through(slow, ["repair"])).inputs.map(({ pressure }) => pressure), [0, 0, 0, 0.5, 0.5, 0.5]);
});

testForm(
  "double-down",
  "a moment later and a pixel away",
  [FIRST[0], pen(4, "down", 21, 50, 0.7), ...BOTH.slice(1)],
  BOTH,
);
testForm("double-down", "after a move", [...FIRST.slice(0, 2), { ...FIRST[0], t: 12 }, ...BOTH.slice(2)], BOTH);
const TAP = [touch(0, "down", 50, 50), touch(40, "up", 50, 50)];
testForm("double-down", "of a finger", [TAP[0], touch(5, "down", 50, 50), TAP[1]], TAP);

const THIN = stroke(...times(10, 0.1));
const CLICK = [mouse(500, "down", 100, 100), mouse(510, "move", 140, 100), mouse(520, "up", 140, 100)];
for (const lag of [-15, -2, 0, 2, 15]) {
  const copies = THIN.map(({ t, phase, x, y }) => mouse(t + lag, phase, x + 0.5, y - 0.5));
  const faulty = [...copies, ...THIN, ...CLICK].sort((a, b) => a.t - b.t);
  testForm("mouse-echo", `copies ${lag} ms behind, and then a real mouse`, faulty, [...THIN, ...CLICK]);
}

for (const size of [2, 4, 8]) {
  for (const [stamp, round] of [["first", Math.floor], ["last", Math.ceil]]) {
    Deno.test(`duplicate-time: batches of ${size} that bear the time of their ${stamp} move`, async () => {
      const faulty = run(0, 20, 50, times(49, 0.5)).map((input, i) => ({ ...input, t: 10 * size * round(i / size) }));
      const { inputs } = await through(faulty, ["repair"]);
      const gaps = inputs.slice(1).map(({ t }, i) => t - inputs[i].t);
      assert(gaps.every((gap) => gap > 0), `${gaps}`);
      for (const gap of gaps.slice(2 * size)) assertAlmostEquals(gap, 10, 4, `${gaps}`);
    });
  }
}

const retimed = (time) => BOTH.map((input, i) => ({ ...input, t: time(input.t, i) }));
testForm("backward-time", "a restart between strokes", retimed((t) => t < 900 ? t + 5000 : t - 900), BOTH);
testForm("backward-time", "a 32-bit wrap in mid-stroke", retimed((t) => (t + 2 ** 32 - 45) % 2 ** 32), BOTH);
testForm("backward-time", "one report with no time", retimed((t, i) => i === 5 ? 0 : t + 5000), BOTH);

const flipped = (inputs, end) => inputs.map((input, i) => i > 3 && i < 11 ? { ...input, end } : input);
const ERASING = lifted(run(2000, 20, 50, times(10, 0.3), { end: "eraser" }));
testForm("eraser-flip", "to the eraser", flipped(BOTH, "eraser"), BOTH);
testForm("eraser-flip", "to the tip", [...BOTH, ...flipped(ERASING, "tip")], [...BOTH, ...ERASING]);

for (const lands of [700, 899, 930]) {
  const palm = [touch(lands, "down", 250, 40), touch(lands + 5, "move", 230, 60), touch(1200, "move", 200, 60)];
  const faulty = [...BOTH, ...palm, touch(1300, "up", 200, 60)].sort((a, b) => a.t - b.t);
  testForm("palm", `it lands ${lands - 900} ms after the pen, and outstays it`, faulty, BOTH);

  Deno.test(`palm: one that lands ${lands - 900} ms after the pen finishes no gesture`, async () => {
    const lift = defineGesture({
      name: "lift",
      begin: () => ({ feed: ({ kind, phase }, out) => kind === "touch" && phase === "up" && out.finish({}) }),
    });
    for (const raw of [true, false]) {
      const states = [];
      await paint(faulty, {
        raw,
        prepare: (host) => host.root.grabGesture(lift, ({ state }) => void states.push(state)),
      });
      assertEquals(states.includes("finished"), raw);
    }
  });
}

Deno.test("coalesce: the moves that a steady pen loses are put back", async () => {
  const clean = run(0, 20, 50, times(41, 0.5));
  const { inputs } = await through(clean.filter((_, i) => i < 8 || i % 4 === 0), ["repair"]);
  assertEquals(inputs.slice(-21), clean.slice(-21));
});

Deno.test("rotation-wrap: a nib turns the short way", async () => {
  const nib = (...turns) =>
    lifted(turns.map((rotation, i) => pen(10 * i, i ? "move" : "down", 50 + 20 * i, 50, 1, { rotation })));
  const { inputs } = await through(nib(170, -170, -10, 370), ["repair"]);
  assertEquals(inputs.map(({ rotation }) => rotation), [170, 190, 350, 10, 10]);
});

const broken = (...gap) => [...FIRST.slice(0, 4), ...gap, ...BOTH.slice(6)];
const WHOLE = BOTH.toSpliced(4, 1);
testForm("dropout", "an up and a down", broken(pen(40, "up", 40, 50, 0), pen(50, "down", 45, 50, 0.7)), WHOLE, {
  join: 20,
});
testForm("dropout", "one move with no pressure", broken(pen(40, "move", 40, 50, 0), FIRST[5]), WHOLE, { join: 20 });
