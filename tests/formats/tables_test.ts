import { assert, assertAlmostEquals, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { assertRefused, brief, read, readPath, samplePath, strokesOf } from "./helpers.ts";

const csv = (text, options) => read("a.csv", `${text.replaceAll(" / ", "\n")}\n`, options);
/** The x of each point of each stroke. */
const xs = (trace) => strokesOf(trace).map((stroke) => stroke.map(({ x }) => x));

Deno.test("a column of contact splits the strokes, and the path through the air is not inked", async () => {
  const trace = await readPath(samplePath("pen-status.csv"));
  assertEquals(brief(trace, "phase", "x", "y").slice(2, 7), [
    "move 20 60",
    "up 20 60",
    "move 40 45",
    "move 60 30",
    "down 80 20",
  ]);
  assertEquals([xs(trace), trace.warnings], [[[20, 20, 20], [80, 80, 80]], ""]);
});

Deno.test("contact may be a number, a truth value, a state or an event", async () => {
  const columns = {
    "pen_down": "0 1 1 0 0 1 1 0",
    "Contact": "0.0 1.0 1.0 0.0 0.0 1.0 1.0 0.0",
    "isDrawing": "FALSE TRUE TRUE FALSE FALSE TRUE TRUE FALSE",
    "touch": "no yes yes no no yes yes no",
    "in_air": "1 0 0 1 1 0 0 1",
    "status": "0 1 1 0 0 1 1 0",
    "state": "up down down up up down down up",
    "phase": "hover contact contact hover hover contact contact hover",
    "buttons": "0 1 1 0 0 1 1 0",
    "button": "0 1 1 0 0 1 1 0",
    "type": "pointermove pointerdown pointermove pointerup pointermove pointerdown pointermove pointerup",
    "what": "HOVER_MOVE ACTION_DOWN ACTION_MOVE ACTION_UP HOVER_MOVE ACTION_DOWN ACTION_MOVE ACTION_UP",
    "event": "move began moved ended move touchstart touchmove touchcancel",
    "action": "7 0 2 1 7 0 2 1",
  };
  for (const [heading, values] of Object.entries(columns)) {
    const trace = await csv(
      `x,y,${heading} / ${values.split(" ").map((value, i) => `${10 * i},50,${value}`).join(" / ")}`,
    );
    assertEquals([xs(trace), trace.warnings], [[[10, 20], [50, 60]], ""], heading);
  }
});

Deno.test("a flag or a code that is not contact leaves the strokes to the pressure", async () => {
  for (
    const [heading, values] of [["status", "1 0 0 1"], ["pen_status", "1 1 1 1"], ["state", "3 7 3 7"], [
      "valid",
      "0 1 1 1",
    ]]
  ) {
    const rows = values.split(" ").map((value, i) => `${10 * i},50,${[0, 0.5, 0.5, 0][i]},${value}`);
    const trace = await csv(`x,y,pressure,${heading} / ${rows.join(" / ")}`);
    assertEquals(xs(trace), [[10, 20]], heading);
    assertStringIncludes(trace.warnings, `passed over the column "${heading}"`);
  }
});

Deno.test("a broken cell is refused by its line, and never changes how the other rows are read", async () => {
  const rows = (...states) => states.map((state, i) => `${10 * i},50,${state}`).join(" / ");
  await assertRefused(csv(`x,y,state / ${rows("start", "move", "mvoe", "move", "end")}`), "a.csv:4", `"mvoe"`);
  await assertRefused(csv(`x,y,contact / ${rows(1, 1, "?", 0, 0)}`), "a.csv:4", `"?"`);
  await assertRefused(csv("x,y / 1,1 / # a comment / #DIV/0!,2 / 3,3"), "a.csv:4", "#DIV/0!");
  await assertRefused(csv("x,y / 1,1 / 2,NaN / 3,3"), "a.csv:3", `"y"`, `"NaN"`);
});

Deno.test("a column that numbers strokes splits them, and one that numbers rows does not", async () => {
  const rows = (ids) => ids.map((id, i) => `${id},${10 * i},50`).join(" / ");
  for (const heading of ["stroke", "Stroke No.", "strokeIndex", "trace_id", "idx", "segment", "id"]) {
    assertEquals(xs(await csv(`${heading},x,y / ${rows([4, 4, 5, 5])}`)), [[0, 10], [20, 30]], heading);
  }
  for (const heading of ["idx", "index", "id"]) {
    const trace = await csv(`${heading},x,y / ${rows([1, 2, 3, 4])}`);
    assertEquals([xs(trace), trace.inputs[0].id], [[[0, 10, 20, 30]], undefined], heading);
    assertStringIncludes(trace.warnings, `"${heading}"`);
  }
});

Deno.test("azimuth and altitude become tilt", async () => {
  const trace = await readPath(samplePath("azimuth-altitude.csv"));
  assertEquals([trace.inputs[0], trace.warnings], [
    { t: 0, kind: "pen", phase: "down", x: 20, y: 20, pressure: 0.5, tiltX: 0, tiltY: 45 },
    "",
  ]);
  assertStringIncludes((await csv("x,y,altitude / 1,1,45")).warnings, `"altitude"`);
});

Deno.test("columns are known by their usual names and prefixes", async () => {
  const named = await readPath(samplePath("named-columns.csv"));
  assertEquals([named.format, xs(named)], ["csv", [[20, 40, 60]]]);
  const headers = [
    "timeStamp,clientX,clientY,pressure",
    "timestamp_ms,pos_x,pos_y,force",
    "Elapsed Time,PenX,PenY,PenPressure",
    "ts,xpos,ypos,press",
    "Time [ms],X (px),Y (px),Pressure (0-1)",
    "SENSOR_TIMESTAMP,SPLINE_X,SPLINE_Y,SENSOR_PRESSURE",
    "eventTimeMillis,position.x,position.y,normalPressure",
    "myapp_time,myapp_x,myapp_y,myapp_pressure",
    "ms,X-Coordinate,Y-Coordinate,P",
  ];
  for (const header of headers) {
    const trace = await read("log", `${header}\n100,10,20,0.25\n110,30,40,0.5\n`);
    assertEquals([brief(trace, "t", "x", "y", "pressure")[1], trace.warnings], ["10 30 40 0.5", ""], header);
  }
});

Deno.test("the best name for a field wins, and every column that is passed over is named", async () => {
  const trace = await csv(
    ",screenX,screenY,clientX,clientY,movementX,movementY,accel_x,accel_y,note, / 0,1,2,3,4,5,6,7,8,hi,",
  );
  assertEquals(brief(trace, "x", "y")[0], "3 4");
  assertEquals(
    trace.warnings,
    `passed over the columns "column 1", "screenX", "screenY", "movementX", "movementY", "accel_x", "accel_y", "note"; ` +
      "to read one, use --column FIELD=HEADING",
  );
  assertEquals(brief(await csv("raw_x,raw_y,x,y / 1,2,3,4"), "x", "y")[0], "3 4");
});

Deno.test("columns that are in doubt are refused, and can be named by hand", async () => {
  const twoPairs = "left_x,left_y,right_x,right_y / 1,2,3,4";
  await assertRefused(csv(twoPairs), `"left_x" and "right_x"`, "--column x=");
  assertEquals(brief(await csv(twoPairs, { columns: { x: "right_x", y: "RIGHT_Y" } }), "x", "y")[0], "3 4");

  const german = "Zeit (s);Breite;Höhe;Stift\n0;10;20;1\n0,5;30;40;1\n1;50;60;0\n";
  await assertRefused(read("a.csv", german), `"Breite", "Höhe"`, "--column x=HEADING");
  const trace = await read("a.txt", german, { columns: { time: "Zeit", x: "Breite", y: "Höhe", contact: "Stift" } });
  assertEquals(brief(trace, "t", "phase", "x"), ["0 down 10", "500 move 30", "500 up 30", "1000 move 50"]);
  await assertRefused(csv("x,y / 1,2", { columns: { t: "when" } }), `no column "when"`, `"x", "y"`);
  await assertRefused(csv("x,y / 1,2", { columns: { speed: "x" } }), `"speed"`, "pressure");
  assertEquals(xs(await csv("x,y,p / 1,2,0 / 3,4,0", { columns: { pressure: "" } })), [[1, 3]]);
});

Deno.test("a table with no header is read by the numbers of its columns", async () => {
  await assertRefused(csv("10,20,0 / 30,40,8"), "--column x=1");
  for (const text of ["10,20,0\n30,40,8\n", "10;20,0;0\n30;40,0;8\n", "10 20 0\n30 40 8\n", "10 20 0 1\n30 40 8 1\n"]) {
    const trace = await read("a.txt", text, { columns: { x: 1, y: 2, t: 3 } });
    assertEquals(brief(trace, "t", "x", "y").slice(0, 2), ["0 10 20", "8 30 40"], text);
  }
});

Deno.test("cells may be separated by spaces, and a row of units may follow the header", async () => {
  const clean = await csv("t (s),x,y / 0,10,20 / 5,30,40");
  assertEquals(await read("a.txt", `Trial 1\n  t (s)   "pen x"   y\n  0     10  20\n  5     30  40\n`), clean);
  assertEquals(await csv("t,x,y / [s],[px],[px] / 0,10,20 / 5,30,40"), clean);
});

const corpus = Deno.env.get("NIBHOST_CORPUS");
Deno.test(
  "corpus: the Universal Ink table has four strokes, with tilt and at a hand's pace",
  { ignore: !corpus },
  async () => {
    const trace = await readPath(join(corpus, "tables/universal-ink.csv"));
    const strokes = strokesOf(trace);
    assertEquals(strokes.map(({ length }) => length), [229, 129, 222, 300]);
    assertAlmostEquals(strokes[0][0].tiltX, Math.atan(Math.cos(0.72) / Math.tan(0.6)) * 180 / Math.PI, 1e-6);
    assertAlmostEquals(strokes[0].at(-1).t, 928, 1);
    assert(trace.inputs.at(-1).t < 7000 && !trace.warnings.includes("passed over"));
  },
);
