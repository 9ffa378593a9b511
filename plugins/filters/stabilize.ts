import { defineFilter } from "nibhost/plugin";
import { trailBehind } from "./_trail.ts";

export default defineFilter({
  name: "stabilize",
  help: "Pulls the brush behind the pen on a string, and catches up at the lift",
  params: { length: { default: 20, min: 0, max: 500, help: "The string's length, in pixels" } },
  begin: ({ params }) =>
    trailBehind(({ x, y }) => (move) => {
      const distance = Math.hypot(move.x - x, move.y - y);
      if (distance > params.length) {
        const pull = 1 - params.length / distance;
        x += pull * (move.x - x);
        y += pull * (move.y - y);
      }
      return { ...move, x, y };
    }),
});
