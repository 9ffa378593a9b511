// The edge of a stroke: the outline of all its discs together, without the parts that it has run over again.
import { clamp, type Color } from "nibhost/plugin";
import type { LinePoint } from "./_line.ts";
import { EDGE_STEP, type EdgePoint } from "./_wash.ts";

/** A disc of a stroke. */
export type Disc = LinePoint & { color: Color };

/** A point counts as on the edge until it is this far inside a disc. */
const EDGE_TOLERANCE = 0.6;

/** Walks up one side of a stroke, round its end, and back down the other. */
export function strokeEdge(drops: readonly Disc[]): EdgePoint[] {
  const isInside = insideTest(drops);
  const circuit = [...drops, ...drops.slice(1, -1).reverse()];
  const edgePoints: EdgePoint[] = [];
  const visit = (from: Disc, to: Disc, share: number, angle: number) => {
    const inX = -Math.cos(angle), inY = -Math.sin(angle);
    const room = from.radius + (to.radius - from.radius) * share;
    const x = from.x + (to.x - from.x) * share - room * inX;
    const y = from.y + (to.y - from.y) * share - room * inY;
    if (!isInside(x, y)) edgePoints.push({ x, y, inX, inY, room, reach: 0.9 * room, color: from.color });
  };

  let angle = tangent(circuit[circuit.length - 1], circuit[0]);
  // The part of a step that is left over from the previous piece of the outline.
  let leftover = 0;
  const walk = (length: number, at: (share: number) => void) => {
    for (; leftover < length; leftover += EDGE_STEP) at(leftover / length);
    leftover -= length;
  };
  circuit.forEach((from, i) => {
    const to = circuit[(i + 1) % circuit.length];
    const next = tangent(from, to);
    // A turn toward the inside adds no edge, and a complete reversal adds a round cap.
    const sweep = circuit.length === 1 ? 2 * Math.PI : (next - angle + 4.5 * Math.PI) % (2 * Math.PI) - Math.PI / 2;
    walk(Math.max(sweep * from.radius, -leftover), (share) => visit(from, from, 0, angle + sweep * share));
    walk(Math.hypot(to.x - from.x, to.y - from.y), (share) => visit(from, to, share, next));
    angle = next;
  });
  return edgePoints;
}

/** The angle, from either centre, at which the left edge of the hull of two discs touches them. */
function tangent(from: LinePoint, to: LinePoint): number {
  const dx = to.x - from.x, dy = to.y - from.y;
  return Math.atan2(dy, dx) - Math.acos(clamp((from.radius - to.radius) / (Math.hypot(dx, dy) || 1), -1, 1));
}

/** Makes a test of whether a position is well inside some disc. */
function insideTest(drops: readonly Disc[]): (x: number, y: number) => boolean {
  const side = 2 * drops.reduce((largest, { radius }) => Math.max(largest, radius), 1);
  const key = (x: number, y: number) => Math.floor(x / side) * 32749 + Math.floor(y / side);
  const cells = new Map<number, Disc[]>();
  const add = (disc: Disc, cell: number) => {
    const others = cells.get(cell);
    if (!others) cells.set(cell, [disc]);
    else if (others[others.length - 1] !== disc) others.push(disc);
  };
  for (const disc of drops) {
    const { x, y, radius: r } = disc;
    add(disc, key(x - r, y - r));
    add(disc, key(x + r, y - r));
    add(disc, key(x - r, y + r));
    add(disc, key(x + r, y + r));
  }
  return (x, y) => {
    for (const disc of cells.get(key(x, y)) ?? []) {
      const dx = disc.x - x, dy = disc.y - y, core = disc.radius - EDGE_TOLERANCE;
      if (core > 0 && dx * dx + dy * dy < core * core) return true;
    }
    return false;
  };
}
