// The edge of a stroke: the outline of all its discs together, without the parts that it has run over again.
import { clamp, type Color } from "nibhost/plugin";
import type { Knot } from "./_line.ts";
import { type Shore, SHORE_STEP } from "./_puddle.ts";

/** A disc of a stroke. */
export type Drop = Knot & { color: Color };

/** A point counts as on the edge until it is this far inside a disc. */
const SLACK = 0.6;

/** Walks up one side of a stroke, round its end, and back down the other. */
export function shoreOf(drops: readonly Drop[]): Shore[] {
  const isBuried = burial(drops);
  const round = [...drops, ...drops.slice(1, -1).reverse()];
  const shore: Shore[] = [];
  const visit = (from: Drop, to: Drop, share: number, angle: number) => {
    const [inX, inY] = [-Math.cos(angle), -Math.sin(angle)];
    const room = from.radius + (to.radius - from.radius) * share;
    const x = from.x + (to.x - from.x) * share - room * inX;
    const y = from.y + (to.y - from.y) * share - room * inY;
    if (!isBuried(x, y)) shore.push({ x, y, inX, inY, room, reach: 0.9 * room, color: from.color });
  };

  let angle = tangent(round[round.length - 1], round[0]);
  // The share of a step that is left over from the last piece of the walk.
  let owed = 0;
  const walk = (length: number, at: (share: number) => void) => {
    for (; owed < length; owed += SHORE_STEP) at(owed / length);
    owed -= length;
  };
  round.forEach((from, i) => {
    const to = round[(i + 1) % round.length];
    const next = tangent(from, to);
    // A turn to the inside of the walk sweeps no new edge; a turn right back sweeps a cap.
    const sweep = round.length === 1 ? 2 * Math.PI : (next - angle + 4.5 * Math.PI) % (2 * Math.PI) - Math.PI / 2;
    walk(Math.max(sweep * from.radius, -owed), (share) => visit(from, from, 0, angle + sweep * share));
    walk(Math.hypot(to.x - from.x, to.y - from.y), (share) => visit(from, to, share, next));
    angle = next;
  });
  return shore;
}

/** The angle, from either centre, at which the left edge of the hull of two discs touches them. */
function tangent(from: Knot, to: Knot): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  return Math.atan2(dy, dx) - Math.acos(clamp((from.radius - to.radius) / (Math.hypot(dx, dy) || 1), -1, 1));
}

/** Makes a test of whether a position is well inside some disc. */
function burial(drops: readonly Drop[]): (x: number, y: number) => boolean {
  const side = 2 * drops.reduce((most, { radius }) => Math.max(most, radius), 1);
  const key = (x: number, y: number) => Math.floor(x / side) * 32749 + Math.floor(y / side);
  const cells = new Map<number, Drop[]>();
  for (const drop of drops) {
    const { x, y, radius: r } = drop;
    for (const cell of new Set([key(x - r, y - r), key(x + r, y - r), key(x - r, y + r), key(x + r, y + r)])) {
      if (!cells.get(cell)?.push(drop)) cells.set(cell, [drop]);
    }
  }
  return (x, y) =>
    cells.get(key(x, y))?.some((drop) =>
      (drop.x - x) ** 2 + (drop.y - y) ** 2 < Math.max(drop.radius - SLACK, 0) ** 2
    ) ??
      false;
}
