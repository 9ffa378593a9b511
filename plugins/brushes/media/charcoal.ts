import { defineBrush, type Sample } from "nibhost/plugin";
import { drySpacing, dryStroke } from "./_dry.ts";
import { tiltAmount } from "./_tool_angle.ts";
import { roughPaper } from "./_textures.ts";

function halfWidth(size: number, sample: Sample): number {
  return size / 2 * (0.5 + 0.5 * sample.width) * (1 + 2.5 * tiltAmount(sample));
}

export default defineBrush({
  name: "charcoal",
  help: "A burnt stick: broken and streaky when light, velvet when pressed, with a haze of dust",
  params: {
    size: { default: 14, min: 1, max: 200, help: "The width of the stick, in pixels" },
    dust: { default: 0.5, min: 0, max: 1, help: "How much settles beside the line" },
  },
  spacing: (params, sample) => drySpacing(halfWidth(params.size, sample)),
  begin({ params, random }) {
    const stick = dryStroke({ paper: roughPaper(), scale: 0.5, crispness: 1.7 }, random, (sample) => {
      const force = sample.pressure * (1 - 0.45 * tiltAmount(sample));
      return { radius: halfWidth(params.size, sample), reach: 0.38 + 0.52 * force, deposit: 0.9 + 2.8 * force };
    });
    return {
      move(sample, out) {
        stick.move(sample, out);
        const { x, y, pressure } = sample;
        const radius = halfWidth(params.size, sample);
        const dust = params.dust * pressure;
        const grain = { texture: roughPaper(), scale: 0.5, level: 0.55, contrast: 2 };
        out.dab({ x, y, radius: 1.2 * radius + 4, hardness: 0.35, alpha: 0.2 * dust, grain });
        if (random() > dust / 2) return;
        const stray = () => (random() + random() - 1) * 2 * radius;
        out.dab({ x: x + stray(), y: y + stray(), radius: 0.25 + 0.4 * random() ** 3, alpha: 0.6 });
      },
      end: stick.end,
    };
  },
});
