import { defineBrush, mixColors, type Sample } from "nibhost/plugin";
import { drySpacing, dryStroke } from "./_dry.ts";
import { tiltAmount } from "./_tool_angle.ts";
import { smoothNoise } from "./_noise.ts";
import { roughPaper } from "./_textures.ts";

function radius(size: number, sample: Sample): number {
  return size / 2 * (0.7 + 0.3 * sample.width) * (1 + 1.8 * tiltAmount(sample));
}

export default defineBrush({
  name: "pastel",
  help: "Soft chalk: opaque crumbs on the paper's peaks, so that light goes over dark",
  params: { size: { default: 18, min: 1, max: 200, help: "The width of the stick, in pixels" } },
  spacing: (params, sample) => drySpacing(radius(params.size, sample)),
  begin({ params, random }) {
    const chalk = smoothNoise(random);
    return dryStroke({ paper: roughPaper(), scale: 0.5, crispness: 2.4 }, random, (sample) => {
      const { pressure, color, distance } = sample;
      const force = pressure * (1 - 0.45 * tiltAmount(sample));
      return {
        radius: radius(params.size, sample),
        reach: 0.38 + 0.42 * force,
        deposit: 1.1 + 2.2 * force,
        // The chalk is not evenly mixed with the pigment.
        color: mixColors(color, { r: 1, g: 1, b: 1, a: color.a }, 0.06 + 0.06 * chalk(distance / 14)),
      };
    });
  },
});
