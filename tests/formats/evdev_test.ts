import { assertEquals, assertStringIncludes } from "@std/assert";
import { blankDevice, decodeEvdev, EVDEV, EvdevDecoder, EvdevLog } from "../../src/input/evdev/mod.ts";
import { brief } from "./helpers.ts";

const { ABS, BTN, EV, MSC, PROP, REL, SYN } = EVDEV;
const TYPES = { ABS: [EV.ABS, ABS], BTN: [EV.KEY, BTN], REL: [EV.REL, REL], MSC: [EV.MSC, MSC], SYN: [EV.SYN, SYN] };

const XY = { X: [0, 1600], Y: [0, 1000] };
const PEN = { keys: "TOOL_PEN TOUCH", axes: { ...XY, PRESSURE: [0, 1000] } };
const SCREEN = { properties: "DIRECT", axes: { MT_POSITION_X: [0, 1600], MT_POSITION_Y: [0, 1000] } };

function deviceOf({ keys = "", properties = "", axes = {}, ...rest }) {
  const codes = (names, table) => new Set(names.split(" ").filter(Boolean).map((name) => table[name]));
  const ranges = Object.entries(axes).map((
    [name, [min, max, resolution = 0]],
  ) => [ABS[name], { min, max, resolution }]);
  return {
    ...blankDevice(),
    ...rest,
    keys: codes(keys, BTN),
    properties: codes(properties, PROP),
    axes: new Map(ranges),
  };
}

/** The events of a frame such as `"BTN.TOUCH=1 ABS.X=20"`, with the report that ends it. */
function eventsOf(frame) {
  return `${frame} SYN.REPORT`.trim().split(" ").map((word) => {
    const [group, name, value = 0] = word.split(/[.=]/);
    return [TYPES[group][0], TYPES[group][1][name], Number(value)];
  });
}

/** Frames 10 ms apart, from an arbitrary time. */
function recordingOf(device, frames, start = 7_000_000) {
  const log = new EvdevLog();
  frames.forEach((frame, index) => eventsOf(frame).forEach((event) => log.push(start + index * 10_000, ...event)));
  return { device: deviceOf(device), log };
}

function decode(device, ...frames) {
  const warnings = [];
  return {
    ...decodeEvdev([recordingOf(device, frames)], (text) => warnings.push(text)),
    warnings: warnings.join("\n"),
  };
}

Deno.test("a pen comes near, draws and leaves, on a clock that starts at 0", () => {
  const trace = decode(
    PEN,
    "BTN.TOOL_PEN=1 ABS.X=10 ABS.Y=20",
    "BTN.TOUCH=1 ABS.PRESSURE=250",
    "ABS.X=30",
    "BTN.TOUCH=0 ABS.PRESSURE=0",
    "BTN.TOOL_PEN=0",
    "",
  );
  assertEquals(brief(trace, "t", "phase", "x", "y", "pressure", "buttons"), [
    "0 enter 10 20 - 0",
    "10 down 10 20 0.25 1",
    "20 move 30 20 0.25 1",
    "30 up 30 20 0 0",
    "40 leave 30 20 0 0",
  ]);
  assertEquals(trace.durationMs, 50);
});

Deno.test("state is read at the report, so a touch that ends within its frame is none", () => {
  assertEquals(brief(decode(PEN, "BTN.TOOL_PEN=1 BTN.TOUCH=1 BTN.TOUCH=0"), "phase"), ["enter"]);
});

Deno.test("events are discarded from SYN_DROPPED through the next report", () => {
  const trace = decode(PEN, "BTN.TOOL_PEN=1 ABS.X=1", "SYN.DROPPED ABS.X=2 BTN.TOUCH=1", "ABS.Y=3");
  assertEquals(brief(trace, "phase", "x"), ["enter 1", "move 1"]);
  assertStringIncludes(trace.warnings, "SYN_DROPPED");
});

Deno.test("a live source is asked for its state after SYN_DROPPED, and is fitted into its window", () => {
  const inputs = [];
  const feed = (t, frame) => eventsOf(frame).forEach((event) => decoder.feed(t, ...event));
  const decoder = new EvdevDecoder(deviceOf(PEN), (input) => inputs.push(input), {
    within: { width: 800, height: 800 },
    resync: (t) => feed(t, "BTN.TOUCH=0 ABS.X=100"),
  });
  feed(1, "BTN.TOOL_PEN=1 BTN.TOUCH=1");
  feed(2, "SYN.DROPPED");
  assertEquals(brief({ inputs }, "t", "phase", "x"), ["1 enter 0", "1 down 0", "2 up 50"]);
  assertEquals(decoder.area, { width: 800, height: 500 });
});

Deno.test("each axis's own resolution keeps circles round", () => {
  const trace = decode({ ...PEN, axes: { X: [0, 1000, 10], Y: [0, 1000, 20] } }, "BTN.TOOL_PEN=1 ABS.X=100 ABS.Y=200");
  assertEquals([trace.width, trace.height, ...brief(trace, "x", "y")], [1600, 800, "160 160"]);
});

Deno.test("BTN_TOUCH draws even with no tool key", () => {
  const trace = decode({ ...PEN, keys: "TOUCH STYLUS" }, "ABS.X=5", "BTN.TOUCH=1", "BTN.TOUCH=0");
  assertEquals(brief(trace, "phase", "tool"), ["enter stylus", "down stylus", "up stylus"]);
});

Deno.test("without BTN_TOUCH, pressure over 5% starts contact and under 1% ends it", () => {
  const trace = decode(PEN, "BTN.TOOL_PEN=1", ...[50, 51, 10, 9].map((value) => `ABS.PRESSURE=${value}`));
  assertEquals(brief(trace, "phase"), ["enter", "move", "down", "move", "up"]);
});

Deno.test("where the tip sends BTN_TOUCH and the eraser does not, only the eraser goes by pressure", () => {
  const trace = decode(
    PEN,
    "BTN.TOOL_PEN=1 ABS.PRESSURE=300",
    "BTN.TOUCH=1",
    "BTN.TOUCH=0 ABS.PRESSURE=0",
    "BTN.TOOL_RUBBER=1",
    "ABS.PRESSURE=300",
  );
  assertEquals(brief(trace, "t", "phase", "end", "buttons"), [
    "0 enter tip 0",
    "10 down tip 1",
    "20 up tip 0",
    "30 leave tip 0",
    "30 enter eraser 0",
    "40 down eraser 32",
  ]);
});

Deno.test("a tool that leaves in contact ends its stroke at its last real position", () => {
  const trace = decode(
    PEN,
    "BTN.TOOL_PEN=1 BTN.TOUCH=1 ABS.X=70 ABS.Y=80",
    "ABS.X=0 ABS.Y=0 BTN.TOUCH=0 BTN.TOOL_PEN=0",
  );
  assertEquals(brief(trace, "phase", "x", "y").slice(2), ["up 70 80", "leave 70 80"]);
});

Deno.test("a tool key that changes in contact does not start another stroke", () => {
  const trace = decode(PEN, "BTN.TOOL_PEN=1 BTN.TOUCH=1", "BTN.TOOL_RUBBER=1 ABS.X=9", "BTN.TOUCH=0");
  assertEquals(brief(trace, "phase", "end").slice(1), ["down tip", "move eraser", "up eraser"]);
});

Deno.test("pressure is a part of its range, from its minimum", () => {
  const trace = decode({ ...PEN, axes: { ...XY, PRESSURE: [100, 300] } }, "BTN.TOOL_PEN=1 ABS.PRESSURE=150");
  assertEquals(trace.inputs[0].pressure, 0.25);
});

Deno.test("tilt is in radians by its resolution, or else spans 64 degrees each way", () => {
  const tilt = (range, value) =>
    brief(decode({ ...PEN, axes: { ...XY, TILT_X: range } }, `BTN.TOOL_PEN=1 ABS.TILT_X=${value}`), "tiltX")[0];
  assertEquals(tilt([-64, 63, 57], 57), "57.296");
  assertEquals([tilt([0, 127], 0), tilt([0, 127], 64), tilt([0, 127], 127)], ["-64", "0", "63"]);
  assertEquals(tilt([0, 127, 57], 127), "64");
});

Deno.test("only an art pen has rotation, and only an airbrush has a wheel", () => {
  const device = { ...PEN, axes: { ...XY, Z: [-900, 899], WHEEL: [0, 1000] } };
  const axes = (id) =>
    brief(decode(device, `BTN.TOOL_PEN=1 ABS.MISC=${id} ABS.Z=0 ABS.WHEEL=750`), "rotation", "tangential")[0];
  assertEquals([axes(0x804), axes(0x902), axes(0x802)], ["270 -", "- 0.5", "- -"]);
});

Deno.test("the Wacom id refines the tool, and the serial is the pen's id", () => {
  const tool = (id, device = PEN) =>
    brief(decode(device, `BTN.TOOL_PEN=1 ABS.MISC=${id} MSC.SERIAL=77`), "tool", "end", "id")[0];
  assertEquals([0x100804, 0xd12, 0x9c, 0x96, 0x10080a, 0x802].map((id) => tool(id)), [
    "art-pen tip 77",
    "airbrush tip 77",
    "mouse-4d cursor 77",
    "puck cursor 77",
    "stylus eraser 77",
    "stylus tip 77",
  ]);
  assertEquals(tool(0x78, { ...PEN, vendor: 0x1fd2, axes: { ...XY, MISC: [0, 255] } }), "stylus tip 77");
});

Deno.test("barrel buttons are phase button, numbered as in Pointer Events", () => {
  const trace = decode(PEN, "BTN.TOOL_PEN=1", "BTN.STYLUS=1", "BTN.STYLUS2=1", "BTN.STYLUS=0");
  assertEquals(brief(trace, "phase", "button", "buttons").slice(1), ["button 2 2", "button 1 6", "button 2 4"]);
});

Deno.test("a puck's buttons make no stroke", () => {
  const trace = decode(PEN, "BTN.TOOL_LENS=1", "BTN.LEFT=1", "REL.WHEEL=1");
  assertEquals(brief(trace, "kind", "phase", "tool"), ["pen enter puck", "pen button puck", "wheel move -"]);
});

Deno.test("a pad is no pen, though it declares a barrel button and a position", () => {
  const pad = { keys: "PAD_0 STYLUS", axes: { X: [0, 1], Y: [0, 1] } };
  const trace = decode(pad, "BTN.PAD_0=1 ABS.MISC=15", "BTN.PAD_0=0 ABS.MISC=0");
  assertEquals(brief(trace, "kind", "phase", "button"), ["pad down 0", "pad up 0"]);
});

Deno.test("protocol B: slots keep their values, and a new tracking id is a new finger", () => {
  const trace = decode(
    SCREEN,
    "ABS.MT_TRACKING_ID=0 ABS.MT_POSITION_X=10 ABS.MT_POSITION_Y=20",
    "ABS.MT_SLOT=1 ABS.MT_TRACKING_ID=1 ABS.MT_POSITION_X=50 ABS.MT_POSITION_Y=60",
    "ABS.MT_SLOT=0 ABS.MT_TRACKING_ID=2 ABS.MT_POSITION_X=11",
    "ABS.MT_SLOT=1 ABS.MT_TOOL_TYPE=2",
    "ABS.MT_TRACKING_ID=-1",
  );
  assertEquals(brief(trace, "phase", "id", "x", "y"), [
    "down 0 10 20",
    "down 1 50 60",
    "up 0 10 20",
    "down 2 11 20",
    "cancel 1 50 60",
  ]);
  assertEquals(trace.touch, "screen");
});

Deno.test("protocol A: points are matched to the nearest, in whatever order they come", () => {
  const frame = (...xs) => xs.map((x) => `ABS.MT_POSITION_X=${x} ABS.MT_POSITION_Y=5 SYN.MT_REPORT`).join(" ");
  assertEquals(brief(decode(SCREEN, frame(10, 900), frame(890, 20), frame(880), frame()), "phase", "id", "x"), [
    "down 0 10",
    "down 1 900",
    "move 1 890",
    "move 0 20",
    "up 0 20",
    "move 1 880",
    "up 1 880",
  ]);
});

Deno.test("a screen that knows one finger gives touches", () => {
  const trace = decode({ keys: "TOUCH", axes: XY }, "BTN.TOUCH=1 ABS.X=4", "ABS.X=8", "BTN.TOUCH=0");
  assertEquals(brief(trace, "kind", "phase", "x"), ["touch down 4", "touch move 8", "touch up 8"]);
});

Deno.test("a touchpad is not a screen, and its click is no mouse", () => {
  const pad = { ...SCREEN, properties: "", keys: "TOOL_FINGER LEFT" };
  const trace = decode(pad, "ABS.MT_TRACKING_ID=3 ABS.MT_POSITION_X=1 ABS.MT_POSITION_Y=1 BTN.LEFT=1");
  assertEquals([trace.touch, ...brief(trace, "kind")], ["pad", "touch"]);
});

Deno.test("a mouse moves from the middle, and a wheel with two axes turns once", () => {
  const trace = decode({}, "REL.X=5 REL.Y=-9999", "BTN.RIGHT=1", "REL.WHEEL=1 REL.WHEEL_HI_RES=120");
  assertEquals(brief(trace, "kind", "phase", "x", "y", "button", "dy"), [
    "mouse move 805 0 - -",
    "mouse down 805 0 2 -",
    "wheel move 805 0 - -120",
  ]);
});

Deno.test("ranges that no header gives are guessed, and named", () => {
  const trace = decode({}, "BTN.TOOL_PEN=1 ABS.X=2000 ABS.Y=1000 ABS.PRESSURE=700");
  assertStringIncludes(trace.warnings, "x 0..2100, y 0..1050, pressure 0..1023");
});

Deno.test("several devices merge by time, in the pen's area", () => {
  const finger = "ABS.MT_TRACKING_ID=1 ABS.MT_POSITION_X=800 ABS.MT_POSITION_Y=0";
  const trace = decodeEvdev([
    recordingOf(SCREEN, [finger, "ABS.MT_TRACKING_ID=-1"], 1000),
    recordingOf({ ...PEN, name: "pen" }, ["BTN.TOOL_PEN=1"], 6000),
  ], () => {});
  assertEquals(brief(trace, "t", "kind", "x"), ["0 touch 800", "5 pen 0", "10 touch 800"]);
  assertEquals(trace.device, "pen");
});

Deno.test("the bit 0x8 of a tool id means an eraser for a tablet's pens, and not for a laptop's", () => {
  const endOf = (id) => decode(PEN, `BTN.TOOL_PEN=1 ABS.MISC=${id} BTN.TOUCH=1`).inputs.at(-1).end;
  for (const id of [0x19, 0x39, 0x49, 0x219, 0x805b, 0x806b, 0x807b, 0x826b, 0x846b]) assertEquals(endOf(id), "tip");
  for (const id of [0xa, 0x80a, 0x80c, 0x82b, 0x91a, 0xd1a, 0x10080a, 0x16080a]) assertEquals(endOf(id), "eraser");
  assertEquals(decode(PEN, "BTN.TOOL_RUBBER=1 ABS.MISC=25").inputs[0].end, "eraser");
});

Deno.test("positions that come on Z and RX are read, and a recording with none says so", () => {
  const device = { axes: { X: [0, 99], Y: [0, 99], Z: [0, 1600], RX: [0, 1000] } };
  const moved = decode(device, "BTN.TOUCH=1 ABS.Z=100 ABS.RX=50", "ABS.Z=400 ABS.RX=300", "BTN.TOUCH=0");
  assertEquals(brief(moved, "phase", "x", "y"), ["down 100 50", "move 400 300", "up 400 300"]);
  assertStringIncludes(moved.warnings, "ABS_Z and ABS_RX are read");
  assertStringIncludes(decode(PEN, "BTN.TOOL_PEN=1 BTN.TOUCH=1", "BTN.TOUCH=0").warnings, "no position came");
  assertEquals(decode(PEN, "BTN.TOOL_PEN=1 BTN.TOUCH=1 ABS.X=5 ABS.Z=1 ABS.RX=1").warnings.includes("position"), false);
});

Deno.test("a device that moves by counts is a mouse, whatever absolute axes it declares", () => {
  const frames = Array(5).fill("REL.X=4 REL.Y=1");
  for (const device of [{ axes: XY }, { keys: "TOUCH LEFT", axes: XY }, PEN]) {
    const { inputs } = decode(device, ...frames);
    assertEquals(inputs.map(({ kind, x }) => [kind, x - inputs[0].x]), [0, 4, 8, 12, 16].map((x) => ["mouse", x]));
  }
  const both = decode({ keys: "LEFT", axes: XY }, "ABS.X=100 ABS.Y=100", "REL.X=4", "BTN.LEFT=1", "ABS.X=300");
  assertEquals(brief(both, "phase", "x"), ["move 100", "move 104", "down 104", "move 300"]);
});
