// The set-ups of the pages about brushes, plugins and web apps.
import { assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { readImage } from "nibhost";
import { assertInk, assertNoInk, attachPen } from "nibhost/testing";
import { abr, cornerTip, roundTip } from "../../brush_files/samples.ts";
import { TOOLS } from "../../package/support.ts";
import { ROOT } from "../../support/mod.ts";
import { copyOf, recording } from "../workspace.ts";

const VITE_ADDRESS = /http:\/\/localhost:\d+\/\s/;
const ON_THE_LINE = { x: 120, y: 100, radius: 20 };

/** Draws a line on a page's canvas with a pen, and returns the driver. */
async function assertDraws(page) {
  await page.waitForFunction(`document.querySelector("canvas")?.style.touchAction === "none"`);
  const driver = await attachPen(page, { element: "canvas", pace: "fast" });
  assertNoInk(await driver.grab(), ON_THE_LINE);
  driver.pen().down(60, 100, { pressure: 1 }).lineTo(180, 100).up();
  assertInk(await driver.grab(), ON_THE_LINE);
  return driver;
}

/** The step for a command that starts Vite's development server. */
const drawsUnderVite = {
  stopAt: VITE_ADDRESS,
  meanwhile: async (w, output) => (await assertDraws(await w.open(VITE_ADDRESS.exec(output)[0].trim()))).close(),
};

const paints = (name) => ({ after: async (w) => assertInk(await readImage(w.path(name))) });

/** Makes the one edit that the tutorial gives in a sentence. */
async function addTheMapping(w) {
  const [, line] = /`(mappings:.*)`/.exec(await Deno.readTextFile(join(ROOT, "docs/tutorial-brush.md")));
  const source = await Deno.readTextFile(w.path("fern/fern.ts"));
  await w.write({ "fern/fern.ts": source.replace("spacing:", `${line}\n  spacing:`) });
}

export default {
  "docs/tutorial-brush.md": {
    needs: ["browser"],
    before: (w) => w.replace("--save-dev vite", `--save-dev vite@${TOOLS.vite}`),
    steps: {
      "--map": { after: addTheMapping },
      "nibhost test": { after: (_, output) => assertStringIncludes(output, "folds the leaves ... ok") },
      "npx vite": drawsUnderVite,
      "npx vite build": {
        async after(w) {
          await using driver = await assertDraws(await w.open(await w.serve("dist")));
          await driver.getByRole("button", { name: "Undo" }).tap();
          assertNoInk(await driver.grab(), ON_THE_LINE);
        },
      },
    },
  },
  "docs/plugins.md": {
    installed: true,
    files: { "sketch.evemu": recording },
    steps: {
      "--plugin feather": {
        async before(w) {
          const installed = "node_modules/feather";
          await w.sh(`mkdir -p ${installed} && tar xf feather-0.1.0.tgz -C ${installed} --strip-components=1`);
          await w.sh("cp ../sketch.evemu .");
        },
        ...paints("out.png"),
      },
    },
  },
  "docs/marks.md": { files: { "leaf.png": copyOf("examples/plugins/leaf.png") } },
  "docs/presets.md": { files: { "pen.jsonl": recording }, steps: { "nibhost render": paints("swift.png") } },
  "docs/mypaint.md": {
    needs: ["mypaint"],
    files: { "sketch.evemu": recording },
    steps: {
      "sudo apt": { skip: "it needs root, and the tests have installed that package" },
      "nibhost render": paints("out.png"),
    },
  },
  "docs/brush-files.md": {
    needs: ["gimp-brushes"],
    files: {
      "sketch.evemu": recording,
      "inks.abr": abr({ "Round": { Brsh: roundTip(12) }, "Dry Brush": { Brsh: cornerTip() } }),
    },
    steps: {
      "nibhost render": paints("out.png"),
      "nibhost plugins": { after: (_, output) => assertStringIncludes(output, "inks.abr/Dry Brush") },
    },
  },
  "docs/web.md": {
    needs: ["browser"],
    installed: true,
    files: {
      "my-brush.ts": `import { defineBrush } from "nibhost/plugin";
        const move = ({ x, y }, out) => out.dab({ x, y, radius: 5 });
        export default defineBrush({ name: "mine", spacing: 2, begin: () => ({ move }) });`,
      "examples/web": copyOf("examples/web"),
    },
    steps: {
      'title="main.ts"': { after: async (w) => (await assertDraws(await w.open("main.ts"))).close() },
      "npm install": { skip: "the package is already built, and is installed here with Vite" },
      "npm run dev": drawsUnderVite,
    },
  },
  "docs/runtimes.md": {
    needs: ["browser"],
    installed: true,
    steps: {
      "node stroke.mjs": paints("stroke.png"),
      "npx esbuild": {
        async after(w) {
          await w.write({ "site/index.html": '<canvas></canvas><script type="module" src="page.js"></script>' });
          await using _ = await assertDraws(await w.open(await w.serve("site")));
        },
      },
    },
  },
};
