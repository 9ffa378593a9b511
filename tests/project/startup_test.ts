// What keeps the command's start short.
import { assert, assertEquals, assertGreater } from "@std/assert";
import { join, toFileUrl } from "@std/path";
import { evemuText } from "../../bench/formats.ts";
import { CONFIG, MAIN, ROOT, run, tempFolder } from "../support/mod.ts";

/** Each module adds about a quarter of a millisecond. Load a new one on demand if `render` can do without it. */
const MAX_MODULES = 360;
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
