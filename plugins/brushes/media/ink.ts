import { type Color, defineBrush, type Marks } from "nibhost/plugin";
import { type LinePoint, LineSimplifier } from "./_line.ts";
import { smoothNoise } from "./_noise.ts";

type HeldPoint = LinePoint & { color: Color; distance: number };

export default defineBrush({
  name: "ink",
  help: "A pointed brush of ink: it swells with pressure, thins with speed, and tapers at both ends",
  params: {
    size: { default: 9, min: 0.5, max: 200, help: "The line's width at full pressure, in pixels" },
    taper: { default: 4, min: 0, max: 20, help: "The length of each taper, in sizes" },
  },
  spacing: 1,
  wash: true,
  begin({ params, random }) {
    const line = new LineSimplifier();
    const fibres = smoothNoise(random);
    // Where the last taper starts is not known until the lift, so that much of the line is held back.
    const held: HeldPoint[] = [];
    let smoothedSpeed: number | undefined;

    /** A point of a line of some length, narrowed by the tapers at its start and at `end`. */
    const tapered = ({ x, y, radius, color, distance }: HeldPoint, length: number, end = length) => {
      const taper = Math.min(params.taper * params.size, length / 2);
      const room = Math.min(distance / (0.6 * taper), (end - distance) / taper, 1);
      // A dot, or a very short stroke, keeps its full width.
      const point = Math.max(1 - length / (2 * params.size), 0.06);
      return { x, y, color, radius: taper ? radius * (point + (1 - point) * room * (2 - room)) : radius };
    };
    const release = (out: Marks, length: number) => line.add(tapered(held.shift()!, length), out);

    return {
      move({ x, y, width, speed, color, distance }, out) {
        if (distance > 0) smoothedSpeed = (smoothedSpeed ?? speed) * 0.94 + speed * 0.06;
        const swell = (0.1 + 0.9 * width ** 1.3) * (0.7 + 0.3 / (1 + (smoothedSpeed ?? 0) ** 2));
        held.push({
          x,
          y,
          color,
          distance,
          radius: params.size / 2 * swell * (1 + 0.05 * fibres(distance / (4 + params.size))),
        });
        const taper = params.taper * params.size;
        while (distance > 2 * taper && distance - held[0].distance > taper) release(out, distance);
      },
      // While the brush is on the paper, the held part shows at its full width.
      tail(out, { x, y }) {
        const rest = line.copy();
        const last = held.at(-1)!;
        for (const point of [...held, { ...last, x, y }]) rest.add(tapered(point, last.distance, Infinity), out);
        rest.end(out);
      },
      end(out) {
        const length = held.at(-1)?.distance ?? 0;
        while (held.length) release(out, length);
        line.end(out);
      },
    };
  },
});
