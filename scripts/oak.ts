// Charcoal: a sky rubbed in with a finger, and a tree that branches by recursion.
import { defineScript, paths } from "nibhost";

export default defineScript({
  title: "Oak",
  size: [860, 760],
  background: "#f3efe6",
  async draw({ host, draw, random, noise, width }) {
    const ground = 640;
    draw.set({ color: "#141312", wobble: 2 });
    await host.setBrush("charcoal", { size: 16 });
    const sky = () => {
      const [x, y] = [random.range(60, width - 260), random.range(90, ground - 30)];
      return { x, y, dark: noise(x / 500, y / 130) };
    };
    for (let i = 0; i < 260; i++) {
      const { x, y, dark } = sky();
      if (dark > 0) {
        draw.line(x, y, x + 200, y - 28, { tilt: 62, pressure: [0.02, 0.1 + 0.25 * dark, 0.02], color: "#14131260" });
      }
    }
    await host.setBrush("smudge", { size: 70 });
    for (let i = 0; i < 90; i++) {
      const { x, y } = sky();
      draw.line(x, y, x + 200, y - 24, { pressure: [0.02, 0.5, 0.02], color: "#0009" });
    }

    const grow = async (x: number, y: number, heading: number, girth: number): Promise<void> => {
      const lane = random.range(0, 100);
      const length = (3 + 1.2 * girth + 6 * Math.sqrt(girth)) * random.range(0.7, 1.15);
      const limb = paths.flow((u, v) => heading + 190 / (3 + girth / 4) * noise(u / 45, v / 45, lane), x, y, length);
      await host.setBrush("charcoal", { size: Math.max(girth, 1), dust: girth > 5 ? 0.4 : 0.05 });
      draw.path(limb, { pressure: girth > 3 ? [0.85, 0.65] : [0.55, 0.3], wobble: 0 });
      if (girth < 1.25) return;
      // The two limbs together are about as thick as the one that bears them, and the thinner turns away further.
      const [share, side] = [random.range(0.25, 0.5), random.pick([-1, 1])];
      const [endX, endY] = limb[limb.length - 1];
      for (const [part, way] of [[share, side], [1 - share, -side]]) {
        const turned = heading + way * (1 - part) * random.range(45, 80);
        await grow(endX, endY, turned + (-90 - turned) * 0.08, girth * part ** 0.5);
      }
    };
    await grow(width / 2, ground, -90, 50);

    await host.setBrush("charcoal", { size: 13 });
    for (let side = -1; side <= 1; side += 0.25) {
      const x = width / 2;
      draw.spline([[x + 14 * side, ground - 90], [x + 22 * side, ground - 15], [x + 60 * side, ground + 16]], {
        pressure: [0.05, 0.6, 0.3],
      });
    }
    for (let i = 0; i < 34; i++) {
      const [x, y] = [random.range(130, width - 340), ground + 12 + 60 * random() ** 2];
      draw.line(x, y, x + random.range(90, 260), y + random.range(-8, 8), {
        tilt: random.range(0, 55),
        pressure: [0.02, 0.3, 0.02],
      });
    }
    await host.setBrush("charcoal", { size: 2.5, dust: 0 });
    for (let i = 0; i < 110; i++) {
      const [x, y] = [random.gaussian(width / 2, 140), ground + random.range(8, 60)];
      draw.line(x, y, x + random.gaussian(5, 5), y - random.range(8, 28), { pressure: [0.6, 0.4, 0.05] });
    }
  },
});
