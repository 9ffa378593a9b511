// Turns rows of dabs into smooth lines of the same width and darkness.
import { between, distance, type Position } from "../../geometry/position.ts";
import type { Mark } from "../../render/marks.ts";
import { runsOf } from "../artwork.ts";
import { colorGap, type DabPaint, fadeOf, ovalOf } from "./mark_paint.ts";
import type { Figure, Oval } from "./scene.ts";
import { APPROXIMATE, stackedShapes } from "./joined_shapes.ts";
import { footprintOf, grainSharesOf, mean } from "./texture.ts";

/** A dab as a flat ellipse. */
interface FlatDab extends Oval {
  readonly paint: DabPaint;
  readonly flow: number;
  readonly r: number;
  readonly grainShares: readonly number[];
}

type MarkWithOpacity = readonly [mark: Mark, opacity: number];

/** A brush may lay several rows at once, as bristles do. At most this many are followed at a time. */
const MAX_ROWS = 96;
/** A row is cut into pieces of about its width, and no shorter than this. */
const MIN_PIECE = 3;
const COLOR_STEP = 0.08;

/** The dabs of one stroke as smooth lines. A dab that touches no other becomes a flat dot. */
export function dabsAsLines(paints: readonly DabPaint[], ceiling: number): Figure[] {
  const kinds = Map.groupBy(paints.map(toFlatDab), ({ paint: { mark } }) => mark.tip ? "tip" : fadeOf(mark));
  const rows = [...kinds.values()].flatMap(groupIntoRows).flatMap((row) =>
    runsOf(row, ({ paint }, [first]) => colorGap(paint.color, first.paint.color) <= COLOR_STEP)
  );
  // Dots are many, as in a spray, so those of one colour share their shapes.
  const isDot = (row: readonly FlatDab[]) => row.length < 4;
  const batches = runsOf(
    rows.toSorted((a, b) => Number(isDot(a)) - Number(isDot(b))),
    (row, [first]) => isDot(row) && isDot(first) && colorGap(row[0].paint.color, first[0].paint.color) <= COLOR_STEP,
  );
  return batches.flatMap((batch) => {
    const segments = batch.flatMap(segmentsOf).map(([mark, opacity]): MarkWithOpacity => [mark, opacity / ceiling]);
    const { paint: { color }, r } = batch[0][batch[0].length >> 1];
    return stackedShapes(segments, color, { ...APPROXIMATE, tolerance: Math.max(APPROXIMATE.tolerance, r / 20) });
  });
}

function toFlatDab(paint: DabPaint): FlatDab {
  const { x, y, rx, ry } = ovalOf(paint.mark);
  const { along, across, opacity } = footprintOf(paint.mark);
  const oval = { x, y, rx: rx * along, ry: ry * across, angle: paint.mark.angle ?? 0 };
  return {
    ...oval,
    paint,
    flow: paint.flow * opacity,
    r: Math.sqrt(oval.rx * oval.ry),
    grainShares: grainSharesOf(paint.mark),
  };
}

/** Adds each dab to the nearest row whose last dab it overlaps. A difference in size counts as distance. */
function groupIntoRows(dabs: readonly FlatDab[]): FlatDab[][] {
  const rows: FlatDab[][] = [];
  const open: FlatDab[][] = [];
  for (const dab of dabs) {
    let [nearest, least] = [-1, Infinity];
    for (let i = 0; i < open.length; i++) {
      const last = open[i][open[i].length - 1];
      const gap = distance(last, dab) + 2 * Math.abs(last.r - dab.r);
      if (gap < least && gap < Math.max(last.r + dab.r, 1)) [nearest, least] = [i, gap];
    }
    const [row = rows[rows.push([]) - 1]] = nearest < 0 ? [] : open.splice(nearest, 1);
    row.push(dab);
    if (open.push(row) > MAX_ROWS) open.shift();
  }
  return rows;
}

/** A row as segments, each with the opacity that its dabs build up to. */
function segmentsOf(row: readonly FlatDab[]): MarkWithOpacity[] {
  const pieces = runsOf(row, (dab, [first]) => distance(dab, first) < Math.max(1.5 * first.r, MIN_PIECE));
  const centres = pieces.map((piece) => ({ x: mean(piece.map(({ x }) => x)), y: mean(piece.map(({ y }) => y)) }));
  if (pieces.length === 1) return [dot(row, centres[0])];

  const joints = [row[0], ...centres.slice(1).map((centre, i) => between(centres[i], centre, 0.5)), row.at(-1)!];
  const reach = (i: number) => pieces.slice(Math.max(i - 1, 0), i + 2).flat();
  const radii = pieces.map((piece, i) => halfWidth(piece, centres[i - 1] ?? centres[i], centres[i + 1] ?? centres[i]));
  const lengths = pieces.map((_, i) => distance(joints[i], joints[i + 1]));
  return pieces.map((_, i) => {
    const [from, to] = joints.slice(i, i + 2);
    const [r0, r1] = [i - 1, i + 1].map((other) => (radii[i] + (radii[other] ?? radii[i])) / 2);
    // Darkness is taken over the neighbours too, so that random variation in one piece does not show as a blot.
    const length = (lengths[i - 1] ?? radii[i]) + lengths[i] + (lengths[i + 1] ?? radii[i]);
    const segment = { shape: "segment", x0: from.x, y0: from.y, r0, x1: to.x, y1: to.y, r1 } as const;
    return [segment, opacityOver(reach(i), length * 2 * radii[i])];
  });
}

function dot(dabs: readonly FlatDab[], centre: Position): MarkWithOpacity {
  const [{ rx, ry, angle }] = dabs;
  const radius = Math.sqrt(mean(dabs.map((dab) => dab.r ** 2 + 2 * distance(dab, centre) ** 2)));
  const shape = dabs.length === 1 && rx > 1.2 * ry ? { radius: rx, aspect: rx / ry, angle } : { radius };
  return [{ shape: "dab", ...centre, ...shape }, opacityOver(dabs, Math.PI * radius ** 2)];
}

/** How far dabs reach to each side of a line, their scatter included. */
function halfWidth(dabs: readonly FlatDab[], from: Position, to: Position): number {
  const heading = Math.atan2(to.y - from.y, to.x - from.x);
  const sides = dabs.map(({ x, y }) => y * Math.cos(heading) - x * Math.sin(heading));
  const middle = mean(sides);
  return Math.sqrt(mean(dabs.map(({ rx, ry, angle }, i) => {
    const turn = angle * Math.PI / 180 - heading;
    return (rx * Math.sin(turn)) ** 2 + (ry * Math.cos(turn)) ** 2 + 3 * (sides[i] - middle) ** 2;
  })));
}

/** The mean opacity that dabs leave when they are spread over an area. In a wash, grain lowers the ceiling. */
function opacityOver(dabs: readonly FlatDab[], area: number): number {
  const isSparse = dabs.reduce((sum, { r }) => sum + Math.PI * r * r, 0) < area;
  // Dabs of one row may differ in grain, so the paint is followed separately at each height of the paper.
  const opacities = new Array<number>(dabs.reduce((most, { grainShares }) => Math.max(most, grainShares.length), 1))
    .fill(0);
  for (const { r, flow, grainShares, paint: { ceiling, washes } } of dabs) {
    const cover = Math.PI * r * r / area;
    const built = (share: number) => isSparse ? cover * share : 1 - (1 - share) ** cover;
    const washed = built(flow);
    for (let height = 0; height < opacities.length; height++) {
      const taken = grainShares[height] ?? grainShares[0];
      const room = (washes ? ceiling * taken : ceiling) - (isSparse ? 0 : opacities[height]);
      if (room > 0) opacities[height] += room * (washes ? washed : built(flow * taken));
    }
  }
  return mean(opacities);
}
