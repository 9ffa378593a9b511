/** A position in canvas pixels. */
export interface Position {
  readonly x: number;
  readonly y: number;
}

/** The distance between two positions. */
export function distance(a: Position, b: Position): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
}

/** The position that is a share of the way from `a` to `b`. */
export function between(a: Position, b: Position, share: number): Position {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

/** How far along the line from `a` to `b`, from 0 to 1, its nearest point to a position is. */
export function nearestShare(a: Position, b: Position, { x, y }: Position): number {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  return Math.min(Math.max(((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
}
