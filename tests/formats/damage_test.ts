import { assert, assertInstanceOf } from "@std/assert";
import * as fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { InputError } from "../../src/input/errors.ts";
import { readRecording } from "../../src/runtime/recordings.ts";
import { assertRefused, bytesOf, formatRegistry, gzip, inFolder, read } from "./helpers.ts";
import { SAMPLES } from "./samples.ts";

const FILES = {
  ...SAMPLES,
  "gzip.xopp": await gzip(SAMPLES["pen.xopp"]),
  "zip.xopp": zipSync({ "content.xml": strToU8(SAMPLES["pen.xopp"]) }, { mtime: "2020-01-01" }),
};
const TOKENS = ["", "-", "-1", "1e999", "99999999999", "null", "[]", "{}", '"', "\n", "<", ",", " ", "__proto__"];

/** Replaces a few bytes somewhere with a token or with noise. */
const edit = fc.tuple(
  fc.nat(),
  fc.nat(6),
  fc.oneof(fc.constantFrom(...TOKENS).map(bytesOf), fc.uint8Array({ maxLength: 3 })),
);

for (const [name, content] of Object.entries(FILES)) {
  Deno.test(`${name}, cut or altered, is read or is refused in our own words`, async () => {
    const registry = formatRegistry();
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { maxLength: 3 }), fc.option(fc.nat(), { freq: 2 }), async (edits, cut) => {
        const bytes = [...bytesOf(content)];
        for (const [at, length, put] of edits) bytes.splice(at % bytes.length, length, ...put);
        const damaged = Uint8Array.from(cut === null ? bytes : bytes.slice(0, cut % bytes.length));
        await read(name, damaged, { registry }).catch((error) => {
          assertInstanceOf(error, InputError, error.stack);
          assert(error.message.includes(name) && error.message.split("\n").length <= 2, error.message);
        });
      }),
      { seed: 20240607, numRuns: 100, timeout: 60_000 },
    );
  });
}

Deno.test("XML, YAML and JSON nested past 64 levels are refused", async () => {
  const deep = "[".repeat(70) + "]".repeat(70);
  const files = {
    "a.inkml": `<ink>${"<traceGroup>".repeat(64)}`,
    "a.yml": `${SAMPLES["pen.yml"]}extra: ${deep}\n`,
    "a.json": SAMPLES["pen.json"].replace("900", deep),
    "a.webdriver": SAMPLES["pen.webdriver"].replace("0.25", deep),
    "a.jsonl": SAMPLES["pen.jsonl"].replace("0.25", deep),
  };
  for (const [name, text] of Object.entries(files)) await assertRefused(read(name, text), "limit of 64");
});

Deno.test("an XML entity is never expanded", async () => {
  await assertRefused(read("a.inkml", `<!DOCTYPE ink [<!ENTITY a "1 1">]><ink><trace>&a;</trace></ink>`), "entity");
});

Deno.test("a file past 256 MB is refused unread", async () => {
  await inFolder({ "big.evemu": "" }, async (path) => {
    await Deno.truncate(path("big.evemu"), 2 ** 28 + 1);
    await assertRefused(readRecording(formatRegistry(), path("big.evemu")), "256 MB");
  });
});

Deno.test("a file that unpacks to more than 256 MB is refused", async () => {
  const zip = FILES["zip.xopp"].slice();
  const unpackedSize = 22;
  new DataView(zip.buffer).setUint32(unpackedSize, 2 ** 30, true);
  await assertRefused(read("a.xopp", zip), "256 MB");

  // A gzip file may have many members, and its last one tells nothing of the whole.
  const member = await gzip(new Uint8Array(2 ** 22));
  await assertRefused(read("a.xopp", await new Blob(Array(1024).fill(member)).bytes()), "256 MB");
});
