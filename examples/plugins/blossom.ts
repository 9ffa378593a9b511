// An example brush: five-petalled flowers, scattered along the stroke. Press harder for larger ones.
import { defineBrush, mixColors } from "nibhost/plugin";

const PETALS = 5;

export default defineBrush({
  name: "blossom",
  help: "Scatters flowers",
  params: {
    size: { default: 26, min: 4, max: 200, help: "A flower's width at full pressure, in pixels" },
    scatter: { default: 18, min: 0, max: 200, help: "How far flowers stray from the stroke" },
  },
  spacing: ({ size }) => size * 0.6,
  begin: ({ params, random }) => ({
    move(sample, out) {
      const x = sample.x + params.scatter * (random() - random());
      const y = sample.y + params.scatter * (random() - random());
      const radius = params.size / 4 * (0.3 + 0.7 * sample.width) * (0.7 + 0.6 * random());
      const color = mixColors(sample.color, "white", 0.15 + 0.7 * random());
      const turn = random() * 360;
      for (let petal = 0; petal < PETALS; petal++) {
        const angle = turn + petal * 360 / PETALS;
        const [dx, dy] = [Math.cos, Math.sin].map((part) => radius * part(angle * Math.PI / 180));
        out.dab({ x: x + dx, y: y + dy, radius, aspect: 1.3, angle, color, alpha: 0.93 });
      }
      out.dab({ x, y, radius: radius * 1.3, falloff: "cone", color: mixColors(sample.color, "crimson", 0.6) });
      out.dab({ x, y, radius: radius * 0.2, color: "#ffe9a8" });
    },
  }),
});
