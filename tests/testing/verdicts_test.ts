import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { openPage } from "nibhost/testing";
import { LONG, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { page } from "./support.ts";

const SEEDS = LONG ? [1, 2, 3, 4, 5, 6, 7, 8, 9, 10] : [1];
/** The naive page of stress_test.ts has these bugs too, all at once, so each is tried alone only in the long run. */
const NAIVE_BUGS = ["lost-up", "palm", "mouse-echo", "late-pressure", "zero-pressure", "end-spike", "stray-sample"];
/** The bugs of bugs.html that have the name of the fault that shows them. */
const BUGS = ["double-down", "backward-time", "rotation-wrap", ...LONG ? NAIVE_BUGS : []];

async function stress(folder, url, faults, ...flags) {
  const args = ["--url", url, "--fast", "--size=400x300", ...faults.flatMap((name) => ["--fault", name]), ...flags];
  const { code, stdout, stderr } = await nibhost(["stress", "--json", ...args], { cwd: folder.root });
  assert(stdout, stderr);
  const trials = JSON.parse(stdout);
  return { code, trials, verdicts: trials.map(({ fault, verdict }) => `${fault} ${verdict}`) };
}

testWith("browser", "a brush's outline is not ink, and the report has the picture", async () => {
  await using folder = await tempFolder();
  const { code, verdicts, trials } = await stress(folder, `${page("bugs")}?bug=outline`, []);
  assertEquals([code, verdicts], [1, ["clean failed"]]);
  assertStringIncludes(trials[0].reason, "No ink");
  assertStringIncludes(await Deno.readTextFile(folder.path("stress.html")), "data:image/png");
});

testWith("browser", "a page that joins even clean strokes fails", async () => {
  await using folder = await tempFolder();
  const { code, verdicts, trials } = await stress(folder, page("never-lifts"), []);
  assertEquals([code, verdicts], [1, ["clean failed"]]);
  assertStringIncludes(trials[0].reason, "joined");
});

testWith("browser", "every form of a fault is tried", async () => {
  await using folder = await tempFolder();
  const { verdicts, trials } = await stress(folder, page("half-fixed"), ["lost-up"]);
  assertEquals(verdicts, ["lost-up failed"]);
  assertStringIncludes(trials[0].reason, "form=down");
});

testWith("browser", "words agree with pictures, in JSON and in JUnit, with --setup and two jobs", async () => {
  await using folder = await tempFolder({
    "setup.ts": `export default (driver) => driver.page.evaluate(
      "history.replaceState(0, '', '?bug=mouse-echo'); console.log('<set & ready>\\\\x1b')");`,
  });
  const faults = ["mouse-echo", "zero-pressure", "eraser-flip"];
  const flags = ["--setup=setup.ts", "--jobs=2", "--junit-path=out.xml"];
  const { verdicts, trials } = await stress(folder, page("bugs"), faults, ...flags);
  assertEquals(verdicts, ["mouse-echo failed", "zero-pressure passed", "eraser-flip not carried"]);
  assertStringIncludes(trials[1].reason, "any width will do");

  await using reader = await openPage(page("bugs"));
  const cases = await reader.page.evaluate((xml) => {
    const cases = new DOMParser().parseFromString(xml, "text/xml").querySelectorAll("parsererror, testcase");
    return [...cases].map((node) => [
      node.getAttribute("name"),
      node.querySelector("failure, skipped")?.tagName ?? "",
      node.textContent.includes("<set & ready>"),
    ]);
  }, await Deno.readTextFile(folder.path("out.xml")));
  assertEquals(cases, [[faults[0], "failure", true], [faults[1], "", true], [faults[2], "skipped", false]]);
});

for (const seed of SEEDS) {
  testWith("browser", `each page fails for its own bug, and the sound one passes, on seed ${seed}`, async () => {
    await using folder = await tempFolder();
    const verdicts = [];
    for (const bug of BUGS) {
      verdicts.push(...(await stress(folder, `${page("bugs")}?bug=${bug}`, [bug], `--seed=${seed}`)).verdicts);
    }
    assertEquals(verdicts, BUGS.map((bug) => `${bug} failed`));
    const sound = await stress(folder, page("bugs"), [], `--seed=${seed}`);
    const passes = sound.verdicts.filter((verdict) => verdict.endsWith(" passed"));
    assertEquals([sound.code, passes.length], [0, 14], JSON.stringify(sound.trials));
  });
}
