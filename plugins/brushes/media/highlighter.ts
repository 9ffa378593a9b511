import { type Dab, defineBrush, type MarkStyle } from "nibhost/plugin";
import { flatNib } from "./_flat_nib.ts";
import { smoothNoise } from "./_noise.ts";
import { asPigment } from "./_pigment.ts";
import { drawingPaper, wornTip } from "./_textures.ts";

export default defineBrush({
  name: "highlighter",
  help: "A chisel of clear dye: what is under it stays legible",
  params: {
    size: { default: 20, min: 2, max: 200, help: "The chisel's breadth, in pixels" },
    angle: { default: -78, min: -180, max: 180, help: "Of the chisel's edge, in degrees clockwise from level" },
    opacity: { default: 0.55, min: 0.05, max: 1, help: "The strength of the dye" },
  },
  spacing: ({ size }) => Math.max(size / 28, 0.3),
  wash: 1,
  begin({ params, random }) {
    const [drag, flow, tip] = [flatNib(), smoothNoise(random), wornTip(random)];
    const grain = { texture: drawingPaper(), scale: 0.5, level: -0.8, contrast: 0.3 };
    let pool: Dab | undefined;
    return {
      move({ x, y, width, rotation, color, distance }, out) {
        const dye = (share: number): MarkStyle => ({
          color: asPigment(color, params.opacity * share),
          mode: "multiply",
          grain,
        });
        const breadth = params.size * (0.85 + 0.15 * width);
        const pose = { x, y, breadth, thickness: breadth / 5, angle: params.angle + rotation };
        drag(pose, out, dye(0.8 + 0.2 * width + 0.05 * flow(distance / 50)));
        // The felt's ridges leave streaks, and dye soaks in where it comes down and lifts.
        const felt = { x, y, radius: 0.6 * pose.thickness, aspect: 0.22, angle: pose.angle + 90 };
        pool = { ...felt, hardness: 0.75, ...dye(1.45) };
        out.dab(distance ? { ...felt, tip, alpha: 0.25, ...dye(1.3) } : pool);
      },
      end: (out) => pool && out.dab(pool),
    };
  },
});
