// An example brush: an inking pen whose outline comes from the perfect-freehand library. That outline changes all along
// the stroke as the stroke grows, so it is a tail until the lift, and only then is it painted.
import { defineBrush, type Marks } from "nibhost/plugin";
import { getStroke } from "perfect-freehand";

export default defineBrush({
  name: "inking-pen",
  help: "A smooth line that swells with pressure, painted as one outline",
  params: {
    size: { default: 10, min: 1, max: 100, help: "The line's width at half pressure, in pixels" },
    thinning: { default: 0.6, min: -1, max: 1, help: "How much the width follows the pressure" },
    streamline: { default: 0.4, min: 0, max: 1, help: "How much of the hand's shake is taken out" },
    taper: { default: 40, min: 0, max: 400, help: "The length of the taper at the lift, in pixels" },
  },
  begin({ params: { size, thinning, streamline, taper } }) {
    const points: [x: number, y: number, pressure: number][] = [];
    let length = 0;
    const paint = (out: Marks, endTaper: number) => {
      // With `last`, the outline goes right up to the latest point.
      const options = { size, thinning, streamline, simulatePressure: false, last: true, end: { taper: endTaper } };
      out.polygon({ points: getStroke(points, options) as [number, number][] });
    };
    return {
      move({ x, y, width, distance }) {
        points.push([x, y, width]);
        length = distance;
      },
      tail: (out) => paint(out, 0),
      // A dot is left round.
      end: (out) => paint(out, length > size ? Math.min(taper, length / 2) : 0),
    };
  },
});
