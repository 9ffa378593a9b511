// nibhost/playwright, from the npm package. One of its two tests fails on purpose, to show what a failure reports.
import { assertEquals, assertMatch } from "@std/assert";
import { existsSync } from "node:fs";
import { readImage } from "nibhost";
import { assertInk } from "nibhost/testing";
import { run, testWith } from "../support/mod.ts";
import { page } from "../testing/support.ts";
import { userProject } from "./support.ts";

testWith("browser", "the tablet fixture draws in a frame, and reports steps and pictures", async () => {
  await using project = await userProject({
    "pen.test.js": Deno.readFileSync(new URL("runners/tablet.js", import.meta.url)),
    "careful.html": Deno.readFileSync(page("careful")),
  });
  const args = ["test", "--reporter=json", "--timeout=240000"];
  const { stdout, stderr } = await run(project.toolPath("playwright"), args, { cwd: project.root });
  const [passes, fails] = JSON.parse(stdout).suites[0]?.specs.map(({ tests }) => tests[0].results[0]) ?? [];
  assertEquals([passes?.status, fails?.status], ["passed", "failed"], stdout + stderr);

  const titles = ({ steps = [] }) => steps.flatMap((step) => [step.title, ...titles(step)]);
  assertEquals(titles(passes), ['pen.down(20, 50, {"pressure":0.5})', "pen.lineTo(100, 50)", "pen.up()"]);
  assertMatch(fails.errors[0].message, /Expected any number of separate marks but 1/);
  assertMatch(fails.errors[1].message, /Expected ink at .*but the nearest is/);

  const pictures = fails.attachments.filter(({ contentType }) => contentType === "image/png");
  const names = ["toHaveMarkCount-actual.png", "toHaveInk-actual.png", "toHaveInk-where.png"];
  assertEquals(pictures.map(({ name }) => name), names);
  await Deno.writeFile(project.path("actual.png"), Uint8Array.fromBase64(pictures[1].body));
  assertInk(await readImage(project.path("actual.png")), { x: 30, y: 50 });
  assertEquals(existsSync(project.path("nibhost-failures")), false);
});
