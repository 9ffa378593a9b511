import { assert, assertEquals, assertGreater, assertLess, assertThrows } from "@std/assert";
import { readImage } from "nibhost";
import { parseSeeds, parseShard, parseSweep } from "../../src/cli/jobs/batch.ts";
import { sheetsOf } from "../../src/cli/jobs/contact_sheet.ts";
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

Deno.test("lists of seeds and of values are read, with ranges in them", () => {
  assertEquals(parseSeeds("3, 7,19,7,1..2,oak"), [3, 7, 19, 1, 2, "oak"]);
  for (const text of ["3,,7", "3,", "../x", "sheet"]) assertThrows(() => parseSeeds(text), Error, "--seeds");
  const lists = {
    "2,4,6": "2 4 6",
    "-1..2,9": "-1 0 1 2 9",
    "0..0.3:0.1": "0 0.1 0.2 0.3",
    "rgb(1,2,3), ../a.png": "rgb(1,2,3) ../a.png",
  };
  for (const [text, values] of Object.entries(lists)) assertEquals(parseSweep("a", text).join(" "), values);
  for (const text of ["", "1,,2", "8..1", "1..", "0..0.5", "1..2:0", "1..x", "0..1:0.0000001"]) {
    assertThrows(() => parseSweep("a", text), Error, `--sweep a=${text}`);
  }
});

const SWATCH = script(
  `size: [20, 10], params: { red: { default: 0, min: 0, max: 255 }, blue: 0, word: "" },`,
  "host.setBackground(`rgb(${params.red} 0 ${params.blue})`);",
);

Deno.test("two sweeps make a labelled grid, and shards and the sandbox give the same files", async () => {
  await using folder = await folderFor(SWATCH, "whole", "1", "2");
  const sweeps = "run a.ts --seed 1 --sweep red=0,200 --sweep blue=10..30:10";
  const { stdout } = await succeed(folder, `${sweeps} -o whole/a.png`);
  const names = [0, 200].flatMap((red) => [10, 20, 30].map((blue) => `whole/a-red-${red}-blue-${blue}.png`));
  assertEquals(stdout.trim().split("\n"), [...names, "whole/a-sheet.png"]);
  assertEquals((await readImage(folder.path(names[4]))).pixel(5, 5), [200, 0, 20, 255]);

  const sheet = await readImage(folder.path("whole/a-sheet.png"));
  const cells = [0, 1].flatMap((row) => [0, 1, 2].map((column) => [16 + 296 * column, 16 + 188 * row]));
  assertEquals(cells.map(([x, y]) => sheet.pixel(x + 9, y + 9).slice(0, 3).join()), [
    ...["0,0,10", "0,0,20", "0,0,30"],
    ...["200,0,10", "200,0,20", "200,0,30"],
  ]);
  // The first line of a label is the same along a row, and the second down a column.
  const lettering = (line) =>
    cells.map(([x, y]) =>
      Array.from(
        { length: 120 * 12 },
        (_, i) => sheet.pixel(x + i % 120, y + 147 + 18 * line + Math.floor(i / 120))[0] < 128,
      ).join()
    );
  const groups = (labels) => labels.map((label) => labels.indexOf(label));
  assertEquals([0, 1].map((line) => groups(lettering(line))), [[0, 0, 0, 3, 3, 3], [0, 1, 2, 0, 1, 2]]);

  await succeed(folder, `${sweeps} --shard 1/2 --sandbox -o 1/a.png`);
  await succeed(folder, `${sweeps} --shard 2/2 -o 2/a.png`);
  assertEquals({ ...filesIn(folder.path("1")), ...filesIn(folder.path("2")) }, filesIn(folder.path("whole")));
  assertEquals(Object.keys(filesIn(folder.path("2"))).length, 4);
});

Deno.test("a sweep's values stay inside one file's name each, and a wrong one is refused before any is drawn", async () => {
  await using folder = await folderFor(SWATCH);
  const attempt = (words) => nibhost(`run a.ts --seed 1 -o a.png ${words}`.split(" "), { cwd: folder.root });
  assertFailed(await attempt("--sweep red=0,300"), 2, "red=300", "0 to 255");
  assertFailed(await attempt("--sweep red=0,1 --param red=2"), 2, "give one");
  assertEquals(folder.names(), ["a.ts"]);
  await attempt("--no-sheet --sweep word=a/b,a:b,A_B");
  assertEquals(folder.names(), ["a-word-A_B~3.png", "a-word-a_b.png", "a-word-a_b~2.png", "a.ts"]);
});

Deno.test("a large grid is cut into blocks that keep its rows and columns", () => {
  const sheets = sheetsOf({ variants: Array.from({ length: 13 * 14 }, (_, i) => i), columns: 14 });
  assertEquals(sheets.map(({ variants, columns }) => [variants[0], variants[columns], variants.length]), [
    [0, 14, 144],
    [12, 26, 24],
    [168, undefined, 12],
    [180, undefined, 2],
  ]);
});
