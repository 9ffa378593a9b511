// An example brush: a rope. One twist of it is a small picture, which repeats along a ribbon of quads.
import { clamp, type Color, defineBrush, mixColors, type Texture, textureFromPixels, toCss } from "nibhost/plugin";

const SIDE = 96;
const STRANDS = 3;
const twists = new Map<string, Texture>();

/** One twist in a colour: slanting strands, each shaded as if it were round, and ribbed with fibres. */
function twist(color: Color): Texture {
  const data = new Uint8ClampedArray(SIDE * SIDE * 4);
  for (let at = 0; at < SIDE * SIDE; at++) {
    const u = (at % SIDE + 0.5) / SIDE;
    const v = (Math.floor(at / SIDE) + 0.5) / SIDE * 2 - 1;
    const round = Math.asin(v) / Math.PI;
    const bulge = Math.abs(Math.sin(Math.PI * STRANDS * (u + 0.6 * round))) ** 0.6;
    const fibres = Math.sin(2 * Math.PI * (5 * u + 9 * round)) + Math.sin(2 * Math.PI * (11 * u + 20 * round));
    const light = (0.25 + 0.75 * bulge) * (0.4 + 0.7 * Math.cos(Math.PI * round + 0.45)) + 0.05 * fibres;
    const { r, g, b } = mixColors("black", mixColors(color, "white", 0.35 * clamp(light) ** 4), clamp(light));
    data.set([r * 255, g * 255, b * 255, (0.82 + 0.17 * bulge - Math.abs(v)) * 8000], at * 4);
  }
  return textureFromPixels({ width: SIDE, height: SIDE, data }, { color: true });
}

export default defineBrush({
  name: "rope",
  help: "Lays a twisted rope",
  params: { size: { default: 24, min: 4, max: 200, help: "The rope's thickness, in pixels" } },
  spacing: ({ size }) => size / 4,
  begin({ params }) {
    let last: { x: number; y: number; u: number; side?: number[] } | undefined;
    return {
      move({ x, y, color }, out) {
        const length = last ? Math.hypot(x - last.x, y - last.y) : 0;
        if (!last || length === 0) return void (last ??= { x, y, u: 0 });
        const key = toCss({ ...color, a: 1 });
        if (!twists.has(key)) twists.set(key, twist({ ...color, a: 1 }));
        const side = [y - last.y, last.x - x].map((part) => part / length * params.size / 2);
        const [[ax, ay], [bx, by]] = [last.side ?? side, side];
        const u = last.u + length / (params.size * 1.8);
        out.quad({
          points: [[last.x + ax, last.y + ay], [x + bx, y + by], [x - bx, y - by], [last.x - ax, last.y - ay]],
          texture: twists.get(key),
          uv: [[last.u, 0], [u, 0], [u, 1], [last.u, 1]],
        });
        last = { x, y, u, side };
      },
    };
  },
});
