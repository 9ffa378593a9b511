// Covers A0 in one watercolour wash.
import { defineScript } from "nibhost";

export default defineScript({
  size: "A0",
  async draw({ draw, width, height }) {
    await draw.wash([[0, 0], [width, 0], [width, height], [0, height]], { color: "steelblue" });
  },
});
