// What no test device offers, from bytes laid out as the kernel and Xlib lay them out.
import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { EVDEV, readTrace } from "nibhost";
import { attachDevice } from "../../src/live/input/device.ts";
import { parseListing } from "../../src/platform/evdev/discover.ts";
import { joinAdvice, openNode } from "../../src/platform/evdev/node.ts";
import { DeviceSource } from "../../src/platform/evdev/source.ts";
import { readDeviceEvent, readDevices, XI } from "../../src/platform/x11/structs.ts";
import { XInputTranslator } from "../../src/platform/x11/translator.ts";
import { CORPUS, run, tempFolder, testWith } from "../support/mod.ts";
import { eventually, offscreen, RED } from "./helpers.ts";

const { ABS, BTN, EV, SYN } = EVDEV;
const pinned = [];

/** A C structure from `[offset, type, value]` fields. Gives its address. */
function struct(size, ...fields) {
  const view = new DataView(new ArrayBuffer(size));
  for (const [offset, type, value] of fields) view[`set${type}`](offset, value, true);
  return addressOf(new Uint8Array(view.buffer));
}

function addressOf(array) {
  pinned.push(array);
  return Deno.UnsafePointer.value(Deno.UnsafePointer.of(array));
}

/** A translator that knows one device, and a way to give it events. */
function xDevice(name, axes, properties = {}) {
  const classes = axes.map(([, min, max], number) =>
    struct(56, [0, "Int32", 2], [8, "Int32", number], [16, "BigUint64", BigInt(number)], [24, "Float64", min], [
      32,
      "Float64",
      max,
    ])
  );
  const info = struct(
    40,
    [0, "Int32", 9],
    [8, "BigUint64", addressOf(new TextEncoder().encode(`${name}\0`))],
    [16, "Int32", 3],
    [28, "Int32", classes.length],
    [32, "BigUint64", addressOf(BigUint64Array.from([...classes, 0n]))],
  );
  const inputs = [];
  const translator = new XInputTranslator((input) => inputs.push(input));
  translator.devices = new Map([[9, { ...readDevices(info, 1, (atom) => axes[atom][0])[0], ...properties }]]);
  const send = (type, detail, readings = {}) => {
    const mask = Object.keys(readings).reduce((bits, number) => bits | 1 << number, 0);
    translator.feed(readDeviceEvent(struct(
      200,
      [36, "Int32", type],
      [52, "Int32", 9],
      [56, "Int32", detail],
      [104, "Float64", 10.5],
      [144, "Int32", 4],
      [152, "BigUint64", addressOf(Int32Array.of(mask))],
      [160, "BigUint64", addressOf(Float64Array.from([...Object.values(readings), 0]))],
      [180, "Int32", 5],
    )));
    return inputs.at(-1);
  };
  return Object.assign(send, { leave: () => translator.leave(9) });
}

const POSITION = [["Abs X", 0, 44704], ["Abs Y", 0, 27940]];
const TILT = [["Abs Tilt X", -64, 63], ["Abs Tilt Y", -64, 63]];
const WACOM = [...POSITION, ["Abs Pressure", 0, 65536], ...TILT, ["Abs Wheel", -900, 899]];

Deno.test("XInput: the Wacom driver's one wheel is an art pen's turn or an airbrush's flow", () => {
  const art = xDevice("Wacom Intuos Pro M Pen stylus", WACOM, { toolId: 0x804, serial: 77 });
  art(XI.MOTION, 0, { 2: 16384, 3: 30, 4: -12, 5: -450 });
  // An event carries only the readings that changed.
  assertEquals(art(XI.BUTTON_PRESS, 1, { 4: 7 }), {
    ...{ t: 0, kind: "pen", phase: "down", x: 10.5, y: 0, modifiers: ["shift", "ctrl"], button: 0, buttons: 1 },
    ...{ tool: "art-pen", end: "tip", id: 77, pressure: 0.25, tiltX: 30, tiltY: 7, rotation: 180 },
  });
  const { tool, tangential, rotation } = xDevice("Pen stylus", WACOM, { toolId: 0x902 })(XI.MOTION, 0, { 5: 899 });
  assertEquals([tool, tangential, rotation], ["airbrush", 1, undefined]);
  const plain = xDevice("Pen stylus", WACOM, { toolId: 0x802 })(XI.MOTION, 0, { 5: -900 });
  assert(plain.tool === "stylus" && !("tangential" in plain) && !("rotation" in plain) && !("pressure" in plain));
});

Deno.test("XInput: a pen that left without lifting begins its next stroke when it has pressure again", () => {
  const pen = xDevice("Pen stylus", WACOM);
  const move = (pressure) => pen(XI.MOTION, 0, { 2: pressure }).phase;
  pen(XI.BUTTON_PRESS, 1, { 2: 30000 });
  pen.leave();
  assertEquals([move(0), move(20000), move(25000)], ["move", "down", "move"]);
  assertEquals(pen(XI.BUTTON_RELEASE, 1, { 2: 0 }).phase, "up");
  // After an ordinary lift, pressure alone is not a press.
  pen.leave();
  assertEquals(move(500), "move");
});

Deno.test("XInput: axes are found by label in any order, and other devices by name", () => {
  const axes = [["Abs Rotary Z", 0, 359], ["Abs Distance", 0, 10], ["Abs Tilt X", 0, 128], ["Abs Pressure", 0, 2047]];
  const { tool, rotation, z, tiltX, pressure } = xDevice("Tablet Pen (0x1)", axes)(XI.MOTION, 0, {
    ...[0, 5, 96, 2047],
  });
  assertEquals([tool, rotation, z, tiltX, pressure], ["art-pen", 90, 0.5, 32, 1]);
  assertEquals(xDevice("xwayland-tablet cursor:10", WACOM)(XI.MOTION, 0).tool, "puck");
  assertEquals(xDevice("Wacom Intuos Pad pad", WACOM)(XI.BUTTON_PRESS, 8), {
    t: 0,
    kind: "pad",
    phase: "down",
    button: 3,
  });
  assertEquals(xDevice("SynPS/2 Synaptics TouchPad", WACOM)(XI.BUTTON_PRESS, 3).kind, "mouse");
});

Deno.test("XInput: only the driver's own word in a name tells the tool, and a laptop's pen is no eraser", () => {
  const toolOf = (name, properties) => {
    const { kind, tool, end } = xDevice(name, WACOM, properties)(XI.BUTTON_PRESS, 1);
    return `${kind} ${tool} ${end}`;
  };
  const pens = [
    "Tablet Mouse Pen (0)",
    "Genius Mouse Pen",
    "Lens Tablet stylus",
    "Pen and Eraser stylus",
    "Finger Pen (0x1f)",
  ];
  for (const name of pens) assertEquals(toolOf(name), "pen stylus tip", name);
  for (const toolId of [0x19, 0x219, 0x805b]) {
    assertEquals(toolOf("Wacom HID Pen stylus", { toolId }), "pen stylus tip");
  }
  assertEquals(toolOf("Tablet Mouse Eraser (0)"), "pen stylus eraser");
  assertEquals(toolOf("Tablet Pen Mouse (0x5)"), "pen mouse-4d cursor");
  assertEquals(toolOf("Wacom Intuos4 cursor"), "pen puck cursor");
});

Deno.test("XInput: XWayland's one stylus is told apart by its wheel axis, and keeps its tool through a stroke", () => {
  const send = xDevice("xwayland-tablet stylus:10", WACOM);
  const move = (reading) => {
    const { tool, rotation, tangential } = send(XI.MOTION, 0, { 5: reading });
    return [tool, rotation, tangential && Number(tangential.toFixed(2))];
  };
  // These are XWayland's readings for a compositor's rotation in degrees, and for its slider from -1 to 1.
  const turned = (degrees) => ((degrees + 270) % 360 - 180) * 5;
  const slid = (position) => Math.max(position * 1799 - 900, -900);
  assertEquals(move(0), ["stylus", undefined, undefined]);
  assertEquals(move(turned(30)).slice(0, 2), ["art-pen", 30]);
  send(XI.BUTTON_PRESS, 1);
  assertEquals(move(turned(270)).slice(0, 2), ["art-pen", 270]);
  send(XI.BUTTON_RELEASE, 1);
  assertEquals([move(turned(90)).slice(0, 2), move(slid(0.75))[2], move(0)[0]], [["art-pen", 90], 0.75, "stylus"]);
  assertEquals([move(slid(-0.5)), move(slid(1))], [["airbrush", undefined, 0], ["airbrush", undefined, 1]]);
  assertEquals(move(0), ["stylus", undefined, undefined]);
});

/** `struct input_event`s, from `[microseconds, type, code, value]`. */
function eventBytes(events) {
  const view = new DataView(new ArrayBuffer(events.length * 24));
  events.forEach(([time, type, code, value], index) => {
    view.setBigInt64(index * 24, BigInt(Math.floor(time / 1e6)), true);
    view.setBigInt64(index * 24 + 8, BigInt(time % 1e6), true);
    view.setUint32(index * 24 + 16, type | code << 16, true);
    view.setInt32(index * 24 + 20, value, true);
  });
  return new Uint8Array(view.buffer);
}

function bits(codes) {
  const bytes = new Uint8Array(96);
  for (const code of codes) bytes[code >> 3] |= 1 << (code & 7);
  return bytes;
}

/** A node that answers each request, by its number in `input.h`, from `answers`; and gives `reads` in turn. */
function nodeOf(answers, reads) {
  return {
    path: "/dev/input/event7",
    requests: [],
    ioctl(request, data) {
      this.requests.push(request);
      if (request === 0x40044590) return !answers.taken;
      if (request >>> 30 !== 2) return true;
      assertEquals([request >> 8 & 0xff, request >> 16 & 0x3fff], ["E".charCodeAt(0), data.length]);
      const answer = answers[request & 0xff] ?? new Uint8Array();
      const { buffer } = typeof answer === "function" ? answer(new Int32Array(data.buffer)[0]) : answer;
      data.set(new Uint8Array(buffer).subarray(0, data.length));
      return true;
    },
    read: () => Promise.resolve(reads.shift()?.() ?? null),
    readQueued: () => answers.queued?.shift() ?? new Uint8Array(),
    close() {
      this.closed = true;
    },
  };
}

const axis = (value, max) => Int32Array.of(value, 0, max, 0, 0, 0);
const report = (time, ...events) => [...events, [EV.SYN, SYN.REPORT, 0]].map((event) => [time, ...event]);
const tablet = () => ({
  0x06: new TextEncoder().encode("Test Pen"),
  0x18: bits([BTN.TOOL_PEN]),
  0x21: bits([BTN.TOOL_PEN, BTN.TOUCH]),
  0x23: bits([ABS.X, ABS.Y, ABS.PRESSURE]),
  [0x40 + ABS.X]: axis(200, 3200),
  [0x40 + ABS.Y]: axis(800, 1600),
  [0x40 + ABS.PRESSURE]: axis(0, 100),
});
const touchDown = () => eventBytes(report(5_000_500, [EV.KEY, BTN.TOUCH, 1], [EV.ABS, ABS.PRESSURE, 100]));

Deno.test("a node is described and grabbed, and its state is read again after dropped events", async () => {
  const answers = tablet();
  const node = nodeOf(answers, [touchDown, () => {
    answers[0x40 + ABS.X] = axis(1000, 3200);
    return eventBytes([[5_008_000, EV.SYN, SYN.DROPPED, 0], ...report(5_009_000, [EV.ABS, ABS.X, 3000])]);
  }]);
  {
    using source = new DeviceSource(node, { grab: true });
    assertEquals([source.name, source.area], ["Test Pen", { width: 1600, height: 800 }]);
    const inputs = (await Array.fromAsync(source)).flat().filter(({ phase }) => phase !== "move");
    assertEquals(inputs.map(({ t, phase }) => [t, phase]), [[5000.5, "enter"], [5000.5, "down"], [5009, "up"]]);
    assertEquals([inputs[1].x, inputs[1].y, inputs[1].pressure], [100, 400, 1]);
  }
  assert(node.closed && node.requests.includes(0x40044590));
  const taken = nodeOf({ ...tablet(), taken: true }, []);
  assertThrows(() => new DeviceSource(taken, { grab: true }), Error, "another program has it");
  assert(taken.closed);
});

Deno.test("events that were queued before the state was read do not pull the pen back", async () => {
  const answers = tablet();
  const moveTo = (time, x) => report(time, [EV.ABS, ABS.X, x]);
  const reads = [touchDown, () => {
    Object.assign(answers, { 0x18: bits([BTN.TOOL_PEN, BTN.TOUCH]), [0x40 + ABS.X]: axis(2000, 3200) });
    return eventBytes([[5_008_000, EV.SYN, SYN.DROPPED, 0], ...moveTo(5_009_000, 600), ...moveTo(5_010_000, 1000)]);
  }, () => answers.queued.shift() ?? eventBytes(moveTo(5_020_000, 2400))];
  answers.queued = [eventBytes([...moveTo(5_011_000, 1400), ...moveTo(5_012_000, 2000)])];
  using source = new DeviceSource(nodeOf(answers, reads));
  const inputs = (await Array.fromAsync(source)).flat();
  assertEquals(inputs.map(({ t, x }) => [t, x]), [[5000.5, 100], [5000.5, 100], [5012, 1000], [5020, 1200]]);
});

Deno.test("the state that a node starts from is that of its opening, and not a later one", async () => {
  const answers = tablet();
  using source = new DeviceSource(nodeOf(answers, [() => eventBytes(report(1000, [EV.ABS, ABS.X, 400]))]));
  answers[0x40 + ABS.X] = axis(3000, 3200);
  assertEquals((await Array.fromAsync(source)).flat().map(({ x }) => x), [100, 200]);
});

Deno.test("an event that is split between two reads is put together", async () => {
  using source = new DeviceSource(nodeOf(tablet(), [() => touchDown().slice(0, 30), () => touchDown().slice(30)]));
  const { phase, pressure } = (await Array.fromAsync(source)).flat().at(-1);
  assertEquals([phase, pressure], ["down", 1]);
});

Deno.test("a finger that lifted among dropped events is lifted", async () => {
  const codes = [ABS.MT_SLOT, ABS.MT_POSITION_X, ABS.MT_POSITION_Y, ABS.MT_TRACKING_ID];
  let ids = [-1, 6];
  const answers = {
    0x09: bits([1]),
    0x0a: (code) => Int32Array.of(code, ...code === ABS.MT_TRACKING_ID ? ids : [0, 400]),
    0x23: bits(codes),
    ...Object.fromEntries(codes.map((code) => [0x40 + code, axis(0, code === ABS.MT_SLOT ? 1 : 1600)])),
  };
  const dropped = () => (ids = [-1, -1], eventBytes([[9000, EV.SYN, SYN.DROPPED, 0], ...report(9000)]));
  using source = new DeviceSource(nodeOf(answers, [() => eventBytes(report(1000)), dropped]));
  const inputs = (await Array.fromAsync(source)).flat();
  assertEquals([source.touch, inputs.map(({ phase, x }) => [phase, x])], ["screen", [["down", 400], ["up", 400]]]);
});

testWith("corpus", "a real art pen's events give the same inputs from a node as from their recording", async () => {
  const path = `${CORPUS}/evemu/intuos5-art-pen.evemu`;
  const rows = (await Deno.readTextFile(path)).split("\n").map((line) => line.trim().split(/\s+/));
  const fields = (tag) => rows.filter(([first]) => first === tag).map((row) => row.slice(1));
  const hex = (text) => parseInt(text, 16);
  const answers = {};
  for (const [type, lines] of Map.groupBy(fields("B:"), ([type]) => hex(type))) {
    answers[0x20 + type] = Uint8Array.from(lines.flatMap((line) => line.slice(1)), hex);
  }
  answers[0x02] = Uint16Array.from(fields("I:")[0], hex);
  for (const [code, ...range] of fields("A:")) answers[0x40 + hex(code)] = Int32Array.of(0, ...range);
  const events = fields("E:").map((
    [time, type, code, value],
  ) => [Math.round(time * 1e6), hex(type), hex(code), +value]);
  using source = new DeviceSource(nodeOf(answers, [() => eventBytes(events)]));
  const pressed = (inputs) => inputs.filter(({ buttons }) => buttons & 1).map((input) => ({ ...input, t: 0 }));
  const live = pressed((await Array.fromAsync(source)).flat());
  assert(live.length > 10 && live.every(({ tool, rotation }) => tool === "art-pen" && rotation >= 0));
  assertEquals(live, pressed((await readTrace(path)).inputs));
});

Deno.test("a node's pen draws in the window, and unplugging it ends the stroke", async () => {
  await using app = await offscreen();
  const move = () => eventBytes(report(5_010_000, [EV.ABS, ABS.X, 3000]));
  attachDevice(app.window, new DeviceSource(nodeOf(tablet(), [touchDown, move])));
  await eventually(() => assertStringIncludes(app.said.join(), "Test Pen was unplugged"));
  assertEquals([(await app.window.grab()).pixel(100, 50), app.window.document.touching], [RED, false]);
  assertEquals(app.host.strokeCount, 1);
});

Deno.test(
  { name: "reading a node sleeps until bytes come, and closing wakes it", ignore: Deno.build.os !== "linux" },
  async () => {
    await using folder = await tempFolder();
    await run("mkfifo", [folder.path("node")]);
    const node = openNode(folder.path("node"));
    using writer = await Deno.open(folder.path("node"), { write: true });
    const reading = node.read();
    await writer.write(touchDown());
    assertEquals(await reading, touchDown());
    const waiting = node.read();
    node.close();
    assertEquals(await waiting, null);
  },
);

Deno.test("pens are found in the kernel's listing, and an unreadable node names its group", () => {
  const listing = `I: Bus=0011 Vendor=0001 Product=0001 Version=ab41
N: Name="Keyboard"
H: Handlers=sysrq kbd event0 leds
B: KEY=402000000 3803078f800d001 feffffdfffefffff fffffffffffffffe

N: Name="Tablet Pen"
H: Handlers=mouse1 event12
B: PROP=1
B: KEY=1c03 0 0 0 0 0
B: ABS=1000d000003
`;
  assertEquals(parseListing(listing).map(({ path, name, roles }) => [path, name, roles.pen]), [
    ["/dev/input/event0", "Keyboard", false],
    ["/dev/input/event12", "Tablet Pen", true],
  ]);
  assertStringIncludes(joinAdvice(46, "root:x:0:\nplugdev:x:46:me\n"), "sudo usermod -aG plugdev $USER");
  assertStringIncludes(joinAdvice(0, "root:x:0:\n"), `join the group "input"`);
});
