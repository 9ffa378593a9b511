import { assert, assertRejects, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { manifest } from "../../plugins/manifest.ts";
import { InputError } from "../../src/input/errors.ts";
import { Registry } from "../../src/plugins/registry.ts";
import { readRecording, writeRecording } from "../../src/runtime/recordings.ts";

/** A registry of the bundled formats. The path of each module that it imports is added to `imported`. */
export function formatRegistry(imported = []) {
  return new Registry(
    manifest.filter(({ kind }) => kind === "format").map((entry) => ({
      ...entry,
      import() {
        imported.push(entry.path);
        return entry.import();
      },
    })),
  );
}

/** Runs `use` with a folder that holds `files`, and removes it afterwards. */
export async function inFolder(files, use) {
  const folder = await Deno.makeTempDir({ prefix: "nibhost-formats-" });
  try {
    for (const [name, content] of Object.entries(files)) await Deno.writeFile(join(folder, name), bytesOf(content));
    return await use((name) => join(folder, name));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** Reads content as a file of this name. The trace comes with its `warnings`, as one text. */
export function read(name, content, { registry = formatRegistry(), beside = {}, ...options } = {}) {
  return inFolder({ [name]: content, ...beside }, async (path) => {
    const warnings = [];
    const warn = (text) => warnings.push(text.replace(`${path(name)}: `, ""));
    return { ...await readRecording(registry, path(name), { warn, ...options }), warnings: warnings.join("\n") };
  });
}

/** Writes a trace in a format, and gives the file's `text` and the `warnings`. */
export function write(format, trace) {
  return inFolder({}, async (path) => {
    const warnings = [];
    await writeRecording(formatRegistry(), path("out"), trace, { format, warn: (text) => warnings.push(text) });
    return { text: await Deno.readTextFile(path("out")), warnings: warnings.join("\n") };
  });
}

/** Writes a trace in a format and reads it back, with no extension to go by. */
export async function roundTrip(format, trace) {
  return await read("copy", (await write(format, trace)).text);
}

/** Asserts that a read or a write ends in a short `InputError` that says each of `parts`. */
export async function assertRefused(promise, ...parts) {
  const { message } = await assertRejects(() => promise, InputError);
  for (const part of parts) assertStringIncludes(message, part);
  assert(message.split("\n").length <= 2, `too long: ${message}`);
}

/** The named fields of each input, rounded to a thousandth, as one line of words. */
export function brief({ inputs }, ...fields) {
  const word = (value) => typeof value === "number" ? Number(value.toFixed(3)) : value ?? "-";
  return inputs.map((input) => fields.map((field) => word(input[field])).join(" "));
}

/** Text as UTF-8; bytes as they are. */
export function bytesOf(content) {
  return typeof content === "string" ? new TextEncoder().encode(content) : content;
}

/** Packs content with gzip. */
export function gzip(content) {
  return new Response(new Blob([content]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
}

/** The path of one of the small files in `files/`. */
export function samplePath(name) {
  return join(import.meta.dirname, "files", name);
}

/** Reads a file where it lies. The trace comes with its `warnings`, as one text. */
export async function readPath(path, options = {}) {
  const warnings = [];
  const warn = (text) => warnings.push(text.replace(`${path}: `, ""));
  return { ...await readRecording(formatRegistry(), path, { warn, ...options }), warnings: warnings.join("\n") };
}

/** The inputs of each stroke, from its `down` to the last one before its `up`. */
export function strokesOf({ inputs }) {
  const strokes = [];
  let open;
  for (const input of inputs) {
    if (input.phase === "down") strokes.push(open = []);
    if (input.phase === "up") open = undefined;
    open?.push(input);
  }
  return strokes;
}
