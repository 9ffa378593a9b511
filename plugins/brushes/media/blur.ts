import { defineBrush } from "nibhost/plugin";

/** Points on a sunflower spiral, which cover a disc evenly without forming rows. */
const SPOTS = Array.from({ length: 48 }, (_, i) => ({ reach: Math.sqrt((i + 0.5) / 48), angle: i * 2.39996 }));

export default defineBrush({
  name: "blur",
  help: "Softens the paint that is there, and adds none",
  params: {
    size: { default: 36, min: 4, max: 300, help: "The width that it softens, in pixels" },
    strength: { default: 0.7, min: 0, max: 1, help: "How much one pass softens" },
  },
  spacing: ({ size }) => size / 8,
  begin: ({ params, random }) => ({
    move({ x, y, pressure, color }, out) {
      const half = params.size / 2;
      const turned = 2 * Math.PI * random();
      // Every spot is read before any is painted. Otherwise paint would drift in the order that the spots are listed.
      const dabs = SPOTS.map(({ reach, angle }) => {
        const spot = { x: x + half * reach * Math.cos(angle + turned), y: y + half * reach * Math.sin(angle + turned) };
        const alpha = color.a * params.strength * (0.2 + 0.6 * pressure) * (1 - reach ** 3);
        return { ...spot, alpha, color: out.pick(spot.x, spot.y, half / 4) };
      });
      for (const dab of dabs) out.dab({ ...dab, radius: half / 3.2, hardness: 0.3, mode: "replace" });
    },
  }),
});
