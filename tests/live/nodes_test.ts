// `record` and `live --device` on nodes of /dev/input that umockdev provides, ioctls included.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { EVDEV, readImage, readTrace } from "nibhost";
import { ProcessScope } from "../../src/environment/system/process_scope.ts";
import { MockNode, withNodes } from "../../src/platform/wacom/mock_node.ts";
import { MAIN, tempFolder, testWith } from "../support/mod.ts";
import { denoRun, desktop, eventually, exitOf, RED, stroke, WHITE } from "./helpers.ts";
import { evemu, INTUOS, recordingOf, TOUCHPAD, visit } from "./tablets.ts";

const { ABS, BTN } = EVDEV;

/** Starts the command in a folder, with one device at /dev/input/event3, and waits until it says `ready`. */
async function commandWith(device, folder, given, ready, { state, env } = {}) {
  const scope = new ProcessScope();
  const node = await MockNode.create(scope, 3, recordingOf(device).device, state);
  const command = denoRun(folder, MAIN, [...given, "--device", node.path]);
  const launch = withNodes(scope, [node], {
    program: Deno.execPath(),
    args: command.args,
    env: { ...command.env, ...env },
  });
  const child = await scope.spawn(launch.program, launch.args, { env: launch.env, cwd: command.cwd });
  await Promise.race([child.wrote(ready), child.ended]);
  return {
    child,
    node,
    async send(frames) {
      assertEquals(child.status, undefined, child.output);
      await node.write(recordingOf(device, frames).frames);
      await node.drained();
    },
    async [Symbol.asyncDispose]() {
      await scope.close();
      node.close();
    },
  };
}

testWith("umockdev", "record reads a node's name, ranges and events, and saves when it is unplugged", async () => {
  const frames = visit({
    id: 0x804,
    axes: (step) => `ABS.Z=${step * 40} ABS.TILT_X=${step} ABS.TILT_Y=9 ABS.DISTANCE=1`,
  });
  await using folder = await tempFolder({ "pen.evemu": evemu(INTUOS, frames) });
  await using command = await commandWith(INTUOS, folder, ["record", "-o", "pen.jsonl"], /recording/);
  await command.send(frames);
  command.node.close();
  assertEquals(await exitOf(command.child), 0, command.child.output);
  const [live, file] = await Promise.all(["pen.jsonl", "pen.evemu"].map((name) => readTrace(folder.path(name))));
  assertEquals([live.device, live.width, live.height], [INTUOS.name, 1600, 1000]);
  const brief = ({ t, phase, tool, x, id, tiltX, rotation }) =>
    [t, phase, tool, x, id, tiltX, rotation].map((value) => value?.toFixed?.(1) ?? value);
  assertEquals(live.inputs.map(brief), file.inputs.map(brief));
});

testWith("umockdev", "after SYN_DROPPED, record goes on from the node's state and never back", async () => {
  await using folder = await tempFolder();
  const state = { keys: [BTN.TOOL_PEN, BTN.TOUCH], axes: { [ABS.X]: 40000, [ABS.Y]: 20000, [ABS.PRESSURE]: 1000 } };
  await using command = await commandWith(INTUOS, folder, ["record", "-o", "pen.jsonl"], /recording/, { state });
  await command.send(["ABS.X=4000", "ABS.X=8000", "SYN.DROPPED ABS.X=20000", "ABS.X=24000", "ABS.X=28000"]);
  // Until it has finished catching up, it may discard these too.
  for (const x of [44000, 48000, 52000]) await command.send([`ABS.X=${x}`]);
  command.node.close();
  assertEquals(await exitOf(command.child), 0, command.child.output);
  const moves = (await readTrace(folder.path("pen.jsonl"))).inputs.filter(({ phase }) => phase === "move");
  const xs = moves.map(({ x }) => x);
  assertEquals([xs.slice(0, 3), xs.slice(3).filter((x) => x <= 1000)], [[100, 200, 1000], []]);
});

const LIVE = ["live", "--bare", "--size", "640x400", "-o", "saved.png"];

testWith(
  ["umockdev", "x11"],
  "live --device paints with a node's pen, and fingers on the screen still work",
  async () => {
    await using place = await desktop();
    await using command = await commandWith(INTUOS, place.folder, LIVE, /ready/, { env: place.server.env });
    const window = await place.server.waitForWindow();
    // X's pen may be the same one, so it is ignored.
    await place.server.send([
      ...stroke([50, 50], [600, 50]),
      ...stroke([50, 350], [600, 350], { kind: "touch", id: 1 }),
    ]);
    await place.server.ping(window);
    await command.send(visit());
    command.node.close();
    await eventually(() => assertStringIncludes(command.child.output, `${INTUOS.name} was unplugged`));
    await place.server.closeWindow(window);
    assertEquals(await exitOf(command.child), 0, command.child.output);
    const saved = await readImage(place.folder.path("saved.png"));
    assertEquals([50, 200, 350].map((y) => saved.pixel(300, y)), [WHITE, RED, RED]);
  },
);

testWith(["umockdev", "x11"], "live --device with a touchpad leaves X's pen on", async () => {
  await using place = await desktop();
  await using command = await commandWith(TOUCHPAD, place.folder, LIVE, /ready/, { env: place.server.env });
  assertEquals(command.child.status, undefined, command.child.output);
  await place.server.send(stroke([50, 50], [600, 50]));
  await place.server.closeWindow(await place.server.waitForWindow());
  assertEquals(await exitOf(command.child), 0, command.child.output);
  assertEquals((await readImage(place.folder.path("saved.png"))).pixel(300, 50), RED);
});
