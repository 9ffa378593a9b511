import { assert, assertAlmostEquals, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { readImage, readTrace } from "nibhost";
import { fixture, largestDifference, MAIN, nibhost, overlap, ROOT, testWith } from "../support/mod.ts";
import { denoRun, desktop, eventually, exitOf, press, RED, stroke, twoFingers, WHITE } from "./helpers.ts";

const BARE = ["live", "--bare", "--size", "500x480"];

async function actAsDesktop({ folder, server }, ...given) {
  const { args } = denoRun(folder, join(import.meta.dirname, "programs/desktop.ts"), given.map(String));
  const child = await server.spawn(Deno.execPath(), args);
  assertEquals(await exitOf(child), 0, child.output);
}

for (const [present, signal] of [["auto", "SIGTERM"], ["webgpu", "SIGINT"]]) {
  testWith(
    ["x11", "webgpu"],
    `a pen's spiral is Qt's on screen, saved and recorded (${present}, ${signal})`,
    async () => {
      await using place = await desktop();
      const app = await place.start([...BARE, "--present", present, "-o", "saved.png", "--record", "pen.jsonl"]);
      assertEquals([app.window.x, app.window.y, app.window.width, app.window.height], [0, 0, 500, 480]);
      const qt = await readImage(fixture("spiral-qt.png"));
      await app.send((await readTrace(fixture("spiral.dat"))).inputs);
      // An undone stroke is in none of them.
      await app.send(stroke([10, 10], [490, 470]));
      await app.shows(20, 20, RED);
      await app.send(press("z", "ctrl"));
      await app.shows(20, 20, WHITE);
      const screen = await app.look();
      assertEquals(await app.stop(signal), 0, app.child.output);

      await nibhost(["render", "pen.jsonl", "-o", "rendered.png"], { cwd: place.folder.root });
      const [saved, rendered] = await Promise.all(
        ["saved.png", "rendered.png"].map((name) => readImage(place.folder.path(name))),
      );
      for (const image of [screen, saved, rendered]) assert(overlap(image, qt) >= 0.95, `${overlap(image, qt)}`);
      assertEquals([largestDifference(screen, saved), largestDifference(saved, rendered)], [0, 0]);
    },
  );
}

testWith("x11", "the eraser, a mouse, a finger, a two-finger tap, a pinch and the wheel work", async () => {
  await using place = await desktop();
  const app = await place.start(BARE);
  await app.send(stroke([50, 100], [450, 100], { kind: "mouse", pressure: undefined }));
  await app.send(stroke([50, 200], [450, 200], { kind: "touch", id: 1, pressure: undefined }));
  await app.shows(250, 200, RED);
  await app.send(twoFingers([[100, 400], [200, 400]], [[100, 400], [200, 400]], 1));
  await app.shows(250, 200, WHITE);
  await app.shows(100, 400, WHITE);
  await app.shows(250, 100, RED);

  // Twice the distance, about (250, 200).
  await app.send(twoFingers([[200, 200], [300, 200]], [[150, 200], [350, 200]]));
  await app.shows(250, 2, RED);
  await app.shows(250, 100, WHITE);
  await app.shows(200, 200, WHITE);
  await app.send({ t: 0, kind: "wheel", phase: "move", x: 250, y: 200, dx: 0, dy: -120 });
  await app.shows(250, 48, RED);

  await app.send(stroke([250, 10], [250, 90], { end: "eraser" }));
  await app.shows(250, 48, WHITE);
  await app.shows(300, 48, RED);
});

testWith("x11", "record keeps sub-pixel places, proximity, both ends and the barrel, with no mouse copy", async () => {
  await using place = await desktop();
  const app = await place.start(["record", "-o", "pen.jsonl", "--size", "300x200"]);
  const at = { t: 0, kind: "pen", x: 90, y: 90 };
  await app.send(stroke([20.25, 30.5], [90, 90], { pressure: 0.4 }));
  await app.send({ ...at, phase: "button", button: 2, buttons: 2 }, { ...at, phase: "button", button: 2, buttons: 0 });
  await app.send({ ...at, phase: "leave" }, stroke([20, 50], [90, 50], { end: "eraser" }), {
    ...at,
    phase: "leave",
    end: "eraser",
  });
  assertEquals(await app.stop("SIGINT"), 0, app.child.output);

  const { inputs } = await readTrace(place.folder.path("pen.jsonl"));
  assertEquals(
    inputs.filter(({ phase }) => phase !== "move").map(({ phase, end, buttons }) => `${end} ${phase} ${buttons}`),
    [
      ...["enter 0", "down 1", "up 0", "button 2", "button 0", "leave 0"].map((what) => `tip ${what}`),
      ...["enter 0", "down 32", "up 0", "leave 0"].map((what) => `eraser ${what}`),
    ],
  );
  assert(inputs.every(({ kind }) => kind === "pen"));
  const { x, y, pressure } = inputs.find(({ phase }) => phase === "down");
  [x - 20.25, y - 30.5, pressure - 0.4].forEach((error) => assertAlmostEquals(error, 0, 0.03));
});

testWith("x11", "rule 19: the picture outlasts a resize and a change of display scale", async () => {
  await using place = await desktop();
  const app = await place.start([...BARE, "-o", "saved.png"]);
  await app.send(stroke([50, 300], [450, 300]));
  await place.server.resize(app.window, 120, 90);
  await app.shows(119, 89, WHITE);
  await place.server.resize(app.window, 1100, 700);
  await app.shows(400, 300, RED);
  await app.shows(900, 600, [23, 24, 28, 255]);

  await actAsDesktop(place, "dpi", 192);
  await app.shows(800, 600, RED);
  await app.send(stroke([100, 100], [900, 100]));
  await place.server.closeWindow(app.window);
  await app.ends(0);
  const saved = await readImage(place.folder.path("saved.png"));
  assertEquals([saved.width, saved.pixel(400, 300), saved.pixel(400, 50), saved.pixel(400, 100)], [
    500,
    RED,
    RED,
    WHITE,
  ]);
});

testWith(
  ["x11", "webgpu"],
  "rules 17 and 21: a surface outlasts hiding, resizing and a device lost in mid-stroke",
  async () => {
    await using place = await desktop();
    const app = await place.start([], join(import.meta.dirname, "programs/watched.ts"));
    assertStringIncludes(app.child.output, "init 1\nresize 300x200 after 0 frames");
    const second = stroke([20, 120], [280, 120]);
    await app.send(stroke([20, 50], [280, 50]), second.slice(0, 6));
    await app.shows(100, 120, RED);
    await app.send(press("k"), second.slice(6));
    await app.says(/release 1\ninit 2\nresize 300x200/);
    await place.server.resize(app.window, 400, 300);
    await app.says(/resize 400x300/);
    for (const [x, y] of [[150, 50], [100, 120], [270, 120]]) await app.shows(x, y, RED);

    const framesAfterAsking = async (turn) => {
      const answer = new RegExp(`answer ${turn}: (\\d+)`);
      Deno.kill(app.child.pid, "SIGUSR2");
      await app.says(answer);
      return answer.exec(app.child.output)[1];
    };
    await actAsDesktop(place, "hide", app.window.id);
    await app.send();
    assertEquals(await framesAfterAsking(1), await framesAfterAsking(2));
    await actAsDesktop(place, "show", app.window.id);
    await app.shows(150, 50, RED);
    await place.server.closeWindow(app.window);
    await app.ends(0);
    assertMatch(app.child.output, /release 2\n$/);
  },
);

testWith(["x11", "webgpu"], "rule 20: the example's triangle spins in a window", async () => {
  await using place = await desktop();
  const app = await place.start([], join(ROOT, "examples/live/triangle.ts"));
  const first = await app.look();
  await eventually(async () => largestDifference(first, await app.look()) > 100);
});

testWith("x11", "a window whose server dies still saves", async () => {
  await using place = await desktop();
  await using other = await desktop();
  const { args, env, cwd } = denoRun(place.folder, MAIN, [...BARE, "-o", "saved.png"]);
  const child = await place.server.spawn(Deno.execPath(), args, { cwd, env: { ...env, ...other.server.env } });
  await child.wrote(/ready/);
  await other.server.send(stroke([50, 50], [450, 50]));
  await other.server.ping(await other.server.waitForWindow());
  await other[Symbol.asyncDispose]();
  assertEquals(await exitOf(child), 0, child.output);
  assertEquals((await readImage(place.folder.path("saved.png"))).pixel(250, 50), RED);
});

testWith("x11", "a window in which nothing was drawn still writes its files", async () => {
  await using place = await desktop();
  const app = await place.start([...BARE, "-o", "saved.png", "--record", "pen.jsonl"]);
  assertEquals(await app.stop(), 0, app.child.output);
  assertEquals((await readTrace(place.folder.path("pen.jsonl"))).width, 500);
  assertEquals((await readImage(place.folder.path("saved.png"))).pixel(250, 240), WHITE);
});

testWith("x11", "with no Vulkan driver the window still works, and asking for WebGPU names the remedy", async () => {
  await using place = await desktop();
  const { args, env, cwd } = denoRun(place.folder, MAIN, BARE);
  const options = {
    cwd,
    env: { ...env, DENO_WEBGPU_BACKEND: "vulkan", VK_ICD_FILENAMES: place.folder.path("none.json") },
  };
  const refused = await place.server.spawn(Deno.execPath(), [...args, "--present", "webgpu"], options);
  assertEquals(await exitOf(refused), 2, refused.output);
  assertStringIncludes(refused.output, "mesa-vulkan-drivers");
  const child = await place.server.spawn(Deno.execPath(), args, options);
  await Promise.race([child.wrote(/ready/), child.ended]);
  assertEquals([...(await place.server.screenshot()).data.subarray(0, 4)], WHITE, child.output);
});

testWith("x11", "keys beyond the letters arrive under their own names", async () => {
  const program = `import { createHost, openWindow } from "nibhost";
const host = await createHost({ width: 100, height: 100 });
host.canvas.on("key", ({ input }) => input.phase === "down" && console.log(input.key));
await openWindow(host, { bare: true, window: "x11" });
console.log("The window is ready");`;
  await using place = await desktop({ "keys.ts": program });
  const window = await place.start([], place.folder.path("keys.ts"));
  const keys = ["ArrowUp", "ArrowDown", "ArrowLeft", "Home", "Delete"];
  await window.send(...keys.map((key) => press(key)));
  await eventually(() => assertEquals(window.child.output.trim().split("\n").slice(-keys.length), keys), 20_000);
});
