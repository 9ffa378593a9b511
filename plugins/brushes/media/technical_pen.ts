import { defineBrush } from "nibhost/plugin";
import { LineSimplifier } from "./_line.ts";

export default defineBrush({
  name: "technical-pen",
  help: "A tubular nib: one width whatever the pressure, as a plotter draws",
  params: { size: { default: 1.9, min: 0.2, max: 40, help: "The line's width in pixels; 1.9 is 0.5 mm" } },
  mappings: { width: "none" },
  wash: true,
  begin({ params }) {
    const line = new LineSimplifier();
    return {
      move: ({ x, y, width, color }, out) => line.add({ x, y, radius: params.size * width / 2, color }, out),
      end: (out) => line.end(out),
    };
  },
});
