import { defineBrush, type Sample } from "nibhost/plugin";
import { closeSpacing, rub } from "./_dry.ts";
import { lean } from "./_grip.ts";
import { pigment } from "./_pigment.ts";
import { cartridge } from "./_textures.ts";

function radius(size: number, sample: Sample): number {
  return size / 2 * (0.65 + 0.35 * sample.width) * (1 + 3.5 * lean(sample));
}

const coloredPencil = defineBrush({
  name: "colored-pencil",
  help: "Wax and pigment: layers mix, and the paper shows through until it is pressed hard",
  params: { size: { default: 4, min: 0.5, max: 60, help: "The width of the point, in pixels" } },
  spacing: (params, sample) => closeSpacing(radius(params.size, sample)),
  // No one stroke hides what is under it.
  wash: 0.92,
  begin: ({ params, random }) =>
    rub({ paper: cartridge(), scale: 0.5, crispness: 1.7, mode: "pigment" }, random, (sample) => {
      const force = sample.pressure * (1 - 0.45 * lean(sample));
      return {
        radius: radius(params.size, sample),
        reach: 0.55 + 0.5 * force,
        deposit: 0.6 + 2.6 * force,
        color: pigment(sample.color),
      };
    }),
});

export default { ...coloredPencil, keys: ["colored-pencil", "coloured-pencil"] };
