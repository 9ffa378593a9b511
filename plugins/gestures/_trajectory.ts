// Compares drawings by following their strokes from one end to the other, with dynamic time warping. Each point is
// compared by its position and by the way that the pen was heading. A sloppy copy of a shape makes the same turns in the
// same order, and a stroke that merely wanders near it does not. So this can allow much more than a point cloud can.
import { type Path, sampleStrokes } from "./_cloud.ts";

/** How many points each stroke is compared at. */
const POINTS = 32;
/** A point may be paired with one that is up to this many places further along. */
const MAX_WARP = 4;
/** The weight of a squared difference in heading, against a squared difference in position. */
const HEADING_WEIGHT = 0.4;
/** The weight of a squared difference in how far apart the ends are, which tells an open shape from a closed one. */
const OPENING_WEIGHT = 0.1;
/** A stroke that is shorter than this, in a drawing of radius 1, is partly a dot, and its heading counts for less. */
const DOT_LENGTH = 0.5;
/** A template's stroke is a loop, which may be begun anywhere, if its ends are within this share of its length. */
const LOOP_GAP = 0.1;
/** Strokes are paired at angles that are at most this many radians apart. */
const ANGLE_STEP = Math.PI / 18;
/** The distance that is added for each radian by which a drawing is turned further than its template allows. */
const OVERTURN_WEIGHT = 2;

/** One stroke, as x, y and the two parts of the heading for each of its points. */
type Track = Float64Array;

/** A drawing's strokes, about the origin and at a root-mean-square distance of 1 from it. */
export type Trajectory = readonly Track[];

/** The trajectory of some strokes. With `stretch` they are made equally wide in all directions. */
export function toTrajectory(strokes: readonly Path[], stretch: boolean): Trajectory {
  return sampleStrokes(strokes, POINTS, stretch).map(toTrack);
}

/** A drawn stroke, and one way to follow a template's stroke. The two sums tell how well they fit at any angle. */
interface Pairing {
  readonly drawn: number;
  readonly own: number;
  readonly variant: Track;
  /** The sums of the dot products and of the cross products of their positions. */
  readonly dot: number;
  readonly cross: number;
  /** The sum of the squares of their positions. */
  readonly squares: number;
}

/** A template, with every way in which each of its strokes can be drawn. */
export class TrajectoryTemplate {
  readonly #variants: readonly (readonly Track[])[];
  readonly #maxAngle: number;

  /** @param turn The degrees by which a drawing may be turned from it. */
  constructor(strokes: readonly Path[], turn: number, stretch: boolean) {
    this.#variants = sampleStrokes(strokes, POINTS, stretch).map(variantsOf);
    this.#maxAngle = turn * Math.PI / 180;
  }

  /** How far a drawing of as many strokes is from it, whatever their order and direction. */
  distanceTo(drawing: Trajectory): number {
    const pairings = drawing.flatMap((track, drawn) =>
      this.#variants.flatMap((variants, own) => variants.map((variant) => pair(track, drawn, variant, own)))
    );
    const steps = Math.ceil(this.#maxAngle / ANGLE_STEP);
    let best = { pairs: [] as Pairing[], error: Infinity };
    for (let step = -steps; step <= steps; step++) {
      const found = choosePairs(pairings, drawing.length, steps && this.#maxAngle * step / steps);
      if (found.error < best.error) best = found;
    }
    if (best.error === Infinity) return Infinity;

    const bestAngle = Math.atan2(sum(best.pairs.map(({ cross }) => cross)), sum(best.pairs.map(({ dot }) => dot)));
    const angle = Math.min(Math.max(bestAngle, -this.#maxAngle), this.#maxAngle);
    const errors = best.pairs.map(({ drawn, variant }) =>
      warpedError(drawing[drawn], variant, angle) +
      OPENING_WEIGHT * (openingOf(drawing[drawn]) - openingOf(variant)) ** 2
    );
    // The worst stroke counts as much as all together, so that the others cannot make up for it.
    const error = (sum(errors) / errors.length + Math.max(...errors)) / 2;
    return Math.sqrt(error + (OVERTURN_WEIGHT * (bestAngle - angle)) ** 2);
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function gapBetween(points: Path, from: number, to: number): number {
  return Math.hypot(points[2 * to] - points[2 * from], points[2 * to + 1] - points[2 * from + 1]);
}

function lengthOf(points: Path): number {
  return sum(Array.from({ length: POINTS - 1 }, (_, i) => gapBetween(points, i, i + 1)));
}

/** The distance between a stroke's ends. */
function openingOf(track: Track): number {
  return Math.hypot(track.at(-4)! - track[0], track.at(-3)! - track[1]);
}

function toTrack(points: Path): Track {
  const track = new Float64Array(4 * POINTS);
  const weight = Math.sqrt(HEADING_WEIGHT) * Math.min(lengthOf(points) / DOT_LENGTH, 1);
  for (let i = 0; i < POINTS; i++) {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, POINTS - 1)];
    const scale = weight / (gapBetween(points, before, after) || 1);
    for (const axis of [0, 1]) {
      track[4 * i + axis] = points[2 * i + axis];
      track[4 * i + 2 + axis] = (points[2 * after + axis] - points[2 * before + axis]) * scale;
    }
  }
  return track;
}

/** A stroke in both directions and, if it is a loop, from every other point. */
function variantsOf(points: Path): Track[] {
  const isLoop = gapBetween(points, 0, POINTS - 1) < LOOP_GAP * lengthOf(points);
  const reversed = points.map((_, i) => points[points.length - 2 - i + 2 * (i % 2)]);
  const starts = Array.from({ length: isLoop ? POINTS / 2 : 1 }, (_, i) => 4 * i);
  return [points, reversed].flatMap((way) => starts.map((at) => toTrack([...way.slice(at), ...way.slice(0, at)])));
}

function pair(track: Track, drawn: number, variant: Track, own: number): Pairing {
  let dot = 0, cross = 0, squares = 0;
  for (let i = 0; i < track.length; i += 4) {
    dot += track[i] * variant[i] + track[i + 1] * variant[i + 1];
    cross += track[i] * variant[i + 1] - track[i + 1] * variant[i];
    squares += track[i] ** 2 + track[i + 1] ** 2 + variant[i] ** 2 + variant[i + 1] ** 2;
  }
  return { drawn, own, variant, dot, cross, squares };
}

/** Gives each drawn stroke one of the template's, closest pair first, with the drawing turned by `angle`. */
function choosePairs(pairings: Pairing[], count: number, angle: number): { pairs: Pairing[]; error: number } {
  const cos = Math.cos(angle), sin = Math.sin(angle);
  const pairs: Pairing[] = [];
  let error = 0;
  while (true) {
    let closest: Pairing | undefined, least = Infinity;
    for (const pairing of pairings) {
      const squared = pairing.squares - 2 * (pairing.dot * cos + pairing.cross * sin);
      if (squared < least) [closest, least] = [pairing, squared];
    }
    error += least;
    if (!closest || pairs.push(closest) === count) return { pairs, error };
    const { drawn, own } = closest;
    pairings = pairings.filter((other) => other.drawn !== drawn && other.own !== own);
  }
}

/** The least mean squared difference of two strokes, if the first is turned and either may fall behind for a while. */
function warpedError(track: Track, other: Track, angle: number): number {
  const cos = Math.cos(angle), sin = Math.sin(angle);
  // Entry j + 1 is the least sum up to the other stroke's point j, for the latest point of the first stroke.
  const sums = new Array<number>(POINTS + 1).fill(Infinity);
  sums[0] = 0;
  for (let i = 0; i < POINTS; i++) {
    const at = 4 * i;
    const x = track[at] * cos - track[at + 1] * sin, y = track[at] * sin + track[at + 1] * cos;
    const dx = track[at + 2] * cos - track[at + 3] * sin, dy = track[at + 2] * sin + track[at + 3] * cos;
    const first = Math.max(i - MAX_WARP, 0);
    let diagonal = sums[first];
    sums[first] = Infinity;
    for (let j = first; j <= i + MAX_WARP && j < POINTS; j++) {
      const squared = (x - other[4 * j]) ** 2 + (y - other[4 * j + 1]) ** 2 +
        (dx - other[4 * j + 2]) ** 2 + (dy - other[4 * j + 3]) ** 2;
      const above = sums[j + 1];
      sums[j + 1] = squared + Math.min(diagonal, above, sums[j]);
      diagonal = above;
    }
  }
  return sums[POINTS] / POINTS;
}
