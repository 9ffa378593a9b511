// Replaying a recording on a page, and the test that is written for Playwright.
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { InputError } from "nibhost";
import { openPage } from "nibhost/testing";
import { playwrightTest } from "../../src/testing/search/test_file.ts";
import { userProject } from "../package/support.ts";
import { assertFailed, nibhost, run, tempFolder, testWith } from "../support/mod.ts";

const FILES = {
  "page.html":
    `<script>onpointerdown = () => { if (location.search) throw new Error("no brush in " + navigator.userAgent); };</script>`,
  "tap.jsonl": `{"nibhost":"trace","version":1,"width":100,"height":100}
{"t":0,"kind":"pen","phase":"down","x":10,"y":20}
{"t":5,"kind":"pen","phase":"up","x":10,"y":20}
`,
};

testWith("browser", "drive prints the errors that a page does not catch", async () => {
  await using folder = await tempFolder(FILES);
  const { code, stderr } = await nibhost(["drive", "tap.jsonl", "--url", "page.html?bug"], { cwd: folder.root });
  assertEquals(code, 0, stderr);
  assertStringIncludes(stderr, "Uncaught error in the page: no brush");
});

testWith("browser", "a driver that is given a path or a promise to play says to read the file", async () => {
  await using driver = await openPage("about:blank");
  for (const wrong of ["tap.jsonl", Promise.resolve([]), undefined]) {
    await assertRejects(() => driver.play(wrong), InputError, "await readTrace(path)");
  }
});

testWith("browser", "a test for Playwright fails while the page throws, in a CommonJS project too", async () => {
  // NIBHOST_CHROMIUM chooses the browser, and the config's other launch options stay.
  const config = `module.exports = { use: { launchOptions: { args: ["--user-agent=mine"] } } };`;
  await using project = await userProject({ ...FILES, "package.json": "{}", "playwright.config.js": config });
  for (const [name, query] of [["broken", "?bug"], ["fixed", ""]]) {
    const target = { url: project.path("page.html") + query, isFile: true };
    const path = project.path(`${name}.spec.js`);
    const plan = { path, recording: project.path("tap.jsonl"), bug: 'a "quoted" `bug`', target, options: {} };
    await Deno.writeTextFile(path, playwrightTest(plan, target));
  }
  const args = ["test", "--reporter=json", "--timeout=240000", "--workers=1"];
  const options = { cwd: project.root, env: { NIBHOST_CHROMIUM: "/usr/bin/chromium" } };
  const { stdout, stderr } = await run(project.toolPath("playwright"), args, options);
  const [broken, fixed] = JSON.parse(stdout).suites.map(({ specs }) => specs[0].tests[0].results[0]);
  assertEquals([broken?.status, fixed?.status], ["failed", "passed"], stdout + stderr);
  assertStringIncludes(broken.errors[0].message, "Uncaught: no brush in mine");
});

Deno.test("--playwright is refused for anything but a page in Chromium", async () => {
  for (const target of [["--brush=pen"], ["--url=page.html", "--browser=firefox"]]) {
    assertFailed(await nibhost(["fuzz", "--playwright", ...target]), 2, "needs --url");
  }
});
