import { assert, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import { readImage } from "nibhost";
import { parseSeeds, parseShard } from "../../src/cli/jobs/batch.ts";
import { assertFailed, CONFIG, MAIN, nibhost, run, tempFolder, testWith } from "../support/mod.ts";
import { filesIn, RAYS, script, succeed } from "./helpers.ts";

function folderFor(text, ...names) {
  return tempFolder({ "a.ts": text, ...Object.fromEntries(names.map((name) => [`${name}/.keep`, ""])) });
}

Deno.test("shards of seeds, each in a folder of its own, give the files of one run, contact sheets included", async () => {
  await using folder = await folderFor(RAYS, "whole", "1", "2");
  await succeed(folder, "run a.ts --seeds 1..50 -o whole/a.png");
  for (const shard of [1, 2]) await succeed(folder, `run a.ts --seeds 1..50 --shard ${shard}/2 -o ${shard}/a.png`);
  const [whole, first, second] = ["whole", "1", "2"].map((name) => filesIn(folder.path(name)));
  assertEquals({ ...first, ...second }, whole);
  assertEquals(Object.keys(first).filter((name) => name in second), [".keep"]);
  assert("a-0050.png" in whole && "a-sheet-0000.png" in first && "a-sheet-0001.png" in second);

  await succeed(folder, "run a.ts --seed 7 -o alone.png");
  assertEquals(await Deno.readFile(folder.path("alone.png")), whole["a-0007.png"]);
});

Deno.test("a contact sheet shows each seed's picture over its number", async () => {
  const flood = script("size: [20, 10],", `host.setBackground(host.seed === 3 ? "blue" : "lime");`);
  await using folder = await folderFor(flood);
  await succeed(folder, "run a.ts --seeds 3..4 -o a.svg");
  assertEquals(folder.names(), ["a-0003.svg", "a-0004.svg", "a-sheet.png", "a.ts"]);
  const sheet = await readImage(folder.path("a-sheet.png"));
  assertEquals([sheet.pixel(150, 80), sheet.pixel(450, 80)], [[0, 0, 255, 255], [0, 255, 0, 255]]);
  const caption = Array.from({ length: 200 }, (_, i) => sheet.pixel(16 + i % 10, 158 + Math.floor(i / 10))[0]);
  assertLess(Math.min(...caption), 80);
  assertGreater(Math.max(...caption), 200);
});

testWith("parallel", "frames shared out by GNU parallel are those of one run, with no seed given", async () => {
  // The 2D context's library is loaded in the first frame of each process, and must take none of its numbers.
  const text = RAYS.replace("host.setColor", "await host.draw2d((context) => context.fillRect(0, 0, 9, 9));\n$&");
  await using folder = await folderFor(text, "whole", "parts");
  await succeed(folder, "run a.ts --frames 5 --seed 1 -o whole/a.png");
  const command = [Deno.execPath(), "run", "-A", "-q", "--config", CONFIG, MAIN];
  const words = "run a.ts --frames 5 --shard {}/3 -o parts/a.png ::: 1 2 3".split(" ");
  const { code, stderr } = await run("parallel", ["--quote", "--halt", "now,fail=1", ...command, ...words], {
    cwd: folder.root,
    env: { PARALLEL_HOME: folder.root },
  });
  assertEquals(code, 0, stderr);
  assertEquals(Object.keys(filesIn(folder.path("parts"))).length, 6);
  assertEquals(filesIn(folder.path("parts")), filesIn(folder.path("whole")));
});

Deno.test("one film, and frames that build on each other, cannot be sharded by frame; by seed they can", async () => {
  await using folder = await tempFolder({
    "a.ts": script("size: [9, 9], frames: 2, accumulate: true,", ""),
    "b.ts": RAYS,
  });
  const attempt = (words) => nibhost(`run ${words} --seed 1 --shard 1/2`.split(" "), { cwd: folder.root });
  assertFailed(await attempt("a.ts -o a.png"), 2, "builds on the last", "--seeds");
  assertFailed(await attempt("b.ts --frames 4 -o a.gif"), 2, "shard to .png");
  const { stdout } = await succeed(folder, "run a.ts --seeds 1..4 --shard 2/2 --no-sheet -o a.gif");
  assertEquals(stdout, "a-0002.gif\na-0004.gif\n");
});

Deno.test("ranges of seeds and shards are checked", () => {
  assertEquals([parseSeeds("0..2"), parseShard("4/4")], [[0, 1, 2], { index: 4, count: 4 }]);
  for (const text of ["5..1", "1-5", "a..b", "1.5..3", "1..999999"]) {
    assertThrows(() => parseSeeds(text), Error, "--seeds");
  }
  for (const text of ["0/4", "5/4", "1/0", "2"]) assertThrows(() => parseShard(text), Error, "I from 1 to N");
});
