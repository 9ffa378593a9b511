import { assert, assertEquals, assertMatch, assertNotEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { deflateSync } from "node:zlib";
import { readImage } from "nibhost";
import { Call } from "../../src/cli/command.ts";
import runCommand from "../../src/cli/commands/run.ts";
import { STORED_FLAGS } from "../../src/cli/stored/flags.ts";
import { readPictureFile } from "../../src/cli/stored/read.ts";
import { fromMetadata } from "../../src/cli/stored/record.ts";
import { concat } from "../../src/environment/streams.ts";
import { utf8 } from "../../src/export/bytes.ts";
import { readMetadata } from "../../src/export/read_metadata/mod.ts";
import { writeImage } from "../../src/runtime/pictures.ts";
import { brushSource } from "../live/helpers.ts";
import { assertFailed, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { RAYS, script, succeed, tool } from "./helpers.ts";

const AWKWARD = `a <b> & "c" (d) \\ \r\n\x7f\u{1f58c} nibhost:Seed="1"`;
const PIXEL = { width: 1, height: 1, data: Uint8Array.of(0, 0, 255, 255) };
const PHOTO = script(
  `size: [4, 4], params: { photo: "", word: "" },`,
  `if (params.photo) host.drawImage(await (await import("nibhost")).readImage(params.photo));`,
);

/** Runs a script in this process, which is quicker. A word that starts with `./` is a file in the folder. */
function runIn(folder, words, ...more) {
  const args = words.split(" ").map((word) => word.startsWith("./") ? folder.path(word) : word);
  return runCommand.run(new Call("run", runCommand, [...args, ...more]));
}

/** Makes a file with some flags, and again from that file with only `again`. The two must have the same bytes. */
async function assertMadeAgain(folder, name, flags, again = [], path = "./a.ts") {
  await runIn(folder, `${path} -o ./${name}`, ...flags);
  await runIn(folder, `${path} --from ./${name} -o ./again-${name}`, ...again);
  assertEquals(Deno.readFileSync(folder.path(`again-${name}`)), Deno.readFileSync(folder.path(name)), name);
}

const storedIn = async (path) => fromMetadata((await readPictureFile(path)).metadata, path);

Deno.test("--from makes a file of each format again, byte for byte, whatever flags painted it", async () => {
  await using folder = await tempFolder({ "a.ts": RAYS });
  const painting = [
    ...("--size 2x1.5cm --dpi 130 --background #fed --color teal --brush pen --set pen.size=3 --raw --param rays=5 " +
      "--map width=pressure@0:0,1:0.5 --filter smooth --set smooth.cutoff=9 --frames 7 --frame 3 --fps 12").split(" "),
    ...["--seed", AWKWARD, "--title", AWKWARD.replace(/[\r\x7f]/g, ""), "--param", `note=${AWKWARD}`],
  ];
  const formats = ["png --depth 16", "jpg --quality 0.4", "webp --quality 1", "svg", "svg --plotter", "pdf", "gcode"];
  const prints = ["tif --bleed 2mm --crop-marks", "pdf --raster --bleed 1mm", "ora --bleed 1mm", "psd"];
  for (const [extension, ...flags] of [...formats, ...prints].map((words) => words.split(" "))) {
    await assertMadeAgain(folder, `a.${extension}`, [...painting, ...flags]);
  }
  await assertMadeAgain(folder, "a.gif", ["--seed=7", "--frames=2", "--param", `note=${AWKWARD.repeat(9)}`]);
});

Deno.test("every flag of run is stored, or is known not to change a picture", () => {
  const stored = ["seed", "param", "title", ...STORED_FLAGS.keys()];
  const others = "output list-params from without time-lapse seeds sweep no-sheet shard watch tile-memory".split(" ");
  // What drives a machine is never taken from a file.
  others.push("feed", "origin", "flip-y", "pen-up", "pen-down", "pen-change");
  assertEquals(Object.keys(runCommand.flags).filter((flag) => ![...stored, ...others].includes(flag)), []);
});

Deno.test("a batch's member, and a frame that builds on others, are made again alone", async () => {
  // The module keeps the Math.random of its top level, whose numbers must not run on from one member to the next.
  const keeps = `const roll = Math.random;\n${RAYS.replace("Math.random()", "roll()")}`;
  await using folder = await tempFolder({ "a.ts": keeps, "b.ts": RAYS.replace("size:", "accumulate: true, size:") });
  const cases = [
    ["a.ts", "--seeds 3,7 --sweep rays=2,4 --no-sheet", "x-0007-rays-4.png"],
    ["b.ts", "--seed 2 --frames 3", "x-0002.png"],
  ];
  for (const [path, flags, name] of cases) {
    await succeed(folder, `run ${path} ${flags} -o x.png`);
    assertEquals((await succeed(folder, `run ${path} --from ${name} -o again.png`)).stdout, "");
    assertEquals(Deno.readFileSync(folder.path("again.png")), Deno.readFileSync(folder.path(name)), name);
  }
});

Deno.test("flags override a picture's settings one by one, and --without leaves one out", async () => {
  await using folder = await tempFolder({ "a.ts": RAYS });
  const flags = "--seed 7 --param rays=5 --param note=x --scale 2 --brush pencil --set size=3 --set softness=0.2 --raw";
  await runIn(folder, `./a.ts ${flags} --filter smooth --set smooth.cutoff=9 -o ./a.png`);
  const after = async (words) => {
    await runIn(folder, `./a.ts --from ./a.png ${words} -o ./b.png`);
    return await storedIn(folder.path("b.png"));
  };
  const first = await after("--param rays=2 --dpi 48 --set size=5 --without raw");
  assertEquals([first.seed, first.params], ["7", { rays: 2, note: "x" }]);
  const { dpi, scale, raw, set } = first.flags;
  assertEquals([dpi, scale, raw, set], [["48"], undefined, undefined, ["softness=0.2", "smooth.cutoff=9", "size=5"]]);
  // The params of a brush or a filter go with it.
  const second = await after("--seed 8 --brush pen --filter dejitter");
  assertEquals([second.seed, second.flags.set, second.flags.filter], ["8", undefined, ["dejitter"]]);
  await assertRejects(() => after("--without blead"), Error, '"bleed"');
});

Deno.test("a changed script or import is warned of, and the picture keeps its size", async () => {
  const text = `import { side } from "./side.ts";\n${script("size: [side, side], params: { a: 1, b: 1 },", "")}`;
  await using folder = await tempFolder({ "a.ts": text, "side.ts": "export const side = 10;\n" });
  await runIn(folder, "./a.ts --seed 1 --param b=2 -o ./a.png");
  await Deno.writeTextFile(folder.path("a.ts"), text.replaceAll("\n", "\r\n"));
  assertEquals((await succeed(folder, "run a.ts --from a.png -o b.png")).stderr, "");
  await Deno.writeTextFile(folder.path("side.ts"), "export const side = 20;\n");
  assertMatch((await succeed(folder, "run a.ts --from a.png -o b.png")).stderr, /^nibhost: warning: a\.ts.* changed/);
  assertEquals((await readImage(folder.path("b.png"))).width, 10);
  await Deno.writeTextFile(folder.path("a.ts"), text.replace(", b: 1", ""));
  assertStringIncludes((await succeed(folder, "run a.ts --from a.png -o b.png")).stderr, "the param b");
});

Deno.test("a picture holds no path and no code, and the files that it needs are named", async () => {
  const myb = JSON.stringify({ version: 3, settings: {} });
  await using folder = await tempFolder({ "a.ts": PHOTO, "secret/mine.ts": brushSource('"red"'), "secret/b.myb": myb });
  const [photo, brush] = [folder.path("secret/me.png"), folder.path("secret/b.myb")];
  await writeImage(photo, PIXEL);
  const files = [
    "--plugin",
    folder.path("secret/mine.ts"),
    "--brush",
    brush,
    "--open",
    photo,
    `--param=photo=${photo}`,
  ];
  const settings = ["--seed=1", `--set=${brush}.hardness=0.5`, "--param=word=either/or"];
  await assertMadeAgain(folder, "a.png", [...files, ...settings], files);
  const bytes = new TextDecoder().decode(Deno.readFileSync(folder.path("a.png")));
  for (const text of ["secret", folder.root, "defineBrush", "drawImage"]) assert(!bytes.includes(text), text);

  const needed = ["--brush b.myb", "--plugin mine.ts", "--open me.png", "--param photo=me.png"];
  const attempt = await nibhost(["run", "../a.ts", "--from", "../a.png", "-o", "b.png"], {
    cwd: folder.path("secret"),
  });
  assertFailed(attempt, 2, ...needed);
  const { stdout } = await succeed(folder, "inspect a.png");
  for (const text of [...needed, "word=either/or", "--set hardness=0.5", "a.ts"]) assertStringIncludes(stdout, text);

  await writeImage(photo, { ...PIXEL, data: Uint8Array.of(9, 9, 9, 255) });
  const { stderr } = await succeed(folder, "run a.ts --from a.png -o b.png", ...files);
  assertStringIncludes(stderr, "warning: me.png has changed");
});

Deno.test("nothing is loaded or written on a picture's word", async () => {
  await using folder = await tempFolder({ "a.ts": PHOTO, "theirs.ts": `throw new Error("loaded");`, "b.myb": "{}" });
  await writeImage(folder.path("me.png"), PIXEL);
  const forge = (flags, params = {}) => {
    const metadata = { Seed: "1", Params: JSON.stringify(params), Settings: JSON.stringify({ version: 1, flags }) };
    return writeImage(folder.path("forged.png"), PIXEL, { metadata });
  };
  const cases = [
    [{ plugin: [folder.path("theirs.ts")] }],
    [{ open: [folder.path("me.png")] }],
    [{ brush: [folder.path("b.myb")] }],
    [{ brush: ["http://127.0.0.1:9/brush"] }],
    [{ set: [`tip=${folder.path("me.png")}`] }],
    [{ profile: ["a.icc"] }],
    [{}, { photo: "me.png" }],
    [{}, { photo: "http://127.0.0.1:9/a.png" }],
  ];
  for (const [flags, params] of cases) {
    await forge(flags, params);
    await assertRejects(() => runIn(folder, "./a.ts --from ./forged.png -o ./b.png"), Error, "give them again");
  }
  await forge({ output: ["other.png"], watch: true, seeds: ["1..3"] });
  assertStringIncludes((await succeed(folder, "run a.ts --from forged.png -o b.png")).stderr, "--output, --watch");
  assertEquals(folder.names().filter((name) => name.endsWith(".png")), ["b.png", "forged.png", "me.png"]);
});

Deno.test("a file with no settings, damaged ones or newer ones is refused with the reason", async () => {
  await using folder = await tempFolder({ "a.ts": RAYS });
  const cases = [
    [{}, "holds none"],
    [{ Seed: "1", Settings: '{"version":2}' }, "update nibhost"],
    [{ Seed: "1", Settings: '{"version":1' }, "Settings entry is damaged"],
    [{ Seed: "1", Settings: '{"version":1,"flags":{"size":true}}' }, "--without size"],
    [{ Seed: "1", Params: '{"rays":50}' }, "give another with --param"],
    [{ Seed: "1", Params: '{"rays":[]}' }, '"params" cannot be'],
  ];
  for (const [metadata, message] of cases) {
    await writeImage(folder.path("a.png"), PIXEL, { metadata });
    await assertRejects(() => runIn(folder, "./a.ts --from ./a.png -o ./b.png"), Error, message);
  }
  await assertRejects(() => runIn(folder, "./a.ts --from ./a.ts -o ./b.png"), Error, "it is no picture");
  await assertRejects(() => runIn(folder, "./a.ts --from ./gone.png -o ./b.png"), Error, "no such file");
});

Deno.test("metadata is read as other programs save it again", async () => {
  const read = async (...pieces) => {
    const bytes = concat(pieces.map((piece) => typeof piece === "string" ? utf8(piece) : piece));
    return (await readMetadata({ size: bytes.length, read: (at, length) => bytes.subarray(at, at + length) })).metadata;
  };
  const chunk = (type, ...data) => [[0, 0, 0, concat(data).length], type, ...data, "crc."];
  const packed = [chunk("IDAT", [0]), chunk("zTXt", utf8("Seed\0\0"), deflateSync("7"))];
  packed.push(chunk("iTXt", utf8("Title\0\x01\0de\0Titel\0"), deflateSync("Dünen")));
  assertEquals(await read([0x89], "PNG\r\n\x1a\n", ...packed.flat()), { Seed: "7", Title: "Dünen" });
  const svg = `\ufeff<?xml version="1.0"?>\r\n<!-- Saved again -->\r\n<svg\r\n><a nibhost:Seed='&#55;&amp;'/></svg>`;
  assertEquals(await read(svg), { Seed: "7&" });
  const pdf = "%PDF-1.4\n2 0 obj\n<< /Title (a \\(b\\) (c) \\101) /Seed (7) >>\nendobj /Params (no)";
  assertEquals(await read(pdf), { Title: "a (b) (c) A", Seed: "7" });
});

testWith("print", "a print is made again once its profile is given, even after qpdf has rewritten it", async () => {
  await using folder = await tempFolder({ "a.ts": RAYS });
  const profile = ["--profile", "/usr/share/color/icc/ghostscript/default_cmyk.icc"];
  const flags = [...profile, "--seed=7", "--intent=relative", "--bleed=1mm", "--crop-marks"];
  await assertMadeAgain(folder, "a.tif", flags, profile);
  await assertMadeAgain(folder, "a.pdf", [...flags, "--raster"], profile);
  await assertRejects(() => runIn(folder, "./a.ts --from ./a.tif -o ./b.tif"), Error, "--profile default_cmyk.icc");
  await tool("qpdf", folder.path("a.pdf"), folder.path("b.pdf"));
  assertNotEquals(Deno.readFileSync(folder.path("b.pdf")), Deno.readFileSync(folder.path("a.pdf")));
  assertEquals(await storedIn(folder.path("b.pdf")), await storedIn(folder.path("a.pdf")));
});

testWith("ffmpeg", "a film holds its settings too", async () => {
  await using folder = await tempFolder({ "a.ts": RAYS });
  for (const name of ["a.mp4", "a.webm"]) {
    await runIn(folder, `./a.ts --seed 7 --frames 2 --param rays=4 -o ./${name}`);
    const { seed, params, flags } = await storedIn(folder.path(name));
    assertEquals([seed, params.rays, flags.frames], ["7", 4, ["2"]]);
  }
});
