import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { assertFailed, nibhost, tempFolder } from "../support/mod.ts";
import { penStroke } from "./unistrokes.ts";

function recording(...strokes) {
  const header = { nibhost: "trace", version: 1, width: 300, height: 300 };
  const lines = [header, ...strokes.flatMap((points, i) => penStroke(points, 300 * i))];
  return lines.map((line) => `${JSON.stringify(line)}\n`).join("");
}

const RECORDINGS = {
  "zeds.jsonl": recording([[9, 9], [90, 9], [9, 90], [90, 90]], [[9, 9], [70, 14], [9, 90], [80, 85]]),
  "two.jsonl": recording([[12, 14], [80, 9], [9, 95], [90, 90]]),
  "box.jsonl": recording([[9, 9], [90, 9], [90, 60], [9, 60], [9, 9]]),
  "x.jsonl": recording([[9, 9], [90, 90]], [[90, 9], [9, 90]]),
  "slash.jsonl": recording([[9, 9], [90, 90]]),
  "tap.jsonl": recording([[9, 9], [9, 9]]),
};

Deno.test("learn adds templates to a file, which inspect then finds", async () => {
  await using folder = await tempFolder({
    ...RECORDINGS,
    "s.json": `{"nibhost":"shapes","version":1,"by":"me","templates":[]}`,
  });
  const run = (...args) => nibhost(args, { cwd: folder.root });
  const stored = async () => JSON.parse(await Deno.readTextFile(folder.path("s.json")));

  const first = await run("learn", "zed", "zeds.jsonl", "zeds.jsonl", "--turn", "45", "-o", "s.json");
  assertEquals([first.code, first.stderr], [0, `nibhost: added 2 templates of "zed" to s.json, which now has 2\n`]);
  assertEquals((await stored()).version, 1);
  const second = await run("learn", "cross", "x.jsonl", "--multistroke", "-o", "s.json");
  assert(!second.stderr.includes("warning"), second.stderr);
  const { version, by, templates } = await stored();
  assertEquals([version, by], [2, "me"]);
  assertEquals(templates.map(({ name, turn }) => `${name} ${turn}`), ["zed 45", "zed 45", "cross 30"]);

  for (const [file, shape] of [["x.jsonl", "cross"], ["slash.jsonl", "line"]]) {
    const { stdout } = await run("inspect", file, "--json", "--set", "shape.templates=s.json");
    assertEquals(JSON.parse(stdout).gestures.map(({ shape }) => shape), [shape]);
  }
});

Deno.test("learn warns of a template that is like another name's, or like a bundled shape", async () => {
  await using folder = await tempFolder(RECORDINGS);
  const learn = async (...args) => (await nibhost(["learn", ...args, "-o", "s.json"], { cwd: folder.root })).stderr;
  await learn("zed", "zeds.jsonl");
  const warnings = await learn("two", "two.jsonl", "box.jsonl");
  assertStringIncludes(warnings, `"two" is easily confused with "zed"`);
  assertStringIncludes(warnings, `"two" is easily confused with the bundled shape "rectangle"`);
  assertStringIncludes(warnings, "which now has 4");
});

Deno.test("learn leaves the file as it was when anything is wrong", async () => {
  const files = {
    "s.json": `{"nibhost":"shapes","version":1,"templates":[]}`,
    "newer.json": `{"nibhost":"shapes","version":9}`,
  };
  await using folder = await tempFolder({ ...RECORDINGS, ...files });
  for (
    const [args, message] of [
      [
        ["zeds.jsonl", "tap.jsonl", "-o", "s.json"],
        `tap.jsonl: Cannot learn the shape "zed": the recording has no stroke`,
      ],
      [["zeds.jsonl", "missing.jsonl", "-o", "s.json"], "missing.jsonl"],
      [["zeds.jsonl", "-o", "newer.json"], "it is version 9"],
      [["zeds.jsonl", "-o", "x.jsonl"], "x.jsonl: it is not JSON"],
    ]
  ) assertFailed(await nibhost(["learn", "zed", ...args], { cwd: folder.root }), 2, message);
  for (const [name, text] of Object.entries({ ...RECORDINGS, ...files })) {
    assertEquals(await Deno.readTextFile(folder.path(name)), text);
  }
});
