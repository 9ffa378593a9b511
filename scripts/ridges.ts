// Graded washes: each ridge is one fill, which fades into mist and shows through the next.
import { defineScript, gradient, mixPigments, paths, type XY } from "nibhost";

export default defineScript({
  title: "Ridges",
  size: [1000, 680],
  background: "#fbf7ee",
  params: { ridges: { default: 5, min: 2, max: 12, integer: true, help: "How many there are" } },
  async draw({ host, draw, random, noise, params, width, height }) {
    const [left, right, bottom] = [45, width - 45, height - 45];
    const sun = paths.circle(random.range(560, 760), 150, 44);
    draw.set({ wobble: 2.5 });
    await draw.wash([paths.rect(left, 45, right - left, 330), sun], {
      color: "#eda23c",
      strength: 0.5,
      fade: 1,
      bleed: 0,
    });
    await draw.wash(paths.rect(left, 45, right - left, 110), { color: "#c9506a", strength: 0.3, fade: 1, bleed: 0 });

    const distance = gradient(["#7d7fb5", "#33619a", "#0f3a44"], mixPigments);
    for (let i = 0; i < params.ridges; i++) {
      const near = i / (params.ridges - 1);
      const crest = (x: number) => 240 + 300 * near + (75 - 35 * near) * noise.fractal(x / 430, 7 * i, 0, 6);
      const skyline = paths.trace((t) => [left + (right - left) * t, crest(left + (right - left) * t)], 300);
      const foot = Math.min(440 + 300 * near, bottom);
      const hill: XY[] = [...skyline, [right, foot], [left, foot]];
      const color = distance(near);
      await draw.wash(hill, {
        color,
        strength: 0.45 + 0.45 * near,
        fade: near < 1 ? 1 : 0.35,
        bleed: 0.1,
        granulation: 0.7,
      });
      if (near < 0.6) continue;

      for (let x = left + 25; x < right - 25; x += random.range(7, 24)) {
        const tall = near ** 3 * random.range(60, 110) * (0.6 + noise(x / 170, i, 5));
        const style = { color, strength: near * random.range(0.6, 1), fade: 0.5, bleed: 0.15, size: 6, edge: 0.3 };
        if (tall > 18) await draw.wash(pine(x, crest(x) + 14, tall, random), { ...style, wobble: 0 });
      }
    }

    await host.setBrush("ink", { size: 3 });
    for (let i = 0; i < 6; i++) {
      draw.scope(() => {
        draw.translate(random.gaussian(300, 60), random.gaussian(135, 22)).rotate(random.range(-20, 20));
        draw.scale(random.range(0.6, 1.1)).svg("M-11 -3 Q-4 -6 0 1 Q5 -7 12 -5", { color: "#2c2a3a", wobble: 0.4 });
      });
    }
  },
});

/** A pine's outline: down the boughs of one side, and up those of the other. */
function pine(x: number, ground: number, tall: number, random: () => number): XY[] {
  const boughs = Math.round(3 + tall / 11);
  const side = (way: number) =>
    Array.from({ length: boughs }, (_, i): XY[] => {
      const down = (i + 1 + 0.5 * random()) / boughs;
      const [y, reach] = [ground - tall * (1 - 0.9 * down), way * tall * 0.2 * down * (0.6 + 0.7 * random())];
      return [[x + reach, y + 2], [x + 0.25 * reach, y - 1]];
    }).flat();
  return [[x, ground - tall], ...side(1), ...side(-1).reverse()];
}
