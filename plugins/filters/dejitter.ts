import { defineFilter, isPointer, PEN_AXES, type PenAxes, type PointerInput, pointerKey } from "nibhost/plugin";

export default defineFilter({
  name: "dejitter",
  help: "Keeps a pointer still until it has truly moved",
  params: { distance: { default: 3, min: 0, max: 100, help: "Pixels that it must go for a move to count" } },
  begin({ params }) {
    const resting = new Map<number, PointerInput>();
    return {
      feed(input, out) {
        if (!isPointer(input)) return out.emit(input);
        const key = pointerKey(input);
        const rest = input.phase === "down" ? undefined : resting.get(key);
        if (rest && Math.hypot(input.x - rest.x, input.y - rest.y) < params.distance) {
          const axesChanged = PEN_AXES.some((axis) => (input as PenAxes)[axis] !== (rest as PenAxes)[axis]);
          if (input.phase === "move" && !axesChanged) return;
          input = { ...input, x: rest.x, y: rest.y };
        }
        const isGone = input.kind === "touch"
          ? input.phase === "up" || input.phase === "cancel"
          : input.phase === "leave";
        if (isGone) resting.delete(key);
        else resting.set(key, input);
        out.emit(input);
      },
    };
  },
});
