import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { assertFailed, nibhost, ROOT, tempFolder, testWith } from "../support/mod.ts";

const suite = (name, body = "assertInk(image)", imports = "") =>
  `import { createHost } from "nibhost";
  import { defineBrush } from "nibhost/plugin";
  import { assertInk, assertNoInk, assertPicture } from "nibhost/testing";
  ${imports}
  Deno.test("${name}", async () => {
    await using host = await createHost({ width: 40, height: 40 });
    await host.setBrush(defineBrush({ name: "dot", begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 5 }) }) }));
    host.pen().down(20, 20).up();
    const image = await host.grab();
    ${body};
  });`;

const test = (folder, ...args) => nibhost(["test", ...args], { cwd: folder.root, env: { NIBHOST_FAILURES: "" } });

Deno.test("a suite in a bare folder runs, in shards, with a JUnit report", async () => {
  await using folder = await tempFolder({ "a_test.ts": suite("first"), "b_test.ts": suite("second") });
  const ran = [];
  for (const shard of ["1/2", "2/2"]) {
    const { code, stderr } = await test(folder, "--shard", shard, "--junit-path", "report.xml");
    assertEquals(code, 0, stderr);
    ran.push((await Deno.readTextFile(folder.path("report.xml"))).match(/(?<=<testcase name=")\w+/g));
  }
  assertEquals(ran.sort(), [["first"], ["second"]]);
  assertEquals(folder.names(), ["a_test.ts", "b_test.ts", "report.xml"]);
});

Deno.test("a folder's own deno.json keeps its imports and its settings, and cannot break nibhost's", async () => {
  await using folder = await tempFolder({
    "app/deno.jsonc": `{ // Ours.
      "imports": { "ours/": "./lib/", "@std/path": "./lib/spot.ts", /* clashes */ },
      "test": { "exclude": ["old_test.ts"] },
    }`,
    "app/package.json": "{}",
    "app/lib/spot.ts": "export const spot = { x: 20, y: 20 };",
    "app/old_test.ts": "throw new Error('excluded');",
    "app/pen_test.ts": suite(
      "own",
      "assertInk(image, spot)",
      `import "ours/spot.ts"; import { spot } from "@std/path";`,
    ),
  });
  const { code, stdout, stderr } = await test(folder, "app");
  assertEquals(code, 0, stdout + stderr);
  assertStringIncludes(stdout, "1 passed");
  assertEquals([...Deno.readDirSync(folder.path("app"))].length, 5);

  await Deno.writeTextFile(folder.path("app/deno.jsonc"), "{ broken");
  assertFailed(await test(folder, "app"), 2, "deno.jsonc");
});

Deno.test("a failure exits 1 and says where its pictures are, and --update stores a picture", async () => {
  await using folder = await tempFolder({ "a_test.ts": suite("stored", `await assertPicture(image, "dot.png")`) });
  const { code, stdout } = await test(folder);
  assertEquals(code, 1);
  assertMatch(stdout, /actual: +\S+nibhost-failures\/a_test-ts-\d+-actual\.png/);
  assertEquals((await test(folder, "--update")).code, 0);
  assertEquals((await test(folder)).code, 0);
});

for (const [name, needs] of [["plugin", []], ["qt", ["x11", "apps"]], ["web", ["browser"]]]) {
  testWith(needs, `the example suite "${name}" passes`, async () => {
    const { code, stdout, stderr } = await nibhost(["test", `examples/suites/${name}`], { cwd: ROOT });
    assertEquals(code, 0, stdout + stderr);
    assertMatch(stdout, /[1-9]\d* passed/);
  });
}
