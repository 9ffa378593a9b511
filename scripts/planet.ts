// Drawing from a picture, here one that the script computes. Give --param photo=FILE to draw from your own.
import { clamp, defineScript, Image, type Noise, paths, readImage, samplePhoto } from "nibhost";

export default defineScript({
  title: "Planet",
  size: [900, 640],
  background: "#f7f3e8",
  params: {
    photo: { default: "", help: "A PNG, JPEG or WebP to draw in place of the planet" },
    gap: { default: 1.25, min: 0.8, max: 10, help: "Pixels between dots in the darkest parts" },
  },
  async draw({ host, draw, noise, params, width, height }) {
    const picture = params.photo ? await readImage(params.photo) : photograph(width, height, noise);
    const { tone } = samplePhoto(picture, { width, height });
    await host.setBrush("technical-pen", { size: params.gap * 1.15 });
    draw.set({ color: "#171a2b" }).stipple(paths.rect(30, 30, width - 60, height - 60), { gap: params.gap, tone });
  },
});

/** A banded planet with rings, lit from the upper left, with the shadow of each on the other. */
function photograph(width: number, height: number, noise: Noise): Image {
  const [radius, roll, open] = [175, -0.33, 0.36];
  const pole = [0, -Math.sqrt(1 - open * open), open];
  const sun = [-0.72, -0.38, 0.58];
  const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const ring = (r: number) =>
    r < 1.3 || r > 2.3 || Math.abs(r - 1.94) < 0.035 ? 0 : 0.3 + 0.45 * noise.fractal(r * 7, 3);

  const darkness = (x: number, y: number): number => {
    const onRing = [x, y, -y * pole[1] / pole[2]];
    const depth = Math.sqrt(1 - x * x - y * y);
    const dust = ring(Math.hypot(...onRing));
    if (dust && !(onRing[2] < depth)) {
      const toward = dot(onRing, sun);
      return toward < 0 && dot(onRing, onRing) - toward * toward < 1 ? 0.95 : dust;
    }
    if (Number.isNaN(depth)) return 0;
    const point = [x, y, depth];
    const toRing = -dot(point, pole) / dot(sun, pole);
    const isShaded = toRing > 0 && ring(Math.hypot(...point.map((part, i) => part + toRing * sun[i]))) > 0;
    const bands = 0.78 + 0.35 * noise.fractal(dot(point, pole) * 6, x * 0.7, 9);
    return 1 - 0.97 * clamp(1.15 * bands * Math.max(dot(point, sun), 0) ** 0.7) * (isShaded ? 0.25 : 1);
  };

  const data = new Uint8Array(width * height * 4);
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [(i % width - width / 2) / radius, (Math.floor(i / width) - height / 2) / radius];
    data[4 * i + 3] = 255 * darkness(x * Math.cos(roll) + y * Math.sin(roll), y * Math.cos(roll) - x * Math.sin(roll));
  }
  return new Image(width, height, data);
}
