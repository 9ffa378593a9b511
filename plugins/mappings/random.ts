// Mappings that use the seeded random numbers.
import { defineMapping } from "nibhost/plugin";

const random = defineMapping({
  name: "random",
  help: "A new number for each sample",
  map: (_sample, { random }) => random(),
});

const strokeRandom = defineMapping({
  name: "stroke-random",
  help: "One number for the whole stroke",
  begin({ random }) {
    const value = random();
    return () => value;
  },
});

const noise = defineMapping({
  name: "noise",
  help: "Wanders smoothly along the stroke",
  params: { wavelength: { default: 60, min: 1, max: 10_000, help: "Pixels from one turn to the next" } },
  begin({ params, random }) {
    let [cell, from, to] = [0, random(), random()];
    return ({ distance }) => {
      const position = distance / params.wavelength;
      // After a long jump only the last two values matter.
      cell = Math.max(cell, Math.floor(position) - 64);
      for (; cell + 1 <= position; cell++) [from, to] = [to, random()];
      const share = position - cell;
      return from + (to - from) * share * share * (3 - 2 * share);
    };
  },
});

export default [random, strokeRandom, noise];
