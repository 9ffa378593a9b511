import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { assertFailed, nibhost, tempFolder, testWith } from "../support/mod.ts";

const BRUSHES = `import { defineBrush } from "nibhost/plugin";
  const brush = (name, radius, more) =>
    defineBrush({ name, spacing: 1, ...more, begin: (context) => ({
      move: (sample, out) => out.dab({ x: sample.x, y: sample.y, radius: radius(sample, context), alpha: 0.1 }),
    }) });
  let calls = 0;
  export default [
    brush("sound", (_, { random }) => 4 + random()),
    brush("clock", () => 4 + Date.now() % 5),
    brush("calendar", () => 4 + new Date().getHours() / 4),
    brush("stopwatch", () => 4 + Math.sin(performance.now())),
    brush("dice", () => 4 + Math.random()),
    brush("counter", () => 4 + Math.sin(++calls)),
    brush("divider", ({ pressure }) => 1 / pressure),
    brush("ranged", (_, { params }) => 4 / params.n, { params: { n: { default: 1, min: 0, max: 2 } } }),
    brush("per-report", () => 6, { spacing: undefined }),
    brush("no-tap", ({ distance }) => Math.min(distance, 4)),
  ];`;

Deno.test("check finds each kind of fault in the brushes of a plugin, and only notes what is a matter of taste", async () => {
  await using folder = await tempFolder({ "brushes.ts": BRUSHES });
  const { code, stdout } = await nibhost(["check", "--plugin", folder.path("brushes.ts"), "--json"]);
  const results = Object.fromEntries(JSON.parse(stdout).map((result) => [result.brush, result]));
  assertEquals(code, 1);
  for (
    const [brush, rule, verdict, words] of [
      ["sound", "seed", "ok", "same pixels"],
      ["clock", "seed", "fault", "reads the clock"],
      ["calendar", "seed", "fault", "reads the clock"],
      ["stopwatch", "seed", "fault", "reads the clock"],
      ["dice", "seed", "fault", "Math.random"],
      ["counter", "seed", "fault", "keeps or reads something"],
      ["divider", "axes", "fault", "with pressure 0"],
      ["ranged", "params", "fault", "with n=0"],
      ["per-report", "rate", "note", "spacing"],
      ["no-tap", "tap", "note", "nothing"],
    ]
  ) {
    const { passed, findings } = results[brush];
    assertEquals([brush, passed, findings[rule].verdict], [brush, verdict !== "fault", verdict]);
    assertStringIncludes(findings[rule].text, words);
  }
});

testWith("webgpu", "check passes every bundled brush, on both back ends", async () => {
  const { code, stdout, stderr } = await nibhost(["check", "--json"]);
  assertEquals(code, 0, stderr);
  const results = JSON.parse(stdout);
  assert(results.length >= 5);
  assertEquals(results.filter(({ findings }) => findings.backends.verdict !== "ok"), []);
});

Deno.test("check refuses an unknown brush or param, and a file with no brush", async () => {
  await using folder = await tempFolder({
    "soft.ts": `import { defineMapping } from "nibhost/plugin";
      export default defineMapping({ name: "soft", map: () => 1 });`,
  });
  assertFailed(await nibhost(["check", "penn"]), 2, '"penn"');
  assertFailed(await nibhost(["check", "pen", "--set", "sise=2"]), 2, "size");
  assertFailed(await nibhost(["check", folder.path("soft.ts")]), 2, "no brush");
});
