// Scatters short strokes over a page.
import { defineScript } from "nibhost";

export default defineScript({
  size: "A4",
  params: { strokes: 100_000 },
  draw({ host, random, params, width, height, progress }) {
    for (let i = 0; i < params.strokes; i++) {
      const [x, y] = [width * random(), height * random()];
      host.setColor({ r: random(), g: 0.3, b: 0.5 });
      host.pen().down(x, y, { pressure: 0.1 }).lineTo(x + 30 * random(), y + 30 * random(), { pressure: 0.3 }).up();
      progress(i / params.strokes);
    }
  },
});
