// Compares point clouds, so the order in which a shape was drawn does not matter. Two clouds match when each point of
// either one is near the other cloud, and their paths are about equally long.
import type { ShapeTemplate } from "nibhost/plugin";
import { type Cloud, CLOUD_POINTS, type Path, toCloud } from "./_cloud.ts";

/** The distance between two clouds at which the score falls to 0. */
const MAX_DISTANCE = 0.45;
/** The distance that is added when a stroke is longer or shorter than the template by a factor of e. */
const LENGTH_WEIGHT = 0.3;
/** Lengths are capped at this, because a longer path only makes a scribble denser. */
const MAX_LENGTH = 24;
/** Angles are tried this many degrees apart, and then more finely about the best. */
const COARSE_STEP_DEGREES = 15;
/** A template's table of distances has this many cells a side, and reaches this far from the origin. */
const CELLS = 80, REACH = 2.5;
const CELLS_PER_UNIT = CELLS / (2 * REACH);
/** The cell index for every point outside the table. That cell is never filled. */
const OUTSIDE_CELL = CELLS * CELLS;

/** A stroke's points, turned by some angle, as cells of the tables. */
interface RotatedCloud {
  readonly cos: number;
  readonly sin: number;
  readonly cells: readonly number[];
}

/** A stroke's cloud. All templates try the same angles, so it is turned to each only once. */
class StrokeCloud {
  readonly #views = new Map<number, RotatedCloud>();

  constructor(readonly cloud: Cloud) {}

  view(degrees: number): RotatedCloud {
    let view = this.#views.get(degrees);
    if (view) return view;
    const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
    const { points } = this.cloud;
    const cells = new Array<number>(points.length / 2);
    for (let i = 0; i < points.length; i += 2) {
      const x = points[i] * cos - points[i + 1] * sin, y = points[i] * sin + points[i + 1] * cos;
      cells[i >> 1] = Math.abs(x) < REACH && Math.abs(y) < REACH
        ? ((y + REACH) * CELLS_PER_UNIT | 0) * CELLS + ((x + REACH) * CELLS_PER_UNIT | 0)
        : OUTSIDE_CELL;
    }
    this.#views.set(degrees, view = { cos, sin, cells });
    return view;
  }
}

/** A template's cloud, with the squared distance to it from each cell of a grid, worked out when first needed. */
class TemplateCloud {
  readonly cloud: Cloud;
  readonly #table = new Float32Array(OUTSIDE_CELL + 1).fill(NaN);

  constructor(readonly template: ShapeTemplate) {
    this.cloud = toCloud(template.points.flat(), template.stretch);
  }

  /**
   * The angle at which a stroke fits best, and its mean squared distance at that angle. The error is `limit` if no
   * angle does better.
   */
  align(stroke: StrokeCloud, limit: number): { angle: number; error: number } {
    const { turn } = this.template;
    let angle = 0, error = limit;
    const attempt = (degrees: number) => {
      const found = Math.abs(degrees) <= turn || turn === 180 ? this.#error(stroke, degrees, error) : Infinity;
      if (found >= error) return;
      angle = degrees;
      error = found;
    };
    attempt(0);
    for (let degrees = COARSE_STEP_DEGREES; degrees <= turn; degrees += COARSE_STEP_DEGREES) {
      attempt(degrees);
      attempt(-degrees);
    }
    for (let step = COARSE_STEP_DEGREES / 2; step > 1 && error < limit; step /= 2) {
      const about = angle;
      attempt(about + step);
      attempt(about - step);
    }
    return { angle, error };
  }

  /** The mean squared distance from the template to a stroke that is turned by `degrees`. */
  reverseError(points: Path, degrees: number): number {
    const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
    const own = this.cloud.points;
    let sum = 0;
    for (let i = 0; i < own.length; i += 4) {
      sum += squaredDistance(own[i] * cos + own[i + 1] * sin, own[i + 1] * cos - own[i] * sin, points);
    }
    return sum / (CLOUD_POINTS / 2);
  }

  /** The mean squared distance from a turned stroke to the template, or any value from `limit` up if it is that far. */
  #error(stroke: StrokeCloud, degrees: number, limit: number): number {
    const view = stroke.view(degrees), { cells } = view;
    const table = this.#table, maxSum = limit * CLOUD_POINTS;
    let sum = 0;
    for (let i = 0; i < cells.length && sum < maxSum; i++) sum += table[cells[i]];
    return (Number.isNaN(sum) ? this.#sumWhileFilling(stroke.cloud.points, view, maxSum) : sum) / CLOUD_POINTS;
  }

  #sumWhileFilling(points: Path, { cos, sin, cells }: RotatedCloud, maxSum: number): number {
    let sum = 0;
    for (let i = 0; i < cells.length && sum < maxSum; i++) {
      const cell = cells[i], x = points[2 * i], y = points[2 * i + 1];
      if (cell === OUTSIDE_CELL) sum += squaredDistance(x * cos - y * sin, x * sin + y * cos, this.cloud.points);
      else {
        if (Number.isNaN(this.#table[cell])) this.#fill(cell);
        sum += this.#table[cell];
      }
    }
    return sum;
  }

  #fill(cell: number): void {
    const [x, y] = [cell % CELLS, cell / CELLS | 0].map((index) => (index + 0.5) / CELLS_PER_UNIT - REACH);
    this.#table[cell] = squaredDistance(x, y, this.cloud.points);
  }
}

const models = new WeakMap<ShapeTemplate, TemplateCloud>();

/** The template that a path is most like, unless its score is under `minScore`. The earlier one wins a tie. */
export function bestMatch(
  path: Path,
  templates: readonly ShapeTemplate[],
  minScore: number,
): { shape: string; score: number } | undefined {
  let plain: StrokeCloud | undefined, stretched: StrokeCloud | undefined, shape: string | undefined;
  let nearest = ((1 - minScore) * MAX_DISTANCE) ** 2;
  for (const template of templates) {
    if (!models.has(template)) models.set(template, new TemplateCloud(template));
    const model = models.get(template)!;
    const stroke = template.stretch
      ? stretched ??= new StrokeCloud(toCloud(path, true))
      : plain ??= new StrokeCloud(toCloud(path, false));
    const { points, pathLength } = stroke.cloud;
    let sum =
      (LENGTH_WEIGHT * Math.log(Math.min(pathLength, MAX_LENGTH) / Math.min(model.cloud.pathLength, MAX_LENGTH))) ** 2;
    if (!(sum < nearest)) continue;
    // The coarse search may be half a step off, so it is allowed more than the final match is.
    const { angle, error } = model.align(stroke, 2 * nearest);
    sum += error / 2;
    if (sum < nearest) sum += model.reverseError(points, angle) / 2;
    if (sum < nearest) [shape, nearest] = [template.name, sum];
  }
  return shape === undefined ? undefined : { shape, score: 1 - Math.sqrt(nearest) / MAX_DISTANCE };
}

/** The squared distance from a position to the nearest of the lines that join a cloud's points. */
function squaredDistance(x: number, y: number, points: Path): number {
  let least = Infinity;
  for (let i = 2; i < points.length; i += 2) {
    const fromX = x - points[i - 2], fromY = y - points[i - 1];
    const dx = points[i] - points[i - 2], dy = points[i + 1] - points[i - 1];
    const dot = fromX * dx + fromY * dy, length = dx * dx + dy * dy;
    const share = dot <= 0 ? 0 : dot >= length ? 1 : dot / length;
    const squared = (fromX - share * dx) ** 2 + (fromY - share * dy) ** 2;
    if (squared < least) least = squared;
  }
  return least;
}
