// The examples in the manual of the first release must keep running.
import { assertEquals, assertMatch } from "@std/assert";
import { SAMPLES } from "../formats/samples.ts";
import { page, QTTABLET } from "../testing/support.ts";
import { fixture, LONG, testWith } from "../support/mod.ts";
import { blocksOf } from "./blocks.ts";
import { needsOf, runPage } from "./runner.ts";
import { copyOf, recording } from "./workspace.ts";

const [, ...parts] = Deno.readTextFileSync(fixture("released_manual.md")).split(/^## (\S+\.md)$/m);
const PAGES = Object.fromEntries(parts.flatMap((name, i) => i % 2 ? [] : [[name, parts[i + 1]]]));
const codeOf = (name, file) => blocksOf(PAGES[name]).find(({ title }) => title === file).code;
const BRUSH = codeOf("README.md", "my-brush.ts");
const EDITOR = `#!/bin/sh\nexec ${QTTABLET}\n`;
const NO_PEN = { skip: "it needs a tablet" };
const NO_ROOT = { skip: "it needs root" };
const FINDS_A_BUG = { exits: 1, after: (_, output) => assertMatch(output, /^(lost-up|palm) +failed/m) };
const INSTALLS = { skip: "tests/release/install_test.ts installs it this way" };

/** These make the slowest commands do less of the same work. With NIBHOST_LONG=1, they run as they were written. */
const SHORTER = [
  ["--dpi 300", "--dpi 100"],
  ["--seeds 1..24", "--seeds 1..3"],
  ["--seeds 1..200", "--seeds 1..4"],
  ["-o poppies.png", "-o poppies.png --scale 0.25"],
  ["--frames 300", "--frames 6"],
  ["run loop.ts", "run loop.ts --frames 4"],
  ["canvas -o report.html", "canvas -o report.html --fault palm --fast"],
  ["charcoal --raw", "charcoal --raw --fault palm"],
  ["--fast -o stress.html", "--fast -o stress.html --fault stale-pressure"],
];

const SET_UPS = {
  "README.md": {
    steps: {
      "task demo": { skip: "tests/project/demo_test.ts runs the demo" },
      "task test": { skip: "it is the command that runs this test" },
    },
    after: (w) => w.sh(w.replaced("nibhost run sketch.ts -o sketch.png --dpi 300")),
  },
  "docs/command.md": {
    files: {
      "sketch.evemu": recording,
      "theirs/brush.ts": BRUSH.replace('"mine"', '"theirs"'),
      "theirs/poster.ts": codeOf("README.md", "sketch.ts"),
    },
    steps: { "npm install": INSTALLS, "deno install": INSTALLS },
  },
  "docs/drawing.md": {
    after: (w) => w.sh("nibhost run scopes.ts --scale 0.25 -o a.png && nibhost run picture.ts --scale 0.25 -o b.png"),
  },
  "docs/filters.md": { files: { "sketch.evemu": recording } },
  "docs/gallery.md": { files: { scripts: copyOf("scripts") } },
  "docs/host.md": { files: { "tests/fixtures/spiral.dat": copyOf("tests/fixtures/spiral.dat") } },
  "docs/live.md": {
    files: { "my-brush.ts": BRUSH, scripts: copyOf("scripts") },
    steps: { "record -o": NO_PEN, "record --device": NO_PEN },
  },
  "docs/media.md": { needs: ["mypaint"], files: { "my-brush.ts": BRUSH } },
  "docs/mypaint.md": {
    needs: ["mypaint"],
    files: { "sketch.evemu": recording, "path/to/mine.myb": copyOf("tests/package/project/soft.myb") },
    steps: { "sudo apt": NO_ROOT },
  },
  "docs/outputs.md": { needs: ["ffmpeg"], files: { "sketch.evemu": recording } },
  "docs/recordings.md": {
    files: { "report.evemu": recording, "notes.xopp": SAMPLES["pen.xopp"] },
    after: (w) => w.sh("nibhost inspect example.jsonl"),
  },
  "docs/scripts.md": {
    needs: ["ffmpeg", "parallel"],
    files: { "edition.ts": codeOf("README.md", "sketch.ts"), frames: (path) => Deno.mkdir(path) },
    steps: { "--watch": { stopAt: /watching for changes/ } },
    async after(w) {
      const [, line] = /- run: (.*)/.exec(await Deno.readTextFile(w.path("workflow.yml")));
      await w.sh(line.replace("${{ matrix.shard }}", "1"));
    },
  },
  "docs/testing.md": {
    needs: ["x11", "apps", "browser"],
    files: {
      "sketch.evemu": recording,
      "index.html": Deno.readFileSync(page("careful")),
      "my-editor": EDITOR,
      "build/my-editor": EDITOR,
      "brushes/mine.ts": BRUSH,
      "pen/first_test.ts": blocksOf(PAGES["docs/testing.md"])[0].code,
    },
    steps: {
      "apt-get": NO_ROOT,
      "--fault lost-up": FINDS_A_BUG,
      "charcoal --raw": FINDS_A_BUG,
      "$SHARD": { before: (w) => w.sh("export SHARD=1") },
    },
  },
};

Deno.test("the released manual has all of its pages and examples", () => {
  assertEquals([Object.keys(PAGES).length, Object.values(PAGES).flatMap(blocksOf).length], [17, 57]);
});

for (const [name, markdown] of Object.entries(PAGES)) {
  const before = (w) => LONG || SHORTER.forEach((pair) => w.replace(...pair));
  const setUp = { ...SET_UPS[name], before };
  testWith(needsOf(markdown, setUp), `the released examples of ${name} still run`, () => runPage(markdown, setUp));
}
