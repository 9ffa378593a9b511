// An example of a colour stamp: it scatters a picture of a leaf, in the picture's own colours.
import { defineBrush, loadTexture } from "nibhost/plugin";

const leaf = await loadTexture(new URL("./leaf.png", import.meta.url), { color: true });

export default defineBrush({
  name: "leaves",
  help: "Scatters autumn leaves",
  params: {
    size: { default: 56, min: 4, max: 400, help: "A leaf's length at full pressure, in pixels" },
    scatter: { default: 16, min: 0, max: 200, help: "How far leaves stray from the stroke" },
  },
  spacing: ({ size }) => size / 3,
  begin: ({ params, random }) => ({
    move({ x, y, width, direction }, out) {
      out.dab({
        x: x + params.scatter * (random() - random()),
        y: y + params.scatter * (random() - random()),
        radius: params.size / 2 * (0.3 + 0.7 * width) * (0.7 + 0.3 * random()),
        aspect: leaf.width / leaf.height,
        angle: direction + 150 * (random() - 0.5),
        tip: leaf,
      });
    },
  }),
});
