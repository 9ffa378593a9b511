// Pastel on dark paper: broad strokes with the side of the stick, rubbed in, and lights laid last with its end.
import { defineScript, gradient, paths, type XY } from "nibhost";

const SKY = gradient(["#3d4a8c", "#7a62a6", "#d4718a", "#f59a56", "#ffd27a"]);

export default defineScript({
  title: "Dusk",
  size: [900, 620],
  background: "#2b2738",
  async draw({ host, draw, random, noise, width, height }) {
    const [horizon, sunX, margin] = [370, random.range(520, 640), 45];
    const light = (x: number, y: number) => {
      const rise = y < horizon ? (horizon - y) / 330 : 0.25 + (y - horizon) / 260;
      return 1.02 - rise * 0.9 - Math.abs(x - sunX) / 1900 + 0.15 * noise(x / 330, y / 38) + random.gaussian(0, 0.04);
    };
    const scumble = (count: number, length: number, tilt: number) => {
      for (let i = 0; i < count; i++) {
        const half = length / 2 * random.range(0.5, 1.2);
        const x = random.range(margin + half * 0.8, width - margin - half * 0.8);
        const y = random.range(55, height - 55);
        const slant = half * 0.25 * Math.max(horizon - y, 0) / horizon;
        const color = SKY(light(x, y));
        draw.line(x - half, y + slant, x + half, y - slant, { color, tilt, pressure: [0.25, 0.75, 0.15] });
      }
    };

    draw.set({ wobble: 2.5 });
    await host.setBrush("pastel", { size: 16 });
    scumble(420, 200, 60);
    await host.setBrush("smudge", { size: 46 });
    draw.hatch(paths.rect(100, 90, width - 200, height - 180), { gap: 26, angle: -3, jitter: 1, pressure: 0.12 });
    await host.setBrush("pastel", { size: 9 });
    scumble(420, 90, 0);

    draw.hatch(paths.circle(sunX, horizon - 52, 30), {
      gap: 4,
      angle: -20,
      color: "#fff3c9",
      pressure: 0.8,
      wobble: 1,
    });
    for (
      const [color, from, to, tall] of [["#5b4678", 440, 30, 85], ["#272240", 330, 30, 48], [
        "#3c3057",
        690,
        870,
        40,
      ]] as const
    ) {
      const crest = paths.trace((t): XY => {
        const x = from + (to - from) * t;
        return [x, horizon - tall * Math.sqrt(t) * (0.8 + 0.4 * noise.fractal(x / 170, tall))];
      });
      draw.hatch([...crest, [to, horizon]], { gap: 4, angle: -24, jitter: 0.4, color, pressure: 0.5, wobble: 1 });
    }

    await host.setBrush("pastel", { size: 5 });
    draw.line(380, horizon, 740, horizon, { color: "#8a4f78", pressure: 0.4, wobble: 1 });
    for (let i = 0; i < 150; i++) {
      const near = random() ** 1.5;
      const [y, half] = [horizon + 4 + near * 195, random.range(5, 16 + 26 * near)];
      const isGlint = i % 3 > 0;
      const x = isGlint ? random.gaussian(sunX, 14 + 42 * near) : random.range(80, width - 80);
      const color = isGlint ? random.pick(["#ffe7a3", "#ffc46b", "#fff6d8"]) : "#4a4684";
      draw.line(x - half, y, x + half, y, { color, pressure: [0.05, isGlint ? 0.7 : 0.35, 0.05], wobble: 1 });
    }
  },
});
