import { defineBrush } from "nibhost/plugin";
import type { OilTool } from "./oil/load.ts";
import { noiseAt } from "./oil/noise.ts";
import { oilSpacing, OilStroke } from "./oil/stroke.ts";

const KNIFE: OilTool = {
  keeps: 0.04,
  weave: 0.3,
  patchSize: 9,
  streakHeight: 0.5,
  rimHeight: 0.7,
  lumpHeight: 0.03,
  feather: 0.3,
  streakContact: 0.75,
  spread: (width) => 0.8 + 0.2 * width,
  // The blade leaves broad, smooth planes. It rocks a little as it goes, and a crumb on it cuts a scratch.
  streak({ aside, across, along, size }) {
    const scratch = Math.max(noiseAt(across / 1.6, along / (2 * size + 40)) - 0.72, 0);
    const plane = noiseAt(across / (0.4 * size + 2), along / (0.9 * size + 10) + 31);
    const step = Math.min(Math.max(14 * noiseAt(across / (0.5 * size), along / (2.2 * size) + 5), -1), 1);
    return 0.55 * plane + 0.2 * step + 0.55 * aside * noiseAt(along / (1.5 * size), 9) - 2 * scratch;
  },
  reach: (aside, across, seed, size, end) =>
    0.35 + 0.3 * aside * noiseAt(seed, 5) + (end ? 0.2 : 0.04) * noiseAt(across / (0.2 * size + 1), seed) +
    (end ? 0.04 : 0.01) * noiseAt(across / 3, seed + 3),
};

export default defineBrush({
  name: "palette-knife",
  help: "A knife of oil paint: smooth slabs with raised rims, which break up as the paint runs out",
  params: {
    size: { default: 50, min: 4, max: 400, help: "The blade's width, in pixels" },
    load: { default: 6, min: 0, max: 200, help: "How far the paint lasts, in sizes; at 0 a clean knife only spreads" },
    mix: { default: 0.5, min: 0, max: 1, help: "How much it picks up of the paint under it; at 0 that paint is dry" },
    thickness: { default: 1.4, min: 0, max: 4, help: "How high the paint stands" },
  },
  spacing: oilSpacing,
  begin: ({ params, random }) => new OilStroke(KNIFE, params, random),
});
