// How a tool is held.
import { type Marks, type Sample, type Stroke, tiltToSpherical, turn } from "nibhost/plugin";
import { ramp } from "./_noise.ts";

/** How far a tool is laid on its side: 0 at the angle of writing or steeper, and 1 at 65 degrees from upright. */
export function lean({ tiltX, tiltY }: Sample): number {
  return tiltX || tiltY ? ramp(20, 65, 90 - tiltToSpherical(tiltX, tiltY).altitude) : 0;
}

/** Pixels that the pen must move before its way is known. */
const TOW = 4;

/** Gives the position that lies a distance to the right of the pen, and a distance ahead of it. */
export type Placer = (aside: number, ahead: number) => { x: number; y: number };

/**
 * A stroke of a broad, soft head, which swings round to trail the pen and does not roll over when the pen turns back.
 * The touch-down is held until the way is known.
 */
export function trailing(move: (sample: Sample, place: Placer, out: Marks) => void): Required<Stroke> {
  let first: Sample | undefined;
  let tail: { x: number; y: number } | undefined;
  let heading: number | undefined;
  const visit = (sample: Sample, degrees: number, out: Marks) => {
    const [cos, sin] = [Math.cos(degrees * Math.PI / 180), Math.sin(degrees * Math.PI / 180)];
    const { x, y } = sample;
    move(sample, (aside, ahead) => ({ x: x + ahead * cos - aside * sin, y: y + ahead * sin + aside * cos }), out);
  };
  return {
    move(sample, out) {
      first ??= sample;
      tail ??= sample;
      // The way is that of a point towed behind the pen, which the steps of a coarse tablet hardly shake.
      const [dx, dy] = [sample.x - tail.x, sample.y - tail.y];
      const slack = TOW / Math.hypot(dx, dy);
      if (slack <= 1) tail = { x: sample.x - dx * slack, y: sample.y - dy * slack };
      else if (heading === undefined) return;
      const way = Math.atan2(dy, dx) * 180 / Math.PI;
      if (heading === undefined) visit(first, heading = way, out);
      visit(sample, heading += slack <= 1 ? 0.3 * turn(2 * heading, 2 * way) : 0, out);
    },
    end(out) {
      if (first && heading === undefined) visit(first, 0, out);
    },
  };
}
