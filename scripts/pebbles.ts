// For a plotter with two pens: a heap of hatched stones, each of which hides those under it.
// Run it with --pens black,firebrick -o pebbles.gcode, or -o pebbles.hpgl.
import { defineScript, type Dice, mm, type Noise, paths, type XY } from "nibhost";

export default defineScript({
  title: "Pebbles",
  size: "A4",
  params: {
    stones: { default: 190, min: 10, max: 1000, integer: true, help: "How many there are" },
    gap: { default: 1.1, min: 0.6, max: 4, help: "Millimetres between lines" },
  },
  async draw({ host, draw, random, noise, params, width, height }) {
    await host.setBrush("technical-pen", { size: mm(0.3) });
    const gap = mm(params.gap);
    for (let i = 0; i < params.stones; i++) {
      // Small stones come first, so that they fill the gaps under the large ones.
      const radius = mm(7 + 20 * (i / params.stones) ** 5) * random.range(0.8, 1.2);
      const margin = mm(12) + 1.3 * radius;
      const stone = pebble(
        random.range(margin, width - margin),
        random.range(margin, height - margin),
        radius,
        random,
        noise,
      );

      // The stone's shadow falls on what lies under it, and then the stone hides the rest, with a thin rim of paper.
      draw.hatch(paths.difference(moved(stone, 0.16 * radius), stone), { gap: 0.6 * gap, angle: 45, color: "black" });
      draw.occlude(paths.offset(stone, mm(0.4)));

      draw.set({ color: random.chance(0.4) ? "firebrick" : "black" }).polygon(stone);
      const angle = random.range(-70, -20);
      if (random.chance(0.3)) {
        for (
          let rings = paths.offset(stone, -gap), step = gap;
          rings.length;
          rings = paths.offset(rings, -(step *= 1.12))
        ) {
          draw.polygon(rings);
        }
      } else {
        draw.hatch(paths.difference(stone, moved(stone, -0.6 * radius)), { gap, angle });
        draw.hatch(paths.difference(stone, moved(stone, -0.25 * radius)), { gap, angle: angle + 55 });
      }
    }
  },
});

/** A worn stone's outline: an ellipse, turned and a little dented. */
function pebble(x: number, y: number, radius: number, random: Dice, noise: Noise): XY[] {
  const [turn, flatness, dents] = [random.range(0, Math.PI), random.range(0.6, 0.9), random.range(0, 100)];
  return paths.trace((t) => {
    const [u, v] = [Math.cos(2 * Math.PI * t), Math.sin(2 * Math.PI * t)];
    const reach = radius * (1 + 0.13 * noise(0.55 * u, 0.55 * v, dents));
    const [along, across] = [reach * u, reach * v * flatness];
    return [x + along * Math.cos(turn) - across * Math.sin(turn), y + along * Math.sin(turn) + across * Math.cos(turn)];
  }, 120);
}

/** A shape moved away from the light, which comes from the upper left. */
function moved(shape: XY[], distance: number): XY[] {
  return shape.map(([x, y]) => [x + 0.6 * distance, y + 0.8 * distance]);
}
