import { defineBrush, type Sample } from "nibhost/plugin";
import { drySpacing, dryStroke } from "./_dry.ts";
import { tiltAmount } from "./_tool_angle.ts";
import { asPigment } from "./_pigment.ts";
import { drawingPaper } from "./_textures.ts";

function radius(size: number, sample: Sample): number {
  return size / 2 * (0.65 + 0.35 * sample.width) * (1 + 3.5 * tiltAmount(sample));
}

const coloredPencil = defineBrush({
  name: "colored-pencil",
  help: "Wax and pigment: layers mix, and the paper shows through until it is pressed hard",
  params: { size: { default: 4, min: 0.5, max: 60, help: "The width of the point, in pixels" } },
  spacing: (params, sample) => drySpacing(radius(params.size, sample)),
  // The opacity is capped, so that a single stroke never hides what is under it.
  wash: 0.92,
  begin: ({ params, random }) =>
    dryStroke({ paper: drawingPaper(), scale: 0.5, crispness: 1.7, mode: "pigment" }, random, (sample) => {
      const force = sample.pressure * (1 - 0.45 * tiltAmount(sample));
      return {
        radius: radius(params.size, sample),
        reach: 0.55 + 0.5 * force,
        deposit: 0.6 + 2.6 * force,
        color: asPigment(sample.color),
      };
    }),
});

export default { ...coloredPencil, keys: ["colored-pencil", "coloured-pencil"] };
