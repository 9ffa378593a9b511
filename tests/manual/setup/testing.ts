// The set-ups of the pages about testing and recordings.
import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { readImage, readTrace, writeTrace } from "nibhost";
import { assertInk, assertNoInk, line } from "nibhost/testing";
import { TOOLS } from "../../package/support.ts";
import { LONG, ROOT } from "../../support/mod.ts";
import { QTTABLET } from "../../testing/support.ts";
import { blocksOf } from "../blocks.ts";
import { copyOf } from "../workspace.ts";

const blocksIn = (page) => blocksOf(Deno.readTextFileSync(join(ROOT, "docs", page)));
const tutorialFile = (name) => blocksIn("tutorial-testing.md").find(({ title }) => title === name).code;
const read = (w, name) => Deno.readTextFile(w.path(name));

/** Fails unless a page shows a file's text. */
async function assertShown(page, w, name) {
  const text = await read(w, name);
  assert(blocksIn(page).some(({ code }) => code === text), `${page} does not show ${name}, which is:\n${text}`);
}

/** A step whose output must contain some text. */
const prints = (text) => ({ after: (_, output) => assertStringIncludes(output, text) });

const REPORT = copyOf("docs/samples/palm.evemu");
const BELOW_THE_WORDS = { x: 0, y: 140, width: 480, height: 100 };
const QT_PROGRAM = `#!/bin/sh\nexec ${QTTABLET} "$@"\n`;

const brush = (move) =>
  `import { defineBrush } from "nibhost/plugin";
  export default defineBrush({ name: "mine", spacing: 2, begin: () => ({ move({ x, y }, out) { ${move} } }) });`;

const DRAWING_PAGE = `<!DOCTYPE html>
<button>Brush</button><br><canvas width="400" height="200" style="touch-action: none"></canvas>
<script>
  const canvas = document.querySelector("canvas"), context = canvas.getContext("2d");
  canvas.onpointermove = (event) => event.buttons && context.fillRect(event.offsetX - 5, event.offsetY - 5, 10, 10);
  onkeydown = (event) => event.ctrlKey && event.key.toLowerCase() === "z" && context.reset();
</script>`;

export default {
  "docs/tutorial-testing.md": {
    needs: ["browser"],
    before: (w) => w.replace("@playwright/test", `@playwright/test@${TOOLS["@playwright/test"]}`),
    steps: {
      "nibhost inspect": prints("palm 1 time"),
      "seen.png": { after: async (w) => assertInk(await readImage(w.path("seen.png")), BELOW_THE_WORDS) },
      "nibhost shrink": {
        // Each run of the page is slow, so by default it starts from the short recording that the page shows.
        async before(w) {
          if (LONG) return;
          const { code } = blocksIn("tutorial-testing.md").find(({ code }) => code.startsWith('{"nibhost"'));
          await w.write({ "short.jsonl": code });
          w.replace("shrink report.evemu", "shrink short.jsonl");
        },
        after: (w) => assertShown("tutorial-testing.md", w, "pen/palm.jsonl"),
      },
      "playwright test # Exits 1": prints("Expected no ink"),
      'title="fix.diff"': {
        async after(w) {
          const [before, after] = (await read(w, "fix.diff")).split("\n").map((line) => line.slice(1));
          await w.write({ "notepad.js": (await read(w, "notepad.js")).replace(before, after) });
        },
      },
      "fixed.png": { after: async (w) => assertNoInk(await readImage(w.path("fixed.png")), BELOW_THE_WORDS) },
      "sh pen/ci.sh": {
        // The long run uses the workflow's own command, with `npm ci`. Chromium is installed, so it needs no root.
        async before(w) {
          if (!LONG) return;
          w.replace("sh pen/ci.sh", /run: (.*)/.exec(await read(w, ".github/workflows/pen.yml"))[1]);
          await w.sh("unset NIBHOST_CHROMIUM");
        },
        async after(w) {
          assertStringIncludes(await read(w, "pen/nibhost-results/junit.xml"), 'tests="1" failures="0"');
          await Deno.stat(w.path("pen/nibhost-results/report/index.html"));
        },
      },
    },
  },

  "docs/testing.md": {
    files: { "my-brush.ts": brush("out.dab({ x, y, radius: 3 });") },
    steps: { "nibhost test": prints("1 passed") },
  },

  "docs/ci.md": {
    async after(w) {
      for (const name of ["pen/ci.sh", ".github/workflows/pen.yml"]) await assertShown("ci.md", w, name);
      assertStringIncludes(await read(w, "pen/nibhost-results/junit.xml"), 'tests="1" failures="0"');
    },
  },

  "docs/testing-pages.md": {
    needs: ["browser"],
    installed: true,
    files: { "index.html": DRAWING_PAGE },
    async before(w) {
      const baseURL = await w.serve();
      w.replace("http://localhost:5173/", baseURL);
      const use = { baseURL, launchOptions: { args: ["--disable-frame-rate-limit"] } };
      await w.write({ "playwright.config.js": `export default ${JSON.stringify({ timeout: 240_000, use })};` });
      w.env.NIBHOST_CHROMIUM = "/usr/bin/chromium";
    },
    steps: { "npx playwright test": prints("1 passed"), "node --test": prints("pass 1") },
  },

  "docs/testing-programs.md": {
    needs: ["wacom", "apps", "accessibility", "x11"],
    files: {
      "my-editor": QT_PROGRAM,
      "sketch.evemu": (path) =>
        writeTrace(path, { width: 500, height: 500, inputs: line({ x: 100, y: 200 }, { x: 160, y: 220 }) }),
    },
    async after(w) {
      assertInk(await readImage(w.path("after.png")), { x: 200, y: 190, radius: 5 });
      // The middle of the line, on a tablet that covers the screen.
      assertInk(await readImage(w.path("seen.png")), { x: 333, y: 336, radius: 10 });
    },
  },

  "docs/wayland.md": { needs: ["wayland", "apps"], files: { "my-paint": QT_PROGRAM } },

  "docs/finding-bugs.md": {
    needs: ["browser"],
    files: {
      "index.html": tutorialFile("index.html"),
      "notepad.js": tutorialFile("notepad.js"),
      "report.evemu": REPORT,
      "my-brush.ts": brush('if (x > 400) throw new Error("off the paper"); out.dab({ x, y, radius: 3 });'),
    },
    steps: {
      "nibhost stress": { after: async (w) => assertStringIncludes(await read(w, "report.html"), "palm") },
      "nibhost test small_test.ts": prints("off the paper"),
      "nibhost fuzz": prints("Wrote found.jsonl and found_test.ts"),
    },
  },

  "docs/recordings.md": {
    files: {
      "report.evemu": REPORT,
      "log.csv": "time,x,y,tilt_x\n0,200,400,0.1\n8000,1800,400,0.2\n16000,1800,900,0.3\n",
      "study.csv": "Breite;Hoehe;Stift\n10;20;1\n90;20;1\n90;20;0\n",
      "bare.txt": "10 20 0\n90 20 8\n90 60 16\n",
    },
    after: async (w) => assertEquals((await readTrace(w.path("tap.jsonl"))).inputs.length, 2),
  },

  "docs/formats.md": {
    files: {
      "report.evemu": REPORT,
      "notes.xopp": `<?xml version="1.0"?><xournal><page width="200" height="100"><layer>
        <stroke tool="pen" color="blue" width="2">10 20 90 20 90 60</stroke></layer></page></xournal>`,
      "cat.ndjson": '{"word":"cat","drawing":[[[10,90,90],[20,20,60]]]}\n'.repeat(13),
    },
  },
};
