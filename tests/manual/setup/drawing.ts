// The set-ups of the pages about drawing from code.
import { assert, assertEquals, assertGreater, assertMatch, assertStringIncludes } from "@std/assert";
import { join } from "@std/path";
import { readImage } from "nibhost";
import { ROOT } from "../../support/mod.ts";
import { blocksOf } from "../blocks.ts";
import { copyOf, recording } from "../workspace.ts";

const pressProfile = (path) => Deno.copyFile("/usr/share/color/icc/ghostscript/default_cmyk.icc", path);

const blocksIn = (page) => blocksOf(Deno.readTextFileSync(join(ROOT, "docs", page)));
const REEDS = blocksIn("scripts.md").find(({ title }) => title === "reeds.ts").code;

const textOf = (w, name) => Deno.readTextFileSync(w.path(name));
const pensOf = (w, name) => [...textOf(w, name).matchAll(/inkscape:label="(.*?)"/g)].map(([, label]) => label);

/** Checks that at least 3% of each picture is clearly not the colour of its corner. */
async function assertPainted(w, ...names) {
  for (const name of names) {
    const { data } = await readImage(w.path(name));
    let painted = 0;
    for (let i = 0; i < data.length; i += 4) painted += [0, 1, 2].some((c) => Math.abs(data[i + c] - data[c]) > 16);
    assertGreater(painted / (data.length / 4), 0.03, name);
  }
}

/** Checks that poppler finds a CMYK image at 300 dpi in a PDF. */
async function assertPrint(w, name) {
  assertMatch(await w.sh(`pdfimages -list ${name}`), /icc +4 +8 .* 300 +300/);
}

export default {
  "docs/guide.md": {
    needs: ["print", "vectors", "x11"],
    steps: {
      "-o print.pdf": { before: (w) => w.write({ "press.icc": pressProfile }) },
      "-o plot.svg": { after: (_, output) => assertStringIncludes(output, "has changed") },
    },
    async after(w) {
      const [r, g, b] = (await readImage(w.path("first.png"))).pixel(270, 280);
      assert(g > b && g > 0.9 * r, "the washes make green where they meet");
      await assertPainted(w, "hills.png", "try-sheet.png");
      await assertPrint(w, "print.pdf");
      assertEquals(pensOf(w, "plot.svg"), ["1 #000080", "2 #ff0000"]);
      assertEquals(textOf(w, "plot.gcode").match(/^; Pen .*/gm), ["; Pen 1: #000080", "; Pen 2: #ff0000"]);
    },
  },
  "docs/gallery.md": { files: { scripts: copyOf("scripts") }, after: (w) => assertPainted(w, "poppies.png") },
  "docs/scripts.md": {
    needs: ["parallel", "ffmpeg"],
    steps: {
      "--watch": { stopAt: /watching for changes/ },
      'title="job.yml"': {
        // Runs the job's command for its first shard, with fewer seeds.
        async after(w) {
          const [, command] = /run: (.*)/.exec(textOf(w, "job.yml"));
          const output = await w.sh(command.replace("${{ matrix.shard }}", "1").replace("1..200", "1..5"));
          assertEquals(output.match(/edition-\d+/g), ["edition-0001", "edition-0005"]);
        },
      },
    },
    after: (w) => assertPainted(w, "reeds.png", "draft.png", "try-sheet.png", "frames/loop-0011.png", "large.png"),
  },
  "docs/drawing.md": {
    async after(w) {
      await assertPainted(w, "washer.png", "sun.png", "discs.png", "moon.png", "sea-0000.png", "copy.png");
      const belowDots = async (name) => (await readImage(w.path(name))).data.subarray(4 * 200 * 30);
      assertEquals(await belowDots("sea-0003.png"), await belowDots("sea-0000.png"));
    },
  },
  "docs/outputs.md": { needs: ["ffmpeg"], files: { "sketch.evemu": recording } },
  "docs/plotting.md": {
    after(w) {
      assertEquals(pensOf(w, "discs.svg"), ["1 #ff0000", "2 #000000"]);
      for (const name of ["discs.gcode", "line.gcode"]) assertStringIncludes(textOf(w, name), "M3 S90\nG4 P0.2\n");
    },
  },
  "docs/print.md": {
    needs: ["print", "vectors"],
    files: { "card.ts": REEDS, "press.icc": pressProfile },
    after: (w) => assertPrint(w, "card.pdf"),
  },
  "docs/reproducing.md": {
    files: { "reeds.ts": REEDS },
    steps: {
      "nibhost inspect": {
        after(_, output) {
          const words = (text) => text.replace(/digest \w+/, "digest").trim().split(/\s+/);
          assertEquals(
            words(output),
            words(blocksIn("reproducing.md").find(({ language }) => language === "text").code),
          );
        },
      },
    },
    after: (w) => assertEquals(Deno.readFileSync(w.path("again.png")), Deno.readFileSync(w.path("draft.png"))),
  },
  "docs/publishing.md": { files: { "dandelions.ts": copyOf("examples/page/dandelions.ts") } },
  "docs/text-and-svg.md": { needs: ["fonts"], after: (w) => assertPainted(w, "orange.png", "title.png") },
  "docs/layers.md": { files: { "sketch.ts": REEDS, "signature.evemu": recording } },
};
