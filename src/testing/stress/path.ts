// Judges the clean run, which has no other picture to be held to, against the path that the pen took.
import type { Input } from "../../input/types.ts";
import type { Image } from "../../render/image.ts";
import { EXTRA, highlight, MISSING } from "../pictures/highlight.ts";
import type { Position } from "../pictures/places.ts";
import type { Drawing } from "./judge.ts";

/** What is wrong with the clean run, and where. */
export interface PathFault {
  kind: "no ink" | "gaps" | "hover ink";
  /** The share of the path, in contact or in the air, that is wrong. */
  share: number;
  difference: Image;
}

/** Ink this many pixels from the path is the path's: a brush may scatter, and a program may smooth. */
const REACH = 12;
/** With less of the path inked than this, what ink there is may be a cursor or a brush's outline. */
const MIN_INKED_SHARE = 0.25;
const MAX_GAP_SHARE = 0.3;
/** A line that follows more of the hover than this is not a coincidence. */
const MAX_HOVER_SHARE = 0.6;
const MIN_HOVER_POINTS = 8;
const HOVER_REACH = 2;

/** Finds a fault in the picture of two strokes and the hover between them. Inputs are in the picture's pixels. */
export function judgePath({ ink, picture }: Drawing, inputs: readonly Input[]): PathFault | undefined {
  const { width, height } = picture;
  const indexOf = ({ x, y }: Position) => Math.floor(y) * width + Math.floor(x);
  const hasInk = ({ x, y }: Position, reach: number) => {
    const [left, right] = [Math.max(Math.floor(x) - reach, 0), Math.min(Math.floor(x) + reach + 1, width)];
    for (let row = Math.max(Math.floor(y) - reach, 0); row < Math.min(Math.floor(y) + reach + 1, height); row++) {
      if (ink.subarray(row * width + left, row * width + right).some(Boolean)) return true;
    }
    return false;
  };
  const marked = (points: Position[]) => points.map(indexOf).flatMap((at) => [at, at + 1, at + width, at + width + 1]);
  const strokes = strokesOf(inputs);
  const path = strokes.flatMap((points) => points.slice(1).flatMap((point, i) => between(points[i], point)));

  const bare = path.filter((point) => !hasInk(point, REACH));
  const bareShare = bare.length / path.length;
  if (bareShare > MAX_GAP_SHARE) {
    const kind = 1 - bareShare < MIN_INKED_SHARE ? "no ink" : "gaps";
    return { kind, share: bareShare, difference: highlight(picture, [MISSING, marked(bare)]) };
  }

  // The hover's mirror image is as near to the strokes, and the pen was never there. It shows how far the brush reaches.
  const hover = between(strokes[0].at(-1)!, strokes[1][0]);
  const mirrored = hover.slice(0, Math.floor(hover.length * 0.4)).map(({ x, y }) => ({ x: width - x, y }));
  const fromPath = (point: Position) =>
    path.reduce((least, { x, y }) => Math.min(least, Math.hypot(x - point.x, y - point.y)), Infinity);
  const brushReach = Math.max(0, ...mirrored.filter((point) => hasInk(point, HOVER_REACH)).map(fromPath));
  const clear = hover.filter((point) => fromPath(point) > brushReach + 2 * HOVER_REACH);
  const inked = clear.filter((point) => hasInk(point, HOVER_REACH));
  if (clear.length < MIN_HOVER_POINTS || inked.length <= MAX_HOVER_SHARE * clear.length) return undefined;
  return {
    kind: "hover ink",
    share: inked.length / clear.length,
    difference: highlight(picture, [EXTRA, marked(inked)]),
  };
}

function strokesOf(inputs: readonly Input[]): Position[][] {
  const strokes: Position[][] = [];
  let isDown = false;
  for (const input of inputs) {
    if (input.kind !== "pen") continue;
    if (input.phase === "down") isDown = strokes.push([]) > 0;
    if (isDown) strokes.at(-1)!.push(input);
    if (input.phase === "up") isDown = false;
  }
  return strokes;
}

/** Points about a pixel apart, from one position up to another. */
function between(from: Position, to: Position): Position[] {
  const length = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y));
  return Array.from({ length }, (_, i) => ({
    x: from.x + (to.x - from.x) * i / length,
    y: from.y + (to.y - from.y) * i / length,
  }));
}
