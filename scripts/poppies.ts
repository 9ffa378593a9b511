// Line and wash: overlapping fills for petals, the round brush for leaves, and ink on top.
import { defineScript, type DrawContext, paths, type XY } from "nibhost";

const REDS = ["#e02a1c", "#ee4a1a", "#d41f2c", "#e8381a"];
const GREENS = ["#4d7a2c", "#7c962a", "#2c6a58"];

export default defineScript({
  title: "Poppies",
  size: [720, 900],
  background: "#fcf9f1",
  async draw(context) {
    const { host, draw, random, width, height } = context;
    draw.set({ wobble: 2 });
    await draw.wash(paths.ellipse(400, 290, 240, 190), { color: "#6aa5c8", strength: 0.2, bleed: 1, size: 80 });
    await draw.wash(paths.ellipse(350, 710, 230, 90), { color: "#d3bd2e", strength: 0.35, bleed: 1, size: 70 });

    await host.setBrush("watercolor", { size: 22, bleed: 0.12 });
    for (let i = 0; i < 26; i++) {
      const [x, y, sweep] = [random.gaussian(width / 2, 80), height - random.range(70, 130), random.gaussian(0, 80)];
      const tall = random.range(110, 300);
      const blade: XY[] = [[x, y], [x + sweep * 0.3, y - tall * 0.6], [x + sweep, y - tall]];
      draw.spline(blade, { color: random.pick(GREENS), pressure: [0.05, random.range(0.3, 0.9), 0.4, 0] });
    }

    for (const [x, y, size] of [[265, 235, 125], [550, 345, 100], [445, 120, 50], [140, 480, 68], [565, 560, 46]]) {
      await poppy(context, x + random.range(-8, 8), y + random.range(-8, 8), size);
    }

    await host.setBrush("watercolor", { size: 9, strength: 0.8, bleed: 0 });
    for (let i = 0; i < 45; i++) {
      const color = random.pick([...REDS, ...GREENS]);
      draw.dot(random.gaussian(width / 2, 150), random.gaussian(height / 2, 190), { color, pressure: random() ** 2 });
    }
  },
});

async function poppy(
  { host, draw, random, noise, width, height }: DrawContext<unknown>,
  x: number,
  y: number,
  size: number,
) {
  const root = width / 2 + (x - width / 2) * 0.3;
  const stem: XY[] = [[x, y + size * 0.8], [0.3 * x + 0.7 * root + random.range(-10, 10), (y + height) / 2], [
    root,
    height - 80,
  ]];
  await host.setBrush("watercolor", { size: 4 + size / 25, strength: 0.85, bleed: 0.1 });
  draw.spline(stem, { color: random.pick(GREENS), pressure: [0.6, 0.5, 0.7, 0.2] });

  await draw.scope(async () => {
    draw.translate(x, y).rotate(random.range(-25, 25)).scale(1, random.range(0.75, 0.9));
    for (let i = 0; i < 8; i++) {
      const [facing, reach] = [i * 1.26 + random.range(0, 0.5), size * (i < 5 ? 1 : 0.66) * random.range(0.9, 1.1)];
      const petal = paths.trace((t) => {
        const angle = facing + (t - 0.5) * 1.9;
        const radius = reach * Math.sin(Math.PI * t) ** 0.4 * (1 + 0.08 * noise.fractal(t * 5, i, x));
        return [radius * Math.cos(angle), radius * Math.sin(angle)];
      });
      await draw.wash(petal, { color: random.pick(REDS), strength: random.range(0.55, 0.9), bleed: 0.18, size: 16 });
      await host.setBrush("ink", { size: 2.4, taper: 8 });
      if (i < 5) draw.path(petal.slice(random.int(8, 60), random.int(130, 185)), { color: "#3a1c20c0", wobble: 3 });
    }
    await draw.wash(paths.circle(0, 0, size * 0.17), { color: "#1f1230", strength: 1, bleed: 0.9, size: size / 5 });
    for (let i = 0; i < size / 3; i++) {
      const reach = size * random.range(0.2, 0.34);
      draw.rotate(137.5).line(size * 0.08, 0, reach, 0, { color: "#1b1020", wobble: 1 });
      draw.dot(reach, 0, { color: "#1b1020", pressure: 1, wobble: 1 });
    }
  });
}
