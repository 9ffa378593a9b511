import { type Color, defineBrush, mixColors, type Sample } from "nibhost/plugin";
import { drySpacing, dryStroke } from "./_dry.ts";
import { tiltAmount } from "./_tool_angle.ts";
import { drawingPaper } from "./_textures.ts";

/** Graphite shines, so that even its darkest is not black. */
const SHEEN = { r: 0.42, g: 0.43, b: 0.47 };

function radius(size: number, sample: Sample): number {
  return size / 2 * (0.6 + 0.4 * sample.width) * (1 + 7 * tiltAmount(sample));
}

export default defineBrush({
  name: "pencil",
  help: "Graphite: a grainy line, which broadens to a pale shading as the pen tilts",
  params: {
    size: { default: 2.8, min: 0.5, max: 60, help: "The width of the point, in pixels" },
    softness: { default: 0.5, min: 0, max: 1, help: "From a hard, pale 4H at 0 to a soft, dark 8B at 1" },
  },
  spacing: (params, sample) => drySpacing(radius(params.size, sample)),
  begin({ params, random }) {
    let mixed: { given: Color; softness: number; color: Color } | undefined;
    return dryStroke({ paper: drawingPaper(), scale: 0.5, crispness: 1.3 }, random, (sample) => {
      const given = sample.color, { softness } = params;
      if (mixed?.given !== given || mixed.softness !== softness) {
        mixed = { given, softness, color: mixColors(given, { ...SHEEN, a: given.a }, 0.35 - 0.3 * softness) };
      }
      // The side of the lead spreads the same force over more paper.
      const force = sample.pressure * (1 - 0.5 * tiltAmount(sample));
      return {
        radius: radius(params.size, sample),
        reach: 0.5 + 0.56 * force,
        deposit: (0.35 + 2.8 * force) * (0.35 + 1.3 * softness),
        color: mixed.color,
      };
    });
  },
});
