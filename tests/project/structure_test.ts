import { assertEquals, assertGreater } from "@std/assert";
import { join } from "@std/path";
import * as entry from "nibhost";
import * as hostApi from "../../src/runtime/mod.ts";
import { buildModule, BUILDS } from "../../tools/build_kernel.ts";
import { ROOT } from "../support/mod.ts";
import { filesIn, read } from "./files.ts";
import { forbiddenImports, importCycles, importsOf, MAY_IMPORT, runtimeNames, unusedExports } from "./structure.ts";

const FILES = ["mod.ts", ...["src", "plugins", "scripts"].flatMap((folder) => filesIn(folder))];
const SOURCES = read(FILES);
const planted = (files) => new Map(Object.entries(files));

Deno.test("each folder imports only from those that it may", () => {
  assertGreater([...SOURCES].flatMap(([file, text]) => importsOf(file, text)).length, 1000);
  assertEquals(forbiddenImports(SOURCES), []);
  const wrong = planted({
    "src/geometry/a.ts": 'import type { A } from "../input/types.ts";',
    "src/render/a.ts": 'await import("../environment/system/skia.ts" as string);',
    "src/live/a.ts": 'export { Painter } from "../runtime/painter/painter.ts";',
    "src/other/a.ts": "",
    "plugins/a.ts": 'import "nibhost";',
  });
  assertEquals(forbiddenImports(wrong).length, wrong.size);
});

Deno.test("the core names neither Deno, nor Node's modules, nor skia-canvas", () => {
  assertEquals(runtimeNames(SOURCES), []);
  const wrong = planted({
    "src/input/a.ts": "const { errors } = Deno;",
    "src/export/a.ts": "const name = `${Deno.build.os}`;",
    "src/runtime/a.ts": 'import type { Canvas } from "skia-canvas";',
    "src/environment/sources.ts": "process.exit();",
    "plugins/a.ts": 'await import("node:zlib");',
  });
  assertEquals(runtimeNames(wrong).length, wrong.size);
});

Deno.test("no files import each other in a circle, not even for types", () => {
  assertEquals(importCycles(SOURCES), []);
  const circle = planted({
    "plugins/a.ts": 'import type { B } from "nibhost/plugin";',
    "src/plugins/mod.ts": 'type A = typeof import("../../plugins/a.ts");',
  });
  assertEquals(importCycles(circle), ["plugins/a.ts -> src/plugins/mod.ts -> plugins/a.ts"]);
});

Deno.test("every internal export is imported somewhere", () => {
  const { exports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  const entries = Object.values(exports).map((path) => path.slice("./".length));
  // No import names what is used of these: the bundler is given their paths, or a function returns the module.
  const indirect = [...filesIn("src/cli/bundling"), "src/cli/publish/page/worker.ts", "src/cli/project/projects.ts"];
  const importers = ["src", "plugins", "tests", "tools", "bench"].flatMap((folder) => filesIn(folder, /\.[jta]s$/));
  assertEquals(unusedExports(read(["mod.ts", ...importers]), [...entries, ...indirect]), []);
  const some = planted({
    "src/a.ts":
      "export function used() {}\nexport const unused = 1;\nexport type Unused = 1;\nexport { used as again };",
    "src/b.ts": "export function onDemand(options: Options) {}\nexport interface Options {}\nexport class Idle {}",
    "src/mod.ts": 'export { used } from "./a.ts";\nconst { onDemand } = await import("./b.ts" as string);',
  });
  assertEquals(unusedExports(some, ["src/mod.ts"]), [
    "src/a.ts exports unused",
    "src/a.ts exports Unused",
    "src/a.ts exports again",
    "src/b.ts exports Idle",
  ]);
});

Deno.test("users have every operation that the window, drawing and the test kit have", () => {
  assertEquals(Object.keys(hostApi).filter((name) => !(name in entry)), []);
  assertEquals([...SOURCES].filter(([, text]) => /\bpartsOf\b/.test(text)).map(([file]) => file), []);
});

Deno.test("the architecture page has a row for each folder", () => {
  const rows = Deno.readTextFileSync(join(ROOT, "docs/architecture.md")).match(
    /(?<=^\| `)(src\/\w+|plugins|scripts)/gm,
  );
  assertEquals(rows.toSorted(), Object.keys(MAY_IMPORT).sort());
});

Deno.test("all FFI is in the platform folder", () => {
  const users = [...SOURCES].filter(([, text]) => text.includes("Deno.dlopen"));
  assertEquals(users.map(([file]) => file).filter((file) => !file.startsWith("src/platform/")), []);
});

Deno.test("the checked-in kernel is built from its source; if not, run deno task build:kernel", async () => {
  for (const path in BUILDS) assertEquals(await buildModule(path), await Deno.readTextFile(`${ROOT}/${path}`));
});

Deno.test("the lock file names no download address", () => {
  assertEquals(Deno.readTextFileSync(join(ROOT, "deno.lock")).match(/https?:\/\/\S+/g), null);
});
