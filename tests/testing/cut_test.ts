import { assertEquals } from "@std/assert";
import { readTrace, writeTrace } from "nibhost";
import { cutStrokes, cutTime } from "../../src/input/cut.ts";
import { assertFailed, nibhost, tempFolder } from "../support/mod.ts";

/** An input every 100 ms, whose x is its index. */
const pen = (phases) => phases.split(" ").map((phase, x) => ({ t: 500 + 100 * x, kind: "pen", phase, x, y: 5 }));
const THREE = pen("enter down move up move down move up move down move move up leave");
const brief = (inputs) => inputs.map(({ phase, x }) => phase + x).join(" ");

Deno.test("strokes are cut with the hover between them, and the pen enters first", () => {
  assertEquals(brief(cutStrokes(THREE, 2, 2)), "enter5 down5 move6 up7");
  assertEquals(brief(cutStrokes(THREE, 2, Infinity)), "enter5 down5 move6 up7 move8 down9 move10 move11 up12");
  assertEquals(cutStrokes(THREE, 4, 9), []);
});

Deno.test("a stroke that a time cuts gets its down and its up", () => {
  assertEquals(brief(cutTime(THREE, 200, 600)), "enter2 down2 move2 up3 move4 down5 move6 up6");
  assertEquals(brief(cutTime(THREE, 300, 400)), "enter3 move4");
  assertEquals(cutTime(THREE, 0, Infinity), THREE);
});

Deno.test("a lost up inside the part stays lost", () => {
  assertEquals(brief(cutStrokes(pen("down up down move down up down up"), 2, 3)), "down2 move3 down4 up5");
});

Deno.test("convert cuts by strokes or seconds, and refuses a range that is wrong or empty", async () => {
  await using folder = await tempFolder();
  await writeTrace(folder.path("in.jsonl"), { width: 20, height: 10, inputs: THREE });
  const convert = (...flags) => nibhost(["convert", "in.jsonl", "out.jsonl", ...flags], { cwd: folder.root });
  const written = async () => brief((await readTrace(folder.path("out.jsonl"))).inputs);
  await convert("--strokes", "2");
  assertEquals(await written(), "enter5 down5 move6 up7");
  await convert("--time", "1.1..");
  assertEquals(await written(), "enter11 down11 move11 up12 leave13");
  assertFailed(await convert("--strokes", "3..2"), 2, "numbers from 1");
  assertFailed(await convert("--strokes", "7.."), 2, "3 strokes in 1.3 s");
  assertFailed(await convert("--strokes", "1", "--time", "..2"), 2, "only one");
});
