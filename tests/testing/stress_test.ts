import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { openPage } from "nibhost/testing";
import { splitWords } from "../../src/testing/drivers/words.ts";
import { assertFailed, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { page, QTTABLET } from "./support.ts";

/** Runs the command in a folder, and gives its exit code and the faults with each verdict. */
async function stress(folder, ...args) {
  const { code, stdout, stderr } = await nibhost(["stress", "--json", ...args], { cwd: folder.root });
  assert(stdout, stderr);
  const trials = JSON.parse(stdout);
  const named = (wanted) => trials.filter(({ verdict }) => verdict === wanted).map(({ fault }) => fault).sort();
  return { code, trials, failed: named("failed"), passed: named("passed"), notCarried: named("not carried") };
}

testWith(
  "browser",
  "a naive page fails on the faults that it has, and its words reach the report as text",
  async () => {
    const name = `<i>"naive" & co.html`;
    await using folder = await tempFolder({ [name]: await Deno.readFile(page("naive")) });
    const { code, failed, notCarried } = await stress(folder, "--url", name, "--fast", "--size=400x300");
    assertEquals([code, failed], [1, [
      "end-spike",
      "late-pressure",
      "lost-up",
      "mouse-echo",
      "palm",
      "stray-sample",
      "zero-pressure",
    ]]);
    assertEquals(notCarried, ["eraser-flip", "resting-pressure", "stale-pressure"]);

    await using report = await openPage(folder.path("stress.html"));
    const text = await report.page.locator("body").innerText();
    assertStringIncludes(text, name);
    assertStringIncludes(text, "<img src=x onerror=alert(1)> & </pre><b>ready</b>");
    assertEquals(await report.page.locator("b, i, script, link, img:not([src^='data:'])").count(), 0);
    assertEquals(
      await report.page.evaluate("[...document.images].filter((image) => image.naturalWidth).length"),
      14 * 3,
    );
  },
);

// verdicts_test.ts always tries every fault on another sound page.
testWith(["browser", "long"], "a careful page passes", async () => {
  await using folder = await tempFolder();
  const { code, passed } = await stress(folder, "--url", page("careful"), "--fast", "--size=400x300");
  assertEquals([code, passed.length], [0, 14]);
});

testWith(["x11", "apps"], "Qt's example joins strokes when an up is lost, and cannot be sent a clock", async () => {
  await using folder = await tempFolder();
  const faults = ["lost-up", "stale-pressure", "backward-time"].flatMap((name) => ["--fault", name]);
  const { failed, passed, notCarried } = await stress(folder, "--app", QTTABLET, "--fast", ...faults);
  assertEquals([failed, passed, notCarried], [["lost-up"], ["stale-pressure"], ["backward-time"]]);
});

Deno.test("with repair a brush passes every fault, even one that scatters", async () => {
  await using folder = await tempFolder();
  for (const brush of ["pen", "spray"]) {
    const { code, passed } = await stress(folder, "--brush", brush);
    assertEquals([code, passed.length], [0, 17]);
  }
});

Deno.test("without repair it fails, and the report's command repeats the failure", async () => {
  await using folder = await tempFolder();
  const first = await stress(folder, "--brush", "pen", "--raw", "--seed", "7", "--fault", "palm", "-o", "raw.html");
  assertEquals([first.code, first.failed], [1, ["palm"]]);
  const [command] = /(?<=<pre>nibhost stress ).*--fault palm/.exec(await Deno.readTextFile(folder.path("raw.html")));
  assertEquals((await stress(folder, ...splitWords(command))).trials, first.trials);
});

Deno.test("without repair, a stray sample, a worn pen and a spike at the lift all show", async () => {
  await using folder = await tempFolder();
  const faults = ["end-spike", "resting-pressure", "stray-sample"];
  const { failed } = await stress(folder, "--brush", "pen", "--raw", ...faults.flatMap((name) => ["--fault", name]));
  assertEquals(failed, faults);
});

Deno.test("a user's own fault is tried, and a brush that throws on it fails", async () => {
  await using folder = await tempFolder({
    "mine.ts": `import { defineBrush, defineFilter } from "nibhost/plugin";
      export default [
        defineFilter({ name: "fault/flat", begin: () => ({ feed: (input, out) => out.emit({ ...input, tiltX: 90 }) }) }),
        defineBrush({ name: "tippy", begin: () => ({ move({ x, y, tiltX }, out) {
          out.dab({ x, y, radius: 400 / (90 - tiltX) });
        } }) }),
      ];`,
  });
  const { failed, trials } = await stress(folder, "--plugin", "mine.ts", "--brush", "tippy", "--fault", "flat");
  assertEquals(failed, ["flat"]);
  assertStringIncludes(trials[0].reason, "it threw");
});

Deno.test("stress refuses a wrong call, and strokes that leave nothing to judge", async () => {
  assertFailed(await nibhost(["stress"]), 2, "--brush is missing");
  assertFailed(await nibhost(["stress", "--brush", "pen", "--fault", "lostup"]), 2, "lost-up");
  assertFailed(await nibhost(["stress", "--app", "a", "--raw"]), 2, "only with --brush");
  await using folder = await tempFolder();
  assertFailed(await nibhost(["stress", "--brush", "pen", "--color", "white"], { cwd: folder.root }), 1, "left no ink");
});
