// Turns rows of dabs into smooth lines of the same width and darkness.
import { between, distance, type Position } from "../../geometry/position.ts";
import type { Mark } from "../../render/marks.ts";
import { runsOf } from "../artwork.ts";
import { colorGap, type DabInk, fadeOf, ovalOf } from "./inks.ts";
import type { Figure, Oval } from "./scene.ts";
import { coats, ROUGHLY } from "./solids.ts";
import { footprintOf, mean, toothOf } from "./texture.ts";

/** A dab as a flat ellipse. */
interface Bead extends Oval {
  readonly ink: DabInk;
  readonly flow: number;
  readonly r: number;
  readonly tooth: readonly number[];
}

type Toned = readonly [mark: Mark, opacity: number];

/** A brush may lay several rows at once, as bristles do. This many are followed. */
const MOST_ROWS = 96;
/** A ribbon is cut into pieces of about its width, and no shorter than this. */
const LEAST_PIECE = 3;
const COLOR_STEP = 0.08;

/** The dabs of one stroke as ribbons. A dab that touches no other becomes a flat dot. */
export function ribbons(inks: readonly DabInk[], ceiling: number): Figure[] {
  const kinds = Map.groupBy(inks.map(toBead), ({ ink: { mark } }) => mark.tip ? "tip" : fadeOf(mark));
  const rows = [...kinds.values()].flatMap(thread).flatMap((row) =>
    runsOf(row, ({ ink }, [first]) => colorGap(ink.color, first.ink.color) <= COLOR_STEP)
  );
  // Dots are many, as in a spray, so those of one colour share their shapes.
  const isDot = (row: readonly Bead[]) => row.length < 4;
  const batches = runsOf(
    rows.toSorted((a, b) => Number(isDot(a)) - Number(isDot(b))),
    (row, [first]) => isDot(row) && isDot(first) && colorGap(row[0].ink.color, first[0].ink.color) <= COLOR_STEP,
  );
  return batches.flatMap((batch) => {
    const toned = batch.flatMap(tone).map(([mark, opacity]): Toned => [mark, opacity / ceiling]);
    const { ink: { color }, r } = batch[0][batch[0].length >> 1];
    return coats(toned, color, { ...ROUGHLY, tolerance: Math.max(ROUGHLY.tolerance, r / 20) });
  });
}

function toBead(ink: DabInk): Bead {
  const { x, y, rx, ry } = ovalOf(ink.mark);
  const { along, across, opacity } = footprintOf(ink.mark);
  const oval = { x, y, rx: rx * along, ry: ry * across, angle: ink.mark.angle ?? 0 };
  return { ...oval, ink, flow: ink.flow * opacity, r: Math.sqrt(oval.rx * oval.ry), tooth: toothOf(ink.mark) };
}

/** Adds each bead to the row whose last bead is nearest, of those that it overlaps and is like in size. */
function thread(beads: readonly Bead[]): Bead[][] {
  const rows: Bead[][] = [];
  const open: Bead[][] = [];
  for (const bead of beads) {
    let [nearest, least] = [-1, Infinity];
    for (let i = 0; i < open.length; i++) {
      const last = open[i][open[i].length - 1];
      const gap = distance(last, bead) + 2 * Math.abs(last.r - bead.r);
      if (gap < least && gap < Math.max(last.r + bead.r, 1)) [nearest, least] = [i, gap];
    }
    const [row = rows[rows.push([]) - 1]] = nearest < 0 ? [] : open.splice(nearest, 1);
    row.push(bead);
    if (open.push(row) > MOST_ROWS) open.shift();
  }
  return rows;
}

/** A row as segments, each with the opacity that its beads build up to. */
function tone(row: readonly Bead[]): Toned[] {
  const pieces = runsOf(row, (bead, [first]) => distance(bead, first) < Math.max(1.5 * first.r, LEAST_PIECE));
  const centres = pieces.map((piece) => ({ x: mean(piece.map(({ x }) => x)), y: mean(piece.map(({ y }) => y)) }));
  if (pieces.length === 1) return [dot(row, centres[0])];

  const joints = [row[0], ...centres.slice(1).map((centre, i) => between(centres[i], centre, 0.5)), row.at(-1)!];
  const reach = (i: number) => pieces.slice(Math.max(i - 1, 0), i + 2).flat();
  const radii = pieces.map((piece, i) => halfWidth(piece, centres[i - 1] ?? centres[i], centres[i + 1] ?? centres[i]));
  const lengths = pieces.map((_, i) => distance(joints[i], joints[i + 1]));
  return pieces.map((_, i) => {
    const [from, to] = joints.slice(i, i + 2);
    const [r0, r1] = [i - 1, i + 1].map((other) => (radii[i] + (radii[other] ?? radii[i])) / 2);
    // Darkness is taken over the neighbours too, so that chance in one piece does not show as a blot.
    const length = (lengths[i - 1] ?? radii[i]) + lengths[i] + (lengths[i + 1] ?? radii[i]);
    const segment = { shape: "segment", x0: from.x, y0: from.y, r0, x1: to.x, y1: to.y, r1 } as const;
    return [segment, opacityOver(reach(i), length * 2 * radii[i])];
  });
}

function dot(beads: readonly Bead[], centre: Position): Toned {
  const [{ rx, ry, angle }] = beads;
  const radius = Math.sqrt(mean(beads.map((bead) => bead.r ** 2 + 2 * distance(bead, centre) ** 2)));
  const shape = beads.length === 1 && rx > 1.2 * ry ? { radius: rx, aspect: rx / ry, angle } : { radius };
  return [{ shape: "dab", ...centre, ...shape }, opacityOver(beads, Math.PI * radius ** 2)];
}

/** How far beads reach to each side of a line's way, their scatter included. */
function halfWidth(beads: readonly Bead[], from: Position, to: Position): number {
  const heading = Math.atan2(to.y - from.y, to.x - from.x);
  const sides = beads.map(({ x, y }) => y * Math.cos(heading) - x * Math.sin(heading));
  const middle = mean(sides);
  return Math.sqrt(mean(beads.map(({ rx, ry, angle }, i) => {
    const turn = angle * Math.PI / 180 - heading;
    return (rx * Math.sin(turn)) ** 2 + (ry * Math.cos(turn)) ** 2 + 3 * (sides[i] - middle) ** 2;
  })));
}

/** The mean opacity that beads leave when they are spread over an area. In a wash, grain lowers the ceiling. */
function opacityOver(beads: readonly Bead[], area: number): number {
  const isSparse = beads.reduce((sum, { r }) => sum + Math.PI * r * r, 0) < area;
  // Beads of one row may differ in grain, so each is laid in turn on each height of the paper.
  const paint = new Array<number>(beads.reduce((most, { tooth }) => Math.max(most, tooth.length), 1)).fill(0);
  for (const { r, flow, tooth, ink: { ceiling, washes } } of beads) {
    const cover = Math.PI * r * r / area;
    const built = (share: number) => isSparse ? cover * share : 1 - (1 - share) ** cover;
    const washed = built(flow);
    for (let height = 0; height < paint.length; height++) {
      const taken = tooth[height] ?? tooth[0];
      const room = (washes ? ceiling * taken : ceiling) - (isSparse ? 0 : paint[height]);
      if (room > 0) paint[height] += room * (washes ? washed : built(flow * taken));
    }
  }
  return mean(paint);
}
