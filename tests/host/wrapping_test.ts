import { assert, assertEquals, assertGreater, assertRejects } from "@std/assert";
import { createHost, createRegistry, definePlugin, readTrace } from "nibhost";
import { fixture, ink, largestDifference, nibhost, tempFolder, testWith } from "../support/mod.ts";

/** A plugin whose `key` stands for another key of its kind. */
const alias = (kind, key, inner) =>
  definePlugin({
    name: key,
    kind,
    keys: [key],
    create: (_key, subject, registry) => registry.find(kind, inner, subject),
  });

const fat = definePlugin({
  name: "fat",
  kind: "brush",
  keys: ["fat"],
  create: (key, subject, registry) => registry.find("brush", key.slice("fat/".length), subject),
});

/** One stroke on a new host, which has loaded nothing but what `prepare` makes it load. */
async function paint(options, prepare, pen) {
  await using host = await createHost({ width: 80, height: 40, seed: 1, ...options });
  await prepare?.(host);
  host.pen(pen).down(10, 20, { pressure: 0.8 }).lineTo(70, 25).up();
  return await host.grab();
}

function assertSamePicture(actual, expected) {
  assertGreater(ink(expected), 1);
  assertEquals(largestDifference(actual, expected), 0);
}

Deno.test("a wrapper finds a bundled brush that has not been loaded", async (t) => {
  const pencil = await paint({}, (host) => host.setBrush("pencil"));
  const ways = {
    "by its key": [[alias("brush", "mine", "pencil")], (host) => host.setBrush("mine")],
    "as an object": [[], (host) => host.setBrush(alias("brush", "mine", "pencil"))],
    "as a family": [[fat], (host) => host.setBrush("fat/pencil")],
    "through other wrappers": [[fat, alias("brush", "mine", "fat/fat/pencil")], (host) => host.setBrush("fat/mine")],
    "under the same key": [[alias("brush", "pencil", "pencil")], (host) => host.setBrush("pencil")],
    "in place of the pen that auto chooses": [[alias("brush", "pen", "pencil")]],
    "from a factory": [[], (host) => {
      host.registry.installFactory("brush", (key) => key === "mine" ? host.registry.find("brush", "pencil") : null);
      return host.setBrush("mine");
    }],
  };
  for (const [name, [plugins, prepare]] of Object.entries(ways)) {
    await t.step(name, async () => assertSamePicture(await paint({ plugins }, prepare), pencil));
  }
});

Deno.test("a wrapper may wait until a stroke begins before it asks", async () => {
  let found;
  const later = definePlugin({
    name: "later",
    kind: "brush",
    keys: ["later"],
    create: (_key, _subject, registry) => ({
      begin() {
        found = registry.find("brush", "pencil");
        return { move() {} };
      },
    }),
  });
  await paint({}, (host) => host.setBrush(later));
  assert(found);
});

Deno.test("a wrapper may choose by the tool, and only what it asks for is loaded", async () => {
  const byTool = definePlugin({
    name: "by-tool",
    kind: "brush",
    keys: ["by-tool"],
    create: (_key, subject, registry) => registry.find("brush", subject?.tool === "airbrush" ? "charcoal" : "pen"),
  });
  const pen = { tool: "airbrush" };
  const charcoal = await paint({}, (host) => host.setBrush("charcoal"), pen);
  const picture = await paint({}, async (host) => {
    await host.setBrush(byTool);
    assertEquals([host.registry.find("brush", "watercolor"), host.registry.find("brush", "smudge")], [null, null]);
  }, pen);
  assertSamePicture(picture, charcoal);
});

testWith("mypaint", "a wrapper finds a MyPaint brush", async () => {
  const key = "mypaint/classic/charcoal";
  const wrapped = await paint({ plugins: [fat] }, (host) => host.setBrush(`fat/${key}`));
  assertSamePicture(wrapped, await paint({}, (host) => host.setBrush(key)));
});

Deno.test("filters, formats, mappings and gestures can be wrapped too", async () => {
  const smoothed = await paint({ filters: ["smooth"] });
  assertSamePicture(await paint({ filters: [alias("filter", "mine", "smooth")] }), smoothed);
  assertSamePicture(await paint({ plugins: [alias("filter", "mine", "smooth")], filters: ["mine"] }), smoothed);

  const expected = await readTrace(fixture("spiral.dat"));
  const registry = await createRegistry();
  await registry.load("format", "spiral.dat");
  const format = alias("format", "mine", registry.resolve("format", "spiral.dat").plugin.name);
  for (const options of [{ format }, { plugins: [format], format: "mine" }]) {
    assertEquals((await readTrace(fixture("spiral.dat"), options)).inputs, expected.inputs);
  }

  for (const [kind, inner] of [["mapping", "speed"], ["gesture", "pinch"]]) {
    const registry = await createRegistry({ plugins: [alias(kind, "mine", inner)] });
    await registry.load(kind, "mine");
    assertEquals(registry.query(kind, "mine"), registry.query(kind, inner));
  }
});

Deno.test("a wrapper of a brush that does not exist is refused", async () => {
  await using host = await createHost({ plugins: [fat] });
  await assertRejects(() => host.setBrush("fat/nothing"), Error, 'Unknown brush "fat/nothing"');
});

Deno.test("the commands take a wrapper of a bundled brush", async () => {
  await using folder = await tempFolder({
    "fat.ts": `import { definePlugin } from "nibhost/plugin";
export default definePlugin({ name: "fat", kind: "brush", keys: ["fat"], list: () => ["fat/pencil"],
  create: (key, subject, registry) => registry.find("brush", key.slice(4), subject) });`,
  });
  for (const args of [["preview", "fat"], ["render", fixture("spiral.dat"), "--brush", "fat/pencil"]]) {
    const { code, stderr } = await nibhost([...args, "--plugin", "fat.ts", "-o", "out.png"], { cwd: folder.root });
    assertEquals(code, 0, stderr);
  }
});
