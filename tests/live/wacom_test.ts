// The window behind Xorg's real Wacom driver.
import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { EVDEV, readTrace } from "nibhost";
import { parseEvemu, startWacom } from "../../src/platform/wacom/mod.ts";
import { CONFIG, CORPUS, ROOT, run, tempFolder, testWith } from "../support/mod.ts";
import { exists, processesNaming } from "../testing/support.ts";
import { desktop, eventually, stroke } from "./helpers.ts";
import { evemu, INTUOS, LAPTOP, PAD, recordingOf, TOUCHPAD, visit } from "./tablets.ts";

const { BTN, EV } = EVDEV;
const WACOM = ["x11", "wacom"];
const SCREEN = { width: 640, height: 400 };

/** A window that fills the screen of a server with these devices, and records. */
async function windowBehind(devices, options = {}) {
  const place = await desktop({}, { ...SCREEN, devices, ...options }, startWacom);
  try {
    const app = await place.start(["live", "--bare", "--size", "640x400", "--record", "window.jsonl"]);
    return {
      ...app,
      ...place,
      /** Feeds frames, and lets the window catch up whenever a tool has come or gone. */
      async feed(frames, tablet = place.server.tablets[0]) {
        const changesTool = ([type, code]) => type === EV.KEY && code >= BTN.TOOL_PEN && code <= BTN.TOOL_LENS;
        for (let from = 0, to = 0; to < frames.length; to++) {
          const leaves = frames[to + 1]?.events.some((event) => changesTool(event) && event[2] === 0);
          if (!leaves && to < frames.length - 1) continue;
          await tablet.feed(frames.slice(from, from = to + 1));
          await app.send();
        }
      },
      async inputs() {
        assertEquals(await app.stop(), 0, app.child.output);
        return (await readTrace(place.folder.path("window.jsonl"))).inputs;
      },
    };
  } catch (error) {
    await place[Symbol.asyncDispose]();
    throw error;
  }
}

/** The inputs from each `enter` to the next. */
function visitsOf(inputs) {
  const visits = [];
  for (const input of inputs.filter(({ kind }) => kind === "pen")) {
    if (input.phase === "enter") visits.push([]);
    if (input.phase !== "leave") visits.at(-1).push(input);
  }
  return visits;
}

/** The driver gives whole degrees of tilt, and rescales the wheel. */
const TOLERANCES = { tiltX: 1.01, tiltY: 1.01, rotation: 0.01, tangential: 0.003 };

/** Plays a file through the driver, and asserts that each input of the window is one that reading the file gives. */
async function assertSameAsFile(path, skipVisits = 0) {
  const { device, frames } = parseEvemu(await Deno.readTextFile(path));
  await using app = await windowBehind([device]);
  await app.feed(frames);
  const file = await readTrace(path);
  const [read, seen] = [visitsOf(file.inputs).slice(skipVisits), visitsOf(await app.inputs())];
  const toolsOf = (visits) =>
    visits.map((inputs) => [...new Set(inputs.map(({ tool, end, id }) => `${tool} ${end} ${id >>> 0}`))].join());
  assertEquals(toolsOf(seen), toolsOf(read));

  const isSame = (input, other) =>
    Math.abs(input.x - other.x * SCREEN.width / file.width) < 1 &&
    Math.abs(input.y - other.y * SCREEN.height / file.height) < 1 &&
    Object.entries(TOLERANCES).every(([axis, tolerance]) =>
      input[axis] === other[axis] || Math.abs(input[axis] - other[axis]) <= tolerance
    );
  seen.forEach((inputs, index) => {
    const touching = inputs.filter(({ buttons }) => buttons & 33);
    const expected = read[index].filter(({ buttons }) => buttons & 33);
    assert(touching.length >= 0.9 * expected.length, `visit ${index}: ${touching.length} of ${expected.length}`);
    let at = 0;
    for (const input of touching) {
      const from = at;
      while (at < read[index].length && !isSame(input, read[index][at])) at++;
      assert(at < read[index].length, `${JSON.stringify(input)} is not like ${JSON.stringify(read[index][from + 1])}`);
    }
  });
  return seen;
}

const lean = (step) => `ABS.TILT_X=${step * 5 - 50} ABS.TILT_Y=${40 - step * 3}`;

testWith(WACOM, "through the driver, each tool has its own name from its first input, and every axis", async () => {
  const frames = [
    ...visit({ id: 0x804, serial: 11, y: 8000, axes: (step) => `${lean(step)} ABS.Z=${step * 85 - 850}` }),
    ...visit({ key: "TOOL_AIRBRUSH", id: 0x902, serial: 22, axes: (step) => `${lean(step)} ABS.WHEEL=${step * 50}` }),
    ...visit({ key: "TOOL_RUBBER", id: 0x90a, serial: 22, y: 25000, axes: lean }),
    ...visit({ serial: 33, y: 30000, axes: lean }),
  ];
  await using folder = await tempFolder({ "tools.evemu": evemu(INTUOS, frames) });
  const visits = await assertSameAsFile(folder.path("tools.evemu"));
  assertEquals(visits.map(([{ phase, tool, end, id }]) => `${phase} ${tool} ${end} ${id}`), [
    "enter art-pen tip 11",
    "enter airbrush tip 22",
    "enter stylus eraser 22",
    "enter stylus tip 33",
  ]);
});

// The Cintiq 22's first pen was near before the recording began, so the driver is never told of it.
for (const [name, skipVisits] of [["intuos5-art-pen"], ["cintiq-22hdt-many-tools", 1], ["cintiq-12wx-pen-eraser"]]) {
  testWith([...WACOM, "corpus"], `through the driver, ${name} gives the window what reading it gives`, async () => {
    await assertSameAsFile(`${CORPUS}/evemu/${name}.evemu`, skipVisits);
  });
}

testWith(
  WACOM,
  "a laptop's pen paints, its barrel button is X's middle one, and a pad's button is a pad's",
  async () => {
    const { device, frames } = recordingOf({ ...LAPTOP, name: 'Laptop "Mouse"\\ Pen' }, [
      ...visit({ id: 0x19, y: 10000 }),
      ...visit({
        id: 0x805b,
        y: 30000,
        axes: (step) => step === 10 ? "BTN.STYLUS=1" : step === 11 ? "BTN.STYLUS=0" : "",
      }),
    ]);
    const pad = recordingOf(PAD, ["BTN.PAD_0=1 ABS.MISC=15", "BTN.PAD_0=0 ABS.MISC=0"]);
    await using app = await windowBehind([device, pad.device]);
    await app.feed(frames);
    await app.feed(pad.frames, app.server.tablets[1]);
    const { pen: inputs, pad: presses } = Object.groupBy(await app.inputs(), ({ kind }) => kind);
    assertEquals(presses.map(({ phase, button }) => `${phase} ${button}`), ["down 0", "up 0"]);
    assertEquals([...new Set(inputs.map(({ tool, end }) => `${tool} ${end}`))], ["stylus tip"]);
    assertEquals(inputs.filter(({ phase }) => phase === "button").map(({ buttons }) => buttons & ~1), [4, 0]);
  },
);

testWith(WACOM, "the driver's filters smooth a replay only when they are asked for", async () => {
  const zigzag = visit({ axes: (step) => `ABS.Y=${20000 + step % 2 * 2000}` });
  const { device, frames } = recordingOf(INTUOS, zigzag);
  const heights = [];
  for (const filters of [false, true]) {
    await using app = await windowBehind([device], { filters });
    await app.server.tablets[0].replay(frames);
    await app.send();
    const ys = (await app.inputs()).filter(({ buttons, x }) => buttons && x > 250).map(({ y }) => y);
    heights.push(Math.round(Math.max(...ys) - Math.min(...ys)));
  }
  assertEquals(heights, [20, 0]);
});

testWith(WACOM, "a touchpad's fingers leave no ink", async () => {
  const finger = (step) => `ABS.MT_POSITION_X=${1000 + step * 40} ABS.MT_POSITION_Y=2000`;
  const { device, frames } = recordingOf(TOUCHPAD, [
    `ABS.MT_SLOT=0 ABS.MT_TRACKING_ID=1 ${finger(0)} BTN.TOUCH=1 BTN.TOOL_FINGER=1`,
    ...[1, 2, 3].map(finger),
    ...[1, 2, 3, 4].map((slot) => `ABS.MT_SLOT=${slot} ABS.MT_TRACKING_ID=${slot + 1} ${finger(slot * 10)}`),
    ...[4, 5, 6].map(finger),
    ...[0, 1, 2, 3, 4].map((slot) => `ABS.MT_SLOT=${slot} ABS.MT_TRACKING_ID=-1`),
  ]);
  await using app = await windowBehind([device]);
  await app.feed(frames);
  await app.send(stroke([50, 50], [200, 50], { kind: "touch", id: 1 }));
  const landings = (await app.inputs()).filter(({ kind, phase }) => kind === "touch" && phase === "down");
  assertEquals(landings.map(({ x, y }) => [Math.round(x), Math.round(y)]), [[50, 50]]);
});

testWith(WACOM, "a pen with XWayland's name has its rotation, and leaves when it falls silent", async () => {
  // XWayland copies this driver's axes, but it has no tool ids and never says that a pen has left.
  const hovering = visit({ id: 0x804, axes: () => "ABS.Z=450" }).slice(0, -1);
  const { device, frames } = recordingOf({ ...INTUOS, name: "xwayland-tablet" }, hovering);
  await using place = await desktop({}, { ...SCREEN, devices: [device] }, startWacom);
  const app = await place.start([], join(import.meta.dirname, "programs/events.ts"));
  await place.server.tablets[0].feed(frames);
  await app.says(/"phase":"down".*"tool":"art-pen".*"rotation":0,[^]*"phase":"leave"/);
});

testWith(WACOM, "what the driver cannot use is refused by name", async () => {
  const { device } = recordingOf({ ...INTUOS, name: "Plain buttons", keys: "LEFT" });
  await assertRejects(() => startWacom({ devices: [device] }), Error, 'cannot use "Plain buttons"');
  const flat = recordingOf({ ...INTUOS, axes: { PRESSURE: [0, 255, 0] } }).device;
  await assertRejects(() => startWacom({ devices: [flat] }), Error, 'refused "Wacom Intuos5 M Pen"');
});

Deno.test("a recording that cannot be replayed says why", () => {
  assertThrows(
    () => parseEvemu("E: 0.0 0000 0000 0\n", "a.events"),
    Error,
    "a.events: it does not describe its device",
  );
  assertThrows(() => parseEvemu("N: Pen\nA: 00 0 many 0 0\n"), Error, "line 2 is damaged");
});

const STARTS_SERVER = `import { parseEvemu, startWacom } from "${toFileUrl(join(ROOT, "src/platform/wacom/mod.ts"))}";
const server = await startWacom({ devices: [parseEvemu(await Deno.readTextFile("pen.evemu")).device] });
console.log(server.display);`;

Deno.test("a missing umockdev is named with its apt line", async () => {
  await using folder = await tempFolder({ "start.ts": STARTS_SERVER, "pen.evemu": evemu(INTUOS) });
  const options = { cwd: folder.root, env: { PATH: folder.root } };
  const { stderr } = await run(Deno.execPath(), ["run", "-A", "--config", CONFIG, "start.ts"], options);
  assertStringIncludes(stderr, "sudo apt install umockdev");
});

for (
  const [how, ending] of [["SIGKILL", `Deno.kill(Deno.pid, "SIGKILL")`], [
    "its end",
    "await server[Symbol.asyncDispose]()",
  ]]
) {
  testWith(WACOM, `the server leaves no process, socket or file after ${how}`, async () => {
    await using folder = await tempFolder({ "start.ts": `${STARTS_SERVER}\n${ending};`, "pen.evemu": evemu(INTUOS) });
    await using temporary = await tempFolder();
    const options = { cwd: folder.root, env: { TMPDIR: temporary.root } };
    const { stdout, stderr } = await run(Deno.execPath(), ["run", "-A", "--config", CONFIG, "start.ts"], options);
    assert(/^:\d+\n$/.test(stdout), stderr);
    await eventually(() => assertEquals([processesNaming(temporary.root), temporary.names()], [[], []]));
    assertEquals(await exists(`/tmp/.X11-unix/X${stdout.trim().slice(1)}`), false);
  });
}
