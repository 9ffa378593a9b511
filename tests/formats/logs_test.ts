// The logs that bug reports carry: OpenTabletDriver's and libinput's, and those that nibhost does not read.
import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { InputError } from "nibhost";
import { assertRefused, brief, gzip, read } from "./helpers.ts";
import { LOG_SAMPLES } from "./log_samples.ts";
import { SAMPLES } from "./samples.ts";

const OTD = LOG_SAMPLES["tablet-data.txt"];
const LIBINPUT = LOG_SAMPLES["debug-events.log"];
const lines = (...texts) => `${texts.join("\n")}\n`;

Deno.test("opentabletdriver: a log gives contact, tilt, buttons, the eraser and the pad", async () => {
  const trace = await read("a.txt", OTD);
  assertEquals([trace.format, trace.device], ["opentabletdriver", "Stift ü"]);
  assertEquals(brief(trace, "t", "kind", "phase", "x", "pressure", "tiltY", "end", "buttons", "button"), [
    "0 pen enter 100 0 -20 - 0 -",
    "7.5 pen down 110 0.667 -20 - 1 0",
    "15 pen move 150 0.333 -20 - 1 -",
    "15 pen button 150 0.333 -20 - 3 2",
    "20 pen up 150 0 -20 - 2 0",
    "20 pen leave 150 0 -20 - 0 -",
    "40 pad down - - - - - 1",
    "100 pen enter 300 1 - eraser 0 -",
    "100 pen down 300 1 - eraser 32 5",
    "108 pen up 300 0 - eraser 0 5",
  ]);
  assertStringIncludes(trace.warnings, "0..1023");
});

Deno.test("opentabletdriver: every locale and way of writing a vector gives the same", async () => {
  const vectors = (text, separator) => text.replace(/\[(-?\d+),(-?\d+)\]/g, `<$1${separator} $2>`);
  const commas = OTD.replace(/(\d)\.(\d)/g, "$1,$2");
  const pasted = `My pen, with Position: wrong\n${OTD.replace(/^D/gm, "> D")}Thanks\n`;
  for (const text of [commas, vectors(OTD, ","), vectors(commas, "."), vectors(commas, "\u00a0"), pasted]) {
    assertEquals(await read("a.txt", text), await read("a.txt", OTD));
  }
  const fractions = await read("a.txt", commas.replace("[10,-20]", "[10,5,-20,25]").replace("[11,-20]", "[11,5,20]"));
  assertEquals(brief(fractions, "tiltX", "tiltY").slice(0, 3), ["10.5 -20.25", "10 -20", "- -"]);
  assertStringIncludes(fractions.warnings, "left out each tilt");
});

Deno.test("opentabletdriver: the oldest form has no times, and a log of touches gives fingers", async () => {
  const old = (x, pressure) => `ReportID:2, Position:[${x},4000], Pressure:${pressure}, PenButtons:[False False]`;
  const trace = await read("a.txt", lines(old(500, 0), old(600, 255), old(700, 0)));
  assertEquals(brief(trace, "t", "phase", "x", "y"), ["0 enter 100 800", "8 down 120 800", "16 up 140 800"]);

  const touch = (points) => `{ 21 01 }, Delta:10.0ms, Touch data:, ${points}ReportType:TouchReport`;
  const text = lines(touch("Point #0: <10, 20>;, "), touch("Point #0: <15, 20>;, Point #1: <90, 9>;, "), touch(""));
  assertEquals(brief(await read("a.txt", text), "t", "phase", "id", "x"), [
    "0 down 0 10",
    "10 move 0 15",
    "10 down 1 90",
    "20 up 0 15",
    "20 up 1 90",
  ]);
});

Deno.test("opentabletdriver: a report that is cut short is never misread, and raw bytes alone are refused", async () => {
  const cut = OTD.slice(0, OTD.indexOf("Pressure:341") + "Pressure:34".length);
  const trace = await read("a.txt", cut);
  assertEquals(brief(trace, "phase"), ["enter", "down"]);
  assertStringIncludes(trace.warnings, "line 3 is cut short");
  await assertRefused(read("a.txt", `${cut}\n${OTD}`), "a.txt:3 as opentabletdriver");
  await assertRefused(
    read("a.txt", "{ 09 41 A0 }, Delta:1,5ms, ReportType:DeviceReport\n"),
    `no report has a "Position"`,
  );
});

Deno.test("libinput-debug: a pen, a finger and a mouse share the tablet's area", async () => {
  const trace = await read("a.log", LIBINPUT);
  const { format, device, width, height, warnings } = trace;
  assertEquals([format, device, width, height, warnings], ["libinput-debug", "Stift ü", 1600, 1000, ""]);
  assertEquals(brief(trace, "t", "kind", "phase", "x", "y", "pressure", "z", "tiltY", "id", "buttons", "dy"), [
    "0 pen enter 100 200 0 0.4 -4.5 26 0 -",
    "8 pen down 110 200 0.25 0 -4.5 26 1 -",
    "10 pen button 110 200 0.25 0 -4.5 26 3 -",
    "16 pen move 145 210 0.5 0 -4.5 26 3 -",
    "24 pen up 145 210 0 0 -4.5 26 2 -",
    "32 pen leave 145 210 0 0 -4.5 26 0 -",
    "2000 touch down 800 500 - - - 0 - -",
    "2010 touch move 880 500 - - - 0 - -",
    "2020 touch up 880 500 - - - 0 - -",
    "3000 mouse move 802 499 - - - - 0 -",
    "3100 wheel move 802 499 - - - - - 120",
  ]);
});

Deno.test("libinput-debug: the newest form, and a log among other text, give the same", async () => {
  const newest = LIBINPUT.replace(/ +\+(\d\.)/g, "    12 +$1").replaceAll("(0x1a", "('Pro Pen (2)', 0x1a")
    .replace("20.00\ttilt: 3.00/", "20.00 \ttilt: 3.00 /").replace("\t331", "\ts331");
  const pasted =
    `$ sudo libinput debug-events --verbose\nevent7  - Stift ü: is tagged by udev as: Tablet\n${LIBINPUT}^C\n`;
  const journal = LIBINPUT.replace(/^(?=.)/gm, "Dec 24 10:00:00 host libinput[1]: ");
  for (const text of [newest, pasted, journal, LIBINPUT.replaceAll("\t", "    ")]) {
    assertEquals(await read("a.txt", text), await read("a.log", LIBINPUT));
  }
});

Deno.test("libinput-debug: old versions print no axes with the tip, and no slot with a lift", async () => {
  const pen = lines(
    "event4 \tTABLET_TOOL_PROXIMITY +2.10s\t\t25.40*/50.80*\tpressure: 0.10*\teraser (0, id 0) proximity-in\taxes:p\tbtn:S",
    "event4 \tTABLET_TOOL_TIP   +2.11s\tdown",
    "event4 \tTABLET_TOOL_AXIS  +2.12s\t\t50.80*/50.80\tpressure: 0.60*",
    "event4 \tTABLET_TOOL_TIP   +2.13s\tup",
  );
  assertEquals(brief(await read("a", pen), "t", "phase", "x", "pressure", "end"), [
    "0 enter 96 0.1 eraser",
    "10 down 96 0.1 eraser",
    "20 move 192 0.6 eraser",
    "30 up 192 0 eraser",
  ]);
  const fingers = lines(
    " event5   TOUCH_DOWN        +1.00s\t0 (0) 10.00/10.00 (20.00/10.00mm)",
    " event5   TOUCH_DOWN        +1.01s\t1 (1) 50.00/10.00 (100.00/10.00mm)",
    " event5   TOUCH_UP          +1.02s\t",
    " event5   TOUCH_MOTION      +1.03s\t0 (0) 20.00/10.00 (40.00/10.00mm)",
    " event5   TOUCH_UP          +1.04s\t",
  );
  const trace = await read("a", fingers);
  assertEquals(brief(trace, "phase", "id", "x"), ["down 0 160", "down 1 800", "up 1 800", "move 0 320", "up 0 320"]);
  assertEquals([trace.width, trace.height], [1600, 800]);
});

Deno.test("libinput-debug: pressure tells contact in an excerpt, and only there", async () => {
  const axis = (x, pressure) => ` event9  TABLET_TOOL_AXIS +1.0${x}s\t\t${x}.00*/9.00\tpressure: ${pressure}*`;
  const tip = (state) => ` event9  TABLET_TOOL_TIP +1.050s\t\t50.00/9.00\tpressure: 0.30 ${state}`;
  const phases = async (...texts) => brief(await read("a", lines(...texts)), "phase").join(" ");
  assertEquals(await phases(axis(10, "0.40"), axis(20, "0.30"), axis(30, "0.00")), "enter down move up");
  assertEquals(await phases(axis(10, "0.40"), tip("up"), axis(60, "0.20")), "enter down up move");
  assertEquals(await phases(axis(10, "0.20"), axis(20, "0.20"), tip("down")), "enter move down");
});

Deno.test("libinput-debug: a mouse drags, a pad's buttons count, and gestures are named as left out", async () => {
  const gesture = " event6   GESTURE_PINCH_BEGIN +1.000s\t2";
  const trace = await read(
    "a",
    lines(
      gesture,
      " event3   POINTER_MOTION_ABSOLUTE +1.000s\t 25.00/ 10.00",
      " event3   POINTER_BUTTON   +1.010s\tBTN_LEFT (272) pressed, seat count: 1",
      " event3   POINTER_MOTION   +1.020s\t 10.50/  2.00",
      " event3   POINTER_BUTTON   +1.030s\tBTN_LEFT (272) released, seat count: 0",
      "-event4   TABLET_PAD_BUTTON         2 pressed (mode 0)",
    ),
  );
  assertEquals(brief(trace, "t", "kind", "phase", "x", "y", "button"), [
    "0 mouse move 400 90 -",
    "10 mouse down 400 90 0",
    "20 mouse move 410.5 92 -",
    "30 mouse up 410.5 92 0",
    "30 pad down - - 2",
  ]);
  assertStringIncludes(trace.warnings, "left out touchpad gestures");
  await assertRefused(read("a.txt", lines(gesture)), "as libinput-debug", "libinput record");
  await assertRefused(read("a.txt", LIBINPUT.replace("14.50*/21.00*", "14.")), "a.txt:7 as libinput-debug");
});

Deno.test("a report that holds a fuller recording beside libinput's lines is read as that recording", async () => {
  const added = `${LIBINPUT.split("\n")[1]}\n`;
  for (const name of ["pen.evemu", "pen.evtest", "pen.yml", "pen.csv", "pen.tsv"]) {
    assertEquals(await read("report", added + SAMPLES[name]), await read("report", SAMPLES[name]), name);
  }
});

Deno.test("a kind of file that is not read is refused under its own name, whatever it is called", async () => {
  const rnote = await gzip(`{"version":"0.11.0","data":{"engine_snapshot":{"stroke_components":[]}}}`);
  const longRnote = await gzip(
    `{"data":{"engine_snapshot":{"a":[${Array.from({ length: 2e4 }, (_, at) => Math.sin(at))}]}}}`,
  );
  const kinds = [
    ["xinput test-xi2", "libinput record", "EVENT type 6 (Motion)\n    device: 12 (12)\n    root: 10.00/20.00\n"],
    ["xinput test,", "libinput record", "motion a[0]=1200 a[1]=3400 a[2]=0 \nbutton press   1 a[0]=1200 a[1]=3400\n"],
    ["xev", "libinput record", "MotionNotify event, serial 37, synthetic NO, window 0x1,\n"],
    ["hid-recorder", "hid-replay", "R: 4 05 0d 09 02\nN: Pen\nI: 3 056a 0001\nE: 000000.000000 4 02 a0 10 20\n"],
    ["getevent", "evtest", "[   12.000000] /dev/input/event2: EV_ABS       ABS_MT_POSITION_X    000001a4\n"],
    ["OpenTabletDriver", "tablet debugger", `{\n  "App Version": "OpenTabletDriver v0.6.4.0"\n}\n`],
    ["Rnote", ".xopp", rnote],
    ["Rnote", ".xopp", longRnote],
    [
      "Excalidraw library",
      ".excalidraw",
      `{"type":"excalidrawlib","libraryItems":[{"elements":[{"type":"freedraw"}]}]}`,
    ],
    ["UNIPEN", ".csv", ".COORD X Y\n.PEN_DOWN\n10 20\n.PEN_UP\n"],
    ["picture", "--open", Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 1, 2)],
  ];
  for (const [kind, remedy, content] of kinds) {
    for (const name of ["a.txt", "a.rnote", "a"]) {
      const { message } = await assertRejects(() => read(name, content), InputError);
      assert(message.includes(kind) && message.includes(remedy) && !/\n|evtest runs|unpack/.test(message), message);
    }
  }
});

Deno.test("only evtest's own output is told to use the device while evtest runs", async () => {
  await assertRefused(read("a.txt", SAMPLES["pen.evtest"].replace(/^Event:.*\n/gm, "")), "while evtest runs");
  const { message } = await assertRejects(() => read("a.txt", "Some notes\n"), InputError, "not a recording");
  assert(!message.includes("evtest runs"), message);
});
