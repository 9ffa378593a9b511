import { assertEquals, assertGreater } from "@std/assert";
import { dirname, join, relative } from "@std/path";
import { buildKernel, BUILDS, kernelPath } from "../../tools/build_kernel.ts";
import { ROOT } from "../support/mod.ts";

const RENDER = ["src/render", "src/geometry", "src/environment"];
const RUNTIME = [...RENDER, "src/input", "src/export", "src/plugins", "src/runtime"];
/** What each folder may import, beside itself and libraries. */
const MAY_IMPORT = {
  "src/input": [],
  "src/environment": [],
  "src/geometry": [],
  "src/render": RENDER,
  "src/export": [...RENDER, "src/input"],
  "src/plugins": [...RENDER, "src/input"],
  "src/runtime": RUNTIME,
  "src/drawing": RUNTIME,
  "src/platform": ["src/input", "src/environment"],
  "src/live": [...RUNTIME, "src/drawing", "src/platform"],
  "src/testing": [...RUNTIME, "src/platform"],
  "plugins": ["nibhost/plugin"],
  "scripts": ["nibhost"],
};

function* sources(folder) {
  for (const { name, isDirectory } of Deno.readDirSync(join(ROOT, folder))) {
    if (isDirectory) yield* sources(`${folder}/${name}`);
    else if (/\.[jt]s$/.test(name)) yield [`${folder}/${name}`, Deno.readTextFileSync(join(ROOT, folder, name))];
  }
}

Deno.test("each folder imports only from those that it may", () => {
  const wrong = [];
  let checked = 0;
  for (const [folder, allowed] of Object.entries(MAY_IMPORT)) {
    for (const [file, text] of sources(folder)) {
      const code = text.replace(/\/\*[\s\S]*?\*\/|`[^`]*`/g, "");
      for (const [, specifier] of code.matchAll(/(?:\bfrom |\bimport |\bimport\()"((?:\.|nibhost)[^"]*)"/g)) {
        const target = specifier.startsWith(".") ? relative(ROOT, join(ROOT, dirname(file), specifier)) : specifier;
        const fits = (prefix) => target === prefix || (prefix !== "nibhost" && target.startsWith(`${prefix}/`));
        if (![folder, ...allowed].some(fits)) wrong.push(`${file} imports ${target}`);
        checked++;
      }
    }
  }
  assertGreater(checked, 300);
  assertEquals(wrong, []);
});

Deno.test("all FFI is in the platform folder", () => {
  const users = [...sources("src"), ...sources("plugins")].filter(([, text]) => text.includes("Deno.dlopen"));
  assertEquals(users.map(([file]) => file).filter((file) => !file.startsWith("src/platform/")), []);
});

Deno.test("the checked-in kernel is built from its source; if not, run deno task build:kernel", async () => {
  for (const build in BUILDS) assertEquals(await buildKernel(build), await Deno.readTextFile(kernelPath(build)));
});

Deno.test("the lock file names no download address", () => {
  assertEquals(Deno.readTextFileSync(join(ROOT, "deno.lock")).match(/https?:\/\/\S+/g), null);
});
