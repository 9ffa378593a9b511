// The test kit, from the npm package, under Node's test runners.
import { assertEquals, assertMatch } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { tempFolder, testWith } from "../support/mod.ts";
import { eventually, page, processesNaming, QTTABLET } from "../testing/support.ts";
import { filesIn, succeed, userProject } from "./support.ts";

const FILES = filesIn(fromFileUrl(new URL("runners", import.meta.url)));
const PLAYWRIGHT = { file: "under_playwright.js", command: "playwright test --timeout 240000", passed: /3 passed/ };
const RUNNERS = {
  "node:test": { file: "under_node.js", command: "node --test --test-reporter=tap pen.test.js", passed: /# pass 3/ },
  "Vitest": { file: "under_vitest.js", command: "vitest run", passed: /3 passed/ },
  "@playwright/test": PLAYWRIGHT,
  "@playwright/test in a CommonJS project": { ...PLAYWRIGHT, type: "commonjs" },
};

for (const [runner, { file, command, passed, type = "module" }] of Object.entries(RUNNERS)) {
  testWith(["browser", "x11", "apps"], `the assertions, attachPen and launchApp work under ${runner}`, async () => {
    await using project = await userProject({
      "package.json": JSON.stringify({ type }),
      "cases.js": FILES["cases.js"],
      "pen.test.js": FILES[file],
      "careful.html": Deno.readFileSync(page("careful")),
    });
    await using temporary = await tempFolder();
    const [name, ...args] = command.split(" ");
    const program = name === "node" ? name : project.toolPath(name);
    assertMatch(await succeed(program, args, project.root, { APP: QTTABLET, TMPDIR: temporary.root }), passed);
    await eventually("its processes have gone", () => !processesNaming(temporary.root).length);
    assertEquals(temporary.names().filter((name) => name.startsWith("nibhost-")), []);
  });
}

testWith(["x11", "apps"], "a Node program that is killed with its driver open leaves nothing", async () => {
  await using project = await userProject({
    "killed.js": `import { launchApp } from "nibhost/testing";
      await launchApp(["${QTTABLET}", process.env.TMPDIR], { timeout: 120_000 });
      process.kill(process.pid, "SIGKILL");`,
  });
  await using temporary = await tempFolder();
  const options = { args: ["killed.js"], cwd: project.root, env: { TMPDIR: temporary.root } };
  assertEquals((await new Deno.Command("node", options).output()).signal, "SIGKILL");
  await eventually("all has gone", () => !processesNaming(temporary.root).length && !temporary.names().length);
});
