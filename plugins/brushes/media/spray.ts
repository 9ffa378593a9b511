import { defineBrush } from "nibhost/plugin";
import { drawingPaper } from "./_textures.ts";

/** How many puffs are sprayed while the pen moves by the cone's width. */
const PUFFS = 12;

export default defineBrush({
  name: "spray",
  help: "A spray can: a mist with a scatter of drops, denser when pressed and when slow",
  params: {
    size: { default: 50, min: 2, max: 400, help: "The cone's width, in pixels" },
    spatter: { default: 0.5, min: 0, max: 1, help: "How much comes out as drops" },
  },
  spacing: ({ size }) => size / PUFFS,
  begin: ({ params, random }) => ({
    move({ x, y, width, pressure, speed, distance }, out) {
      const radius = params.size / 2 * (0.6 + 0.4 * width);
      // The first puff is heavier, as a real can's is.
      const flow = (0.15 + pressure) * (distance ? 1.5 / (1 + speed) : 2);
      // The speckle comes from the spray and not from the paper, so each puff scales the texture differently.
      const grain = { texture: drawingPaper(), scale: 0.4 + 0.12 * random(), level: 0.55, contrast: 2.5 };
      out.dab({ x, y, radius: 1.35 * radius, hardness: 0.21, alpha: Math.min(0.9 * flow, 1), grain });

      for (let drops = params.spatter * flow * radius * (2 + radius / 8) - random(); drops > 0; drops--) {
        const angle = 2 * Math.PI * random();
        const reach = radius * 0.5 * Math.sqrt(-2 * Math.log(1 - 0.99 * random()));
        const size = 0.3 + 0.3 * random() + 0.9 * random() ** 24;
        out.dab({ x: x + reach * Math.cos(angle), y: y + reach * Math.sin(angle), radius: size, alpha: 0.9 });
      }
    },
  }),
});
