import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { readImage } from "nibhost";
import { ScriptControls } from "../../src/live/script/controls.ts";
import { script, succeed } from "../scripts/helpers.ts";
import { testWith } from "../support/mod.ts";
import { BLUE, desktop, eventually, press, RED, stroke, WHITE } from "./helpers.ts";

const LIME = [0, 255, 0, 255];
/** The left edge of the script's panel in a window of the least size, and the middle of each row of params. */
const PANEL = 900 - 272;
const row = (index) => 120 + 30 * index;
/** A place on the canvas, which is in the middle of the space that the panels leave. */
const CANVAS = [314, 323];

/** At a `level` of 0 it never ends, and never yields. */
const STUBBORN = script(
  `size: [120, 80], params: {
    level: { default: 0, min: 0, max: 2, integer: true }, dotted: false, tone: { default: "a", choices: ["a", "b"] },
    ink: "red", word: "",
  },`,
  `console.log("drawing in " + Deno.pid);
  if (!params.level) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  host.setBackground(params.ink);
  draw.layer("top", { opacity: 0.5 }, () => draw.line(5, 5, 100 * random(), 20, { color: "black", wobble: 1 }));`,
);

function isRunning(pid) {
  try {
    return Boolean(Deno.statSync(`/proc/${pid}`));
  } catch {
    return false;
  }
}

testWith(
  ["x11", "fonts"],
  "a script's controls redraw it, cancel a stuck run, and save what run can make again",
  async () => {
    await using place = await desktop({ "a.ts": STUBBORN });
    const app = await place.start(["live", "a.ts", "--seed", "7", "-o", "shown.png"]);
    await app.says(/drawing in/);
    const [, stuck] = /drawing in (\d+)/.exec(app.child.output);
    await app.shows(...CANVAS, WHITE);
    await app.send(stroke([PANEL + 100, row(0)], [PANEL + 255, row(0)]));
    await app.shows(...CANVAS, RED);
    await eventually(() => !isRunning(stuck));

    await app.tap(PANEL + 100, row(1));
    await app.tap(PANEL + 150, row(2));
    await app.tap(PANEL + 100, row(4));
    await app.send(press("h"), press("i"), press("Enter"), press("n"), press("g"), press("N", "shift"));
    // The colour opens into bars, and the end of the second takes away its saturation.
    await app.tap(PANEL + 240, row(3));
    await app.send(stroke([PANEL + 100, row(5)], [PANEL + 5, row(5)]));
    await app.tap(PANEL + 100, row(3));
    await app.send([..."blue"].flatMap((key) => press(key)), press("Enter"));
    await app.shows(...CANVAS, BLUE);
    await app.send(press("e", "ctrl"), press("Enter"));
    await app.says(/Saved .*a-8\.png/);
    assertEquals(await app.stop(), 0, app.child.output);

    assertEquals((await readImage(place.folder.path("a-8.png"))).width, 375);
    const { seed, params } = JSON.parse((await succeed(place.folder, "inspect a-8.png --json")).stdout);
    assertEquals([seed, params], ["8", { level: 2, dotted: true, tone: "b", ink: "blue", word: "hi" }]);
    await succeed(place.folder, "run a.ts --from shown.png -o again.png");
    assertEquals(...["again.png", "shown.png"].map((name) => Deno.readFileSync(place.folder.path(name))));
    const pids = [...app.child.output.matchAll(/drawing in (\d+)/g)].map(([, pid]) => pid);
    assertEquals(pids.filter(isRunning), []);
  },
);

testWith("x11", "a script's own handlers still get the window's input, and strokes by hand are noted", async () => {
  const listens = script(
    "size: [120, 80], frames: 3, accumulate: true,",
    `draw.dot(20 + 30 * frame, 20, { pressure: 1 });
    if (!frame) host.canvas.on("key", ({ input }) => input.key === "q" && host.setBackground("lime"));`,
  );
  await using place = await desktop({ "a.ts": listens });
  const app = await place.start(["live", "a.ts", "--bare", "--frame", "1", "-o", "a.png"]);
  await app.shows(50, 20, RED);
  await app.send(press("q"), stroke([10, 60], [110, 60]));
  await app.shows(80, 20, LIME);
  await app.shows(20, 20, RED);
  assertEquals(await app.stop(), 0, app.child.output);
  assertStringIncludes((await succeed(place.folder, "run a.ts --from a.png -o b.png")).stderr, "added by hand");
  assertMatch((await succeed(place.folder, "inspect a.png")).stdout, /--frame 1\n/);
});

Deno.test("seeds step both ways, text included, and a step back undoes a jump", () => {
  const stepsFrom = (seed, ...steps) => {
    const controls = new ScriptControls("a.ts", { seed, params: {} });
    return steps.map((step) => (controls[`${step}Seed`](), controls.settings.seed));
  };
  assertEquals(stepsFrom(1, "previous", "next", "next"), [0, 1, 2]);
  assertEquals(stepsFrom("oak-1", "previous", "next", "next"), ["oak", "oak-1", "oak-2"]);
  assertEquals(stepsFrom(7, "random", "random", "previous", "previous").at(-1), 7);
});
