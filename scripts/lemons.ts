// A still life in oil, painted wet into wet: the wall and the cloth with a knife, and the fruit with a hog brush.
import { clamp, type ColorLike, defineScript, type DrawContext, mixColors, paths, type XY } from "nibhost";

const TABLE = 350;

/** A colour at a place from 0 to 1 along a row of them. */
function along(colors: ColorLike[], place: number) {
  const at = clamp(place) * (colors.length - 1), index = Math.min(Math.floor(at), colors.length - 2);
  return mixColors(colors[index], colors[index + 1], at - index);
}

export default defineScript({
  title: "Lemons",
  size: [900, 660],
  background: "#e9dfca",
  async draw(context) {
    const { host, draw, random, noise } = context;
    const touch = (x: number, y: number, length: number, degrees: number, color: ColorLike, pressure = 0.8) => {
      const [dx, dy] = [Math.cos, Math.sin].map((part) => length / 2 * part(degrees * Math.PI / 180));
      const bend = random.range(-0.12, 0.12);
      draw.spline([[x - dx, y - dy], [x - dy * bend, y + dx * bend], [x + dx, y + dy]], { color, pressure });
    };

    await host.setBrush("oil", { size: 120, thickness: 0.2, mix: 0.2 });
    for (let y = 30; y < 700; y += 75) touch(450, y, 1000, random.range(-2, 2), "#a85f32");

    const wall = ["#10283c", "#174660", "#2a7188", "#62a0a4", "#b3c7b0"];
    await host.setBrush("palette-knife", { size: 70, load: 4, thickness: 1 });
    for (let i = 0; i < 150; i++) {
      const [x, y] = [random.range(0, 900), random.range(-10, TABLE - 20)];
      const light = x / 1200 + y / 1500 + 0.14 * noise(x / 200, y / 200) + random.range(-0.1, 0.05);
      touch(x, y, random.range(90, 190), random.pick([-65, -65, 100, 20]) + random.range(-12, 12), along(wall, light));
    }
    const cloth = ["#7f8bab", "#b4b6c6", "#e2d9cb", "#f7efdc", "#fffaec"];
    await host.setBrush("palette-knife", { size: 52, load: 7, mix: 0.25, thickness: 1.1 });
    for (let i = 0; i < 170; i++) {
      const [x, y] = [random.range(-30, 930), i < 14 ? TABLE + 18 : random.range(TABLE + 30, 660)];
      const light = 0.85 - x / 3000 + 0.3 * noise(x / 320, y / 70) + random.range(-0.1, 0.1);
      touch(
        i < 14 ? i * 70 : x,
        y,
        random.range(130, 280),
        random.range(-7, 7) * (i < 14 ? 0.3 : 1),
        along(cloth, light),
      );
    }

    const lemons = [
      { x: 590, y: 360, long: 135, turn: 14 },
      { x: 285, y: 420, long: 158, turn: -13 },
      { x: 650, y: 505, long: 128, turn: -30 },
    ];
    const shadow = ["#2e3358", "#555f90", "#8792b8", "#b9b4b8"];
    await host.setBrush("oil", { size: 30, mix: 0.5, thickness: 0.7 });
    for (const { x, y, long } of lemons) {
      for (let out = 1; out > 0; out -= 0.04) {
        const place = [
          x + long * (0.05 + out * random.range(0.1, 0.8)),
          y + long * (0.62 + out * random.range(-0.3, 0.14)),
        ];
        touch(place[0], place[1], long * random.range(0.7, 1.1), random.range(-9, 3), along(shadow, out * 0.85));
      }
    }
    for (const [index, { x, y, long, turn }] of lemons.entries()) {
      await draw.scope(async () => {
        draw.translate(x, y).rotate(turn);
        if (index < 2) await leaf(context, [index ? -long * 0.95 : long * 0.9, -8], index ? [-70, -175] : [125, -150]);
        await lemon(context, long, turn);
      });
    }
  },
});

async function lemon({ host, draw, random }: DrawContext<unknown>, long: number, turn: number) {
  /** The point at `u` along the fruit and `v` round it, each from -1 to 1. */
  const at = (u: number, v: number): XY => [
    long * (u * 0.84 + 0.17 * u ** 15),
    long * 0.64 * Math.sin(v * Math.PI / 2) * (Math.cos(u * Math.PI / 2) ** 0.5 * 0.98 + 0.02),
  ];
  const peel = ["#5c4a14", "#94700f", "#cf9a10", "#f0c018", "#fadc3c", "#fff08c"];
  const colorAt = (u: number, v: number) => {
    const [x, y] = [u * 0.85, Math.sin(v * Math.PI / 2) * Math.sqrt(1 - u * u * 0.72)];
    const lamp = (-130 - turn) * Math.PI / 180;
    const lit = 0.72 * (x * Math.cos(lamp) + y * Math.sin(lamp)) + 0.62 * Math.sqrt(Math.max(1 - x * x - y * y, 0));
    // The cloth throws some light back on the underside.
    return along(peel, 0.24 + 0.7 * lit + 0.9 * Math.max(y - 0.72, 0) + random.range(-0.06, 0.06));
  };
  const stroke = (u: number, v: number, du: number, dv: number, color: ColorLike = colorAt(u, v)) => {
    const path = paths.trace((t) => at(clamp(u + du * (t - 0.5), -1, 1), clamp(v + dv * (t - 0.5), -1, 1)), 14);
    draw.path(path, { color, pressure: [0.9, 0.8, 0.5] });
  };

  await host.setBrush("oil", { size: long / 5, mix: 0, thickness: 0.6, load: 40 });
  for (let v = -0.9; v < 0.91; v += 0.12) stroke(0, v, 1.96, 0, colorAt(0, v));
  for (const [size, count] of [[long / 4.5, 46], [long / 8, 60]]) {
    await host.setBrush("oil", { size, mix: 0.45, thickness: 0.8 });
    for (let i = 0; i < count; i++) {
      const [u, v] = [random.range(-0.85, 0.85), random.range(-0.8, 0.8)];
      if (random() < 0.6 || Math.abs(v) > 0.55) stroke(u, v, random.range(0.25, 0.5), random.range(-0.1, 0.1));
      else stroke(u * 0.9, v, random.range(-0.12, 0.12), random.range(0.2, 0.4));
    }
  }
  await host.setBrush("oil", { size: long / 8, mix: 0.2, thickness: 2.4 });
  for (const [u, v, du] of [[-0.3, -0.36, 0.26], [-0.2, -0.28, 0.12], [-0.45, -0.3, 0.07]]) {
    stroke(u, v, du, -0.04, "#fffbe0");
  }
}

async function leaf({ host, draw, random }: DrawContext<unknown>, [x, y]: XY, [dx, dy]: XY) {
  const at = (t: number, side: number): XY => {
    const swell = 0.2 * side * Math.sin(Math.PI * t) + 0.3 * t * (1 - t);
    return [x + dx * t - dy * swell, y + dy * t + dx * swell];
  };
  await host.setBrush("oil", { size: 24, mix: 0.15, thickness: 1.4 });
  for (const side of [1, -1, 0.55, -0.55, 0.15, -0.2]) {
    const color = along(["#12301c", "#2c5a24", "#5f8c2e", "#a9bf56"], 0.5 - 0.4 * side + random.range(-0.1, 0.1));
    draw.path(paths.trace((t) => at(t, side), 20), { color, pressure: [0.4, 1, 0.9, 0.3] });
  }
  await host.setBrush("oil", { size: 5, mix: 0.3, load: 50, thickness: 2 });
  draw.path(paths.trace((t) => at(t * 0.9, 0), 20), { color: "#d3dc8a", pressure: [0.9, 0.5] });
}
