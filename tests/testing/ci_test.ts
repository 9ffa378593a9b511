// The script and the workflow that `nibhost new ci` writes. docs/tutorial-testing.md runs the script for Playwright.
import { assert, assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { existsSync } from "node:fs";
import { load } from "js-yaml";
import { assertFailed, CONFIG, MAIN, nibhost, run, tempFolder } from "../support/mod.ts";

Deno.test("the workflow's command installs what is missing, runs the suite, and keeps a failure's files", async () => {
  // Installing needs root and a network, so those programs only log their arguments.
  const logger = (name, code = 0) => [name, `echo ${name} "$@" >>calls.log; exit ${code}`];
  const programs = [logger("dpkg", 1), logger("apt-get"), logger("npm")];
  programs.push(["nibhost", `exec "${Deno.execPath()}" run -A -q --config "${CONFIG}" "${MAIN}" "$@"`]);
  await using folder = await tempFolder();
  await Deno.mkdir(folder.path("bin"));
  for (const [name, text] of programs) {
    await Deno.writeTextFile(folder.path(`bin/${name}`), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  }
  const read = (name) => Deno.readTextFileSync(folder.path(name));
  const env = { PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}` };
  await nibhost(["new", "suite", "pen"], { cwd: folder.root });
  await nibhost(["new", "ci", "pen"], { cwd: folder.root });
  await Deno.writeTextFile(folder.path("pen/pen_test.ts"), read("pen/pen_test.ts").replace("x: 200,", "x: 100,"));

  const { steps } = load(read(".github/workflows/pen.yml")).jobs.test;
  const commands = steps.flatMap((step) => step.run ?? []);
  assertEquals(commands, ["sh pen/ci.sh --install"]);
  const { code, stdout, stderr } = await run("sh", ["-c", commands[0]], { cwd: folder.root, env });
  assertEquals(code, 1, stdout + stderr);
  assertMatch(read("calls.log"), /^dpkg -s chromium\napt-get update\napt-get install .* chromium\nnpm ci\n$/);
  const artifact = steps.at(-1).with.path;
  assertStringIncludes(read(`${artifact}/junit.xml`), 'failures="1"');
  assert([...Deno.readDirSync(folder.path(`${artifact}/failures`))].some(({ name }) => name.endsWith("-where.png")));
});

Deno.test("new ci writes nothing beside a workflow of the user's, and --playwright needs it", async () => {
  await using folder = await tempFolder({ ".github/workflows/pen.yml": "mine" });
  const make = (...args) => nibhost(["new", ...args], { cwd: folder.root });
  assertFailed(await make("ci", "pen"), 2, "pen.yml is there already");
  assertFailed(await make("suite", "pen", "--playwright"), 2, "only with new ci");
  assert(!existsSync(folder.path("pen")));
});
