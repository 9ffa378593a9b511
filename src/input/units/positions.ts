import { type InkBounds, inkBounds } from "../area.ts";
import type { Input } from "../types.ts";
import { measureMotion, roughly } from "./motion.ts";
import type { KnownUnits, UnitsReporter } from "./units.ts";

/** Room beyond the outermost ink for the width of a brush, in pixels. */
const MARGIN = 20;
/** Positions that reach past this are a tablet's own counts. */
const MAX_PIXELS = 8192;
/** A page that scrolls may be longer than that, if it is no wider than a screen. */
const MAX_SCROLL_LENGTH = 16384, MAX_SCROLL_WIDTH = 2048;
/** A drawing that is smaller than this, and has detail finer than a pixel, is in some larger unit. */
const MIN_PIXELS = 40;
/** The pixels that a rescaled drawing gets on its long side, and at most on the short side of a small one. */
const LONG_SIDE = 1600, SHORT_SIDE = 400;
/** The pixels from 0 to 1, for positions that are fractions of an area. */
const FRACTION_SCALE = 1000;

/** Converts positions and the widths of styles to pixels, and gives an area from the origin to just past the ink. */
export function settlePositions(
  inputs: readonly Input[],
  known: number | undefined,
  { usual, keepOrigin }: KnownUnits,
  report: UnitsReporter,
): { width: number; height: number } {
  const raw = inkBounds(inputs);
  const guess = known === undefined ? guessScale(inputs, raw, usual?.scale) : undefined;
  const scale = known ?? guess?.scale ?? usual?.scale ?? 1;
  const [left, top, right, bottom] = [raw.left, raw.top, raw.right, raw.bottom].map((edge) => edge * scale);

  // Enlarging a small drawing also enlarges its distance from the origin, which then means nothing.
  const isFar = guess?.crops || (scale > 1 && known !== undefined && Math.min(right, bottom) > MAX_PIXELS / 2 &&
    Math.max(right - left, bottom - top) <= LONG_SIDE * 1.1 && Math.max(right, bottom) > MAX_PIXELS);
  const [dx, dy] = [left, top].map((edge) => !keepOrigin && (edge < 0 || isFar) ? Math.ceil(-edge) + MARGIN : 0);
  if (guess) {
    const flag = `--units scale=${roughly(scale)}`;
    report.warn(`positions have no unit and ${guess.reason} (${flag}; give another value to override it)`);
  }
  if ((dx || dy) && !guess?.crops) {
    const cause = isFar ? "the ink lies far from the origin" : "some ink lies before the origin";
    report.warn(`${cause}, so all of it is moved by (${dx}, ${dy}) pixels`);
  }
  if (scale !== 1 || dx || dy) {
    for (const input of inputs) {
      if (!("x" in input)) continue;
      input.x = input.x * scale + dx;
      input.y = input.y * scale + dy;
      if ("style" in input && input.style?.width) input.style = { ...input.style, width: input.style.width * scale };
    }
  }
  // Scaling may leave an edge a rounding error past a whole pixel.
  const side = (edge: number) => Math.ceil(Math.max(scale === 1 ? edge : edge - 1e-9, 0)) + MARGIN;
  return { width: side(right + dx), height: side(bottom + dy) };
}

interface ScaleGuess {
  scale: number;
  /** What was seen and what is done about it, for the warning. */
  reason: string;
  /** Whether the space between the origin and the ink is left out. */
  crops?: boolean;
}

/** A scale for positions that are implausible as they are. A format with a usual scale gets more benefit of the doubt. */
function guessScale(inputs: readonly Input[], ink: InkBounds, usual: number | undefined): ScaleGuess | undefined {
  const { left, top, right, bottom } = ink;
  const pixels = usual ?? 1;
  const reaches = [right - Math.min(left, 0), bottom - Math.min(top, 0)];
  const reach = Math.max(...reaches);
  if (reach * pixels > MAX_PIXELS) {
    const scrolls = reach * pixels <= MAX_SCROLL_LENGTH && Math.min(...reaches) * pixels <= MAX_SCROLL_WIDTH;
    if (usual && scrolls) return undefined;
    return {
      scale: LONG_SIDE / reach,
      reason: `reach ${Math.round(reach)}, so they are scaled to ${LONG_SIDE} pixels`,
    };
  }

  const [short, long] = [right - left, bottom - top].sort((a, b) => a - b);
  if (!(long > 1e-9 && long * pixels < MIN_PIXELS)) return undefined;
  if (inputs.every((input) => !("x" in input) || Number.isInteger(input.x) && Number.isInteger(input.y))) {
    return undefined;
  }
  const withinOne = Math.max(-left, -top, right, bottom) <= 1.05;
  if (withinOne && long >= 0.2) {
    return {
      scale: FRACTION_SCALE,
      reason: `stay within 1, so they are guessed to be fractions of ${FRACTION_SCALE} pixels`,
    };
  }

  // A tap or a tick on a screen is small too, but it lies away from the origin and has few strokes.
  const { strokes, steps, distance } = measureMotion(inputs);
  const isDrawing = usual
    ? reach * pixels < MIN_PIXELS && (strokes > 1 || steps >= 8)
    : strokes > 1 || (reach < 5 * MIN_PIXELS && steps > 1);
  if (!withinOne && !(isDrawing && distance * pixels < 1)) return undefined;
  const scale = roughly(Math.min(LONG_SIDE / long, SHORT_SIDE / short), 2);
  return {
    scale,
    reason: `span only ${roughly(long)}, so they are enlarged to ${Math.round(long * scale)} pixels`,
    crops: true,
  };
}
