// The app's own brush: a stem with leaves on alternate sides. Press harder for a thicker stem and larger leaves.
import { defineBrush, mixColors, type Sample } from "nibhost/plugin";

export default defineBrush({
  name: "vine",
  help: "A stem with leaves",
  params: {
    size: {
      default: 11,
      min: 1,
      max: 100,
      help: "A leaf's width at full pressure, in pixels",
    },
  },
  spacing: 1.5,
  begin({ params, random }) {
    let last: Sample | undefined;
    let nextLeaf = params.size;
    let side = 1;
    return {
      move(sample, out) {
        const { x, y } = sample;
        const radius = params.size * (0.3 + 0.7 * sample.width) / 2;
        const from = last ?? sample;
        out.segment({
          x0: from.x,
          y0: from.y,
          r0: radius / 5,
          x1: x,
          y1: y,
          r1: radius / 5,
        });
        last = sample;
        if (sample.distance < nextLeaf) return;

        nextLeaf = sample.distance + radius * (2.5 + random());
        side = -side;
        const angle = (sample.direction + side * (35 + 25 * random())) *
          Math.PI / 180;
        const length = radius * (4.5 + 2 * random());
        const color = mixColors(sample.color, "white", 0.5 * random());
        // A leaf is a row of round dabs that swell and then shrink to a point.
        for (let along = 0; along < length; along += 0.5) {
          const swell = Math.sin(Math.PI * along / length) ** 1.5;
          out.dab({
            x: x + along * Math.cos(angle),
            y: y + along * Math.sin(angle),
            radius: radius * swell,
            color,
          });
        }
      },
    };
  },
});
