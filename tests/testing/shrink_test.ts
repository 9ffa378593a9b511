import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { readTrace, writeTrace } from "nibhost";
import { createRandom } from "../../src/plugins/random.ts";
import { FEATURES } from "../../src/testing/drivers/features.ts";
import { randomSession } from "../../src/testing/search/random_session.ts";
import { toInputs, toReports } from "../../src/testing/search/reports.ts";
import { assertFailed, nibhost, tempFolder, testWith } from "../support/mod.ts";
import { page } from "./support.ts";

/** Shrinking on a page opens it some tens of times, so those tests run only with NIBHOST_LONG=1. */
const testLong = (needs, name, fn) => testWith([needs, "long"].flat(), name, fn);
const SIZE = { width: 400, height: 300 };

/** Strokes of 50 inputs each. The barrel is clicked after a third of them, and one later stroke lands hard. */
function longRecording(strokes) {
  const inputs = [];
  const add = (phase, x, y, more) => inputs.push({ t: 5 * inputs.length, kind: "pen", phase, x, y, ...more });
  for (let stroke = 0; stroke < strokes; stroke++) {
    const y = 20.5 + 260 * stroke / strokes;
    const pressure = stroke === Math.floor(strokes * 0.7) ? 0.973 : 0.4;
    if (stroke === Math.floor(strokes / 3)) {
      for (const buttons of [2, 0]) add("button", 20, y, { button: 2, buttons });
    } else for (const x of [18, 19]) add("move", x, y, { pressure: 0 });
    for (let i = 0; i < 47; i++) add(i ? "move" : "down", 20 + 7.3 * i, y, { pressure: i ? 0.4 : pressure, tiltX: 20 });
    add("up", 356, y, { pressure: 0 });
  }
  return { ...SIZE, inputs };
}

async function project(strokes, files = {}) {
  const folder = await tempFolder({ "page.html": await Deno.readTextFile(page("bugs")), ...files });
  await writeTrace(folder.path("long.jsonl"), longRecording(strokes));
  return { ...folder, nibhost: (...args) => nibhost(args, { cwd: folder.root }) };
}

const onPage = (bug) => ["--url", `page.html?bug=${bug}`, "--size=400x300", "--fast"];

testLong("browser", "a long recording is cut to a few inputs, whose test fails until the page is mended", async () => {
  await using folder = await project(100);
  const { code, stdout, stderr } = await folder.nibhost("shrink", "long.jsonl", ...onPage("barrel"));
  assertEquals(code, 0, stderr);
  assert(/^5,?000 inputs cut to/.test(stdout), stdout);
  assert((await readTrace(folder.path("small.jsonl"))).inputs.length <= 12, stdout);

  const broken = await folder.nibhost("test", "small_test.ts");
  assertEquals(broken.code, 1);
  assert(/Uncaught: .*the menu is gone/.test(broken.stdout), broken.stdout + broken.stderr);
  const source = await Deno.readTextFile(folder.path("page.html"));
  await Deno.writeTextFile(folder.path("page.html"), source.replace(`has("barrel")`, "false"));
  const mended = await folder.nibhost("test", "small_test.ts");
  assertEquals(mended.code, 0, mended.stdout + mended.stderr);
});

const BRUSH = `import { defineBrush } from "nibhost/plugin";
  export default defineBrush({ name: "frail", begin: () => ({ move({ x, y }, out) {
    if (x > 300 && y > 200) throw new Error("off the paper");
    out.dab({ x, y, radius: 3 });
  } }) });`;

Deno.test("5,000 inputs that break a brush are cut to a few, and a brush that holds shows no bug", async () => {
  await using folder = await project(100, { "frail.ts": BRUSH });
  const { code, stdout, stderr } = await folder.nibhost("shrink", "long.jsonl", "--plugin=./frail.ts", "--brush=frail");
  assertEquals(code, 0, stderr);
  assertStringIncludes(stdout, "off the paper");
  assert((await readTrace(folder.path("small.jsonl"))).inputs.length <= 4, stdout);
  assertStringIncludes((await folder.nibhost("test", "small_test.ts")).stdout, "Uncaught: ");
  await Deno.writeTextFile(folder.path("frail.ts"), BRUSH.replace("x > 300", "false"));
  assertEquals((await folder.nibhost("test", "small_test.ts")).code, 0);
  assertFailed(await folder.nibhost("shrink", "long.jsonl", "--plugin=./frail.ts", "--brush=frail"), 1, "shows no bug");
});

Deno.test("a check says what the bug is, and one that is flaky or always fails is refused", async () => {
  await using folder = await project(4, {
    "blank.ts": `import { assertNoInk } from "nibhost/testing";
      export default async (driver) => assertNoInk(await driver.grab(), { x: 300, y: 0, width: 300, height: 400 });`,
    "flaky.ts": `let runs = 0; export default () => { if (runs++ % 2) throw new Error("sometimes"); };`,
    "flaky_later.ts": `import check from "./blank.ts";
      let runs = 0; export default (driver) => runs++ % 3 === 2 || check(driver);`,
    "always.ts": `export default () => { throw new Error("always"); };`,
  });
  const shrink = (check) => folder.nibhost("shrink", "long.jsonl", "--brush=pen", "--check", check);
  assertFailed(await shrink("flaky.ts"), 1, "flaky", "1 of 2 runs");
  assertFailed(await shrink("flaky_later.ts"), 1, "flaky");
  assertFailed(await shrink("always.ts"), 1, "no input at all");
  assert(!folder.names().includes("small.jsonl"));
  const { code, stdout, stderr } = await shrink("blank.ts");
  assertEquals(code, 0, stderr);
  assertStringIncludes(stdout, "the check threw");
  assert(!folder.names().includes("nibhost-failures"));
  assert((await readTrace(folder.path("small.jsonl"))).inputs.length <= 4, stdout);
  assertStringIncludes((await folder.nibhost("test", "small_test.ts")).stdout, "AssertionError");

  await Deno.writeTextFile(folder.path("small_test.ts"), "// Mine.");
  assertFailed(await shrink("blank.ts"), 2, "a file of your own");
});

testLong("browser", "fuzz finds a crash that needs a barrel click and then a hard press", async () => {
  await using folder = await project(1);
  const { code, stdout, stderr } = await folder.nibhost("fuzz", ...onPage("barrel"));
  assertEquals(code, 1);
  assertStringIncludes(stdout, "Wrote found.jsonl and found_test.ts", stdout + stderr);
  const { inputs } = await readTrace(folder.path("found.jsonl"));
  assert(inputs.length <= 12 && inputs.some(({ buttons }) => buttons & 2) && inputs.some((i) => i.pressure > 0.9));
  assertStringIncludes((await folder.nibhost("test", "found_test.ts")).stdout, "the menu is gone");
});

testWith("browser", "fuzz finds nothing in a sound page", async () => {
  await using folder = await project(1);
  const { code, stdout, stderr } = await folder.nibhost("fuzz", ...onPage("none"), "--runs=2");
  assertEquals([code, stdout.trim()], [0, "No bug in 2 runs of seed 1"], stderr);
});

Deno.test("fuzz finds a crash in a brush, and writes it down", async () => {
  await using folder = await project(1, { "frail.ts": BRUSH });
  const { code, stdout, stderr } = await folder.nibhost("fuzz", "--plugin=./frail.ts", "--brush=frail");
  assertEquals(code, 1);
  assertStringIncludes(stdout, "off the paper", stderr);
  assert(["found.jsonl", "found_test.ts"].every((name) => folder.names().includes(name)), stderr);
});

/** Follows one pen and some fingers through inputs, and throws at the first that they could not make. */
function assertPossible(inputs) {
  let [pen, held, time] = [undefined, 0, -Infinity];
  const fingers = new Set();
  for (const input of inputs) {
    const { t, kind, phase, id, tool, end, buttons, pressure } = input;
    const check = (holds) => assert(holds, `impossible: ${JSON.stringify(input)}`);
    check(t >= time);
    time = t;
    if (kind === "touch") {
      check(fingers.has(id) === (phase !== "down"));
      phase === "up" ? fingers.delete(id) : fingers.add(id);
      continue;
    }
    const name = `${id} ${tool} ${end}`;
    check(pen === (phase === "enter" ? undefined : name));
    pen = phase === "leave" ? undefined : name;
    const [contact, changed] = [end === "eraser" ? 32 : 1, held ^ buttons];
    if (phase === "button") check(changed === 2 || changed === 4);
    else check(changed === (phase === "down" || phase === "up" ? contact : 0));
    if (phase === "down" || phase === "up") check(Boolean(buttons & contact) === (phase === "down"));
    check(buttons & contact || !pressure);
    check(phase !== "leave" || !buttons);
    held = buttons;
  }
  assertEquals([held, fingers.size], [0, 0]);
}

Deno.test("any part of a random session turns into inputs that a pen and fingers can make", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = createRandom(seed);
    const reports = toReports(randomSession(random, { x: 0, y: 0, ...SIZE }, FEATURES));
    for (const share of [1, 0.9, 0.5, 0.1, 0.02]) assertPossible(toInputs(reports.filter(() => random() < share)));
  }
});
