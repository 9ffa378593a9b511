import { defineBrush } from "nibhost/plugin";

export default defineBrush({
  name: "mine",
  params: { size: { default: 24, min: 1, max: 200 }, scatter: false },
  spacing: 2,
  begin: ({ params, random }) => ({
    move({ x, y, width }, out) {
      const shift = params.scatter ? random() * 8 : 0;
      out.dab({ x, y: y + shift, radius: params.size * width / 2, hardness: 0.5, alpha: 0.4 });
    },
  }),
});
