// An example brush: it carries a whole picture of the paint under it, where `smudge` carries a few mean colours. So
// fine detail is drawn out into streaks, and is not blurred away.
import { defineBrush } from "nibhost/plugin";

export default defineBrush({
  name: "smear",
  help: "Drags paint into streaks that keep its detail",
  params: {
    size: { default: 40, min: 2, max: 300, help: "The width that is dragged, in pixels" },
    length: { default: 2, min: 0.1, max: 50, help: "How far paint is carried at full pressure, in sizes" },
  },
  spacing: 1,
  begin({ params: { size, length } }) {
    let carried: Float32Array | undefined;
    return {
      move({ x, y, pressure }, out) {
        const picked = Math.min(1 / (size * length * pressure), 1);
        const area = { x: x - size / 2, y: y - size / 2, width: size, height: size };
        out.pixels(area, ({ data, width, scale }) => {
          // A block may be a pixel larger than the area, so only a square of fixed size is used.
          const side = Math.floor(size * scale);
          const first = !carried;
          const paint = carried ??= new Float32Array(side * side * 4);
          for (let row = 0; row < side; row++) {
            for (let column = 0; column < side; column++) {
              const dx = (2 * column + 1) / side - 1, dy = (2 * row + 1) / side - 1;
              const grip = Math.min(2 * (1 - dx * dx - dy * dy), 1);
              const at = (row * width + column) * 4, held = (row * side + column) * 4;
              for (let c = 0; c < 4 && grip > 0; c++) {
                // The rim holds less, so a streak fades toward its sides.
                paint[held + c] += (data[at + c] - paint[held + c]) * (first ? 1 : 1 - grip * (1 - picked));
                data[at + c] = paint[held + c];
              }
            }
          }
        });
      },
    };
  },
});
