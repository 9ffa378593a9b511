// How a tool is held.
import { type Marks, type Sample, type Stroke, tiltToSpherical, turn } from "nibhost/plugin";
import { ramp } from "./_noise.ts";

/** How far a tool is laid on its side: 0 at the angle of writing or steeper, and 1 at 65 degrees from upright. */
export function lean({ tiltX, tiltY }: Sample): number {
  return tiltX || tiltY ? ramp(20, 65, 90 - tiltToSpherical(tiltX, tiltY).altitude) : 0;
}

/** Gives the position that lies a distance to the right of the pen, and a distance ahead of it. */
export type Placer = (aside: number, ahead: number) => { x: number; y: number };

/**
 * A stroke of a broad, soft head, which swings round to trail the pen and does not roll over when the pen turns back.
 * The touch-down is held until the way is known.
 */
export function trailing(move: (sample: Sample, place: Placer, out: Marks) => void): Required<Stroke> {
  let first: Sample | undefined;
  let heading: number | undefined;
  const visit = (sample: Sample, degrees: number, out: Marks) => {
    const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)];
    const { x, y } = sample;
    move(sample, (aside, ahead) => ({ x: x + ahead * cos - aside * sin, y: y + ahead * sin + aside * cos }), out);
  };
  return {
    move(sample, out) {
      if (!first) return void (first = sample);
      if (heading === undefined) visit(first, heading = sample.direction, out);
      visit(sample, heading += 0.2 * turn(2 * heading, 2 * sample.direction), out);
    },
    end(out) {
      if (first && heading === undefined) visit(first, 0, out);
    },
  };
}
