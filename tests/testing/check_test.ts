import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { readImage } from "nibhost";
import { crop } from "nibhost/testing";
import { assertFailed, ink, nibhost, tempFolder, testWith } from "../support/mod.ts";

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
    brush("misspelt", () => -4, { spaceing: 2 }),
    brush("restless", () => 4, { settle: () => true }),
    brush("drying", () => 4, { interval: 50, settle: (_, { shared }) => (shared.n = (shared.n ?? 0) + 1) % 60 > 0 }),
    defineBrush({ name: "greedy-tail", begin: (_, held = []) => ({
      move: ({ x, y }) => void held.push({ x, y, radius: 3 }),
      tail: (out) => held.splice(0).forEach((dab) => out.dab(dab)),
      end: (out) => held.forEach((dab) => out.dab(dab)),
    }) }),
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
      ["sound", "slips", "ok", "none"],
      ["misspelt", "slips", "note", 'did you mean "spacing"'],
      ["misspelt", "slips", "note", "negative radius"],
      ["restless", "hooks", "fault", "has not ended"],
      ["drying", "hooks", "ok", "settles in"],
      ["greedy-tail", "hooks", "fault", "changes the finished stroke"],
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
  assertEquals(results.map(({ findings }) => findings.slips.text).filter((text) => text.startsWith("Brush ")), []);
});

Deno.test("check refuses an unknown brush or param", async () => {
  assertFailed(await nibhost(["check", "penn"]), 2, '"penn"');
  assertFailed(await nibhost(["check", "pen", "--set", "sise=2"]), 2, "size");
});

Deno.test("check and preview take a file with no brush, and try its mappings, filters and gestures", async () => {
  await using folder = await tempFolder({
    "others.ts": `import { defineFilter, defineGesture, defineMapping } from "nibhost/plugin";
      export default [
        defineMapping({ name: "thin", parms: {}, map: () => 0 }),
        defineMapping({ name: "by-tilt", map: ({ tiltX }) => tiltX > 80 ? NaN : 1 }),
        defineFilter({ name: "mute", begin: () => ({ feed() {} }) }),
        defineGesture({ name: "pens-only", begin: () => ({ feed: ({ x }) => void x.toFixed() }) }),
      ];`,
  });
  const { code, stdout } = await nibhost(["check", folder.path("others.ts"), "--json"]);
  const flagged = JSON.parse(stdout).map(({ kind, key, findings }) => [
    `${kind} ${key}`,
    ...Object.entries(findings).flatMap(([rule, { verdict }]) => verdict === "ok" ? [] : `${rule} ${verdict}`),
  ]);
  assertEquals([code, flagged], [1, [
    ["mapping thin", "slips note"],
    ["mapping by-tilt", "axes fault"],
    ["filter mute", "seed note"],
    ["gesture pens-only", "inputs fault"],
  ]]);

  assertEquals((await nibhost(["preview", "others.ts", "-o", "sheet.png"], { cwd: folder.root })).code, 0);
  const sheet = await readImage(folder.path("sheet.png"));
  const [thin, wide, muted, usual] = [0, 1, 2, 3].map((row) =>
    ink(crop(sheet, { x: 230, y: 56 + 112 * row, width: 260, height: 104 }))
  );
  assert(muted === 0 && thin > 0 && thin < usual && usual < wide, `${[thin, wide, muted, usual]}`);
});
