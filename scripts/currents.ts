// For a pen plotter: lines that never cross, in three pens. Run it with --plotter -o currents.svg.
import { defineScript, type Field, mm, paths } from "nibhost";

export default defineScript({
  title: "Currents",
  size: "A4",
  params: { gap: { default: 1.3, min: 0.6, max: 6, help: "Millimetres between lines" } },
  async draw({ host, draw, random, noise, params, width, height }) {
    const stones: { x: number; y: number; radius: number }[] = [];
    for (let tries = 0; stones.length < 7 && tries < 500; tries++) {
      const radius = mm(26) * 0.78 ** stones.length;
      const margin = radius + mm(26);
      const [x, y] = [random.range(margin, width - margin), random.range(margin, height - margin)];
      const isClear = stones.every((other) => Math.hypot(x - other.x, y - other.y) > radius + other.radius + mm(14));
      if (isClear) stones.push({ x, y, radius });
    }

    // Water follows the contours of its stream function, which is level round each stone.
    const stream = (x: number, y: number) => {
      const open = (x: number, y: number) => x + 0.35 * y + 75 * noise(x / 330, y / 330) + 9 * noise(x / 90, y / 90, 4);
      let [sum, weights] = [open(x, y), 1];
      for (const stone of stones) {
        const weight = 1 / Math.max((Math.hypot(x - stone.x, y - stone.y) / stone.radius) ** 2.5 - 1, 1e-3);
        [sum, weights] = [sum + weight * open(stone.x, stone.y), weights + weight];
      }
      return sum / weights;
    };
    const field: Field = (x, y) =>
      Math.atan2(stream(x + 1, y) - stream(x - 1, y), stream(x, y - 1) - stream(x, y + 1)) * 180 / Math.PI;

    await host.setBrush("technical-pen", { size: mm(0.35) });
    const sheet = paths.rect(mm(18), mm(18), width - mm(36), height - mm(36));
    const water = [sheet, ...stones.map(({ x, y, radius }) => paths.circle(x, y, radius + mm(1.2)))];
    for (const line of paths.streamlines(water, field, { gap: mm(params.gap), random })) {
      draw.path(line, { color: noise(stream(...line[line.length >> 1]) / 70, 9) > 0.1 ? "#1596b0" : "#14285e" });
    }

    draw.set({ color: "#d9411e" });
    for (const { x, y, radius } of stones) {
      const stone = paths.circle(x, y, radius);
      draw.path(stone).hatch(stone, { gap: mm(params.gap), angle: -35 });
      for (const [shift, angle] of [[0.6, 55], [0.25, 10]]) {
        const [lightX, lightY] = [x - radius * shift * 0.6, y - radius * shift * 0.8];
        const unlit = [paths.circle(x, y, 3 * radius), paths.circle(lightX, lightY, radius)];
        draw.hatch(paths.overlap(stone, unlit), { gap: mm(params.gap), angle });
      }
    }
  },
});
