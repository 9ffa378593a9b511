import { assert, assertAlmostEquals, assertEquals, assertInstanceOf, assertMatch } from "@std/assert";
import * as fc from "fast-check";
import { sphericalToTilt } from "../../src/input/angles.ts";
import { InputError } from "../../src/input/errors.ts";
import { formatRegistry, read, strokesOf } from "./helpers.ts";

const oneOf = (...values) => fc.constantFrom(...values);

/** Two to four arcs, with the pen's path through the air after each. */
const drawings = fc.record({
  interval: oneOf(0.5, 1, 4, 8, 16.7, 40),
  arcs: fc.array(
    fc.record({
      x: fc.integer({ min: 300, max: 700 }),
      y: fc.integer({ min: 300, max: 500 }),
      count: fc.integer({ min: 5, max: 40 }),
    }),
    { minLength: 2, maxLength: 4 },
  ),
}).map(({ interval, arcs }) => {
  let t = 0;
  return arcs.flatMap(({ x, y, count }, stroke) =>
    Array.from({ length: count + 2 }, (_, index) => {
      const turn = 2 * stroke + index / 30;
      return {
        t: t += index ? interval : 300,
        x: x + stroke + 250 * Math.cos(turn),
        y: y + 250 * Math.sin(turn),
        pressure: index < count ? 0.3 + 0.6 * index / count : 0,
        azimuth: 40 + 7 * index,
        altitude: 65 - index / 2,
        stroke,
        event: index === 0 ? "down" : index === count ? "up" : "move",
      };
    })
  );
});

const PER_MS = { s: 1e-3, ms: 1, us: 1e3, ns: 1e6 };
const PER_DEGREE = { deg: 1, decideg: 10, centideg: 100, rad: Math.PI / 180 };
const PER_PIXEL = { px: 1, mm: 25.4 / 96, in: 1 / 96, counts: 40, fractions: 1e-3 };
/** Each way to tell the strokes apart: a heading, and the cell for a point. */
const CONTACTS = {
  pressure: [],
  number: ["pen_status", ({ pressure }) => pressure ? 1 : 0],
  truth: ["isDown", ({ pressure }) => pressure ? "True" : "False"],
  state: ["state", ({ pressure }) => pressure ? "DOWN" : "UP"],
  event: ["type", ({ event }) => `pointer${event}`],
  stroke: ["stroke_id", ({ stroke }) => stroke],
};

const spellings = fc.record({
  time: oneOf(...Object.keys(PER_MS), "iso"),
  start: oneOf(0, 3_600_000, 1.7e12),
  length: oneOf(...Object.keys(PER_PIXEL)),
  angle: oneOf(...Object.keys(PER_DEGREE)),
  fullPressure: oneOf(1, 100, 1023, 8191),
  contact: oneOf(...Object.keys(CONTACTS)),
  lean: oneOf("tilt", "direction"),
  told: oneOf("nowhere", "in brackets", "as a suffix", "by the user"),
  timeName: oneOf("t", "time", "timestamp", "Time Stamp", "event_time"),
  placeName: oneOf("#", "pos_#", "Pen #", "client#", "#_coord", "# Value", "SPLINE_#"),
  pressureName: oneOf("pressure", "Force", "pen_pressure", "p"),
  separator: oneOf([",", "."], [", ", "."], [";", "."], [";", ","], ["\t", "."], ["\t", ","], ["|", "."], [" ", "."]),
  order: fc.array(fc.nat(), { minLength: 8, maxLength: 8 }),
});

/** Writes a drawing as a table, and gives the options that go with it. */
function write(points, spelling) {
  const { time, start, length, angle, fullPressure, told, separator: [delimiter, mark] } = spelling;
  const heading = (name, unit) => {
    const isStated = unit && told !== "nowhere" && told !== "by the user";
    return !isStated ? name : told === "in brackets" ? `${name} (${unit})` : `${name}_${unit}`;
  };
  const lengthUnit = ["counts", "fractions"].includes(length) ? undefined : length;
  const iso = (t, us = Math.round(t * 1000)) =>
    new Date(start + Math.floor(us / 1000)).toISOString().replace("Z", `${String(us % 1000).padStart(3, "0")}Z`);
  const columns = [
    [
      heading(spelling.timeName, time !== "iso" && time),
      ({ t }) => time === "iso" ? iso(t) : (start + t) * PER_MS[time],
    ],
    ...["x", "y"].map((axis) => [
      heading(spelling.placeName.replace("#", axis.toUpperCase()), lengthUnit),
      (point) => point[axis] * PER_PIXEL[length],
    ]),
    [spelling.pressureName, ({ pressure }) => pressure * fullPressure],
    ...(spelling.lean === "tilt" ? ["tiltX", "tiltY"] : ["azimuth", "altitude"]).map((name) => [
      heading(name, angle),
      (point) => ({ ...point, ...sphericalToTilt(point.azimuth, point.altitude) })[name] * PER_DEGREE[angle],
    ]),
    CONTACTS[spelling.contact],
  ].filter(({ length }) => length).map((column, index) => [...column, spelling.order[index]]).sort((a, b) =>
    a[2] - b[2]
  );

  const rows = points.filter(({ pressure }) => pressure || spelling.contact !== "stroke").map((point) =>
    columns.map(([, cellOf]) => cellOf(point)).map((cell) =>
      typeof cell === "number" ? String(cell).replace(".", mark) : cell
    )
  );
  const header = columns.map(([name]) => delimiter === " " ? `"${name}"` : name);
  const units = {
    time: time === "iso" ? undefined : time,
    scale: 1 / PER_PIXEL[length],
    angle,
    pressure: fullPressure,
  };
  return {
    text: [header, ...rows].map((cells) => `${cells.join(delimiter)}\n`).join(""),
    units: told === "by the user" ? units : undefined,
    knowsScale: told === "by the user" || length === "px" || (told !== "nowhere" && lengthUnit !== undefined),
  };
}

Deno.test("a drawing in any mix of units, names and separators gives the same strokes, or names the doubt", async () => {
  const registry = formatRegistry();
  const outcomes = { same: 0, doubted: 0 };
  await fc.assert(
    fc.asyncProperty(drawings, spellings, async (points, spelling) => {
      const { text, units, knowsScale } = write(points, spelling);
      const trace = await read("table", text, { registry, units }).catch((error) => error);
      const expected = points.filter(({ pressure }) => pressure);
      const got = trace.inputs ? strokesOf(trace).flat() : [];
      const lasts = (points) => points.at(-1).t - points[0].t;
      if (trace instanceof Error || Math.abs(lasts(got) - lasts(expected)) > 0.01) {
        // Only the unit of time can be in doubt, and then the right one must be offered.
        if (trace instanceof Error) assertInstanceOf(trace, InputError);
        assertEquals(spelling.told, "nowhere", trace.message);
        assertMatch(trace.message ?? trace.warnings, new RegExp(`--units time=${spelling.time}\\b`));
        return void outcomes.doubted++;
      }

      assertEquals(got.map(({ phase }) => phase), expected.map(({ event }) => event));
      // Where nothing says how large a unit of position is, only the shape can be the same.
      const span = (points) => Math.max(...points.map(({ x }) => x)) - Math.min(...points.map(({ x }) => x));
      const scale = knowsScale ? 1 : span(got) / span(expected);
      assert(scale > 0.2 && scale < 20, `the drawing is ${scale} times its size`);
      got.forEach((input, index) => {
        const point = { ...expected[index], ...sphericalToTilt(expected[index].azimuth, expected[index].altitude) };
        assertAlmostEquals(input.t, point.t - expected[0].t, 0.01);
        for (const axis of ["x", "y"]) {
          const offset = knowsScale ? 0 : got[0][axis] - scale * expected[0][axis];
          assertAlmostEquals(input[axis], scale * point[axis] + offset, 1e-6);
        }
        for (const axis of ["pressure", "tiltX", "tiltY"]) assertAlmostEquals(input[axis], point[axis], 1e-6);
      });
      if (units) assertEquals(trace.warnings, "");
      outcomes.same++;
    }),
    { seed: 20240611, numRuns: 200 },
  );
  assert(outcomes.doubted < outcomes.same / 20, JSON.stringify(outcomes));
});
