import { type Color, defineBrush, mixColors } from "nibhost/plugin";
import { trailingStroke } from "./_tool_angle.ts";

/** Each ridge of the finger carries paint of its own, so that a smear keeps its streaks. */
const RIDGES = 9;
const STEPS_PER_SIZE = 16;

export default defineBrush({
  name: "smudge",
  help: "A finger: it drags the paint that is there, and adds none",
  params: {
    size: { default: 28, min: 2, max: 300, help: "The finger's width, in pixels" },
    length: { default: 0.8, min: 0.1, max: 20, help: "How far paint is carried, in sizes" },
  },
  spacing: ({ size }) => Math.max(size / STEPS_PER_SIZE, 0.5),
  begin({ params, random }) {
    const ridges = Array.from({ length: RIDGES }, (_, i) => ({
      aside: 2 * (i + 0.5) / RIDGES - 1,
      grip: 0.6 + 0.8 * random(),
      carried: undefined as Color | undefined,
    }));
    return trailingStroke(({ width, pressure, color, direction }, place, out) => {
      const half = params.size / 2 * (0.7 + 0.3 * width);
      const spots = ridges.map(({ aside }) => place(half * aside, 0));
      const found = spots.map(({ x, y }) => out.pick(x, y, half / 4));
      ridges.forEach((ridge, i) => {
        const pickedShare = 1 - Math.exp(-2.5 / (STEPS_PER_SIZE * params.length * ridge.grip * (0.4 + pressure)));
        ridge.carried = mixColors(ridge.carried ?? found[i], found[i], pickedShare);
        const alpha = color.a * (0.1 + 0.4 * pressure) * (1 - ridge.aside ** 2);
        const { x, y } = spots[i];
        out.dab({
          x,
          y,
          radius: half / 2,
          aspect: 2,
          angle: direction,
          hardness: 0.4,
          color: ridge.carried,
          alpha,
          mode: "replace",
        });
      });
    });
  },
});
