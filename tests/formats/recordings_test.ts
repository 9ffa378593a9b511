import { assertEquals, assertRejects } from "@std/assert";
import { toFileUrl } from "@std/path";
import { defineFormat } from "nibhost/plugin";
import { PluginError } from "../../src/plugins/errors.ts";
import { traceFacts } from "../../src/runtime/facts.ts";
import { readRecording, writeRecording } from "../../src/runtime/recordings.ts";
import { assertRefused, formatRegistry, inFolder, read } from "./helpers.ts";
import { SAMPLES } from "./samples.ts";

const EMPTY = { width: 9, height: 9, inputs: [] };
const mine = (fields) =>
  defineFormat({ name: "mine", extensions: [".mine"], sniff: () => true, read: () => EMPTY, ...fields });

Deno.test("when the extension is right, no other format is imported", async () => {
  const imported = [];
  await read("pen.evemu", SAMPLES["pen.evemu"], { registry: formatRegistry(imported) });
  assertEquals(imported, ["formats/evemu.ts"]);
});

Deno.test("a user's format is asked before the bundled ones, and may pass", async () => {
  const formatOf = async (plugins) => (await read("pen.evemu", SAMPLES["pen.evemu"], { plugins })).format;
  assertEquals([await formatOf(mine()), await formatOf(mine({ sniff: () => false }))], ["mine", "evemu"]);
});

Deno.test("a factory that answers for a bundled key reads in its place", async () => {
  const registry = formatRegistry();
  registry.installFactory("format", (key) => key === "evemu" ? mine().create() : null);
  assertEquals((await read("pen.evemu", SAMPLES["pen.evemu"], { registry })).width, 9);
});

Deno.test("a format gets its params, checked", async () => {
  const plugins = mine({ params: { size: 1 }, read: (_, { params }) => ({ ...EMPTY, width: params.size }) });
  assertEquals((await read("a", "x", { plugins, params: { size: "4" } })).width, 4);
  await assertRefused(read("a", "x", { plugins, params: { sise: 4 } }), `"size"`);
});

Deno.test("a format that throws is named, and the inputs that one gives are checked", async () => {
  const plugins = mine({ read: (file) => file.missing.field });
  await assertRejects(() => read("a", "x", { plugins }), PluginError, `Format "mine" failed at`);
  const careless = mine({ read: () => ({ ...EMPTY, inputs: [{ t: NaN }] }) });
  await assertRefused(read("a", "x", { plugins: careless }), "as mine", `input 1: "t"`);
});

Deno.test("a missing, empty or unknown file is refused with the remedy", async () => {
  await inFolder({}, async (path) => {
    await assertRefused(readRecording(formatRegistry(), path("none.evemu")), "none.evemu", "check the path");
    await assertRefused(readRecording(formatRegistry(), path(".")), "folder");
  });
  await assertRefused(read("a.evemu", " \n"), "empty");
  await assertRefused(read("a.bin", "hello\n"), "known format", "--plugin");
  await assertRefused(read("a.csv", "hello\n"), "expected a header");
  await assertRefused(read("a.csv", "x,y\n1,2\n", { format: "cvs" }), `"csv"`);
});

Deno.test("the extension picks the writer, and a refusal leaves the old file", async () => {
  const trace = { ...EMPTY, inputs: [{ t: 0, kind: "pad", phase: "down", button: 1 }] };
  await inFolder({ "a.xopp": "old", "a.dat": "old" }, async (path) => {
    const save = (name) => writeRecording(formatRegistry(), toFileUrl(path(name)), trace, { warn() {} });
    await save("a.JSONL");
    assertEquals(await readRecording(formatRegistry(), toFileUrl(path("a.JSONL"))), { ...trace, format: "trace" });
    await assertRefused(save("a.xopp"), "only read", ".inkml");
    await assertRefused(save("a.png"), `".png"`);
    await assertRefused(save("a.dat"), "none of these inputs");
    assertEquals([await Deno.readTextFile(path("a.xopp")), await Deno.readTextFile(path("a.dat"))], ["old", "old"]);
  });
});

Deno.test("facts count what a recording holds, and are null for what it does not", async () => {
  assertEquals(traceFacts(await read("pen.jsonl", SAMPLES["pen.jsonl"])), {
    format: "trace",
    device: "Stift ü",
    width: 200,
    height: 100,
    durationMs: 16,
    inputs: { pen: 3 },
    pen: {
      strokes: 1,
      eraserStrokes: 0,
      tools: ["stylus"],
      axes: ["pressure"],
      maxPressure: 0.5,
      tiltX: null,
      tiltY: null,
      buttonPresses: 0,
      reportRateHz: 125,
    },
    touch: null,
    padPresses: 0,
  });
});
