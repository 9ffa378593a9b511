import { defineBrush } from "nibhost/plugin";
import { flatNib } from "./_flat_nib.ts";

export default defineBrush({
  name: "calligraphy",
  help: "A broad nib: thick across its edge and a hairline along it; an art pen turns it",
  params: {
    size: { default: 16, min: 1, max: 200, help: "The nib's breadth, in pixels" },
    angle: { default: -40, min: -180, max: 180, help: "Of the nib's edge, in degrees clockwise from level" },
  },
  wash: true,
  begin({ params }) {
    const drag = flatNib();
    return {
      move({ x, y, width, rotation }, out) {
        // Pressure spreads the tines, and lets more ink down.
        const breadth = params.size * (0.6 + 0.4 * Math.sqrt(width));
        const thickness = 0.4 + params.size * (0.02 + 0.05 * width);
        drag({ x, y, breadth, thickness, angle: params.angle + rotation }, out);
      },
    };
  },
});
