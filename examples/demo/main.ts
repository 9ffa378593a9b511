// Paints a recording with the classic tools and one example plugin. Each button of the tablet's pad picks a preset.
import { createHost, readTrace, writeTrace } from "nibhost";
import blossom from "../plugins/blossom.ts";
import { record } from "./performance.ts";

/** `auto` is the airbrush, marker, pen or eraser, by the tool in hand. */
const PRESETS: [brush: string, size: number, color: string][] = [
  ["auto", 18, "#f59a7b"],
  ["auto", 22, "#232a63"],
  ["auto", 16, "#2b2f68"],
  ["auto", 40, "black"],
  ["auto", 101, "#a96f92"],
  ["auto", 101, "#6b4f85"],
  ["auto", 101, "#35305e"],
  ["auto", 2.4, "#2a285a55"],
  ["auto", 2.8, "#fff3d6d0"],
  ["auto", 26, "#1b1530"],
  ["blossom", 30, "#ff8fb0"],
];

await Deno.mkdir("out", { recursive: true });
await writeTrace("out/demo.jsonl", await record());

const { width, height, inputs } = await readTrace("out/demo.jsonl");
await using host = await createHost({ width, height, background: "#fff3d6", plugins: [blossom], discover: false });
for (const input of inputs) {
  if (input.kind === "pad" && input.phase === "down") {
    const [brush, size, color] = PRESETS[input.button];
    await host.setBrush(brush, { size });
    host.setColor(color);
  }
  host.send(input);
}
await host.save("out/demo.png");
if (host.errors.length) Deno.exit(1);
console.log(`Painted the ${host.strokeCount} strokes of out/demo.jsonl into out/demo.png`);
