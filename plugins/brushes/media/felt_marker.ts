import { type Dab, defineBrush, type MarkStyle } from "nibhost/plugin";
import { drawSegment, type LinePoint } from "./_line.ts";
import { smoothNoise } from "./_noise.ts";
import { asPigment } from "./_pigment.ts";
import { drawingPaper, wornTip } from "./_textures.ts";

export default defineBrush({
  name: "felt-marker",
  help: "A round felt tip of dye: streaky when quick, darker where it rests and where strokes cross",
  params: { size: { default: 12, min: 1, max: 200, help: "The tip's width, in pixels" } },
  spacing: ({ size }) => Math.max(size / 6, 1.5),
  wash: 1,
  begin({ params, random }) {
    const [tip, fibres] = [wornTip(random), smoothNoise(random)];
    let last: LinePoint | undefined;
    let pool: Dab | undefined;
    let dryness = 0;
    return {
      move({ x, y, width, speed, direction, color, distance }, out) {
        // A quick or a light stroke leaves less dye, and skips the paper's hollows.
        dryness += 0.2 * (speed / (speed + 1.5) * (1.3 - width) - dryness);
        const grain = {
          texture: drawingPaper(),
          scale: 0.5,
          level: -0.75 + 1.1 * dryness,
          contrast: 0.4 + 0.5 * dryness,
        };
        const dye = (share: number): MarkStyle => ({
          color: asPigment(color, share),
          mode: "multiply",
          grain,
        });
        const radius = params.size / 2 * (0.72 + 0.28 * width) + 0.12 * fibres(distance / 3);
        const point = { x, y, radius };
        pool = { ...point, hardness: 0.55, alpha: 0.9, ...dye(1) };
        drawSegment(last ?? point, point, out, dye(0.7 - 0.4 * dryness));
        out.dab(last ? { ...point, angle: direction, tip, alpha: 0.5, ...dye(0.95) } : pool);
        last = point;
      },
      end: (out) => pool && out.dab(pool),
    };
  },
});
