// A sketch to publish as a web page: nibhost run examples/page/dandelions.ts --seed 4 -o dandelions.html
// Its params become the page's controls, and it is quick, so that the picture follows a slider.
import { defineScript, paths, type XY } from "nibhost";

const SKIES = { morning: ["#7fb2d6", "#b9c25a"], evening: ["#ee9f6b", "#8f7fb5"], mist: ["#a9b8bd", "#7fa596"] };
const [INK, STALK, TUFT] = ["#23252e", "#23252e58", "#23252e48"];

export default defineScript({
  title: "Dandelions",
  size: [640, 640],
  background: "#fbf8f0",
  params: {
    flowers: { default: 5, min: 1, max: 9, integer: true },
    wind: { default: 0.5, min: 0, max: 1, help: "Bends the stems, and carries seeds away" },
    sky: { default: "morning", choices: ["morning", "evening", "mist"] },
    grass: true,
  },
  async draw({ host, draw, random, params, width, height, progress }) {
    const [sky, ground] = SKIES[params.sky];
    await draw.wash(paths.ellipse(330, 250, 230, 150), { color: sky, strength: 0.3, bleed: 1, size: 70 });
    await draw.wash(paths.ellipse(300, 545, 220, 40), { color: ground, strength: 0.45, bleed: 0.8, size: 40 });
    draw.set({ color: INK, wobble: 0.4 });

    /** One seed: a stalk from a point, with a tuft at its end. */
    function seed([x, y]: XY, angle: number, length: number): void {
      const [tipX, tipY] = [x + length * Math.cos(angle), y + length * Math.sin(angle)];
      draw.line(x, y, tipX, tipY, { color: STALK });
      for (let turn = -1.2; turn < 1.3; turn += 0.6) {
        draw.line(tipX, tipY, tipX + 10 * Math.cos(angle + turn), tipY + 10 * Math.sin(angle + turn), { color: TUFT });
      }
    }

    for (let flower = 0; flower < params.flowers; flower++) {
      // Each flower has its own random numbers, so that a slider moves it and does not draw another.
      const own = random.fork(flower);
      const root = width * (0.14 + 0.56 * ((flower * 0.618 + 0.5) % 1)) + own.range(-15, 15);
      const [tall, radius] = [150 + 250 * ((flower * 0.755 + 0.9) % 1), own.range(34, 52)];
      const lean = (params.wind * 0.3 + own.range(-0.1, 0.06)) * tall;
      const head: XY = [root + lean, height - 85 - tall];
      await host.setBrush("ink", { size: 3.5 });
      draw.spline([[root, height - 80], [root + lean * 0.28, height - 85 - tall / 2], head], { pressure: [0.9, 0.5] });
      await host.setBrush("pen", { size: 1 });
      for (let index = 0; index < 56; index++) {
        const [angle, reach, hold, far, drift] = [index * 2.4, own.range(0.55, 1), own(), own(), own.gaussian()];
        if (hold > params.wind * (0.3 + 0.3 * Math.cos(angle))) seed(head, angle, radius * reach);
        else if (index % 2) {
          const flown: XY = [head[0] + 60 + far * (width - head[0] - 110), head[1] - 90 * far + 45 * far * drift];
          seed(flown, -1.1 + 0.35 * drift, 17);
        }
      }
      await host.setBrush("pen", { size: 11 });
      draw.dot(...head, { pressure: 0.8 });
      progress((flower + 1) / params.flowers);
    }

    await host.setBrush("ink", { size: 3 });
    for (let blade = 0; params.grass && blade < 46; blade++) {
      const [x, y, tall] = [random.gaussian(width * 0.44, 85), height - random.range(68, 92), random.range(25, 95)];
      const lean = (params.wind * 0.5 + random.range(-0.3, 0.25)) * tall;
      draw.spline([[x, y], [x + lean * 0.3, y - tall * 0.6], [x + lean, y - tall]], { pressure: "flick" });
    }
  },
});
