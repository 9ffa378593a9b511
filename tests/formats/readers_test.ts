import { assertEquals, assertStringIncludes } from "@std/assert";
import { strToU8, zipSync } from "fflate";
import { evemuText } from "../../bench/formats.ts";
import { traceFacts } from "../../src/runtime/facts.ts";
import { assertRefused, brief, gzip, read } from "./helpers.ts";
import { SAMPLES } from "./samples.ts";

const ink = (body) => read("a.inkml", `<ink xmlns="http://www.w3.org/2003/InkML">${body}</ink>`);
const channels = (...names) => `<traceFormat>${names.map((name) => `<channel ${name}/>`).join("")}</traceFormat>`;
const XY = [`name="X"`, `name="Y"`];
const events = (...list) => read("a.json", JSON.stringify(list.map((event) => ({ clientX: 1, clientY: 1, ...event }))));
const pointer = (pointerType, ...actions) => ({ type: "pointer", parameters: { pointerType }, actions });
const actions = (...sources) => read("a.json", JSON.stringify({ actions: sources }));

Deno.test("trace: unknown fields are kept, and a higher version is refused", async () => {
  const text = SAMPLES["pen.jsonl"].replace(`"width"`, `"note":[1],"width"`).replace(`"t":0`, `"t":0,"mine":true`);
  const trace = await read("a.jsonl", text);
  assertEquals([trace.note, trace.inputs[0].mine], [[1], true]);
  await assertRefused(read("a.jsonl", text.replace(`"version":1`, `"version":2`)), "version 2", "update nibhost");
  await assertRefused(read("a.jsonl", text.replace(`"x":10`, `"x":"10"`)), "a.jsonl:2", `"x" must be`);
});

Deno.test("evemu: events with no header take it from the .desc beside them", async () => {
  const [header, body] = SAMPLES["pen.evemu"].split(/(?=^E:)(?<!^E:[^]*)/m);
  assertEquals(await read("a.events", body, { beside: { "a.desc": header } }), await read("a", header + body));
  assertStringIncludes((await read("a.events", body)).warnings, "guessed");
  await assertRefused(read("a.desc", header), "no events");
});

Deno.test("evemu: the benchmark's recording has the facts that it was made with", async () => {
  const { pen } = traceFacts(await read("a.evemu", evemuText(0.3)));
  assertEquals([pen.strokes > 2, pen.reportRateHz, pen.tools], [true, 200, ["stylus"]]);
  assertEquals(pen.axes, ["pressure", "tiltX", "tiltY", "z"]);
});

Deno.test("evtest: a prompt, quoting, prose and old wording change nothing", async () => {
  const old = SAMPLES["pen.evtest"].replaceAll("SYN_REPORT", "Report Sync").replaceAll("(ABS_X)", "(?)");
  const pasted = `My pen skips:\n$ sudo evtest\n${old.replace(/^/gm, ">   ")}^C\nThanks!\n`;
  assertEquals(await read("a.txt", pasted), await read("a.txt", SAMPLES["pen.evtest"]));
});

Deno.test("libinput record: another version, and aliases, are refused", async () => {
  await assertRefused(read("a.yml", SAMPLES["pen.yml"].replace("version: 1", "version: 2")), "version: 1");
  await assertRefused(read("a.yml", `${SAMPLES["pen.yml"]}a: &a [1]\nb: *a\n`), "alias");
  await assertRefused(read("a.yml", SAMPLES["pen.yml"].replace("0,    61]", "61]")), "a.yml:27");
});

Deno.test("InkML: prefixes stay in force for each channel, and values may run together", async () => {
  const trace = await ink(`<trace>100 100,'10'-5,"2"1,0-1,!50 0,* *,#10 '3</trace>`);
  assertEquals(brief(trace, "x", "y").slice(0, -1), [
    "100 100",
    "110 95",
    "122 91",
    "134 86",
    "50 81",
    "50 76",
    "16 79",
  ]);
  assertEquals(brief(trace, "t", "pressure").slice(0, 2), ["0 -", "8 -"]);
});

Deno.test("InkML: each context has its own channels and resolutions", async () => {
  const resolution = (name, value) =>
    `<channelProperty channel="${name}" name="resolution" value="${value}" units="1/in"/>`;
  const trace = await ink(`
    <definitions>
      <context xml:id="a"><inkSource>${channels(...XY, `name="F" max="200"`)}
        <channelProperties>${resolution("X", 960)}${resolution("Y", 480)}</channelProperties>
      </inkSource></context>
      <context xml:id="b" contextRef="#a"/>
    </definitions>
    <traceGroup contextRef="#b"><trace>100 100 50</trace></traceGroup>
    <trace>7 8</trace>`);
  assertEquals(brief(trace, "phase", "x", "y", "pressure"), [
    "down 10 20 0.25",
    "up 10 20 0",
    "down 7 8 -",
    "up 7 8 -",
  ]);
  await assertRefused(ink(`<trace contextRef="#none">1 1</trace>`), `"none"`);
  await assertRefused(ink(`<context xml:id="a" contextRef="#a"/>`), "without end");
});

Deno.test("InkML: time, angles and hover are read, and ink before the origin is moved in", async () => {
  const format = channels(...XY, `name="T" units="s"`, `name="OA"`, `name="OE"`, `name="OR"`);
  const trace = await ink(`${format}<trace type="penUp">0 5 1 0 90 0</trace><trace>-10 5 1.5 0 60 90</trace>`);
  assertEquals(brief(trace, "t", "phase", "x", "tiltX", "rotation").slice(0, 2), [
    "0 move 30 0 0",
    "500 down 20 30 270",
  ]);
});

Deno.test("xopp: gzip, zip and plain are the same, and pages stack downward", async () => {
  const page = `<page width="300" height="75"><layer><stroke tool="eraser" width="3">0 0 3 3</stroke></layer></page>`;
  const xml = SAMPLES["pen.xopp"].replace("</xournal>", `${page}</xournal>`);
  const trace = await read("a", xml);
  assertEquals([trace.width, trace.height], [400, 200]);
  assertEquals(brief(trace, "y", "pressure", "end").slice(0, 4), ["20 0.25 -", "25 0.5 -", "25 0 -", "100 - eraser"]);
  assertEquals(await read("a", await gzip(xml)), trace);
  assertEquals(await read("a", zipSync({ "content.xml": strToU8(xml) })), trace);
});

Deno.test("MyPaint: each row is one input, and the area holds the ink", async () => {
  const trace = await read("a.dat", "0 900 900 0\n.1 5 5 0\n.2 50 60 .5\n.3 51 60 .5\n.4 51 60 0\n");
  assertEquals(brief(trace, "t", "phase"), ["0 enter", "100 move", "200 down", "300 move", "400 up"]);
  assertEquals([trace.width, trace.height], [71, 80]);
});

Deno.test("WebDriver: a tick lasts as long as its longest action, and origins may be relative", async () => {
  const trace = await actions(
    pointer("touch", { type: "pointerMove", x: 10, y: 10 }, { type: "pointerDown" }, {
      type: "pointerMove",
      origin: "pointer",
      x: 20,
      duration: 16,
    }, { type: "pointerUp" }),
    {
      type: "key",
      actions: [{ type: "pause" }, { type: "pause", duration: 100 }, { type: "keyDown", value: "\ue00c" }],
    },
  );
  assertEquals(brief(trace, "t", "phase", "x", "key"), [
    "0 down 10 -",
    "100 down - Escape",
    "108 move 20 -",
    "116 move 30 -",
    "116 up 30 -",
  ]);
});

Deno.test("WebDriver: a move of a thousand years is read in a bounded number of steps", async () => {
  const trace = await actions(pointer("pen", { type: "pointerMove", x: 9, y: 9, duration: 3e13 }));
  assertEquals(trace.inputs.length, 10_000);
});

Deno.test("Pointer Events: coalesced events replace their move, and angles become tilt", async () => {
  const coalescedEvents = [{ timeStamp: 2, clientX: 5 }, { timeStamp: 4, clientX: 9 }];
  const trace = await events(
    { type: "pointerdown", timeStamp: 0, pointerType: "pen", buttons: 32, altitudeAngle: Math.PI / 3, azimuthAngle: 0 },
    { type: "gotpointercapture" },
    { type: "pointermove", timeStamp: 4, pointerType: "pen", buttons: 32, coalescedEvents },
  );
  assertEquals(brief(trace, "t", "x", "tiltX", "end"), ["0 1 30 eraser", "2 5 - eraser", "4 9 - eraser"]);
});

Deno.test("Pointer Events: contact under a held barrel button comes as a move", async () => {
  const trace = await events(
    { type: "pointerdown", pointerType: "pen", button: 2, buttons: 2 },
    { type: "pointermove", pointerType: "pen", button: 0, buttons: 3 },
    { type: "pointermove", pointerType: "pen", button: 0, buttons: 2 },
    { type: "pointerup", pointerType: "pen", button: 2, buttons: 0 },
  );
  assertEquals(brief(trace, "t", "phase"), ["0 button", "8 down", "16 up", "24 button"]);
});

Deno.test("Pointer Events: an unknown pointer type is refused", async () => {
  await assertRefused(events({ type: "pointerdown", pointerType: "PEN" }), "event 1", `"PEN"`);
});

Deno.test("CSV: with no times it runs at 125 Hz, and with no pressure every row is contact", async () => {
  const trace = await read("a.csv", "Y,note,X,stroke\n1,a,1,1\n2,b,2,1\n3,c,3,2\n");
  assertEquals(brief(trace, "t", "phase", "pressure"), ["0 down -", "8 move -", "8 up -", "16 down -", "16 up -"]);
});

Deno.test("CSV: phases are found under any heading, NA is an empty cell, and seconds are guessed", async () => {
  const trace = await read("a.csv", "type,x,y,tiltX\ndown,1,1,20\nup,2,2,NA\ndown,3,3,30\nup,4,4,30\n");
  assertEquals(brief(trace, "phase", "tiltX"), ["down 20", "up -", "down 30", "up 30"]);
  assertStringIncludes((await read("a.csv", "t,x,y\n1700000000,1,1\n1700000000.01,2,2\n")).warnings, "--units time=s");
});

Deno.test("CSV: what is ambiguous is refused or said", async () => {
  await assertRefused(read("a.csv", `x,y\n"1,234",5\n`), "a.csv:2", "thousands");
  await assertRefused(read("a.csv", "x;y\n0,5;1.234\n"), "a.csv:2", "thousands");
  await assertRefused(read("a.csv", "x,y,X\n1,2,3\n"), "two columns");
  assertStringIncludes((await read("a.csv", "x,y,p\n1,2,700\n")).warnings, "0..1023");
  assertStringIncludes((await read("a.csv", "x,y,p\n1,2,\n")).warnings, "never comes down");
});
