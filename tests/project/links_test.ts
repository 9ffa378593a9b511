// The manual's links, anchors and pictures. Addresses of other sites are not checked.
import { assertEquals, assertGreater } from "@std/assert";
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { ROOT } from "../support/mod.ts";
import { filesIn, read } from "./files.ts";

const PAGES = read(["README.md", ...["docs", "examples"].flatMap((folder) => filesIn(folder, /\.md$/))]);

const withoutBlocks = (markdown) => markdown.replace(/^( *)(`{3,}).*\n[^]*?^\1\2$/gm, "");

/** A page's links and pictures, each with its path from the root of the repository. */
function linksOf(page, markdown) {
  const prose = withoutBlocks(markdown).replace(/`[^`]*`/g, "");
  return [...prose.matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, target]) => {
    const [path, anchor] = target.split("#");
    return { from: page, target, anchor, path: path ? posix.join(posix.dirname(page), path) : page };
  });
}

/** The pages of the manual that a source file names in a message or a comment. */
function mentionsOf(file, text) {
  return [...text.matchAll(/\b(docs\/[\w-]+\.md)(?:#([\w-]+))?/g)]
    .map(([target, path, anchor]) => ({ from: file, target, path, anchor }));
}

/** The anchors that GitHub gives a page's headings. A repeated one gets a number. */
function anchorsOf(markdown) {
  const names = [...withoutBlocks(markdown).matchAll(/^#+ (.*)$/gm)]
    .map(([, heading]) => heading.toLowerCase().replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-"));
  return names.map((name, index) => {
    const repeats = names.slice(0, index).filter((earlier) => earlier === name).length;
    return repeats ? `${name}-${repeats}` : name;
  });
}

function broken(links) {
  return links
    .filter(({ path, anchor }) =>
      !existsSync(join(ROOT, path)) || (anchor !== undefined && !anchorsOf(PAGES.get(path) ?? "").includes(anchor))
    )
    .map(({ from, target }) => `${from}: ${target}`);
}

const LINKS = [...PAGES].flatMap(([page, markdown]) => linksOf(page, markdown));
const unlinked = (files, links) => files.filter((file) => !links.some(({ path }) => path === file));

Deno.test("every link, anchor and picture in the manual exists", () => {
  assertGreater(LINKS.length, 400);
  assertEquals(broken(LINKS), []);
});

Deno.test("a missing page, anchor or picture is found, and code is not taken for a link", () => {
  const page = [
    "[Good](host.md#options) [`good`](../README.md) [site](https://example.com/none) `list[0](none)`",
    "```ts\nlist[0](none);\n```",
    "[Page](none.md) [`anchor`](host.md#none) [here](#none) ![Picture](images/none.png)",
  ].join("\n");
  assertEquals(
    broken(linksOf("docs/guide.md", page)),
    ["none.md", "host.md#none", "#none", "images/none.png"].map((target) => `docs/guide.md: ${target}`),
  );
  assertEquals(anchorsOf("# `a b`, c\n```sh\n# Comment\n```\n## D\n## D"), ["a-b-c", "d", "d-1"]);
});

Deno.test("every page and anchor that the source names exists", () => {
  const sources = read(["src", "plugins", "scripts", "examples"].flatMap((folder) => filesIn(folder)));
  assertEquals(broken([...sources].flatMap(([file, text]) => mentionsOf(file, text))), []);
  const message = 'throw new Error("See docs/host.md#memory, docs/host.md#none and docs/none.md.");';
  assertEquals(broken(mentionsOf("a.ts", message)), ["a.ts: docs/host.md#none", "a.ts: docs/none.md"]);
});

Deno.test("the README links to every page of the manual", () => {
  assertEquals(unlinked(filesIn("docs", /\.md$/), LINKS.filter(({ from }) => from === "README.md")), []);
});

Deno.test("every picture in docs/images is shown by a page", () => {
  assertEquals(unlinked(filesIn("docs/images", /./), LINKS), []);
});
