// The job that the `dabs` and `runtimes` benchmarks share.
import { defineBrush } from "nibhost";
import { scribble } from "./scribble.ts";

export const SIDE = 2048;
export const RADII = [2, 16, 64];
export const INPUTS = scribble(SIDE);

export const soft = defineBrush({
  name: "soft",
  params: { radius: 2 },
  spacing: ({ radius }) => radius / 5,
  begin: ({ params }) => ({
    move: ({ x, y, pressure }, out) => out.dab({ x, y, radius: params.radius, hardness: 0.5, alpha: pressure }),
  }),
});
