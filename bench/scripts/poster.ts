// Covers A0 in stripes at 45 degrees. Each pixel should equal the one up and to its left, so any seam shows.
import { defineScript } from "nibhost";

export default defineScript({
  size: "A0",
  background: "transparent",
  params: { layers: 1 },
  async draw({ host, random, width, height, params }) {
    await host.setBrush("pen", { size: 60 });
    for (let layer = 0; layer < params.layers; layer++) {
      if (layer > 0) host.setLayer(`layer ${layer}`, { opacity: 0.5 });
      for (let x = -height - 100; x < width + 100; x += 40) {
        host.setColor(`hsl(${360 * random()} 70% 50%)`);
        host.pen().down(x - 100, -100, { pressure: 1 }).lineTo(x + height + 100, height + 100, { duration: 5 }).up();
      }
    }
  },
});
