import { assert, assertEquals } from "@std/assert";
import { assertFailed, tempFolder } from "../support/mod.ts";
import { runIn, unpacked, write } from "./support.ts";

const script = (top, body = "") =>
  `${top}\nexport default { size: [20, 20], async draw({ host, seed }) {\n${body}\n} };`;

Deno.test("a script that needs what a page lacks is refused by name, and nothing is written", async () => {
  await using folder = await tempFolder({ "lib.ts": 'import { EOL } from "node:os";\nexport const end = EOL;' });
  const cases = [
    [script("", "if (seed < 0) Deno.readTextFileSync('x');"), "s.ts:3 uses Deno.readTextFileSync"],
    [script('import { end } from "./lib.ts";', "console.assert(end);"), 'lib.ts:1 imports "node:os"'],
    [script('import { writeImage } from "nibhost";', "if (seed < 0) await writeImage();"), "uses writeImage"],
    [script("", "await host.save('x.png').catch(() => {});"), "it writes x.png"],
    [script("", "if (seed < 0) await import(`./${seed}.ts`);"), "s.ts:3 uses import() with a name"],
    [script("", `if (seed < 0) await host.setBrush("${folder.path("a.myb")}");`), `has the path ${folder.root}`],
  ];
  for (const [text, cause] of cases) {
    Deno.writeTextFileSync(folder.path("s.ts"), text);
    assertFailed(await runIn(folder, ["s.ts", "--seed", "1", "-o", "s.html"]), 2, "Cannot publish s.ts", cause);
  }
  assertFailed(await runIn(folder, ["s.ts", "--seeds", "1..2", "-o", "s.html"]), 2, "--seeds does not apply");
  assertEquals(folder.names(), ["lib.ts", "s.ts"]);
});

Deno.test("under --sandbox a page gets the script's own folder, and nothing outside it", async () => {
  const later = (name) => script("", `if (seed < 0) console.log(await import("${name}", { with: { type: "json" } }));`);
  await using folder = await tempFolder({
    "private.json": '"a private word"',
    "theirs/own.json": '"their own word"',
    "theirs/inside.ts": later("./own.json"),
    "theirs/outside.ts": later("../private.json"),
    "theirs/linked.ts": later("./link.json"),
  });
  await Deno.symlink(folder.path("private.json"), folder.path("theirs/link.json"));
  const flags = ["--sandbox", "--seed", "1"];
  await write(folder, ["theirs/inside.ts", ...flags], "inside.html");
  assert(unpacked(folder.path("inside.html")).includes("their own word"));
  for (const name of ["outside", "linked"]) {
    const result = await runIn(folder, [`theirs/${name}.ts`, ...flags, "-o", "out.html"]);
    assertFailed(result, 2, "--sandbox");
    assert(!result.stderr.includes("private word"));
  }
  assert(!folder.names().includes("out.html"));
});
