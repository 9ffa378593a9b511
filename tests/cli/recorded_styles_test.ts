import { assert, assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { createHost, InputError, readImage, readTrace } from "nibhost";
import { loadCommand } from "../../src/cli/commands.ts";
import { samplePath } from "../formats/helpers.ts";
import { assertFailed, ink, nibhost, tempFolder } from "../support/mod.ts";

const [RED, BLUE, BLACK] = [[255, 0, 0], [0x33, 0x33, 0xcc], [0, 0, 0]];

/** The lines that cross a column of a picture on white: how wide each is, if it has the given colour. */
function linesAt({ data, width, height }, x, color) {
  const lines = [];
  let inLine = false;
  for (let y = 0; y < height; y++) {
    const pixel = [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
    const cover = (255 - pixel[1]) / (255 - color[1]);
    pixel.forEach((part, at) => assertAlmostEquals(part, 255 + cover * (color[at] - 255), 3, `the colour at y=${y}`));
    if (cover > 0 && !inLine) lines.push(0);
    if ((inLine = cover > 0)) lines[lines.length - 1] += cover;
  }
  return lines;
}

function assertLines(image, color, widths, x = image.width >> 1) {
  const lines = linesAt(image, x, color);
  assertEquals(lines.length, widths.length, `the lines are ${lines}`);
  lines.forEach((width, index) => assertAlmostEquals(width, widths[index], 0.1 + width / 30));
}

/** A level line across 100 × 60 pixels. */
function line(style, fields = {}) {
  const inputs = Array.from(
    { length: 22 },
    (_, i) => ({ t: 8 * i, kind: "pen", phase: "move", x: 10 + 4 * i, y: 30, ...fields }),
  );
  return { width: 100, height: 60, inputs: [{ ...inputs[0], phase: "down", style }, ...inputs.slice(1)] };
}

async function played(trace, { options, prepare, size = trace } = {}) {
  await using host = await createHost({ width: size.width, height: size.height, onNotice() {} });
  await prepare?.(host);
  await host.play(trace, options);
  return await host.grab();
}

Deno.test("render paints a notebook in its own colours and widths, unless a flag says otherwise", async () => {
  await using folder = await tempFolder();
  const render = async (flags) => {
    const args = ["render", samplePath("thin-lines.xoj"), "-o", "a.png", ...flags.split(" ").filter(Boolean)];
    const result = await nibhost(args, { cwd: folder.root });
    assertEquals([result.code, result.stderr], [0, ""]);
    return await readImage(folder.path("a.png"));
  };
  assertLines(await render(""), BLUE, [1.13, 1.13, 1.13]);
  assertLines(await render("--color black --size 402x201"), BLACK, [3.4, 3.4, 3.4]);
  // The lines are 4 pixels apart, so these make one bar.
  assertLines(await render("--brush pen"), BLUE, [14]);
  assertLines(await render("--set size=19 --color red"), RED, [18]);
  assertLines(await render("--map width=pressure"), BLUE, [14]);
});

Deno.test("host.play uses recorded styles only until a brush, a mapping or a colour is chosen", async () => {
  const [styled, plain] = [line({ color: "#3333cc", width: 2 }), line(undefined)];
  assertLines(await played(styled), BLUE, [2]);
  const choices = [
    (host) => host.setColor("red"),
    (host) => host.setBrush("pen"),
    (host) => host.map("alpha", "pressure"),
  ];
  for (const prepare of choices) assertEquals(await played(styled, { prepare }), await played(plain, { prepare }));

  const prepare = (host) => host.setColor("black");
  assertLines(await played(styled, { prepare, options: { styles: true } }), BLUE, [2]);
  assertLines(await played(styled, { prepare, options: { styles: "width" } }), BLACK, [2]);
  assertLines(await played(styled, { options: { styles: "color" } }), BLUE, [6]);
  assertLines(await played(styled, { options: { styles: false } }), RED, [6]);
  await assertRejects(() => played(styled, { options: { styles: "all" } }), InputError, `"color" or "width"`);
});

Deno.test("a recorded style lasts for its own stroke, and send leaves it out", async () => {
  await using host = await createHost({ width: 100, height: 60 });
  const before = host.tools;
  await host.play(line({ color: "#3333cc", width: 2 }));
  assertEquals(host.tools, before);
  host.clear();
  for (const input of line({ color: "#3333cc", width: 2 }).inputs) host.send({ ...input, t: input.t + 1000 });
  assertLines(await host.grab(), RED, [6]);
});

Deno.test("a recorded width follows the fit and the pressure, and may be under a pixel", async () => {
  const black = (style, fields) => line({ color: "black", ...style }, fields);
  assertLines(await played(black({ width: 4 }), { size: { width: 200, height: 120 } }), BLACK, [8]);
  assertLines(await played(black({ width: 8 }, { pressure: 0.25 })), BLACK, [2]);
  assertLines(await played(black({ width: 8, thinning: 0.5 }, { pressure: 0.25 })), BLACK, [5]);
  assertLines(await played(black({ width: 8, thinning: 0 }, { pressure: 0.25 })), BLACK, [8]);
  assertLines(await played(black({ width: 0.5 })), BLACK, [0.5]);
});

Deno.test("a thin line with close points keeps its weight", async () => {
  const inputs = Array.from({ length: 601 }, (_, i) => {
    const turn = i * Math.PI / 300;
    return {
      t: 8 * i,
      kind: "pen",
      phase: i ? "move" : "down",
      x: 50 + 30 * Math.cos(turn),
      y: 50 + 30 * Math.sin(turn),
    };
  });
  inputs[0].style = { color: "black", width: 1 };
  assertAlmostEquals(ink(await played({ width: 100, height: 100, inputs })) / (60 * Math.PI), 1, 0.15);
});

Deno.test("a highlighter is evenly translucent, and an eraser erases at its recorded width", async () => {
  const highlighted = await played(line({ color: "#00000080", width: 20 }));
  for (const x of [48, 49, 50, 51]) assertLines(highlighted, BLACK, [10], x);
  const [wide, erased] = [line({ color: "black", width: 20 }), line({ width: 8 }, { end: "eraser" })];
  const inputs = [
    ...wide.inputs,
    { ...wide.inputs.at(-1), phase: "up" },
    ...erased.inputs.map((input) => ({ ...input, t: input.t + 500 })),
  ];
  assertLines(await played({ ...wide, inputs }), BLACK, [6, 6]);
});

Deno.test("a style that is not a colour and a width is left out", async () => {
  for (const style of ["bold", null, { width: "wide", color: 7 }, { width: -1, color: "no colour" }]) {
    assertLines(await played(line(style)), RED, [6]);
  }
});

Deno.test("files in other units are painted whole", async () => {
  const paint = async (name) => await played(await readTrace(samplePath(name), { warn() {} }));
  const microseconds = await paint("microseconds.csv");
  for (const x of [20, 160, 299]) assertEquals(linesAt(microseconds, x, RED).length, 1);
  const tiny = await paint("tiny-units.inkml");
  assertEquals([200, 550, 690, 800, 1100].map((x) => linesAt(tiny, x, RED).length), [1, 0, 1, 0, 1]);
  const lifted = await paint("pen-status.csv");
  assertEquals([20, 30, 50, 70, 80].map((x) => linesAt(lifted, x, RED).length), [1, 0, 0, 0, 1]);
});

Deno.test("every command that reads a recording takes --units and --column", async () => {
  await using folder = await tempFolder();
  await Deno.writeTextFile(folder.path("a.csv"), "when,A,B\n0,200,400\n500000,1000,400\n");
  const flags = "--units time=ns,scale=0.5 --units scale=0.05 --column x=A --column y=B --column t=when".split(" ");
  const run = (...args) => nibhost(args, { cwd: folder.root });
  assertEquals((await run("convert", "a.csv", "a.jsonl", ...flags)).stderr, "");
  const { t, x, y } = (await readTrace(folder.path("a.jsonl"))).inputs[1];
  assertEquals([t, x, y], [0.5, 50, 20]);
  assertEquals(JSON.parse((await run("inspect", "a.csv", "--json", ...flags)).stdout).width, 70);
  assertFailed(await run("render", "a.csv", "-o", "a.png", "--units", "us"), 2, "time=us");

  for (const name of ["render", "convert", "inspect", "drive", "learn"]) {
    const { flags } = await loadCommand(name);
    assert(flags.units.repeat && flags.column.repeat, name);
  }
});
