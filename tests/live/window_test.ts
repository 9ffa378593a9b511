import { assert, assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { chooseAdapter, createHost, listAdapters, openWindow, readImage } from "nibhost";
import { assertFailed, largestDifference, nibhost, ROOT, run, tempFolder, testWith } from "../support/mod.ts";
import { BLUE, denoRun, eventually, offscreen, press, RED, stroke, twoFingers, WHITE } from "./helpers.ts";

const rest = () => new Promise((resolve) => setTimeout(resolve, 100));

function presentedBy(window) {
  const frames = [];
  window.onPresented((frame) => frames.push(frame));
  return frames;
}

Deno.test("rule 17: nothing is drawn while the window is hidden or has no area", async () => {
  await using app = await offscreen();
  const { window } = app;
  await window.nextFrame();
  const frames = presentedBy(window);
  const shown = window.platform.state;
  for (const change of [{ visible: false }, { height: 0 }]) {
    window.platform.state = { ...shown, ...change };
    window.requestUpdate();
    window.requestAnimationFrame(() => frames.push("callback"));
    await rest();
  }
  assertEquals(frames, []);
  window.platform.state = shown;
  await window.nextFrame();
  assertEquals(frames.map((frame) => frame.index ?? frame), ["callback", "callback", 1]);
});

Deno.test("rule 18: requests merge, an idle window draws nothing, and only dirty tiles go up", async () => {
  await using app = await offscreen({}, { width: 640, height: 640 });
  const { window, host } = app;
  await window.nextFrame();
  const frames = presentedBy(window);
  const patches = [];
  window.platform.put = (put) => void patches.push(...put.map(({ x, y, width, height }) => [x, y, width, height]));
  for (let i = 0; i < 100; i++) window.requestUpdate();
  await eventually(() => frames.length > 0);
  app.send({ t: 0, kind: "pen", phase: "move", x: 5, y: 5 });
  await rest();
  assertEquals([frames.length, frames[0].tiles, patches], [1, 0, []]);

  host.pen().down(90, 90).lineTo(150, 100).up();
  await eventually(() => frames.length > 1);
  assertEquals([frames[1].tiles, patches], [2, [[64, 64, 128, 64]]]);
});

Deno.test("rule 18: a script can have every frame, and hears of each", async () => {
  await using app = await offscreen();
  const { window } = app;
  await window.nextFrame();
  const log = [];
  window.onPresented(() => log.push("shown"));
  window.cancelAnimationFrame(window.requestAnimationFrame(() => log.push("canceled")));
  window.requestAnimationFrame(function step() {
    if (log.push("step") < 5) window.requestAnimationFrame(step);
  });
  await eventually(() => log.length >= 6);
  await rest();
  assertEquals(log, ["step", "shown", "step", "shown", "step", "shown"]);
});

Deno.test("a timer of the host runs with no input", async () => {
  await using app = await offscreen();
  const states = [];
  app.host.root.grabGesture("tap-and-hold", ({ state }) => states.push(state), { duration: 30 });
  app.send(stroke([20, 20], [20, 20])[0]);
  await eventually(() => assertEquals(states, ["started", "finished"]));
});

Deno.test("under a turned view, places, tilt and rotation are the canvas's own", async () => {
  await using app = await offscreen({}, { raw: true });
  const seen = [];
  app.host.canvas.on("pen", ({ input }) => seen.push(input));
  app.send(twoFingers([[70, 50], [130, 50]], [[100, -10], [100, 110]]));
  assertAlmostEquals(app.window.view.angle, 90, 1e-6);
  assertAlmostEquals(app.window.view.zoom, 2, 1e-6);
  // The canvas's right is now the window's bottom.
  app.send({ t: 0, kind: "pen", phase: "down", x: 100, y: 71, tiltX: 0, tiltY: 40, rotation: 30 });
  const { x, y, tiltX, tiltY, rotation } = seen[0];
  [x - 110.5, y - 50, tiltX - 40, tiltY, rotation - 300].forEach((error) => assertAlmostEquals(error, 0, 1e-6));
});

Deno.test("Space drags the view, and a palm does not move it", async () => {
  await using app = await offscreen();
  const [down, up] = press(" ");
  app.send(down, stroke([20, 20], [50, 30]), up);
  assertEquals([app.window.view.toWindow({ x: 0, y: 0 }), app.host.strokeCount], [{ x: 30, y: 10 }, 0]);
  app.send(stroke([60, 60], [70, 60]).slice(0, -1), twoFingers([[70, 50], [130, 50]], [[10, 50], [190, 50]]));
  assertEquals(app.window.view.zoom, 1);
});

Deno.test("compression merges the moves of a batch", async () => {
  await using app = await offscreen({}, { raw: true });
  const phases = [];
  app.host.canvas.on("pen", ({ phase }) => phases.push(phase));
  await app.window.actions.run("tablet.compress");
  app.send(stroke([10, 10], [190, 10]));
  assertEquals(phases, ["down", "move", "up"]);
});

testWith(["webgpu", "fonts"], "WebGPU and the CPU draw the same frames", async () => {
  const frames = [];
  for (const present of ["direct", "webgpu"]) {
    const options = { present, bare: false, width: 500, height: 300, displayScale: 1.5 };
    await using app = await offscreen(options, { background: "#00ff0080" });
    await app.window.actions.run("view.panels");
    app.window.view.pinch({ x: 250, y: 150 }, 1.3, 20);
    app.send(press("F10"));
    await app.window.nextFrame();
    app.host.pen().down(10, 10, { pressure: 1 }).lineTo(190, 90).up();
    app.send(press("ArrowRight"));
    frames.push(await app.window.grab());
  }
  assertEquals([frames[0].width, frames[0].height], [750, 450]);
  assert(largestDifference(...frames) <= 4, `${largestDifference(...frames)}`);
});

testWith("webgpu", "rule 20: a renderer shares the host's device, and the example runs offscreen", async () => {
  const calls = [];
  const renderer = {
    depth: true,
    samples: 4,
    init: (setup) => void calls.push(setup),
    resize: (size) => calls.push(size),
    frame: ({ picture }) => calls.push([picture.width, picture.height]),
    release: () => calls.push("release"),
  };
  {
    await using app = await offscreen({ renderer, displayScale: 2 }, { backend: "webgpu" });
    await app.window.nextFrame();
    assert(calls[0].device === app.host.gpu.device);
  }
  assertEquals([calls[0].depthFormat, calls[0].sampleCount], ["depth24plus", 4]);
  assertEquals(calls.slice(1), [{ width: 400, height: 200 }, [200, 100], "release"]);

  await using folder = await tempFolder();
  const { args, ...options } = denoRun(folder, join(ROOT, "examples/live/triangle.ts"), ["out.png"]);
  assertEquals((await run(Deno.execPath(), args, options)).stderr, "");
  const image = await readImage(folder.path("out.png"));
  const [red, green, blue] = image.pixel(240, 60);
  assert(red > 200 && green < 100 && blue < 100, `${[red, green, blue]}`);
  assertEquals(image.pixel(20, 20), WHITE);
});

testWith("webgpu", "rule 21: a device destroyed inside a frame is replaced, and the strokes stay", async () => {
  const calls = [];
  const renderer = {
    init: () => void calls.push("init"),
    frame: ({ device }) => calls.push("frame") === 3 && device.destroy(),
    release: () => calls.push("release"),
  };
  await using app = await offscreen({ renderer });
  app.host.pen().down(10, 20, { pressure: 1 }).lineTo(190, 20).up();
  await app.window.nextFrame();
  const pen = app.host.pen().down(10, 60, { pressure: 1 }).lineTo(100, 60);
  await app.window.nextFrame();
  pen.lineTo(190, 60).up();
  const image = await app.window.grab();
  assertEquals([image.pixel(100, 20), image.pixel(50, 60), image.pixel(180, 60)], [RED, RED, RED]);
  assertEquals([calls.filter((call) => call !== "frame"), app.said], [["init", "release", "init"], []]);
});

testWith("webgpu", "a renderer that throws is named and taken away", async () => {
  await using app = await offscreen();
  app.window.setRenderer({ frame: () => JSON.parse("{") });
  await assertRejects(() => app.window.nextFrame(), Error, "window_test.ts");
  assertEquals((await app.window.grab()).pixel(5, 5), WHITE);
});

testWith("webgpu", "rule 22: adapters are listed and chosen, and validation errors pass a filter", async () => {
  const { name } = (await listAdapters()).find(({ software }) => software);
  await chooseAdapter(name.toUpperCase());
  await assertRejects(() => chooseAdapter("abacus"), Error, name);
  assertStringIncludes((await nibhost(["live", "--adapter", "list"])).stdout, `${name} (software)`);

  const frame = ({ device }) => {
    assertEquals(device.adapterInfo.description, name);
    device.createBuffer({ size: 4, usage: 0 });
    device.createSampler({ maxAnisotropy: 0 });
  };
  await using app = await offscreen({ debug: true, renderer: { frame } });
  app.window.validationFilter = (message) => /anisotrop/i.test(message);
  await app.window.nextFrame();
  await eventually(() => app.said.length > 0);
  assert(app.said.every((text) => /^WebGPU: .*usage/is.test(text)), app.said.join());
});

Deno.test("wrong calls are refused in a line or two, before any window opens", async () => {
  const cases = [
    [["live", "--window", "x11"], "There is no X display", "--window browser"],
    [["live", "--window", "cocoa"], "x11 or browser"],
    [["live", "-o", "missing/out.png"], "its folder does not exist"],
    [["live", "--record", "pen.doc"], ".jsonl"],
    [["live", "--device", "/dev/null"], "not an input device"],
    [["record", "-o", "pen.jsonl", "--device", "event99"], "no such file"],
  ];
  await using folder = await tempFolder();
  for (const [args, ...parts] of cases) {
    assertFailed(await nibhost(args, { env: { DISPLAY: "" }, cwd: folder.root }), 2, ...parts);
  }
  await using host = await createHost();
  await assertRejects(() => openWindow(host, { window: "offscreen", width: -1 }), Error, "above 0");
  assertEquals(folder.names(), []);
});

Deno.test("the last stroke is the pen's, not that of a palm which landed in it", async () => {
  await using app = await offscreen();
  const pen = stroke([10, 20], [190, 20]);
  const palm = stroke([50, 80], [150, 80], { kind: "touch", id: 1 }).map((input) => ({ ...input, t: 25 }));
  app.send(pen.slice(0, 6), palm, pen.slice(6));
  await app.host.flush();
  app.host.setColor("blue");
  await app.window.actions.run("brush.repaint");
  const image = await app.window.grab();
  assertEquals([image.pixel(100, 20), image.pixel(100, 80)], [BLUE, WHITE]);
});

Deno.test("a recording leaves out undone strokes and canceled fingers, even when strokes overlap in time", async () => {
  await using app = await offscreen({ recording: true }, { raw: true });
  const [first, second] = [20, 60].map((y) => stroke([10, y], [190, y], { id: y }));
  const palm = stroke([50, 90], [60, 90], { kind: "touch", id: 1 }, 1).with(-1, {
    t: 5,
    kind: "touch",
    id: 1,
    phase: "cancel",
    x: 60,
    y: 90,
  });
  app.send(palm);
  // Inputs are dated back from their arrival, and those that would fall before the palm would all get its time.
  const { now } = app.window.clock;
  await eventually(() => app.window.clock.now > now + 100);
  app.send(first.slice(0, 4), second.map((input) => ({ ...input, t: input.t + 16 })), first.slice(4));
  await app.window.actions.run("brush.repaint");
  app.host.undo();
  assertEquals(app.window.document.trace.inputs.map(({ y }) => y), first.map(({ y }) => y));
});

Deno.test("a window still closes if its host was disposed of first", async () => {
  const app = await offscreen();
  app.send(stroke([10, 20], [190, 20]));
  app.host.dispose();
  await app.window.close();
  assertEquals([app.window.open, app.said], [false, []]);
});
