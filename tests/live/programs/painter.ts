// Works in a window without end: draws, changes tools, edits its plugin, undoes and saves, as a seed decides. It prints
// a line for each thing that it starts and for each picture that the window has, with the time.
import { createHost, createRandom } from "nibhost";
import { open } from "../../../src/live/open.ts";
import { checksum } from "../crashes.ts";
import { brushSource, stroke } from "../helpers.ts";

const [seed, how] = Deno.args;
const recover = how && how !== "never-save";
const random = createRandom(seed);
const pick = (list) => list[Math.floor(random() * list.length)];
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const tell = (what, value = "") => Deno.stdout.writeSync(new TextEncoder().encode(`${Date.now()} ${what} ${value}\n`));

const host = await createHost({ width: 256, height: 192, plugins: ["mine.ts"], discover: false, onError() {} });
const tellPicture = () => tell("picture", checksum(host.readPixels()));
// This handler comes before the journal's, so nothing is stored that has not been told.
host.onStroke(({ type }) => type !== "repaint" && tellPicture());
if (recover) tell("doing", "recovering");
const options = { window: "offscreen", journal: true, watch: ["mine.ts"], say: (text) => tell("said", text) };
const window = await open(host, { ...options, recover: recover ? 1 : undefined });
const changes = host.trackChanges(() => (changes.take(), tellPicture()));
tellPicture();
const { document } = window;

const DEEDS = {
  async drawing() {
    const [from, to] = [0, 1].map(() => [256 * random(), 192 * random()]);
    const inputs = stroke(from, to, { pressure: 0.3 + 0.7 * random() }, 12);
    const wait = random() < 0.2 ? 30 : 3;
    for (const input of inputs) {
      window.take({}, [input]);
      await pause(wait);
    }
  },
  async choosing() {
    await document.apply({
      do: "brush",
      key: pick(["mine", "mine", "marker", "charcoal", "smudge", "eraser"]),
      params: {},
    });
    await document.apply({ do: "color", color: { r: random(), g: random(), b: random(), a: 1 } });
  },
  async reloading() {
    const color = random() < 0.2 ? "sample.no.such" : `"hsl(${Math.floor(360 * random())} 80% 40%)"`;
    Deno.writeTextFileSync("mine.tmp", brushSource(color));
    Deno.renameSync("mine.tmp", "mine.ts");
    await pause(90);
  },
  undoing: () => document.apply({ do: pick(["undo", "undo", "redo"]) }),
  repainting: () => Promise.try(() => document.repaint()).catch(() => {}),
  saving: () => document.save("saved.png"),
};
if (how === "never-save") delete DEEDS.saving;
for (;;) {
  const deed = pick(["drawing", "drawing", "drawing", ...Object.keys(DEEDS)]);
  tell("doing", deed);
  await DEEDS[deed]();
  await pause(random() < 0.1 ? 300 : 5);
}
