import { type Dab, defineBrush, type MarkStyle } from "nibhost/plugin";
import { join, type Knot } from "./_line.ts";
import { wander } from "./_noise.ts";
import { pigment } from "./_pigment.ts";
import { cartridge, worn } from "./_textures.ts";

export default defineBrush({
  name: "felt-marker",
  help: "A round felt tip of dye: streaky when quick, darker where it rests and where strokes cross",
  params: { size: { default: 12, min: 1, max: 200, help: "The tip's width, in pixels" } },
  spacing: ({ size }) => Math.max(size / 6, 1.5),
  wash: 1,
  begin({ params, random }) {
    const [tip, fibres] = [worn(random), wander(random)];
    let last: Knot | undefined;
    let pool: Dab | undefined;
    let haste = 0;
    return {
      move({ x, y, width, speed, direction, color, distance }, out) {
        // A quick or a light stroke outruns the dye, and skips the paper's hollows.
        haste += 0.2 * (speed / (speed + 1.5) * (1.3 - width) - haste);
        const grain = { texture: cartridge(), scale: 0.5, level: -0.75 + 1.1 * haste, contrast: 0.4 + 0.5 * haste };
        const dye = (share: number): MarkStyle => ({
          color: pigment(color, share),
          mode: "multiply",
          grain,
        });
        const radius = params.size / 2 * (0.72 + 0.28 * width) + 0.12 * fibres(distance / 3);
        const knot = { x, y, radius };
        pool = { ...knot, hardness: 0.55, alpha: 0.9, ...dye(1) };
        join(last ?? knot, knot, out, dye(0.7 - 0.4 * haste));
        out.dab(last ? { ...knot, angle: direction, tip, alpha: 0.5, ...dye(0.95) } : pool);
        last = knot;
      },
      end: (out) => pool && out.dab(pool),
    };
  },
});
