// Layers and text: spray through stencils, type that multiplies over it, and notes by hand on top.
import { defineScript, paths } from "nibhost";

const FACE = '"Helvetica Neue", Arial, "Liberation Sans", "DejaVu Sans", sans-serif';

export default defineScript({
  title: "Poster",
  size: [640, 900],
  background: "#f4eedf",
  params: { word: { default: "TIDE", help: "The headline" } },
  async draw({ host, draw, random, params, width }) {
    await host.setBrush("spray", { size: 110 });
    draw.set({ wobble: 3 });
    const sun = paths.circle(random.range(330, 400), 265, 195);
    draw.clip(sun, () => {
      draw.hatch(sun, { gap: 30, angle: -8, color: "#ffc21a", pressure: 0.9 });
      for (let y = 190; y < 480; y += 22) {
        draw.line(100, y + 30, 620, y - 30, { color: "#f0402c", pressure: (y - 190) / 400, speed: 9 - y / 60 });
      }
    });

    draw.layer("sea", { mode: "multiply", opacity: 0.9 }, () => {
      for (const [i, color] of ["#3fb6c4", "#2a86c2", "#27459c"].entries()) {
        const phase = random.range(0, 6);
        const swell = (drop: number) =>
          paths.trace((t) => [width * (1.2 * t - 0.1), 395 + 62 * i + drop + 24 * Math.sin(10 * t + phase)]);
        draw.clip([[40, 800], ...swell(0).filter(([x]) => x > 40 && x < width - 40), [width - 40, 800]], () => {
          draw.path(swell(0), { color, pressure: 1, speed: 0.2 }).path(swell(34), { color, pressure: 0.3 });
        });
      }
    });

    await draw.layer("type", { mode: "multiply" }, () =>
      host.draw2d((context) => {
        context.fillStyle = "#1b2150";
        context.font = `bold 215px ${FACE}`;
        context.fillText(params.word, 40, 752, width - 80);
        context.font = `19px ${FACE}`;
        context.fillText("High water 06:42 and 19:05", 44, 812);
        context.fillText("Low water 00:31 and 12:54", 44, 846);
      }));

    await draw.layer("notes", { mode: "multiply" }, async () => {
      await host.setBrush("highlighter", { size: 25, opacity: 0.8 });
      draw.line(42, 806, 310, 804, { color: "#ffe81f", wobble: 1.5 });
      await host.setBrush("felt-marker", { size: 6 });
      draw.svg("M470 850 C430 870 380 850 335 812 M340 836 L332 809 L360 811", { color: "#e8352a", wobble: 1 });
      await host.setBrush("calligraphy", { size: 11 });
      const wavelets =
        "M490 826 c14 -26 26 -26 34 -8 s22 16 34 -8 s24 -10 36 4 M490 852 c14 -26 26 -26 34 -8 s22 16 34 -8";
      draw.svg(wavelets, { color: "#27459c", wobble: 0 });
    });
  },
});
