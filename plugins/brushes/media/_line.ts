// Clean lines, whose weight does not depend on how often the pen reports.
import type { Marks, MarkStyle } from "nibhost/plugin";

/** A point of a line's centre, and half its width there. */
export interface LinePoint {
  x: number;
  y: number;
  radius: number;
}

/** Paints the segment between two points. */
export function drawSegment(
  from: LinePoint,
  to: LinePoint,
  out: Marks,
  { color, alpha, mode, grain }: MarkStyle = {},
): void {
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

/** The pixels that a simplified line may stray from its points. */
const TOLERANCE = 0.08;
/** The most that the ink may lag behind the pen, in pixels and in points. */
const [MAX_LAG_PIXELS, MAX_LAG_POINTS] = [14, 16];

/**
 * Joins points with as few segments as will follow them closely. Each joint paints the line's soft edge twice, so a
 * joint at every report would make a slow line bolder than a quick one.
 */
export class LineSimplifier {
  #from: LinePoint | undefined;
  #waiting: (LinePoint & MarkStyle)[] = [];

  add(point: LinePoint & MarkStyle, out: Marks): void {
    const from = this.#from;
    if (!from) return drawSegment(this.#from = point, point, out, point);
    const before = this.#waiting.at(-1) ?? from;
    if (before.x === point.x && before.y === point.y && before.radius >= point.radius) return;
    if (
      this.#waiting.length >= MAX_LAG_POINTS || !this.#waiting.every((between) => isNearSegment(from, point, between))
    ) {
      this.end(out);
    }
    this.#waiting.push(point);
  }

  /** A line that goes on from here without changing this one. */
  copy(): LineSimplifier {
    const copy = new LineSimplifier();
    copy.#from = this.#from;
    copy.#waiting = [...this.#waiting];
    return copy;
  }

  /** Paints the points that are still held back. */
  end(out: Marks): void {
    const to = this.#waiting.pop();
    if (!to) return;
    drawSegment(this.#from!, to, out, to);
    this.#from = to;
    this.#waiting = [];
  }
}

function isNearSegment(from: LinePoint, to: LinePoint, { x, y, radius }: LinePoint): boolean {
  const dx = to.x - from.x, dy = to.y - from.y;
  const squared = dx * dx + dy * dy;
  if (x === from.x && y === from.y) return true;
  const share = ((x - from.x) * dx + (y - from.y) * dy) / squared;
  const missX = from.x + dx * share - x, missY = from.y + dy * share - y;
  const offset = Math.sqrt(missX * missX + missY * missY);
  const radiusError = Math.abs(from.radius + (to.radius - from.radius) * share - radius);
  return squared <= MAX_LAG_PIXELS ** 2 && share >= 0 && share <= 1 && offset + radiusError <= TOLERANCE;
}
