import { assert, assertEquals, assertRejects, assertStrictEquals, assertThrows } from "@std/assert";
import { createHost, createRegistry, defineBrush, definePlugin, InputError, PluginError } from "nibhost";
import { manifest } from "../../plugins/manifest.ts";
import { Registry } from "../../src/plugins/registry.ts";

const brush = (label) => ({ label, begin: () => ({ move() {} }) });

Deno.test("factories are asked last installed first, then a key's plugins last loaded first, then its parents'", () => {
  const registry = new Registry();
  const asked = [];
  const passing = (name) => (key, subject) => void asked.push(`${name} ${key} ${subject.tool}`) ?? null;
  const add = (name, keys) => registry.add(definePlugin({ name, kind: "brush", keys, create: passing(name) }));
  add("exact1", ["a/b/c"]);
  add("parent", ["a/b"]);
  add("exact2", ["a/b/c"]);
  add("grandparent", ["a"]);
  add("stranger", ["a/x", "a/b/c/d"]);
  const removed = passing("removed");
  for (const factory of [passing("factory1"), removed, passing("factory2")]) registry.installFactory("brush", factory);
  registry.installFactory("filter", passing("other kind"));
  registry.removeFactory("brush", removed);

  assertEquals(registry.find("brush", "a/b/c", { tool: "puck" }), null);
  assertEquals(
    asked,
    ["factory2", "factory1", "exact2", "exact1", "parent", "grandparent"].map((n) => `${n} a/b/c puck`),
  );
});

Deno.test("the first answer that is not null wins", () => {
  const registry = new Registry();
  registry.add(definePlugin({ name: "all", kind: "brush", keys: ["fat"], create: () => brush("family") }));
  registry.add(
    definePlugin({ name: "one", kind: "brush", keys: ["fat"], create: (key) => key === "fat/x" ? brush("x") : null }),
  );
  assertEquals(["fat/x", "fat/y"].map((key) => registry.query("brush", key).label), ["x", "family"]);
});

Deno.test("a path goes to the plugins that list its extension", () => {
  const registry = new Registry();
  registry.add(definePlugin({ name: "files", kind: "brush", keys: [".nib"], create: brush }));
  assertEquals(registry.query("brush", "../my brushes/Soft.NIB").label, "../my brushes/Soft.NIB");
});

Deno.test("a bundled plugin is imported on first use, and a user's keeps its key even then", async () => {
  const mine = defineBrush({ name: "pen", begin: () => ({ move() {} }) });
  const registry = await createRegistry({ plugins: [mine] });
  assertThrows(() => registry.query("brush", "marker"), InputError, "registry.load");
  await registry.load("brush", "marker");
  assert(registry.query("brush", "marker").params.size);
  assertStrictEquals(registry.query("brush", "pen"), mine.create());
  assertEquals(registry.plugins("format"), []);
});

Deno.test("the manifest lists exactly the keys of each module", async () => {
  for (const entry of manifest) {
    const plugins = [(await entry.import()).default].flat();
    assertEquals([...new Set(plugins.flatMap(({ keys }) => keys))].sort(), entry.keys.toSorted());
    for (const plugin of plugins) assertEquals(plugin.kind, entry.kind);
  }
});

Deno.test("an unknown key is refused with the near ones, and the brush stays", async () => {
  await using host = await createHost();
  await assertRejects(() => host.setBrush("markr"), InputError, 'did you mean "marker"');
  await assertRejects(() => host.setBrush("pressure"), InputError, "that is a mapping");
  await assertRejects(() => host.map("width", "presure"), InputError, 'did you mean "pressure"');
  host.pen().down(9, 9).up();
  assertEquals((await host.grab()).pixel(9, 9), [255, 0, 0, 255]);
});

Deno.test("params are checked on entry, and text is read as their type", async () => {
  const seen = [];
  const params = {
    size: { default: 5, min: 1, max: 9 },
    count: { default: 2, integer: true },
    wet: false,
    cap: { default: "round", choices: ["round", "flat"] },
  };
  const probe = defineBrush({
    name: "probe",
    params,
    begin: ({ params }) => ({ move: () => seen.push({ ...params }) }),
  });
  await using host = await createHost();
  const refusals = [
    [{ size: 10 }, 'size=10 on brush "probe": it takes 1 to 9'],
    [{ size: NaN }, "1 to 9"],
    [{ size: "" }, "1 to 9"],
    [{ count: 1.5 }, "a whole number"],
    [{ wet: "maybe" }, "true or false"],
    [{ cap: "square" }, "one of round, flat"],
    [{ sise: 3 }, 'did you mean "size"'],
    [{ constructor: 3 }, "no such param"],
  ];
  for (const [given, text] of refusals) await assertRejects(() => host.setBrush(probe, given), InputError, text);
  await host.setBrush(probe, { size: "7", wet: "true" });
  host.pen().down(1, 1).up();
  assertEquals(seen, [{ size: 7, count: 2, wet: true, cap: "round" }]);
});

Deno.test("a malformed plugin, or one that throws in create, is named with its place", async () => {
  await using host = await createHost();
  const wide = defineBrush({ name: "wide", params: { size: { default: 0, min: 1 } }, begin() {} });
  await assertRejects(() => host.setBrush(wide), InputError, "registry_test.ts:");
  await assertRejects(() => host.setBrush(defineBrush({ name: "idle" })), InputError, 'needs a "begin" function');
  await assertRejects(() => createHost({ plugins: [{ name: "x" }] }), InputError, "is not a plugin");
  const throwing = definePlugin({ name: "boom", kind: "brush", keys: ["boom"], create: () => null.field });
  await assertRejects(() => host.setBrush(throwing), PluginError, 'Plugin "boom" failed at');
});
