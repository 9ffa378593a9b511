// Every example in the manual, as one test a page. README.md in this folder says how to run one.
import { assert } from "@std/assert";
import { join } from "@std/path";
import { ROOT, testWith } from "../support/mod.ts";
import { needsOf, runPage } from "./runner.ts";

const namesIn = (folder) => Array.from(Deno.readDirSync(join(ROOT, folder)), ({ name }) => name).sort();
const PAGES = ["README.md", ...namesIn("docs").filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];

const setUps = {};
for (const name of namesIn("tests/manual/setup")) {
  for (const [page, setUp] of Object.entries((await import(`./setup/${name}`)).default)) {
    assert(PAGES.includes(page) && !setUps[page], `setup/${name}: ${page} does not exist, or has another set-up`);
    setUps[page] = setUp;
  }
}

for (const page of PAGES) {
  const markdown = Deno.readTextFileSync(join(ROOT, page));
  if (!markdown.includes("```") && !setUps[page]) continue;
  testWith(needsOf(markdown, setUps[page]), `the examples of ${page} run`, () => runPage(markdown, setUps[page]));
}
