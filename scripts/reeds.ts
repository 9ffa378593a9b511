// An animation that loops: each frame starts from the same seed, and only the wind depends on the playhead.
import { defineScript, paths, type XY } from "nibhost";

export default defineScript({
  title: "Reeds",
  size: [560, 420],
  background: "#f7f2e6",
  frames: 36,
  fps: 18,
  async draw({ host, draw, random, playhead }) {
    const wave = (offset: number) => Math.sin(2 * Math.PI * playhead - offset);
    await draw.wash(paths.circle(385, 135, 72), { color: "#dd3b1e", strength: 0.75, bleed: 0.15, wobble: 1.5 });
    await host.setBrush("watercolor", { size: 13, strength: 0.3, bleed: 0.3 });
    for (let y = 345; y < 395; y += 9) {
      const x = random.range(40, 220) + 7 * wave(y / 9);
      draw.line(x, y, x + random.range(200, 320), y, { color: "#40566b", pressure: "taper" });
    }

    for (let i = 0; i < 17; i++) {
      const [x, y, tall] = [random.gaussian(185, 62), random.range(350, 385), random.range(170, 310)];
      const bend = random.range(8, 34) + 11 * wave(x / 90);
      const color = i < 9 ? "#2a303855" : "#14161c";
      const stem = curl(x, y, tall, -93 + random.range(-5, 5), bend);
      await host.setBrush("ink", { size: 3.6 });
      draw.path(stem, { color, pressure: [0.9, 0.3] });

      await host.setBrush("ink", { size: 9 });
      for (let leaf = 0; leaf < 3; leaf++) {
        const flutter = 9 * wave(x / 90 + 1 + leaf);
        const heading = random.pick([-62, -62, -120]) + bend / 2;
        const blade = curl(...stem[random.int(8, 30)], random.range(55, 105), heading, random.range(15, 60) + flutter);
        draw.path(blade, { color, pressure: [0.3, 0.85, 0.5, 0.1] });
      }
      await host.setBrush("ink", { size: 2.2 });
      for (let at = 33; at <= 40; at++) {
        const plume = curl(
          ...stem[at],
          random.range(16, 32),
          bend - 90 + random.range(-15, 30),
          55 + 14 * wave(x / 90 + 1),
        );
        draw.path(plume, { color });
      }
    }
  },
});

/** A path of 40 steps that sets out on a heading and turns, more and more, by `bend` degrees. */
function curl(x: number, y: number, length: number, heading: number, bend: number): XY[] {
  const path: XY[] = [[x, y]];
  for (let step = 0; step < 40; step++) {
    const angle = (heading + bend * (step / 40) ** 1.6) * Math.PI / 180;
    path.push([x += Math.cos(angle) * length / 40, y += Math.sin(angle) * length / 40]);
  }
  return path;
}
