// The templates of one grab of `shape`, and how the two ways of comparing them make one score.
import { type ShapeTemplate, strokesOfTemplate } from "nibhost/plugin";
import type { Path } from "./_cloud.ts";
import { bestMatch } from "./_matcher.ts";
import { toTrajectory, type Trajectory, TrajectoryTemplate } from "./_trajectory.ts";

/** The distance between two trajectories of one stroke at which the score falls to 0. */
const MAX_DISTANCE = 1.9;
/** The same for several strokes. It is less, because their strokes are simple, and differ mainly in where they lie. */
const MAX_MULTISTROKE_DISTANCE = 1.4;
/** The first strokes of a shape may score this much less than the whole, since a part is centred and scaled alone. */
const PART_SLACK = 0.15;
/** A shape of more strokes than this has too many parts to try, so any strokes may be the start of it. */
const MAX_STROKES_WITH_PARTS = 6;

/** A template's name, and how like it a drawing is. */
export interface Match {
  shape: string;
  score: number;
}

/** One of the user's templates. */
class LearnedShape {
  readonly strokes: readonly Path[];
  /** By a number of strokes, a template for each choice of that many of its own. */
  readonly #parts = new Map<number, TrajectoryTemplate[]>();

  constructor(readonly template: ShapeTemplate) {
    this.strokes = strokesOfTemplate(template).map((points) => points.flat());
  }

  /** The best score of a drawing against as many of this shape's strokes. */
  score(drawing: Trajectory): number {
    const { turn, stretch } = this.template;
    const { length } = drawing;
    if (!this.#parts.has(length)) {
      this.#parts.set(length, choices(this.strokes, length).map((part) => new TrajectoryTemplate(part, turn, stretch)));
    }
    const distance = Math.min(...this.#parts.get(length)!.map((part) => part.distanceTo(drawing)));
    return Math.max(1 - distance / (length > 1 ? MAX_MULTISTROKE_DISTANCE : MAX_DISTANCE), 0);
  }
}

/** The user's templates and the bundled ones. */
export class ShapeLibrary {
  /** The most strokes that any template has. */
  readonly maxStrokes: number;
  readonly #learned: readonly LearnedShape[];
  /** The templates of one stroke, which are compared as point clouds. */
  readonly #clouds: readonly ShapeTemplate[];

  constructor(own: readonly ShapeTemplate[], bundled: readonly ShapeTemplate[]) {
    this.#learned = own.map((template) => new LearnedShape(template));
    this.#clouds = [...own.filter(({ breaks }) => !breaks?.length), ...bundled];
    this.maxStrokes = this.#learned.reduce((most, { strokes }) => Math.max(most, strokes.length), 1);
  }

  /** The template that some strokes are most like, unless its score is under `minScore`. */
  match(strokes: readonly Path[], minScore: number): Match | undefined {
    const trajectoryFor = trajectoriesOf(strokes);
    let best: Match | undefined;
    for (const shape of this.#learned) {
      if (shape.strokes.length !== strokes.length) continue;
      const score = shape.score(trajectoryFor(shape));
      if (score > (best?.score ?? minScore)) best = { shape: shape.template.name, score };
    }
    return strokes.length === 1 ? bestMatch(strokes[0], this.#clouds, best?.score ?? minScore) ?? best : best;
  }

  /** Whether some strokes may be part of a template that has more. */
  mayContinue(strokes: readonly Path[], minScore: number): boolean {
    const trajectoryFor = trajectoriesOf(strokes);
    return this.#learned.some((shape) =>
      shape.strokes.length > strokes.length &&
      (shape.strokes.length > MAX_STROKES_WITH_PARTS || shape.score(trajectoryFor(shape)) >= minScore - PART_SLACK)
    );
  }
}

/** Returns a function that gives the strokes' trajectory for a shape. It makes each of the two kinds at most once. */
function trajectoriesOf(strokes: readonly Path[]): (shape: LearnedShape) => Trajectory {
  let plain: Trajectory | undefined, stretched: Trajectory | undefined;
  return ({ template }) =>
    template.stretch ? stretched ??= toTrajectory(strokes, true) : plain ??= toTrajectory(strokes, false);
}

/** Every way to choose `count` of the items. */
function choices<T>(items: readonly T[], count: number): T[][] {
  if (count === 0) return [[]];
  return items.slice(0, items.length - count + 1)
    .flatMap((item, i) => choices(items.slice(i + 1), count - 1).map((rest) => [item, ...rest]));
}
