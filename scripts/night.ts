// Thick paint: short strokes of the bristle brush, carried by a field of whirls.
import { defineScript, type Field, gradient, paths } from "nibhost";

const SKY = gradient(["#0f1d54", "#1b3d94", "#2f68bd", "#7fb0d6", "#dbe6cf"]);
const GLOW = gradient(["#fff6c8", "#f8d33c", "#e9c95a", "#a9c6b0", "#5b8fc6"]);
const LAND = gradient(["#0a1424", "#14324a", "#2c5a5c", "#6a8a5a"]);

export default defineScript({
  title: "Night",
  size: [960, 680],
  background: "#14214d",
  async draw({ host, draw, random, noise, width, height }) {
    const stars = [[800, 130, 85], [150, 110, 48], [390, 80, 36], [610, 350, 40], [110, 350, 42], [880, 380, 30]];
    const whirls = [...stars, [400, 280, 150], [610, 190, -80]];
    const wind: Field = (x, y) => {
      let [dx, dy] = [1, 0.5 * noise(x / 300, y / 300)];
      for (const [cx, cy, reach] of whirls) {
        const away = Math.hypot(x - cx, y - cy) + 1;
        const pull = Math.sign(reach) * 9 * Math.exp(-1.6 * (away / reach) ** 2) / away;
        [dx, dy] = [dx - (y - cy) * pull, dy + (x - cx) * pull];
      }
      return Math.atan2(dy, dx) * 180 / Math.PI;
    };
    const skyAt = (x: number, y: number) => {
      const glow = Math.max(...stars.map(([cx, cy, reach]) => Math.exp(-Math.hypot(x - cx, y - cy) / reach)));

      const band = Math.exp(-(((Math.hypot(x - 400, y - 280) - 95) / 55) ** 2));
      return SKY(
        0.05 + 0.5 * y / height + 0.3 * band + 0.8 * glow + 0.2 * noise(x / 260, y / 70) + random.gaussian(0, 0.13),
      );
    };
    const horizon = (x: number) => 520 + 45 * noise(x / 380, 5) - x / 25;
    const slope: Field = (x, y) => 57 * (horizon(x + 1) - horizon(x)) + 22 * noise(x / 150, y / 60);

    const canvas = paths.rect(-30, -20, width + 60, height + 40);
    for (const [size, gap, length] of [[30, 30, 90], [13, 15, 44]]) {
      await host.setBrush("bristle", { size, load: 9, mix: 0 });
      for (const [x, y] of random.shuffle(paths.stipple(canvas, { gap, random }))) {
        const depth = y - horizon(x);
        const color = depth > 0
          ? LAND(depth / 330 + 0.25 * noise(x / 200, y / 35) + random.gaussian(0.1, 0.1))
          : skyAt(x, y);
        const field = depth > -12 ? slope : wind;
        const [start] = paths.flow(field, x, y, -length / 2).slice(-1);
        draw.flow(field, ...start, length * random.range(0.7, 1.2), { color, pressure: [0.7, 0.9, 0.3] });
      }
    }
    await host.setBrush("bristle", { size: 10, load: 8, mix: 0 });
    for (const [x, y, reach] of stars) {
      for (let radius = 1.05 * reach; radius > 2; radius -= 4) {
        const sweep = Math.min(1800 / radius, 200);
        for (let from = random.range(0, 90); from < 400; from += sweep * random.range(0.9, 1 + radius / reach)) {
          const color = GLOW(radius / reach * random.range(0.65, 1.15));
          draw.arc(x, y, radius + random.range(-2, 2), from, from + sweep, { color, pressure: [0.6, 0.9, 0.3] });
        }
      }
    }
  },
});
