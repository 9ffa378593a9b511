import { defineBrush } from "nibhost/plugin";
import type { OilTool } from "./oil/load.ts";
import { noiseAt } from "./oil/noise.ts";
import { oilSpacing, OilStroke } from "./oil/stroke.ts";

const HOG_BRUSH: OilTool = {
  keeps: 0.18,
  weave: 0.8,
  patchSize: 5,
  streakHeight: 0.62,
  rimHeight: 0.3,
  lumpHeight: 0.16,
  feather: 0.9,
  streakContact: 0.6,
  spread: (width) => 0.6 + 0.4 * width,
  // Single hairs, small groups of them, and clumps. Each mark lasts some way, and then gives way to others.
  streak: ({ across, along, size }) =>
    0.42 * noiseAt(across / 1.25, along / (0.5 * size + 16)) +
    0.5 * noiseAt(across / (0.02 * size + 2.1), along / (1.1 * size + 25) + 31) +
    0.42 * noiseAt(across / (0.09 * size + 3), along / (1.7 * size + 30) + 77),
  reach: (aside, across, seed, size, end) =>
    (end ? 0.62 : 0.6) * Math.sqrt(1 - aside * aside) + 0.16 * aside * noiseAt(seed, 5) +
    (end ? 0.2 : 0.07) * noiseAt(across / (0.08 * size + 1), seed) +
    (end ? 0.1 : 0.025) * noiseAt(across / 1.5, seed + 3),
};

export default defineBrush({
  name: "oil",
  help:
    "A hog brush of oil paint: it drags and mixes the paint that it meets, runs dry, and leaves ridges that catch the light",
  params: {
    size: { default: 36, min: 2, max: 400, help: "The head's width, in pixels" },
    load: { default: 16, min: 0, max: 200, help: "How far the paint lasts, in sizes; at 0 a clean brush only blends" },
    mix: { default: 0.5, min: 0, max: 1, help: "How much it picks up of the paint under it; at 0 that paint is dry" },
    thickness: { default: 1, min: 0, max: 4, help: "How high the paint stands; under 0.5 the canvas shows through" },
  },
  spacing: oilSpacing,
  begin: ({ params, random }) => new OilStroke(HOG_BRUSH, params, random),
});
