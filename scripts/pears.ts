// A pencil study: tone from the side of the lead, then hatching that follows each form.
import { clamp, defineScript, type DrawContext, paths, type XY } from "nibhost";

/** A pear's half-width, for a height of 1, from its stalk at 0 to its base at 1. */
function girth(t: number): number {
  const swell = clamp((t - 0.15) / 0.56);
  return Math.sqrt(clamp(t / 0.12) * (2 - clamp(t / 0.12)) * (1 - clamp((t - 0.68) / 0.32) ** 2.8)) *
    (0.115 + 0.245 * swell * swell * (3 - 2 * swell));
}

/** How dark a pear is at a height `t`, and a place `across` from -1 at its left edge to 1 at its right. */
function shade(across: number, t: number): number {
  const slope = (girth(clamp(t + 0.01)) - girth(clamp(t - 0.01))) / 0.02;
  const lit = (-0.62 * across + 0.55 * slope + 0.56 * Math.sqrt(1 - across * across)) / Math.hypot(1, slope);
  const bounce = 0.3 * clamp((across - 0.72) / 0.28);
  return clamp(0.9 - 0.8 * Math.max(lit, -0.1) - bounce);
}

export default defineScript({
  title: "Pears",
  size: [900, 660],
  background: "#f8f5ee",
  async draw(context) {
    const { host, draw, random } = context;
    await host.setBrush("pencil", { size: 2, softness: 0.35 });
    draw.set({ color: "#1c1c20", wobble: 1.2 });
    const pears = [{ x: 250, y: 545, tall: 400, turn: -7 }, { x: 580, y: 575, tall: 345, turn: 12 }];

    for (const { x, y, tall } of pears) {
      for (let size = 1; size > 0.3; size -= 0.11) {
        const shadow = paths.ellipse(x + tall * 0.33 * size - 12, y - 6, tall * 0.5 * size, tall * 0.11 * size);
        draw.hatch(shadow, { gap: 9, angle: random.range(-6, 6), jitter: 0.8, tilt: 55, pressure: [0.4, 0.3, 0.05] });
        draw.hatch(shadow, {
          gap: 5,
          angle: random.range(-12, 4),
          jitter: 1,
          pressure: [0.2, 0.95 - 0.7 * size, 0.05],
        });
      }
    }
    for (const { x, y, tall, turn } of pears) {
      await draw.scope(() => {
        draw.translate(x, y).rotate(turn).translate(0, -tall);
        return pear(context, tall);
      });
    }
  },
});

async function pear({ host, draw, random, noise }: DrawContext<unknown>, tall: number) {
  const at = (across: number, t: number): XY => {
    const half = girth(t) * (1 + 0.05 * noise(3 * t, across, tall));
    return [tall * (across * half + 0.07 * (1 - t) ** 2), tall * t];
  };
  const side = (across: number) => paths.trace((t) => at(across, (1 - Math.cos(Math.PI * t)) / 2), 100);
  const outline = [...side(-1), ...side(1).reverse()];

  await draw.clip(outline, async () => {
    await host.setBrush("eraser", { size: 500 });
    draw.dot(0, tall / 2, { pressure: 1, wobble: 0 });
  });
  /** A short stroke over the surface, pressed as hard as the shade there asks. */
  const stroke = (slant: number, length: number, force: number, tilt: number) => {
    const [angle, height] = [random.range(-1.5, 1.5), random()];
    const spot = (s: number): [number, number] => {
      const turned = clamp(angle + (s - 0.5) * length, -1.55, 1.55);
      return [Math.sin(turned), clamp(height + (s - 0.5) * slant + 0.05 * Math.cos(turned), 0.004, 0.996)];
    };
    const tone = shade(...spot(0.5));
    if (random() > tone * girth(spot(0.5)[1]) * 3) return;
    const pressure = (s: number) => force * shade(...spot(s)) * Math.sin(Math.PI * s) ** 0.6;
    draw.path(paths.trace((s) => at(...spot(s)), 12), { pressure, tilt });
  };
  await host.setBrush("pencil", { size: 2, softness: 0.05 });
  draw.clip(outline, () => {
    for (let i = 0; i < 1500; i++) stroke(-0.25, 0.5, 0.3, 62);
  });
  await host.setBrush("pencil", { size: 1.7, softness: 0.55 });
  for (let i = 0; i < 1500; i++) stroke(random.pick([-0.12, -0.12, 0.16]), 0.6, 0.62, 0);

  for (let i = 0; i < 3; i++) {
    draw.path(side(-1).slice(random.int(0, 25)), { pressure: [0.1, 0.35, 0.1, 0.4, 0.7], wobble: 1.8 });
    draw.path(side(1).slice(0, random.int(80, 101)), { pressure: [0.3, 0.6, 0.3, 0.6, 0.9], wobble: 1.8 });
  }
  const [x] = at(0, 0);
  for (let i = -4; i <= 4; i++) {
    const stalk: XY[] = [[x + i, 10], [x + 5 + 0.8 * i, -28], [x + 26 + 1.1 * i, -60 + i]];
    draw.spline(stalk, { pressure: i === -4 || i > 0 ? 0.9 : 0.3, wobble: 0.6 });
  }
}
