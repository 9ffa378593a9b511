// The set-ups of the pages about the command, the host, input and the window.
import { assertEquals, assertGreater, assertMatch, assertStringIncludes } from "@std/assert";
import { readImage } from "nibhost";
import { CONFIG, ink, MAIN } from "../../support/mod.ts";
import { recording } from "../workspace.ts";

const brush = (name) => `
  import { defineBrush } from "nibhost/plugin";
  export default defineBrush({
    name: "${name}",
    spacing: 2,
    begin: () => ({ move: ({ x, y }, out) => out.dab({ x, y, radius: 4 }) }),
  });`;

const SCRIPT = `
  import { defineScript } from "nibhost";
  export default defineScript({ size: [200, 100], draw: ({ draw }) => draw.circle(100, 50, 30) });`;

/** `nibhost record` says this whether it reads a device or a window. */
const recordUntilStopped = { stopAt: /stop with Ctrl\+C/ };

const hasInk = (file) => async (w) => assertGreater(ink(await readImage(w.path(file))), 100);
const prints = (pattern) => (_, output) => assertMatch(output, pattern);

export default {
  "docs/command.md": {
    files: {
      "package.json": "{}",
      "sketch.evemu": recording,
      "theirs/brush.ts": brush("theirs"),
      "theirs/poster.ts": SCRIPT,
    },
    steps: {
      "npx nibhost --version": { after: prints(/nibhost \d+\.\d+/) },
      "deno install": {
        before(w) {
          w.replace("deno.json", `"${CONFIG}"`);
          w.replace("src/cli/main.ts", `"${MAIN}"`);
        },
        after: async (w) => assertStringIncludes(await w.sh("command -v nibhost"), w.env.DENO_INSTALL_ROOT),
      },
      "-o out.png": { after: hasInk("out.png") },
      "-o poster.png": { after: hasInk("poster.png") },
    },
  },
  "docs/host.md": {
    files: { "pen.jsonl": recording },
    steps: { "readTrace(": { after: prints(/\[ 0, 128, 128, 255 \]/) } },
  },
  "docs/gestures.md": {
    files: { "sketch.evemu": recording, "hearts.jsonl": recording },
    steps: {
      "nibhost record": recordUntilStopped,
      "nibhost learn": { after: (w) => assertStringIncludes(Deno.readTextFileSync(w.path("shapes.json")), '"heart"') },
    },
  },
  "docs/filters.md": {
    files: { "sketch.evemu": recording },
    steps: { "-o smooth.png": { after: hasInk("smooth.png") }, "-o broken.png": { after: hasInk("broken.png") } },
  },
  "docs/live.md": {
    files: { "my-brush.ts": brush("mine"), "sketch.ts": SCRIPT },
    steps: {
      "--record pen.jsonl": {
        async after(w) {
          await hasInk("pen.png")(w);
          await w.sh("nibhost render pen.jsonl -o again.png");
          assertEquals((await readImage(w.path("again.png"))).data, (await readImage(w.path("pen.png"))).data);
        },
      },
    },
  },
  "docs/recovery.md": {
    // A bare window that is stopped by a signal leaves its journal.
    async before(w) {
      for (const size of ["200x100", "300x100"]) await w.sh(`nibhost live --bare --size ${size}`);
    },
    steps: {
      "--unsaved list": { after: prints(/^\s*2\b/m) },
      "--unsaved 2": { stopAt: /Recovered 1 stroke/i, meanwhile() {}, after: prints(/Recovered/i) },
      "--recover": { stopAt: /Recovered 1 stroke/i, meanwhile() {}, after: prints(/Recovered/i) },
    },
  },
  "docs/hardware.md": {
    steps: {
      "record -o sketch.jsonl": recordUntilStopped,
      "--device": { skip: "it needs a tablet; tests/live/nodes_test.ts runs it with a simulated one" },
    },
  },
};
