// What keeps the command's start short.
import { assert, assertEquals, assertGreater, assertThrows } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { rgb } from "culori/css";
import { toColor } from "nibhost";
import { evemuText } from "../../bench/formats.ts";
import { generate } from "../../tools/build_libraries.ts";
import { CONFIG, MAIN, ROOT, run, tempFolder } from "../support/mod.ts";

/** Each module adds about a quarter of a millisecond. Load a new one on demand if `render` can do without it. */
const MAX_MODULES = 250;
/** What it loaded when that limit was set. It only serves to name the new ones. */
const KNOWN_MODULES = join(ROOT, "tests/project/render_modules.txt");

Deno.test("render loads few modules", async () => {
  await using folder = await tempFolder({ "a.evemu": evemuText(0.02) });
  const args = ["run", "-A", "--log-level=debug", "--config", CONFIG, MAIN, "render", "a.evemu", "-o", "a.png"];
  const env = { XDG_CONFIG_HOME: folder.root, NIBHOST_PLUGIN_PATH: "" };
  const { code, stdout, stderr } = await run(Deno.execPath(), args, { cwd: folder.root, env });
  assertEquals(code, 0);
  // Deno logs each file of the project that it reads, even if it never runs, and each module that it compiles.
  const urls = (stdout + stderr).matchAll(/(?:FileFetcher::.*|code cache .*ES module: )(file:[^\s,]+)/g);
  const nameOf = (url) => url.replace(toFileUrl(ROOT).href, "").replace(/^file:.*\/npm\/[^/]+\//, "npm:");
  const modules = [...new Set(Array.from(urls, ([, url]) => nameOf(url)))].sort();
  assertGreater(modules.length, 100, "Deno's log has changed its form");
  assert(modules.some((name) => name.startsWith("npm:")), "Deno's log no longer names the libraries");

  const known = Deno.readTextFileSync(KNOWN_MODULES).split("\n");
  const added = modules.filter((name) => !known.includes(name)).join("\n");
  assert(modules.length <= MAX_MODULES, `render loads ${modules.length} modules, over ${MAX_MODULES}. New:\n${added}`);
});

Deno.test("the joined libraries are those that are pinned; if not, run deno task build:libraries", async () => {
  for (const [path, text] of Object.entries(await generate())) {
    assertEquals(Deno.readTextFileSync(join(ROOT, path)), text, path);
  }
});

Deno.test("names and hex colours, which skip culori's whole parser, are read as it reads them", () => {
  for (const text of ["white", "RebeccaPurple", "tan", "transparent", "#f80", "#f808", "ff8800", "#FF880080", "bad"]) {
    const { r, g, b, alpha = 1 } = rgb(text.toLowerCase());
    assertEquals(toColor(` ${text} `), { r, g, b, a: alpha }, text);
  }
  for (const text of ["constructor", "__proto__", "#12345", ""]) {
    assertThrows(() => toColor(text), Error, "not a colour");
  }
});
