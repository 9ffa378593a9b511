import type { Area, Input } from "nibhost/plugin";

/** Room beyond the outermost ink for the width of a brush, in pixels. */
const MARGIN = 20;

/** The box around every position where a pointer is down. If none ever is, the box is around all positions. */
export function inkBounds(inputs: readonly Input[]): { left: number; top: number; right: number; bottom: number } {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const anyInk = inputs.some((input) => input.phase === "down" && "x" in input);
  const down = new Set<string>();
  for (const input of inputs) {
    if (!("x" in input)) continue;
    const pointer = `${input.kind} ${"id" in input ? input.id : ""}`;
    if (input.phase === "down") down.add(pointer);
    if (anyInk && !down.has(pointer)) continue;
    if (input.phase === "up" || input.phase === "cancel") down.delete(pointer);
    box.left = Math.min(box.left, input.x);
    box.top = Math.min(box.top, input.y);
    box.right = Math.max(box.right, input.x);
    box.bottom = Math.max(box.bottom, input.y);
  }
  return box;
}

/** An area from the origin to just past the ink, for a format that records none. */
export function areaFromOrigin(inputs: readonly Input[]): Area {
  const { right, bottom } = inkBounds(inputs);
  return { width: Math.ceil(Math.max(right, 0)) + MARGIN, height: Math.ceil(Math.max(bottom, 0)) + MARGIN };
}

/** An area that holds all of the ink. Ink that lies left of or above the origin is first moved in, with a warning. */
export function areaAroundInk(inputs: readonly Input[], warn: (text: string) => void): Area {
  const { left, top } = inkBounds(inputs);
  const [dx, dy] = [left, top].map((edge) => edge < 0 ? Math.ceil(-edge) + MARGIN : 0);
  if (dx || dy) {
    warn(`some ink lies before the origin, so all of it is moved by (${dx}, ${dy}) pixels`);
    for (const input of inputs) if ("x" in input) Object.assign(input, { x: input.x + dx, y: input.y + dy });
  }
  return areaFromOrigin(inputs);
}
