import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { join } from "@std/path";
import { traceFacts } from "../../src/runtime/facts.ts";
import { readRecording } from "../../src/runtime/recordings.ts";
import { formatRegistry, roundTrip } from "./helpers.ts";

// Recordings of real devices keep their own licences, so they are read where they lie.
const corpus = Deno.env.get("NIBHOST_CORPUS");

/** This pen's eraser never sends BTN_TOUCH, which is all that `expected.json` counts. */
const STROKES_BY_PRESSURE = { "evemu/ntrig-duosense-pen.evemu": 1 };

if (!corpus) {
  Deno.test.ignore("the corpus is skipped: set NIBHOST_CORPUS to a folder with expected.json", () => {});
} else {
  for (const [file, expected] of Object.entries(JSON.parse(await Deno.readTextFile(join(corpus, "expected.json"))))) {
    Deno.test(`corpus: ${file} has the expected facts, and keeps its strokes in a copy`, async () => {
      const trace = await readRecording(formatRegistry(), join(corpus, file), { warn() {} });
      const facts = traceFacts(trace);
      assertEquals(facts.format, file.split("/")[0]);
      if ("frames" in expected) checkDevice(facts, expected, STROKES_BY_PRESSURE[file] ?? 0);
      else checkInk(trace, facts, expected);

      const pens = facts.pen?.strokes ? ["inkml", "mypaint"] : [];
      for (
        const format of ["evemu", "csv", ...facts.pen || facts.touch ? ["pointer-events", "webdriver"] : [], ...pens]
      ) {
        const copy = traceFacts(await roundTrip(format, trace));
        assertEquals(copy.pen?.strokes, facts.pen?.strokes, format);
        assertEquals(copy.touch?.contacts, facts.touch?.contacts, format);
      }
    });
  }
}

function checkDevice(facts, { device, duration_ms, button_presses, pen, touch }, extraStrokes) {
  assertEquals(facts.device, device);
  assertAlmostEquals(facts.durationMs, duration_ms, 0.001);
  const presses = Object.values(button_presses).reduce((sum, count) => sum + count, 0);
  assertEquals((facts.pen?.buttonPresses ?? 0) + facts.padPresses, presses);
  assertEquals([facts.pen !== null, facts.touch !== null], [Boolean(pen), Boolean(touch)]);
  if (touch) {
    assertEquals(facts.touch.maxSimultaneous, touch.max_simultaneous);
    if (touch.contacts !== null) assertEquals(facts.touch.contacts, touch.contacts);
  }
  if (!pen) return;
  assertEquals(facts.pen.strokes, pen.strokes + pen.strokes_without_tool + extraStrokes);
  // With no header the range is a guess, so there is a figure and nothing to hold it to.
  if (device !== null) assertEquals(facts.pen.maxPressure, pen.max_pressure);
  assertEquals([facts.pen.tiltX, facts.pen.tiltY], [pen.tilt_x_deg, pen.tilt_y_deg]);
}

function checkInk({ inputs, width, height }, facts, expected) {
  assertEquals((facts.pen?.strokes ?? 0) + (facts.touch?.contacts ?? 0), expected.strokes);
  if (facts.format === "mypaint") {
    assertEquals(inputs.length, expected.points);
    assertEquals(inputs.filter(({ pressure }) => pressure > 0).length, expected.points_in_contact);
    assertEquals([facts.durationMs, facts.pen.maxPressure], [expected.duration_ms, expected.max_pressure]);
  }
  if (!expected.x) return;
  assertEquals(inputs.filter(({ phase }) => phase !== "up").length, expected.points);
  assert(inputs.every(({ x, y }) => x >= 0 && x <= width && y >= 0 && y <= height));
  if (facts.format === "inkml") {
    return assertAlmostEquals(facts.pen.maxPressure, expected.pressure_raw[1] / 32767, 1e-6);
  }
  for (const axis of ["x", "y"]) {
    const points = inputs.map((input) => input[axis] * 72 / 96);
    assertAlmostEquals(Math.min(...points), expected[axis][0], 0.001);
    assertAlmostEquals(Math.max(...points), expected[axis][1], 0.001);
  }
  const pressing = inputs.filter(({ phase, pressure }) => phase === "down" && pressure !== undefined);
  assertEquals(pressing.length, expected.strokes_with_pressure);
}
