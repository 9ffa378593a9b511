import { defineBrush } from "../../plugins/plugin.ts";
import type { Marks } from "../../render/marks.ts";

/** The widths that the line can have, in canvas pixels. */
export const MIN_LINE_WIDTH = 0.05, MAX_LINE_WIDTH = 5000;

/** How far a segment's edge may be from the points that it replaces, in canvas pixels. */
const TOLERANCE = 0.06;
/** The most points that one segment replaces, so that the line keeps up with the pen. */
const MAX_POINTS = 32;

interface Point {
  x: number;
  y: number;
  radius: number;
}

/**
 * A line of exactly a recorded width. Unlike the pen it can be thinner than a pixel, and a translucent one does not darken
 * where it overlaps itself.
 *
 * Soft edges add up where segments meet, which would double the weight of a thin line whose points are close together.
 * So points that lie along one segment are drawn as that segment.
 */
export const recordedLine = defineBrush({
  name: "recorded-line",
  params: { size: { default: 1, min: MIN_LINE_WIDTH, max: MAX_LINE_WIDTH } },
  wash: true,
  begin({ params }) {
    /** The end of what has been drawn, and the points since then. */
    let points: Point[] = [];
    const draw = (out: Marks) => {
      const [from, to] = [points[0], points.at(-1)!];
      out.segment({ x0: from.x, y0: from.y, r0: from.radius, x1: to.x, y1: to.y, r1: to.radius });
      points = [to];
    };
    return {
      move({ x, y, width }, out) {
        const next = { x, y, radius: Math.max(params.size * width, MIN_LINE_WIDTH) / 2 };
        const isAlong = points.length < MAX_POINTS &&
          points.every((point) => errorOf(point, points[0], next) <= TOLERANCE);
        if (!isAlong) draw(out);
        points.push(next);
      },
      end: draw,
    };
  },
});

/** How far the edge of a segment is from that of a point which it replaces. */
function errorOf(point: Point, from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy) || 0;
  const share = Math.min(Math.max(along, 0), 1);
  const distance = Math.hypot(from.x + share * dx - point.x, from.y + share * dy - point.y);
  return distance + Math.abs(from.radius + share * (to.radius - from.radius) - point.radius);
}
