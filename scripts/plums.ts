// Wet into wet: colours are dropped into washes before they dry, and clean water makes backruns in them.
import { defineScript, type DrawContext, paths, type XY } from "nibhost";

const BOUGH: XY[] = [[40, 95], [210, 170], [400, 195], [590, 275], [800, 290]];
/** The centre and radius of each, and the point of the bough that it hangs from. */
const PLUMS = [[250, 325, 82, 0.3], [385, 395, 90, 0.43], [590, 405, 76, 0.68], [703, 462, 62, 0.8]];
/** The point of the bough that each grows from, its direction and its length. */
const LEAVES = [
  [0.1, 104, 210],
  [0.16, -28, 185],
  [0.36, -48, 200],
  [0.5, -20, 225],
  [0.76, -42, 190],
  [0.92, 52, 165],
  [0.97, -18, 115],
];

type Context = DrawContext<unknown>;

export default defineScript({
  title: "Plums",
  size: [920, 580],
  background: "#fdfaf3",
  async draw(context) {
    const { host, draw, random } = context;
    const bough = paths.resample(paths.spline(BOUGH), 4);
    const along = (share: number) => bough[Math.round(share * (bough.length - 1))];

    // Paint on wetted paper has no edges.
    await draw.wash(paths.rect(130, 20, 780, 440), { wet: true, strength: 0, water: 1, drying: 4 });
    await host.setBrush("wet-watercolor", { size: 230, strength: 0.24, drying: 4 });
    draw.set({ speed: 3, pressure: "swell" });
    draw.spline([[200, 220], [400, 160], [680, 170]], { color: "#e8c840" });
    draw.spline([[420, 320], [640, 270], [790, 250]], { color: "#58a0b0" });
    await host.settle();

    for (const [x, y, radius] of PLUMS) await plum(context, x, y, radius);
    await host.settle();

    for (const [share, angle, length] of LEAVES) await draw.scope(() => leaf(context, along(share), angle, length));

    await host.setBrush("wet-watercolor", { size: 26, strength: 0.95, water: 0.45, granulation: 0.6, drying: 6 });
    draw.path(bough, { color: "#74482c", pressure: [0.9, 0.7, 0.8, 0.5, 0.55, 0.3, 0.15], wobble: 5, speed: 1 });
    await host.setBrush("wet-watercolor", { size: 7, strength: 1.1, drying: 6 });
    for (const [x, y, radius, share] of PLUMS) {
      const [fromX, fromY] = along(share);
      draw.spline([[fromX, fromY], [x + 7, (fromY + y - radius) / 2], [x, y - radius * 0.92]], {
        color: "#6a6428",
        pressure: [1, 0.4, 0.4, 0.8],
      });
      draw.dot(fromX, fromY, { color: "#1c1838", pressure: 1 });
    }
    for (let i = 0; i < 40; i++) {
      const color = random.pick(["#8a3c80c0", "#7a9a30a0", "#4a58a890"]);
      draw.dot(random.gaussian(480, 190), random.gaussian(440, 70), { color, pressure: random() ** 3 });
    }
  },
});

async function plum({ host, draw, random, noise }: Context, x: number, y: number, radius: number) {
  const at = (degrees: number, share: number): XY => {
    const angle = degrees * Math.PI / 180;
    return [x + 0.92 * radius * share * Math.cos(angle), y + 1.06 * radius * share * Math.sin(angle)];
  };
  const arc = (from: number, to: number, share: number) => paths.trace((t) => at(from + (to - from) * t, share), 20);
  const dimple = (t: number) => 0.1 * Math.exp(-(((t - 0.75) * 28) ** 2));
  const skin = paths.trace((t) =>
    at(360 * t, 1 - dimple(t) + 0.025 * noise(x + Math.cos(6.283 * t), Math.sin(6.283 * t)))
  );
  const glint = paths.trace((t) =>
    at(222 + 17 * Math.cos(6.283 * t), 0.66 + 0.06 * Math.sin(6.283 * t) + 0.035 * noise(9 * t, x))
  );
  await draw.wash([skin, glint], { wet: true, color: "#b83060", strength: 0.55, drying: 7, granulation: 0.7 });
  await host.setBrush("wet-watercolor", { size: radius * 0.6, strength: 0.7, drying: 7 });
  draw.path(arc(130, 215, 0.45), { color: "#f0a028" });
  await host.setBrush("wet-watercolor", { size: radius * 0.7, strength: 1.25, water: 0.45, drying: 7 });
  draw.path(arc(-95, 165, 0.65), { color: "#34307c", pressure: [0.2, 0.9, 1, 0.9, 0.2] });
  host.advanceTo(host.now + 1500);
  await host.setBrush("wet-watercolor", { size: radius * 0.3, strength: 1.3, water: 0.35, drying: 7 });
  draw.path(arc(-10, 120, 0.76), { color: "#301850" });
  draw.spline([at(270, 0.86), at(-20, 0.25), at(75, 0.8)], { color: "#501850", pressure: [0.4, 0.3, 0] });
  host.advanceTo(host.now + 2500);
  await host.setBrush("water", { size: radius * 0.26, water: 0.6, drying: 5 });
  const from = random.range(-50, 10);
  draw.path(arc(from, from + 80, 0.7));
}

async function leaf({ host, draw, random }: Context, [x, y]: XY, angle: number, length: number) {
  draw.translate(x, y).rotate(angle);
  const bend = random.range(-0.1, 0.1) * length;
  const rib = (t: number, aside = 0): XY => [length * t, bend * Math.sin(Math.PI * t) + aside];
  const size = length * random.range(0.17, 0.22);
  const width = (t: number) => Math.max(Math.sin(Math.PI * t ** 0.85), 0);
  // Each half is one stroke. They touch here and there, so the paper between them is left as the rib.
  await host.setBrush("wet-watercolor", { size, strength: random.range(0.55, 0.9), drying: 6 });
  for (
    const [side, color] of [[-1, random.pick(["#94a830", "#a8a838", "#6c9838"])], [
      1,
      random.pick(["#3c7444", "#2c6854"]),
    ]] as const
  ) {
    draw.path(paths.trace((t) => rib(0.12 + 0.88 * t, side * width(t) * (size / 2 + 0.9)), 40), {
      color,
      pressure: width,
      speed: 1,
    });
  }
  await host.setBrush("wet-watercolor", { size: 20, strength: 1.2, drying: 6 });
  draw.dot(...rib(0.22), { color: "#1c4850", pressure: 0.7 }).dot(...rib(0.86), { color: "#c06020", pressure: 0.6 });
  draw.path([rib(0), rib(0.1), rib(0.2)], { color: "#5c6428", pressure: 0.14 });
}
