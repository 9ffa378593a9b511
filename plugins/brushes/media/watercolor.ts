import { clamp, defineBrush, type Marks } from "nibhost/plugin";
import { tiltAmount } from "./_tool_angle.ts";
import { drawSegment } from "./_line.ts";
import { smoothNoise } from "./_noise.ts";
import { WATER_PARAMS, WatercolorWash } from "./_wash.ts";
import { type Disc, strokeEdge } from "./_stroke_edge.ts";

const watercolor = defineBrush({
  name: "watercolor",
  help: "A round brush of watercolour. At the lift it dries: it blooms, granulates and darkens at the edge",
  params: {
    size: { default: 44, min: 2, max: 400, help: "The brush's width at full pressure, in pixels" },
    ...WATER_PARAMS,
  },
  spacing: ({ size }) => clamp(size / 16, 1, 8),
  wash: 1,
  begin({ params, random }) {
    const wash = new WatercolorWash(params, random, params.size);
    const [swell, sway, tooth] = [smoothNoise(random), smoothNoise(random), smoothNoise(random)];
    const discs: Disc[] = [];

    const paintDisc = (disc: Disc, out: Marks) => {
      drawSegment(discs.at(-1) ?? disc, disc, out, wash.wet(disc.color));
      discs.push(disc);
    };
    // The hairs spread unevenly where the brush comes down and lifts, so that neither end is a half circle.
    const splay = ({ x, y, radius, color }: Disc, out: Marks) => {
      for (let lobe = 0, angle = 6 * random(); lobe < 5; lobe++, angle += 0.9 + 0.7 * random()) {
        const reach = radius * (0.2 + 0.25 * random());
        paintDisc(
          { x: x + reach * Math.cos(angle), y: y + reach * Math.sin(angle), radius: 1.04 * radius - reach, color },
          out,
        );
      }
    };

    return {
      move(sample, out) {
        const { x, y, width, color, distance } = sample;
        const half = 0.3 + params.size / 2 * width * (1 + 0.5 * tiltAmount(sample));
        const along = distance / params.size;
        // The centre and the width vary separately, so the two edges do not mirror each other.
        const stray = (noiseOffset: number) =>
          half * (0.07 * sway(1.7 * along + noiseOffset) + 0.03 * tooth(distance / 5 + noiseOffset));
        const radius = half * (1 + 0.09 * swell(1.3 * along) + 0.025 * tooth(distance / 6 - 1e3));
        const disc = { x: x + stray(0), y: y + stray(1e3), radius, color };
        if (discs.length) paintDisc(disc, out);
        else splay(disc, out);
      },
      end(out) {
        splay(discs[discs.length - 1], out);
        wash.dry(out, strokeEdge(discs), (style) => {
          discs.forEach((disc, i) => drawSegment(discs[i - 1] ?? disc, disc, out, style(disc.color)));
        });
      },
    };
  },
});

export default { ...watercolor, keys: ["watercolor", "watercolour"] };
