import { assert, assertEquals, assertGreater, assertLess, assertNotEquals, assertRejects } from "@std/assert";
import { createHost, defineScript, drawFrame, hostOptionsOf, loadScript, PluginError } from "nibhost";
import { duration, progressLine } from "../../src/cli/jobs/progress.ts";
import { coverage, overlap, tempFolder } from "../support/mod.ts";
import { script, shrink } from "./helpers.ts";

async function picture(drawing, options, frame) {
  await using host = await createHost({ ...hostOptionsOf(drawing), ...options });
  await drawFrame(host, drawing, frame);
  return await host.grab();
}

async function contextsOf(fields, seed, ...frames) {
  const seen = [];
  const draw = ({ random, noise, playhead, time, params }) =>
    seen.push({ random: random(), math: Math.random(), noise: noise(0.3, 0.7), playhead, time, params });
  for (const frame of frames) await picture(defineScript({ size: [8, 8], ...fields, draw }), { seed }, frame);
  return seen;
}

Deno.test("each frame starts from the same seed, and its playhead stops short of 1", async () => {
  const [first, last] = await contextsOf({ frames: 4, fps: 10 }, 7, { frame: 0 }, { frame: 3 });
  assertEquals(last, { ...first, playhead: 0.75, time: 300 });
  const [other] = await contextsOf({}, 8, {});
  for (const source of ["random", "math", "noise"]) assertNotEquals(other[source], first[source]);
});

Deno.test("a script that accumulates gets new numbers for each frame, and the same noise", async () => {
  const [first, second] = await contextsOf({ frames: 2, accumulate: true }, 7, { frame: 0 }, { frame: 1 });
  assertNotEquals(second.random, first.random);
  assertEquals(second.noise, first.noise);
});

Deno.test("params are read from text and checked", async () => {
  const params = { rays: { default: 3, max: 9 }, dark: false };
  const [seen] = await contextsOf({ params }, 1, { params: { rays: "5", dark: "on" } });
  assertEquals(seen.params, { rays: 5, dark: true });
  await assertRejects(() => contextsOf({ params }, 1, { params: { rays: "10" } }), Error, "9 or less");
});

Deno.test("Math.random is put back after a script, even one that throws", async () => {
  const before = Math.random;
  await assertRejects(() => picture({ draw: () => null.x }), PluginError, "script_test.ts:");
  assert(Math.random === before);
});

Deno.test("Math.random at the top of a file follows the seed, whichever seed was loaded first", async () => {
  const text = `export default { title: String(Math.random()), draw() {} };`;
  await using folder = await tempFolder({ "a.ts": text, "b.ts": text });
  const titleOf = async (name, seed) => (await loadScript(folder.path(name), { seed })).title;
  assertNotEquals(await titleOf("a.ts", 1), await titleOf("a.ts", 2));
  assertEquals(await titleOf("b.ts", 2), await titleOf("a.ts", 2));
});

Deno.test("a script's plugins are found beside it", async () => {
  await using folder = await tempFolder({
    "art/blot.ts": `import { defineBrush } from "nibhost/plugin";
      export default defineBrush({ name: "blot", begin: () => ({ move: (at, out) => out.dab({ ...at, radius: 9 }) }) });`,
    "art/a.ts": script(
      `size: [20, 20], plugins: ["blot.ts"],`,
      `await host.setBrush("blot"); host.pen().down(9, 9).up();`,
    ),
  });
  assertEquals((await picture(await loadScript(folder.path("art/a.ts")))).pixel(16, 9), [255, 0, 0, 255]);
});

Deno.test("a file that is no script is refused with the reason", async () => {
  const cases = {
    "none.ts": ["export const a = 1;", "no default export"],
    "empty.ts": ["export default {};", "no draw function"],
    "size.ts": [script("size: [0, 5],", ""), `"size" must be`],
    "paper.ts": [script(`size: "A9",`, ""), `paper.ts: "A9" is not a size`],
    "frames.ts": [script("frames: 2.5,", ""), "a whole number above 0, not 2.5"],
    "params.ts": [script("params: { a: { default: 5, max: 1 } },", ""), `param "a"`],
    "syntax.ts": ["\nconst = 3;", "syntax.ts:2"],
    "import.ts": [`import { nothing } from "nibhost"; nothing();`, "'nothing'"],
  };
  await using folder = await tempFolder(
    Object.fromEntries(Object.entries(cases).map(([name, [text]]) => [name, text])),
  );
  for (const [name, [, part]] of Object.entries({ ...cases, "gone.ts": [, "no such file"] })) {
    assertEquals((await assertRejects(() => loadScript(folder.path(name)), Error, part)).name, "InputError");
  }
});

/** How alike the fine detail of two pictures is, from -1 to 1: each pixel is taken less its neighbours. */
function grainLikeness(first, second) {
  const [a, b] = [first, second].map(coverage).map((ink) =>
    ink.map((value, i) => value - ((ink[i - 3] ?? 0) + (ink[i + 3] ?? 0)) / 2)
  );
  const dot = (p, q) => p.reduce((sum, value, i) => sum + value * q[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

for (const brush of ["pen", "pencil", "charcoal", "watercolor"]) {
  Deno.test(`${brush} at scale 4, scaled down, is the picture at scale 1, grain included`, async () => {
    const drawing = defineScript({
      size: [160, 90],
      async draw({ host, random }) {
        await host.setBrush(brush);
        host.setColor("black");
        for (const y of [25, 65]) host.pen().down(15, y, { tiltX: 40 }).lineTo(145, y + 10 * random()).up();
      },
    });
    const small = await picture(drawing, { seed: 5 });
    const large = shrink(await picture(drawing, { seed: 5, scale: 4 }), 4);
    assertGreater(overlap(small, large), 0.85);
    assertGreater(grainLikeness(small, large), 0.85);
    assertLess(grainLikeness(small, await picture(drawing, { seed: 6 })), grainLikeness(small, large));
  });
}

Deno.test("the progress line gives the time left at the pace so far", () => {
  assertEquals(progressLine("drawing", 0.25, 30_000), "drawing [######------------------] 25%, 1 min 30 s left");
  assertEquals([200, 59_400, 7_380_000].map(duration), ["1 s", "59 s", "2 h 3 min"]);
});
