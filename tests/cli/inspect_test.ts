import { assertAlmostEquals, assertEquals, assertGreater, assertMatch, assertStringIncludes } from "@std/assert";
import { readImage, readTrace } from "nibhost";
import { assertFailed, CORPUS, fixture, nibhost, tempFolder, testWith } from "../support/mod.ts";

const SPIRAL = fixture("spiral.dat");

async function inspect(...args) {
  const { code, stdout, stderr } = await nibhost(["inspect", "--json", ...args]);
  assertEquals(code, 0, stderr);
  return JSON.parse(stdout);
}

function redPixels({ data }) {
  return data.filter((red, i) => i % 4 === 0 && red > 200 && data[i + 1] < 70 && data[i + 2] < 70).length;
}

Deno.test("a fault that convert puts in, inspect finds, and its plot marks", async () => {
  await using folder = await tempFolder();
  const [clean, broken] = [folder.path("clean.csv"), folder.path("broken.jsonl")];
  assertEquals((await nibhost(["convert", SPIRAL, clean])).code, 0);
  assertEquals((await nibhost(["convert", clean, broken, "--filter", "fault/double-down", "--seed", "2"])).code, 0);

  const before = await inspect(clean, "--plot", folder.path("clean.png"));
  assertEquals([before.format, before.pen.strokes, before.pen.maxPressure, before.touch, before.repairs], [
    "csv",
    1,
    1,
    null,
    {},
  ]);
  const after = await inspect(broken, "--plot", folder.path("broken.png"));
  assertEquals([after.pen.strokes, after.repairs], [2, { "double-down": 1 }]);
  assertEquals(redPixels(await readImage(folder.path("clean.png"))), 0);
  assertGreater(redPixels(await readImage(folder.path("broken.png"))), 30);
  assertMatch((await nibhost(["inspect", broken])).stdout, /Faults +double-down 1 time, at 0\.0\d s/);
});

Deno.test("convert takes --to, says what it drops, and refuses a format that is only read", async () => {
  const input = { t: 0, kind: "pen", phase: "down", x: 1, y: 2, pressure: 0.5, tiltX: 9 };
  const lines = [{ nibhost: "trace", version: 1, width: 9, height: 9 }, input].map((line) => JSON.stringify(line));
  await using folder = await tempFolder({ "a.jsonl": lines.join("\n") });
  const convert = (...args) => nibhost(["convert", "a.jsonl", ...args], { cwd: folder.root });
  assertStringIncludes((await convert("a.out", "--to", "mypaint")).stderr, "tiltX");
  assertEquals((await readTrace(folder.path("a.out"))).format, "mypaint");
  assertFailed(await convert("a.xopp"), 2, "only read");
  assertFailed(await convert("a.csv", "--set", "size=3"), 2, "no brush");
});

Deno.test("inspect runs a user's gesture, and prints a device's name as text", async () => {
  await using folder = await tempFolder({
    "lift.ts": `import { defineGesture } from "nibhost/plugin";
export default defineGesture({
  name: "lift",
  params: { mark: 1 },
  begin: ({ params }) => ({ feed: (input, out) => input.phase === "up" && out.finish({ mark: params.mark, t: -1 }) }),
});`,
    "a.jsonl": JSON.stringify({ nibhost: "trace", version: 1, width: 9, height: 9, device: "pen\x1b[2J%c" }),
  });
  const { gestures } = await inspect(
    SPIRAL,
    "--plugin",
    folder.path("lift.ts"),
    "--gesture",
    "lift",
    "--set",
    "lift.mark=5",
  );
  assertEquals(gestures.filter(({ name }) => name === "lift"), [{ name: "lift", t: 2416, mark: 5 }]);
  assertStringIncludes((await nibhost(["inspect", folder.path("a.jsonl")])).stdout, "pen\\x1b[2J%c");
});

testWith("corpus", "inspect finds the gestures of real touchpads and screens", async () => {
  const found = async (file, gesture) =>
    (await inspect(`${CORPUS}/evemu/${file}.evemu`)).gestures.filter(({ name }) => name === gesture);
  assertAlmostEquals((await found("touchpad-pinch-in", "pinch"))[0].scale, 0.2, 0.02);
  assertGreater(-(await found("touchpad-swipe-left", "pan"))[0].dx, 100);
  assertEquals(await found("touchpad-swipe-left", "pinch"), []);
  assertEquals((await found("atmel-touchscreen-fast-taps", "tap")).length, 9);
});
