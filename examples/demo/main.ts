// Paints a recording in watercolour, with one plugin of a user's. Each button of the tablet's pad picks a preset.
import { createHost, createNoise, paths, readTrace, writeTrace } from "nibhost";
import fir from "./fir.ts";
import { record } from "./performance.ts";
import { PRESETS } from "./presets.ts";

await Deno.mkdir("out", { recursive: true });
await writeTrace("out/demo.jsonl", await record());

const { width, height, inputs } = await readTrace("out/demo.jsonl");
await using host = await createHost({ width, height, background: "#fdfaf2", seed: 1, plugins: [fir], discover: false });
// Masking tape keeps a border of bare paper.
const noise = createNoise(1);
const border = paths.resample(paths.polygon(paths.rect(18, 18, width - 36, height - 36)), 3);
host.setClip([border.map(([x, y]) => [x + noise.fractal(x / 30, y / 30), y + noise.fractal(y / 30, x / 30)])]);
for (const input of inputs) {
  if (input.kind === "pad" && input.phase === "down") {
    const [brush, color, params] = Object.values(PRESETS)[input.button];
    await host.setBrush(brush, params);
    host.setColor(color);
  }
  host.send(input);
}
await host.save("out/demo.png");
if (host.errors.length) Deno.exit(1);
console.log(`Painted the ${host.strokeCount} strokes of out/demo.jsonl into out/demo.png`);
