// Clean lines, whose weight does not depend on how often the pen reports.
import type { Marks, MarkStyle } from "nibhost/plugin";

/** A point of a line's centre, and half its width there. */
export interface Knot {
  x: number;
  y: number;
  radius: number;
}

/** The segment between two knots. */
export function join(from: Knot, to: Knot, out: Marks, { color, alpha, mode, grain }: MarkStyle = {}): void {
  out.segment({
    x0: from.x,
    y0: from.y,
    r0: from.radius,
    x1: to.x,
    y1: to.y,
    r1: to.radius,
    color,
    alpha,
    mode,
    grain,
  });
}

/** Pixels that a line may stray from its knots. */
const TOLERANCE = 0.08;
/** The most that the ink may lag behind the pen, in pixels and in knots. */
const [LONGEST, MOST_WAITING] = [14, 16];

/**
 * Joins knots with as few segments as will follow them. Each joint paints the line's soft edge twice, so a joint at
 * every report would make a slow line bolder than a quick one.
 */
export class Line {
  #from: Knot | undefined;
  #waiting: (Knot & MarkStyle)[] = [];

  add(knot: Knot & MarkStyle, out: Marks): void {
    const from = this.#from;
    if (!from) return join(this.#from = knot, knot, out, knot);
    const before = this.#waiting.at(-1) ?? from;
    if (before.x === knot.x && before.y === knot.y && before.radius >= knot.radius) return;
    if (this.#waiting.length >= MOST_WAITING || !this.#waiting.every((between) => liesOn(from, knot, between))) {
      this.end(out);
    }
    this.#waiting.push(knot);
  }

  /** Paints what is waiting. */
  end(out: Marks): void {
    const to = this.#waiting.pop();
    if (!to) return;
    join(this.#from!, to, out, to);
    this.#from = to;
    this.#waiting = [];
  }
}

function liesOn(from: Knot, to: Knot, { x, y, radius }: Knot): boolean {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const squared = dx * dx + dy * dy;
  if (x === from.x && y === from.y) return true;
  const share = ((x - from.x) * dx + (y - from.y) * dy) / squared;
  const aside = Math.hypot(from.x + dx * share - x, from.y + dy * share - y);
  const swell = Math.abs(from.radius + (to.radius - from.radius) * share - radius);
  return squared <= LONGEST ** 2 && share >= 0 && share <= 1 && aside + swell <= TOLERANCE;
}
