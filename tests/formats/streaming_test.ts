// Long recordings are read and written in pieces, and nothing is written that could not be read.
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import * as fc from "fast-check";
import { PluginError, writeTrace } from "nibhost";
import { decodeText, defineFormat, MAX_RECORDING_BYTES, streamingWriter, textPieces } from "nibhost/plugin";
import trace from "../../plugins/formats/trace.ts";
import { writeInParts } from "../../src/cli/write_in_parts.ts";
import { decodeTextPieces } from "../../src/input/text.ts";
import { tempFolder } from "../support/mod.ts";
import { assertRefused, bytesOf, formatRegistry, read, roundTrip, write } from "./helpers.ts";

const AREA = { width: 100, height: 100 };
const DOT = { t: 0, kind: "pen", phase: "down", x: 5, y: 5 };
const formatWith = (more) =>
  defineFormat({ name: "mine", extensions: [".mine"], sniff: () => false, read: () => ({}), ...more });

Deno.test("text in pieces is the whole text, in whole lines, wherever the bytes are cut", async () => {
  const token = fc.constantFrom("a", "ž", "😀", "\n", "\r", "\r\n", "\r\r\n", "```", " ");
  await fc.assert(
    fc.asyncProperty(fc.array(token, { maxLength: 30 }), fc.integer({ min: 1, max: 9 }), async (tokens, size) => {
      const bytes = bytesOf(tokens.join(""));
      const cuts = Array.from(
        { length: Math.ceil(bytes.length / size) },
        (_, at) => bytes.slice(at * size, (at + 1) * size),
      );
      const pieces = await Array.fromAsync(decodeTextPieces(cuts));
      assertEquals(pieces.join(""), decodeText(bytes));
      assertEquals(pieces.slice(0, -1).filter((piece) => !piece.endsWith("\n")), []);
    }),
    { seed: 7, numRuns: 500 },
  );
});

Deno.test("a file that is left on the disk gives the same pieces, text and bytes", async () => {
  const text = "ž line\r\n".repeat(150_000);
  const seen = [];
  const format = formatWith({
    async read(file) {
      const pieces = await Array.fromAsync(textPieces(file));
      seen.push(pieces.length > 1, pieces.join("") === file.text, file.text.length, file.bytes.length);
      seen.push([...textPieces({ ...file, text: "changed" })]);
      return { ...AREA, inputs: [] };
    },
  });
  await read("a.mine", text, { format });
  assertEquals(seen, [true, true, 7 * 150_000, 9 * 150_000, ["changed"]]);
});

Deno.test("a long table keeps cells that span pieces, and an error in it names its line", async () => {
  const keys = Array.from(
    { length: 60 },
    (_, t) => ({ t, kind: "key", phase: "down", key: `"${"x\n".repeat(10_000)}` }),
  );
  const { text } = await write("csv", { ...AREA, inputs: [DOT, ...keys] });
  assertEquals((await read("a.csv", text)).inputs, [DOT, ...keys]);
  await assertRefused(read("a.csv", `${text}9,pen,move,oops,1,\n`), `a.csv:${text.split("\n").length} as csv`);
});

Deno.test("write still gives the whole text to a caller, and a format's own write may give text or bytes", async () => {
  const recording = { ...AREA, inputs: [DOT] };
  const bundled = trace.create("trace");
  assertEquals(bundled.write(recording, { params: {}, warn() {} }), (await write("trace", recording)).text);
  const loud = defineFormat({ ...bundled, write: (...args) => bundled.write(...args).toUpperCase() });
  assertStringIncludes((await write(loud, recording)).text, `"KIND":"PEN"`);
  assertEquals((await write(formatWith({ write: () => bytesOf("ž") }), recording)).text, "ž");
});

Deno.test("a writer that fails partway is named, and the old file stays", async () => {
  await using folder = await tempFolder({ "a.mine": "old" });
  const format = formatWith({
    write: streamingWriter(function* () {
      yield "x".repeat(200_000);
      throw new Error("out of ink");
    }),
  });
  await assertRejects(
    () => writeTrace(folder.path("a.mine"), { ...AREA, inputs: [] }, { format }),
    PluginError,
    "out of ink",
  );
  assertEquals([folder.names(), await Deno.readTextFile(folder.path("a.mine"))], [["a.mine"], "old"]);
});

Deno.test("an output past the limit for reading is refused by name, and leaves no file", async () => {
  await using folder = await tempFolder();
  const format = formatWith({ write: () => new Uint8Array(MAX_RECORDING_BYTES + 1) });
  await assertRefused(
    writeTrace(folder.path("a.mine"), { ...AREA, inputs: [] }, { format }),
    "a.mine",
    "as mine",
    "256 MB",
  );
  assertEquals(folder.names(), []);
});

Deno.test("times that an evemu file could not be read with are refused", async () => {
  await assertRefused(write("evemu", { ...AREA, inputs: [DOT, { ...DOT, t: 1e14 }] }), "evemu", "too long");
});

Deno.test("a live recording past that limit is saved in parts, which are cut between strokes", async () => {
  await using folder = await tempFolder({ "a-2.mine": "another's" });
  // This format passes the limit with more than four inputs.
  const write = ({ inputs }) =>
    inputs.length > 4 ? new Uint8Array(MAX_RECORDING_BYTES + 1) : inputs.map(({ t }) => t).join();
  const registry = formatRegistry();
  registry.add(formatWith({ write }));
  const inputs = ["down", "move", "move", "up", "down", "up"].map((phase, t) => ({ ...DOT, t, phase }));
  const warnings = [];
  await writeInParts(registry, folder.path("a.mine"), { ...AREA, inputs }, (text) => warnings.push(text));
  const texts = folder.names().map((name) => `${name} ${Deno.readTextFileSync(folder.path(name))}`);
  assertEquals(texts, ["a-2.mine another's", "a-3.mine 4,5", "a.mine 0,1,2,3"]);
  assertStringIncludes(warnings.join(), "a-3.mine");
});

Deno.test("a trace, a table and InkML keep each stroke's style, and the others say that they drop it", async () => {
  const styles = [{ color: "#102030", width: 2.5 }, { color: "#ff000080", width: 12, thinning: 0.25 }, undefined];
  const inputs = styles.flatMap((style, index) => [
    { ...DOT, t: 20 * index, pressure: 0.5, ...style && { style } },
    { ...DOT, t: 20 * index + 8, x: 50, pressure: 0, phase: "up" },
  ]);
  for (const format of ["trace", "csv", "tsv", "inkml"]) {
    const kept = (await roundTrip(format, { ...AREA, inputs })).inputs.filter(({ phase }) => phase === "down");
    assertEquals(kept.map(({ style }) => style && { ...style, width: Number(style.width.toFixed(3)) }), styles, format);
  }
  for (const format of ["evemu", "mypaint", "pointer-events", "webdriver"]) {
    assertStringIncludes((await write(format, { ...AREA, inputs })).warnings, "style", format);
  }
});
