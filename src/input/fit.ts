import { endsContact, isPointer, pointerKey } from "./contacts.ts";
import { InputError, show } from "./errors.ts";
import type { Input, Trace } from "./types.ts";

/**
 * How a recording is placed on a canvas: `contain` centres its whole area, `ink` centres what was drawn, and `none`
 * keeps its positions.
 */
export type Fit = "contain" | "ink" | "none";

/** Positions are scaled, then shifted. */
export interface Placement {
  scale: number;
  dx: number;
  dy: number;
}

/** The share of the canvas's short side that `ink` leaves free on each side. */
const MARGIN = 0.05;

/** Throws unless a value names a fit. */
export function checkFit(fit: unknown): asserts fit is Fit {
  if (fit !== "contain" && fit !== "ink" && fit !== "none") {
    throw new InputError(`${show(fit)} is not a fit; use contain, ink or none`);
  }
}

/** Works out where a trace goes on a canvas. It keeps the trace's proportions. */
export function placeTrace(trace: Trace, fit: Fit, canvas: { width: number; height: number }): Placement {
  checkFit(fit);
  if (fit === "none") return { scale: 1, dx: 0, dy: 0 };
  if (!(trace.width > 0 && trace.height > 0)) {
    throw new InputError(`Cannot fit a trace of ${trace.width}x${trace.height}; give it a size, or use the fit "none"`);
  }
  const ink = fit === "ink" ? inkBounds(trace.inputs) : undefined;
  const [left, top, right, bottom] = ink ?? [0, 0, trace.width, trace.height];
  const margins = ink ? 2 * MARGIN * Math.min(canvas.width, canvas.height) : 0;
  const fitting = Math.min((canvas.width - margins) / (right - left), (canvas.height - margins) / (bottom - top));
  // A single tap has no size to fit, so it is not scaled.
  const scale = Math.max(right - left, bottom - top) < 1e-3 ? 1 : fitting;
  return { scale, dx: (canvas.width - (left + right) * scale) / 2, dy: (canvas.height - (top + bottom) * scale) / 2 };
}

/** An input, moved by a placement and delayed by `delay` milliseconds. The width of its style is scaled too. */
export function placeInput(input: Input, { scale, dx, dy }: Placement, delay: number): Input {
  if (scale === 1 && dx === 0 && dy === 0 && delay === 0) return input;
  if (!("x" in input)) return { ...input, t: input.t + delay };
  const placed = { ...input, t: input.t + delay, x: input.x * scale + dx, y: input.y * scale + dy };
  if ("style" in placed && typeof placed.style?.width === "number") {
    placed.style = { ...placed.style, width: placed.style.width * scale };
  }
  return placed;
}

function inkBounds(inputs: readonly Input[]): [number, number, number, number] | undefined {
  const down = new Set<number>();
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const input of inputs) {
    if (!isPointer(input)) continue;
    if (input.phase === "down") down.add(pointerKey(input));
    if (endsContact(input)) down.delete(pointerKey(input));
    if (!down.has(pointerKey(input))) continue;
    left = Math.min(left, input.x);
    top = Math.min(top, input.y);
    right = Math.max(right, input.x);
    bottom = Math.max(bottom, input.y);
  }
  return left <= right ? [left, top, right, bottom] : undefined;
}
