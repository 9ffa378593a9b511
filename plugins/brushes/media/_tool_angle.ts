// Helpers for how a tool is held: how far it tilts, and which way its head points.
import { type Marks, type Sample, type Stroke, tiltToSpherical, turn } from "nibhost/plugin";
import { smoothstep } from "./_noise.ts";

/** The last answer of {@linkcode tiltAmount}, which a brush asks for several times in each sample. */
const last = { tiltX: NaN, tiltY: NaN, amount: NaN };

/** How far a tool is laid on its side: 0 at the angle of writing or steeper, and 1 at 65 degrees from upright. */
export function tiltAmount({ tiltX, tiltY }: Sample): number {
  if (!tiltX && !tiltY) return 0;
  if (tiltX !== last.tiltX || tiltY !== last.tiltY) {
    last.tiltX = tiltX;
    last.tiltY = tiltY;
    last.amount = smoothstep(20, 65, 90 - tiltToSpherical(tiltX, tiltY).altitude);
  }
  return last.amount;
}

/** The pixels that the pen must move before its direction is known. */
const HEADING_DISTANCE = 4;

/** Returns the position that lies a distance to the right of the pen, and a distance ahead of it. */
export type OffsetToPosition = (aside: number, ahead: number) => { x: number; y: number };

/**
 * Makes the stroke of a broad, soft head. The head turns gradually to trail behind the pen, and does not flip over when
 * the pen reverses. The first sample is held back until the direction is known.
 */
export function trailingStroke(
  move: (sample: Sample, place: OffsetToPosition, out: Marks) => void,
): Required<Omit<Stroke, "tail">> {
  let first: Sample | undefined;
  let tail: { x: number; y: number } | undefined;
  let heading: number | undefined;
  let distance = 0;
  const visit = (sample: Sample, degrees: number, out: Marks) => {
    const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
    const { x, y } = sample;
    move(sample, (aside, ahead) => ({ x: x + ahead * cos - aside * sin, y: y + ahead * sin + aside * cos }), out);
  };
  return {
    move(sample, out) {
      // A sample that has not moved is a tap's peak pressure.
      if (!first || (heading === undefined && sample.distance === distance)) first = sample;
      distance = sample.distance;
      tail ??= sample;
      // The direction is measured from a point that is towed behind the pen, so the steps of a coarse tablet hardly
      // affect it.
      const [dx, dy] = [sample.x - tail.x, sample.y - tail.y];
      const tailShare = HEADING_DISTANCE / Math.hypot(dx, dy);
      if (tailShare <= 1) tail = { x: sample.x - dx * tailShare, y: sample.y - dy * tailShare };
      else if (heading === undefined) return;
      const direction = Math.atan2(dy, dx) * 180 / Math.PI;
      if (heading === undefined) visit(first, heading = direction, out);
      visit(sample, heading += tailShare <= 1 ? 0.3 * turn(2 * heading, 2 * direction) : 0, out);
    },
    end(out) {
      if (first && heading === undefined) visit(first, 0, out);
    },
  };
}
