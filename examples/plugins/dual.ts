// An example of a dual brush: a soft round tip paints only where a second tip, of scattered specks, lets it through.
import { createRandom, createTexture, defineBrush } from "nibhost/plugin";

const SIDE = 128;
const chance = createRandom("specks");
const dots = Array.from({ length: 150 }, () => ({ x: chance() * SIDE, y: chance() * SIDE, r: 1 + 5 * chance() ** 3 }));

/** The distance is taken round the edges, so that the texture repeats without a seam. */
const apart = (a: number, b: number) => Math.min(Math.abs(a - b), SIDE - Math.abs(a - b));
const specks = createTexture(
  SIDE,
  SIDE,
  (x, y) => dots.reduce((most, dot) => Math.max(most, dot.r + 0.5 - Math.hypot(apart(x, dot.x), apart(y, dot.y))), 0),
);

export default defineBrush({
  name: "dual",
  help: "Dabs like a sponge",
  params: {
    size: { default: 60, min: 4, max: 400, help: "The width at full pressure, in pixels" },
    specks: { default: 80, min: 10, max: 400, help: "The width of the second tip, in pixels" },
  },
  spacing: ({ size }) => size / 8,
  begin: ({ params, random }) => ({
    move({ x, y, width, pressure }, out) {
      const radius = params.size / 2 * (0.4 + 0.6 * width);
      // A mask's scale is a share of the dab, so this keeps the specks at one size while the dab grows.
      const mask = { texture: specks, scale: params.specks / (2 * radius), angle: 360 * random() };
      out.dab({ x, y, radius, hardness: 0.7, alpha: 0.3 + 0.7 * pressure, mask });
    },
  }),
});
