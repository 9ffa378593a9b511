// The strokes that every brush is tried with.
import type { Box, PathPoint, PenAxes, VirtualPen } from "../../../mod.ts";

/** One column of the sheet. */
export interface Trial {
  title: string;
  /** What changes from left to right. */
  caption: string;
  /** Whether every brush paints this column over existing paint. */
  overPaint?: boolean;
  /** The strokes, as the pen's reports, to fill a box. */
  strokes(box: Box): PathPoint[][];
}

/** Milliseconds between the virtual pen's reports. */
const TICK = 5;
const [SLOWEST, FASTEST] = [0.1, 3];

/** A wave across a box. `pace` is in pixels a millisecond, and `t` goes from 0 at the left to 1 at the right. */
function wave(box: Box, axes: (t: number) => PenAxes, pace = (_t: number) => 0.5): PathPoint[] {
  const shares = [];
  for (let t = 0; t < 1; t += pace(t) * TICK / box.width) shares.push(t);
  return [...shares, 1].map((t) => ({
    x: box.x + box.width * t,
    y: box.y + box.height * (0.5 - 0.5 * Math.sin(2 * Math.PI * t)),
    ...axes(t),
  }));
}

/** Loops that cross themselves, over the left of a box. */
function loops({ x, y, width, height }: Box): PathPoint[] {
  return Array.from({ length: 161 }, (_, i) => {
    const [t, angle] = [i / 160, i / 160 * 5 * Math.PI];
    return {
      x: x + width * (0.8 * t + 0.13 * Math.sin(angle)),
      y: y + height * (0.5 + 0.62 * Math.cos(angle)),
      pressure: 0.5,
    };
  });
}

/** The columns, from left to right. */
export const TRIALS: readonly Trial[] = [
  { title: "Pressure", caption: "0 to 1", strokes: (box) => [wave(box, (t) => ({ pressure: 0.02 + 0.98 * t }))] },
  {
    title: "Tilt",
    caption: "upright to 65°",
    strokes: (box) => [wave(box, (t) => ({ pressure: 0.6, tiltX: 48 * t, tiltY: 61 * t }))],
  },
  {
    title: "Speed",
    caption: `${SLOWEST} to ${FASTEST} px/ms`,
    strokes: (box) => [wave(box, () => ({ pressure: 0.6 }), (t) => SLOWEST + (FASTEST - SLOWEST) * t * t)],
  },
  {
    title: "Over paint",
    caption: "loops and a tap",
    overPaint: true,
    strokes: (box) => [loops(box), [{ x: box.x + box.width, y: box.y + box.height / 2, pressure: 0.7 }]],
  },
];

/** Makes a trial's strokes. Each point is one report, so that their spacing is the speed. */
export function perform(trial: Trial, box: Box, pen: VirtualPen): void {
  for (const stroke of trial.strokes(box)) pen.path(stroke, { duration: 0 }).leave().wait(200);
}
