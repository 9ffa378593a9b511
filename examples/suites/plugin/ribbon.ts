import { defineBrush } from "nibhost/plugin";

/** A round line whose width follows the pressure. */
export default defineBrush({
  name: "ribbon",
  params: { size: { default: 16, min: 1, max: 100, help: "Width at full pressure" } },
  spacing: 0.5,
  begin: ({ params }) => ({
    move: ({ x, y, width }, out) => out.dab({ x, y, radius: params.size * width / 2 }),
  }),
});
