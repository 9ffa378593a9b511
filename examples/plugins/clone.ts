// An example brush: it paints a copy of another part of the layer, through a soft round opening.
import { clamp, defineBrush } from "nibhost/plugin";

export default defineBrush({
  name: "clone",
  help: "Copies the paint that lies at an offset from the pen",
  params: {
    size: { default: 50, min: 2, max: 400, help: "The width that is copied, in pixels" },
    dx: { default: -100, min: -4000, max: 4000, help: "How far to the right the source is" },
    dy: { default: 0, min: -4000, max: 4000, help: "How far down the source is" },
  },
  spacing: ({ size }) => size / 8,
  begin: ({ params }) => ({
    move({ x, y, pressure }, out) {
      const radius = params.size / 2;
      const around = (x: number, y: number, reach: number) => (
        { x: x - reach, y: y - reach, width: 2 * reach, height: 2 * reach }
      );
      // A block is only lent, so the source is copied. Its margin allows for rounding to output pixels.
      let source = { x: 0, y: 0, width: 0, data: new Float32Array(0) };
      out.pixels(around(x + params.dx, y + params.dy, radius + 1), ({ x, y, width, data }) => {
        source = { x, y, width, data: data.slice() };
      });
      out.pixels(around(x, y, radius), ({ data, width, height, scale, x: left, y: top }) => {
        const [shiftX, shiftY] = [Math.round(params.dx * scale) - source.x, Math.round(params.dy * scale) - source.y];
        for (let row = 0; row < height; row++) {
          for (let column = 0; column < width; column++) {
            const distance = Math.hypot((left + column + 0.5) / scale - x, (top + row + 0.5) / scale - y);
            const share = clamp(3 * (1 - distance / radius)) * pressure;
            const from = ((top + row + shiftY) * source.width + left + column + shiftX) * 4;
            const to = (row * width + column) * 4;
            for (let c = 0; c < 4 && share > 0; c++) {
              data[to + c] += ((source.data[from + c] ?? 0) - data[to + c]) * share;
            }
          }
        }
      });
    },
  }),
});
