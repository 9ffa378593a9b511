import { assertEquals, assertStringIncludes } from "@std/assert";
import { assertRefused, brief, read } from "./helpers.ts";
import { SAMPLES } from "./samples.ts";

function utf16(text, littleEndian) {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
  return new Uint8Array(view.buffer);
}

const SAVED = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "as UTF-16": (text) => utf16(`\ufeff${text}`, true),
  "as big-endian UTF-16": (text) => utf16(`\ufeff${text}`, false),
  "as UTF-16 with no mark": (text) => utf16(text, true),
  "as big-endian UTF-16 with no mark": (text) => utf16(text, false),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "in a Markdown fence": (text) => `\`\`\`text\n${text}\`\`\`\n`,
  "with no last line ending": (text) => text.trimEnd(),
};

for (const [name, text] of Object.entries(SAMPLES)) {
  Deno.test(`${name} gives the same stroke however it is saved or named`, async () => {
    const clean = await read(name, text);
    const downs = { inputs: clean.inputs.filter(({ phase }) => phase === "down") };
    assertEquals([...brief(downs, "x", "y", "pressure"), clean.warnings], ["10 20 0.25", ""]);
    for (const [how, save] of Object.entries(SAVED)) assertEquals(await read(name, save(text)), clean, how);
    for (const other of [...Object.keys(SAMPLES), "pen", "pen.bin"]) {
      assertEquals(await read(other, text), clean, other);
    }
  });
}

for (const name of ["pen.jsonl", "pen.evemu", "pen.evtest", "pen.yml", "pen.dat", "pen.csv", "pen.tsv"]) {
  const lines = SAMPLES[name].trimEnd().split("\n");
  const cut = [...lines.slice(0, -1), lines.at(-1).slice(0, lines.at(-1).length * 0.6)].join("\n");

  Deno.test(`${name} with its last line cut short gives the rest and a warning`, async () => {
    const trace = await read(name, cut);
    assertEquals(trace.inputs, (await read(name, SAMPLES[name])).inputs.slice(0, -1));
    assertStringIncludes(trace.warnings, `line ${lines.length} is cut short`);
  });

  Deno.test(`${name} with a broken line before its end names the file and the line`, async () => {
    // YAML finds an unclosed bracket only on the line after it.
    await assertRefused(
      read(name, `${cut}\n${lines.at(-1)}\n`),
      `${name}:${lines.length + Number(name === "pen.yml")} `,
    );
  });
}

Deno.test("a device's name in a legacy code page gives a warning", async () => {
  const latin1 = Uint8Array.from(SAMPLES["pen.evemu"], (char) => char.charCodeAt(0));
  assertStringIncludes((await read("pen.evemu", latin1)).warnings, "UTF-8");
});

Deno.test("a CSV with a title, semicolons and decimal commas gives the same as a clean one", async () => {
  const text = "Messung vom 1.2.;;;\n\nPressure; Y ;X;Time (ms)\n0,25;20;10;0\n;;;\n0,5;25;30,5;8\n0;25;30,5;16\n";
  assertEquals(await read("pen.csv", text), await read("pen.csv", SAMPLES["pen.csv"]));
});
