import { PEN_AXES, type PenInput, turn, wrapDegrees } from "nibhost/plugin";

/** The move that is a share of the way from one report to the next. */
export function between(from: PenInput, to: PenInput, share: number): PenInput {
  const move = { ...to };
  for (const axis of ["t", "x", "y", ...PEN_AXES] as const) {
    const [a, b] = [from[axis], to[axis]];
    if (a === undefined || b === undefined) continue;
    move[axis] = axis === "rotation" ? wrapDegrees(a + turn(a, b) * share) : a + (b - a) * share;
  }
  return move;
}
