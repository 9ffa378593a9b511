import { assert, assertAlmostEquals, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { defineFormat } from "../../src/plugins/mod.ts";
import { assertRefused, brief, read, readPath, roundTrip, samplePath, strokesOf } from "./helpers.ts";
import { SAMPLES } from "./samples.ts";

/** A table of `count` rows, each of which `row` makes from its index. */
function table(header, count, row, options) {
  return read("a.csv", `${header}\n${Array.from({ length: count }, (_, index) => row(index)).join("\n")}\n`, options);
}
const timed = (time, count = 10, options) => table("t,x,y", count, (i) => `${time(i)},${20 + 5 * i},50`, options);
const duration = ({ inputs }) => inputs.at(-1).t;

Deno.test("a line timed in microseconds lasts 0.128 s, and the guess is told in one line", async () => {
  const trace = await readPath(samplePath("microseconds.csv"));
  assertEquals([duration(trace), trace.inputs[0].x, trace.inputs.at(-1).x], [128, 20, 300]);
  assertMatch(trace.warnings, /^[^\n]*microseconds[^\n]*--units time=us[^\n]*$/);
});

Deno.test("times are guessed from seconds to nanoseconds, from zero, from boot or from 1970", async () => {
  for (const [unit, perMs] of Object.entries({ s: 1e-3, ms: 1, us: 1e3, ns: 1e6 })) {
    for (const start of [0, 1_800_000, 1.7e9, 1.7e12]) {
      const trace = await timed((i) => (start + 8 * i) * perMs);
      assertAlmostEquals(duration(trace), 72, 0.002, `${unit} from ${start}`);
      assertEquals(/--units time=(\w+)/.exec(trace.warnings)?.[1], unit === "ms" ? undefined : unit);
    }
  }
});

Deno.test("a clock that ticks in whole seconds, or a pen at 1000 Hz, is still read rightly", async () => {
  assertEquals(duration(await timed((i) => 1_700_000_000 + Math.floor(i / 50), 101)), 2000);
  assertEquals(duration(await timed((i) => 1000 * i, 101)), 100);
  assertEquals(duration(await timed((i) => 1e6 * i, 101)), 100);
  assertEquals(duration(await timed((i) => i / 10)), 900);
});

Deno.test("plausible milliseconds stay milliseconds, however slow or fast", async () => {
  for (const step of [1, 15.6, 100, 250]) {
    const trace = await timed((i) => step * i);
    assertEquals([duration(trace), trace.warnings], [Number((step * 9).toFixed(3)), ""]);
  }
  const fastMouse = await table("t,x,y", 50, (i) => `${i / 8},${100 + i},50`);
  const longPress = await read(
    "a.csv",
    "t,x,y,phase\n0,50,50,down\n9000,50,50,up\n60000,90,90,down\n65000,300,90,up\n",
  );
  assertEquals([duration(fastMouse), duration(longPress), fastMouse.warnings + longPress.warnings], [6.125, 65000, ""]);

  assertStringIncludes((await timed((i) => 8000 * i, 2)).warnings, "if they are microseconds, use --units time=us");
  const slow = await timed((i) => 1000 * i);
  assertEquals(duration(slow), 9000);
  assertStringIncludes(slow.warnings, "--units time=us");
});

Deno.test("times that fit two units equally are refused, and both are named", async () => {
  await assertRefused(timed((i) => 500_000 * i), "--units time=us", "--units time=ns", "500 ms", "0.5 ms");
  assertEquals(duration(await timed((i) => 500_000 * i, 10, { units: { time: "us" } })), 4500);
});

Deno.test("ISO dates and times of day are read to the microsecond", async () => {
  const spellings = [
    ["2024-12-31T23:59:59.996Z", "2025-01-01T00:00:00.004500Z"],
    ["2024-12-31 23:59:59.996", "2025-01-01 00:00:00.0045"],
    ["2024-06-01T12:00:00.996+02:00", "2024-06-01T05:00:01.0045-0500"],
    ["9:59:59.996", "10:00:00.0045"],
    ["00:59.996", "01:00.0045"],
  ];
  for (const times of spellings) {
    const trace = await timed((i) => times[i], 2, { units: { time: "us" } });
    assertEquals([duration(trace), trace.warnings], [8.5, ""], times[0]);
  }
  await assertRefused(timed((i) => `01/02/2024 10:00:0${i}`), "a.csv:2", "year first");
  const events = ["down", "up"].map((phase, i) => ({ type: `pointer${phase}`, time: spellings[0][i], x: 50, y: 50 }));
  assertEquals(duration(await read("a.json", JSON.stringify(events))), 8.5);
});

Deno.test("an input with no time takes one from its neighbours", async () => {
  const trace = await readPath(samplePath("null-time.json"));
  assertEquals(brief(trace, "t"), ["0", "8", "16", "24"]);
  assertStringIncludes(trace.warnings, "missing from 1 of 4");
  const gaps = await timed((i) => ["", 5000, "", "NaN", 5030, ""][i], 6);
  assertEquals(brief(gaps, "t").slice(0, 6), ["0", "8", "18", "28", "38", "46"]);
});

Deno.test("strokes that start in milliseconds and go on in seconds keep both their pace and their pauses", async () => {
  const row = (i) =>
    `${Math.floor(i / 5)},${1722443386312 + 2000 * Math.floor(i / 5) + i % 5 * 0.008},${20 + 5 * i},50`;
  const times = strokesOf(await table("idx,t,x,y", 10, row)).flat().map(({ t }) => Math.round(t));
  assertEquals(times, [0, 8, 16, 24, 32, 2000, 2008, 2016, 2024, 2032]);
});

Deno.test("a tablet's counts are scaled to a picture of a usual size", async () => {
  const trace = await readPath(samplePath("tablet-units.csv"));
  assertEquals([trace.width, trace.height], [1620, 1264]);
  assertMatch(trace.warnings, /^[^\n]*--units scale=0\.044[^\n]*$/);
  const given = await readPath(samplePath("tablet-units.csv"), { units: { scale: 0.05 } });
  assertEquals([brief(given, "x", "y")[0], given.warnings], ["1800 1400", ""]);
});

Deno.test("a drawing in tiny units is enlarged, and keeps its proportions", async () => {
  const trace = await readPath(samplePath("tiny-units.inkml"));
  const [vee, upright, dash] = strokesOf(trace);
  assertAlmostEquals(upright[1].y - upright[0].y, 402, 1e-6);
  assertAlmostEquals(dash[1].x - dash[0].x, 402, 1e-6);
  assert(vee[0].x < 25 && vee[0].y < 25 && trace.width < 1500);
  assertMatch(trace.warnings, /^[^\n]*--units scale=670[^\n]*$/);
  const given = await readPath(samplePath("tiny-units.inkml"), { units: { scale: 670 } });
  assertEquals(given.inputs, trace.inputs);
});

Deno.test("fractions of an area, and metres, are enlarged", async () => {
  assertEquals(brief(await read("a.csv", "x,y\n0.1,0.25\n0.9,0.5\n"), "x", "y").slice(0, 2), ["100 250", "900 500"]);
  const [[from, to]] = strokesOf(await read("a.csv", "x,y\n0.05,0.05\n0.07,0.06\n"));
  assertAlmostEquals(to.x - from.x, 800, 1e-6);
});

Deno.test("plausible pixels stay pixels: a tap, a small letter, a wide screen and a long page", async () => {
  const drawings = {
    tap: (i) => `${300.1 + i / 50},200.4`,
    letter: (i) => `${300.5 + i / 2},${200 + i % 3}`,
    whole: (i) => `${i % 2},${i % 3}`,
    screen: (i) => `${380 * i},${200 * i}`,
    page: (i) => `700,${600 * i}`,
  };
  for (const [name, row] of Object.entries(drawings)) {
    const trace = await table("x,y", 20, row);
    assertEquals([`${trace.inputs[19].x},${trace.inputs[19].y}`, trace.warnings], [row(19), ""], name);
  }
});

Deno.test("angles are guessed to be radians, degrees, tenths or hundredths", async () => {
  for (const [unit, perDegree] of Object.entries({ rad: Math.PI / 180, deg: 1, decideg: 10, centideg: 100 })) {
    const angles = (...degrees) => degrees.map((angle) => angle * perDegree).join();
    const tilted = await table("x,y,tiltX,tiltY,twist", 2, () => `50,50,${angles(30, -45, 200)}`);
    const leaning = await table("x,y,azimuth,altitude", 2, () => `50,50,${angles(180, 60)}`);
    assertEquals(brief(tilted, "tiltX", "tiltY", "rotation")[0], "30 -45 200", unit);
    assertEquals(brief(leaning, "tiltX", "tiltY", "azimuth")[0], "-30 0 -", unit);
    for (const { warnings } of [tilted, leaning]) {
      assertEquals(/^[^\n]*--units angle=(\w+)[^\n]*$/.exec(warnings)?.[1] ?? warnings, unit === "deg" ? "" : unit);
    }
  }
  const upright = await read("a.csv", "x,y,tiltX,tiltY,twist\n50,50,1,0,3\n");
  assertEquals([brief(upright, "tiltX", "rotation")[0], upright.warnings], ["1 3", ""]);
});

Deno.test("a pressure's range is guessed, or taken from the user", async () => {
  const pressed = (value, options) => read("a.csv", `x,y,pressure\n50,50,${value}\n`, options);
  for (const [value, full] of [[80, 100], [200, 255], [4000, 4095], [3.2, 4]]) {
    const trace = await pressed(value);
    assertEquals(trace.inputs[0].pressure, value / full);
    assertStringIncludes(trace.warnings, `--units pressure=${full}`);
  }
  const given = await pressed(200, { units: { pressure: 800 } });
  assertEquals([given.inputs[0].pressure, given.warnings], [0.25, ""]);
  assertEquals((await pressed(1.04)).inputs[0].pressure, 1.04);
});

Deno.test("stated units are never guessed, and the user's come before them", async () => {
  const text =
    "time (ms),X (mm),Y [cm],tiltX (deg),twist_rad,pressure (%)\n0,25.4,2.54,0.5,1,1\n0.008,2540,254,0.5,1,1\n";
  const fields = ["t", "x", "y", "tiltX", "rotation", "pressure"];
  const stated = await read("a.csv", text);
  assertEquals([brief(stated, ...fields)[1], stated.warnings], ["0.008 9600 9600 0.5 57.296 0.01", ""]);
  const given = await read("a.csv", text, { units: { time: "s", scale: 0.1, pressure: 2 } });
  assertEquals(brief(given, ...fields)[1], "8 254 254 0.5 57.296 0.5");
  assertEquals(duration(await read("a.dat", "0 5 5 0.5\n8000 9 9 0.5\n", { units: { time: "us" } })), 8);
});

Deno.test("a table that nibhost wrote comes back as it was, however implausible", async () => {
  const inputs = [0, 1, 2].map((i) => ({
    t: i / 100,
    kind: "pen",
    phase: i ? "move" : "down",
    x: 9e4 * i,
    y: 9e4,
    tiltX: 0.5,
  }));
  const copy = await roundTrip("csv", { width: 1, height: 1, inputs });
  assertEquals([copy.inputs, copy.warnings], [inputs, ""]);
});

Deno.test("wrong units are refused, and units that a format cannot use are named", async () => {
  const withUnits = (units) => read("a.csv", SAMPLES["pen.csv"], { units });
  await assertRefused(withUnits({ time: "hours" }), "s, ms, us, ns", `"hours"`);
  await assertRefused(withUnits({ scale: 0 }), "above 0");
  await assertRefused(withUnits({ length: "mm" }), `"length"`, "scale");
  await assertRefused(withUnits("time=us"), "an object");
  const trace = await read("a.jsonl", SAMPLES["pen.jsonl"], { units: { time: "us" }, columns: { x: "a" } });
  assertEquals(trace.inputs, (await read("a.jsonl", SAMPLES["pen.jsonl"])).inputs);
  assertMatch(trace.warnings, /--units is not used.*\n--column is not used/);
});

Deno.test("a format of the user's own can leave its units to nibhost", async () => {
  const input = (i) => ({
    t: 8000 * i,
    kind: "pen",
    phase: i ? "move" : "down",
    x: 10 + i,
    y: 10,
    style: { width: 1 },
  });
  const format = defineFormat({
    name: "mine",
    extensions: [".mine"],
    sniff: () => true,
    read: (_, { toTrace }) => toTrace([0, 1, 2].map(input), { stated: { scale: 4 } }),
  });
  const trace = await read("a.mine", "anything", { plugins: [format] });
  assertEquals([brief(trace, "t", "x"), trace.inputs[0].style], [["0 40", "8 44", "16 48"], { width: 4 }]);
});

Deno.test("events with no header find the .desc whose name begins theirs", async () => {
  const trace = await readPath(samplePath("pen.line.events"));
  assertEquals([trace.width, trace.height, trace.warnings], [1600, 1000, ""]);
  assertAlmostEquals(Math.max(...trace.inputs.map(({ pressure = 0 }) => pressure)), 0.24, 0.005);

  const [events, desc] = await Promise.all(
    ["pen.line.events", "pen.desc"].map((name) => Deno.readTextFile(samplePath(name))),
  );
  const nearest = { "Pen 1.2.desc": desc, "Pen 1.desc": "N: wrong\n" };
  assertEquals(await read("Pen 1.2.two.taps.events", events, { beside: nearest }), trace);
  const spaced = await read("Pen 1.2 double-tap.events", events, { beside: nearest });
  assertEquals(spaced.inputs, trace.inputs);
  assertStringIncludes(spaced.warnings, "Pen 1.2.desc");
});
