import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { runPage } from "./runner.ts";

const block = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n\n`;
const note = block('text title="a.txt"', "hello");

Deno.test("a page's commands share a folder, its files and its variables", async () => {
  const seen = [];
  const page = block("sh", "mkdir in && cd in\n# A comment\nexport WHO=you") + note +
    block("sh", 'echo "$(cat a.txt)" \\\n  $WHO URL\nfalse   # Exits 1') + block("text", "Not a command");
  await runPage(page, {
    before: (w) => w.replace("URL", "there"),
    steps: { echo: { after: (w, output) => seen.push(output, w.cwd.endsWith("/in")) } },
  });
  assertEquals(seen, ["hello you there\n", true]);
});

const WRONG = {
  "a command that fails": [block("sh", "false | cat"), "exited with 1"],
  "a command that should fail and does not": [block("sh", "true # Exits 1"), "exited with 0"],
  "code that throws": [block("ts", 'throw new Error("no good");'), "no good"],
  "a file that nothing uses": [note, "Nothing used the file at line 1"],
  "a file that is replaced unused": [note + note + block("sh", "cat a.txt"), "Nothing used the file at line 1"],
  "a block that nothing runs": [block("js", "1"), "Nothing runs the js block"],
  "an ignored block": [block("ts ignore", "1"), "a fence takes a language"],
  "a step that matches nothing": ["", "match nothing", { gone: { skip: "it needs root" } }],
  "a wrong flag in a skipped line": [block("sh", "nibhost doctor --no"), "Unknown flag", {
    doctor: { skip: "of this" },
  }],
};

for (const [name, [page, message, steps]] of Object.entries(WRONG)) {
  Deno.test(`a page fails for ${name}`, async () => {
    const error = await assertRejects(() => runPage(page, { steps }));
    assertStringIncludes(`${error.message} ${error.cause?.message}`, message);
  });
}
