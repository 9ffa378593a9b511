// An example brush: it pushes the layer's pixels along with the pen, most at its centre and not at all at its rim.
import { defineBrush } from "nibhost/plugin";

/** A copy of the block, to read from while the block is written. It is used again from call to call. */
let before = new Float32Array(0);

export default defineBrush({
  name: "liquify",
  help: "Pushes paint about, as if it were liquid",
  params: {
    size: { default: 80, min: 4, max: 400, help: "The width that moves, in pixels" },
    strength: { default: 0.8, min: 0, max: 1, help: "How closely the centre follows the pen, at full pressure" },
  },
  // Each step blurs a little, so steps are as long as they can be without folding the picture over.
  spacing: ({ size }) => size / 12,
  begin({ params }) {
    let last: { x: number; y: number } | undefined;
    return {
      move({ x, y, pressure }, out) {
        const push = params.strength * Math.sqrt(pressure), radius = params.size / 2;
        const [moveX, moveY] = [(x - (last?.x ?? x)) * push, (y - (last?.y ?? y)) * push];
        last = { x, y };
        const area = { x: x - radius - 2, y: y - radius - 2, width: 2 * radius + 4, height: 2 * radius + 4 };
        out.pixels(area, ({ data, width, height, scale, x: left, y: top }) => {
          if (before.length < data.length) before = new Float32Array(2 * data.length);
          const source = before;
          source.set(data);
          for (let row = 0; row < height; row++) {
            for (let column = 0; column < width; column++) {
              const dx = (left + column + 0.5) / scale - x, dy = (top + row + 0.5) / scale - y;
              const inside = 1 - (dx * dx + dy * dy) / (radius * radius);
              if (inside <= 0) continue;
              // This pixel takes the colour from behind it, mixed from the four pixels round that point.
              const fromX = Math.min(Math.max(column - moveX * scale * inside * inside, 0), width - 1.001);
              const fromY = Math.min(Math.max(row - moveY * scale * inside * inside, 0), height - 1.001);
              const right = fromX - (fromX | 0), down = fromY - (fromY | 0);
              const upper = ((fromY | 0) * width + (fromX | 0)) * 4, lower = upper + width * 4;
              for (let c = 0; c < 4; c++) {
                const above = source[upper + c] + (source[upper + 4 + c] - source[upper + c]) * right;
                const below = source[lower + c] + (source[lower + 4 + c] - source[lower + c]) * right;
                data[(row * width + column) * 4 + c] = above + (below - above) * down;
              }
            }
          }
        });
      },
    };
  },
});
