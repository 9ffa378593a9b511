import { assertEquals, assertGreater } from "@std/assert";
import { createRegistry } from "nibhost";
import { fullParam } from "../../src/plugins/params.ts";
import { generate } from "../../tools/build_manifest.ts";
import { CONFIG, ROOT, run, tempFolder } from "../support/mod.ts";

Deno.test("the types of the bundled keys name exactly their plugins' params", async () => {
  const registry = await createRegistry({ discover: false });
  const lines = ['import type { BundledParams } from "nibhost/plugin";'];
  for (const kind of ["brush", "mapping", "gesture", "filter"]) {
    await registry.load(kind);
    for (const key of registry.keys(kind).filter((key) => !/^(mypaint|\.)/.test(key))) {
      const specs = Object.entries(registry.find(kind, key)?.params ?? {});
      const defaults = JSON.stringify(Object.fromEntries(specs.map(([name, spec]) => [name, fullParam(spec).default])));
      if (specs.length) lines.push(`(${defaults}) satisfies Required<BundledParams["${kind}"]["${key}"]>;`);
    }
  }
  assertGreater(lines.length, 40);
  await using folder = await tempFolder({ "params.ts": lines.join("\n") });
  const { code, stderr } = await run(Deno.execPath(), ["check", "--config", CONFIG, folder.path("params.ts")]);
  assertEquals(code, 0, stderr);
});

Deno.test("the manifest and the typed keys are current; if not, run deno task build:manifest", async () => {
  for (const [path, text] of Object.entries(await generate())) assertEquals(Deno.readTextFileSync(ROOT + path), text);
});
