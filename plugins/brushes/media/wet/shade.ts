// Carries what happened on the coarse grid over to the output pixels. Where pigment settles, it adds the detail that
// the grid is too coarse for: the grain, the hairline at the edge, and the frills where colours meet.
import { type PixelBlock, quickLog } from "nibhost/plugin";
import { RESULT_FIELDS, TACKY } from "./flow.ts";
import { CELL, CELL_FIELDS, type CellBox, firstPixel, PATCH, type WetCells } from "./grid.ts";
import * as numbers from "./numbers.ts";
import { PaperRow, readPaperUnder, TEXEL } from "./paper.ts";
import { coverageOf, edgeOf, glaze, granulationOf, MAX_DEPTH, type WetPlanes, wetPlanes } from "./planes.ts";

const { TOOTH, RIGHT, DOWN, TEXEL_SIZE } = TEXEL;
const { atLeast, atMost, withRoom } = numbers;
const { COVERAGE, WATER, CELL_SIZE } = CELL_FIELDS;
const { KEPT, AFLOAT, RESULT_SIZE } = RESULT_FIELDS;

/** The most cells that the paper's fibres displace pigment by. */
const MAX_DISPLACEMENT = 3;
/** The cells around a box that its pixels depend on. */
const MARGIN = MAX_DISPLACEMENT + 2;
const SIDE = PATCH + 2 * MARGIN;

/**
 * Where each number of a cell lies in `nearby`. All are multiplied by the first, the share of the cell that is wet, so
 * that dry cells take no part in a mean. A pixel's new water and densities are `DETAIL` times its old ones, plus the four
 * from `GAINS`. `DENSITIES` are the cell's three new ones, and `LOOSE` is the share of its pigment that they stand for, as some
 * may have settled before. `RIDGE` is how much darker it is than its neighbours.
 */
const WEIGHT = 0, DETAIL = 1, SETTLED = 2, GAINS = 3, DENSITIES = 7, LOOSE = 10, RIDGE = 11;
const SIZE = 12;

/** The cells of the box that is being shaded, and of its margin. */
const nearby = new Float32Array(SIDE * SIDE * SIZE);
/** The same, at the height of one row of pixels. */
const line = new Float32Array(SIDE * SIZE);
const paperRow = new PaperRow();
/** For each pixel of a row: the densities to add to its colour, and the share of its pigment that settles. */
let added: Float32Array = new Float32Array(0), settling: Float32Array = new Float32Array(0);

/** A row of pixels. */
interface Row {
  readonly planes: WetPlanes;
  readonly data: Float32Array;
  readonly scale: number;
  readonly count: number;
  /** The index of its first pixel in the block. */
  first: number;
  /** Where that pixel is in `nearby`, in cells. */
  readonly u: number;
  v: number;
}

/** Applies the results of the flow to the pixels of a box of cells. */
export function shade(block: PixelBlock, box: CellBox, cells: WetCells, results: Float32Array): void {
  if (copyNearby(box, cells, results)) findRidges(box);
  const { data, scale } = block;
  const left = firstPixel(box.left, scale), count = firstPixel(box.right, scale) - left;
  const placeOf = (pixel: number, firstCell: number) => (pixel + 0.5) / (scale * CELL) - 0.5 - firstCell + MARGIN;
  const row = { planes: wetPlanes(block), data, scale, count, first: 0, u: placeOf(left, box.left), v: 0.5 };
  [added, settling] = [withRoom(added, 3 * count), withRoom(settling, count)];
  for (let y = firstPixel(box.top, scale), bottom = firstPixel(box.bottom, scale); y < bottom; y++) {
    row.first = (y - block.y) * block.width + left - block.x;
    row.v = placeOf(y, box.top);
    const above = (row.v | 0) * SIDE * SIZE, share = row.v % 1;
    for (let at = (MARGIN - 1) * SIZE, end = (MARGIN + box.right - box.left + 1) * SIZE; at < end; at++) {
      line[at] = nearby[above + at] + (nearby[above + SIDE * SIZE + at] - nearby[above + at]) * share;
    }
    if (movePigment(row)) settlePigment(row, readPaperUnder(paperRow, left, y, count, scale));
    glaze(data, row.first, count, added);
  }
}

/** Fills `nearby`. Returns whether any pigment settles there. */
function copyNearby(box: CellBox, cells: WetCells, results: Float32Array): boolean {
  const { values } = cells;
  let settles = false;
  nearby.fill(0, 0, (box.bottom - box.top + 2 * MARGIN) * SIDE * SIZE);
  for (let row = box.top - MARGIN; row < box.bottom + MARGIN; row++) {
    let at = (row - box.top + MARGIN) * SIDE * SIZE;
    for (let column = box.left - MARGIN; column < box.right + MARGIN; column++, at += SIZE) {
      const cell = cells.indexOf(column, row);
      if (cell < 0) continue;
      const before = cell * CELL_SIZE + WATER, after = cell * RESULT_SIZE;
      const weight = values[cell * CELL_SIZE + COVERAGE], kept = results[after + KEPT];
      nearby[at + WEIGHT] = weight;
      nearby[at + LOOSE] = weight * atMost(values[before] / TACKY, 1);
      nearby[at + DETAIL] = weight * kept;
      nearby[at + SETTLED] = weight * (1 - results[after + AFLOAT]);
      for (let i = 0; i < 4; i++) nearby[at + GAINS + i] = weight * (results[after + i] - kept * values[before + i]);
      for (let i = 0; i < 3; i++) nearby[at + DENSITIES + i] = weight * results[after + 1 + i];
      settles ||= results[after + AFLOAT] < 1;
    }
  }
  return settles;
}

function findRidges(box: CellBox): void {
  const darkness = (at: number) => nearby[at + DENSITIES] + nearby[at + DENSITIES + 1] + nearby[at + DENSITIES + 2];
  for (let row = 1; row < box.bottom - box.top + 2 * MARGIN - 1; row++) {
    for (let column = 1; column < box.right - box.left + 2 * MARGIN - 1; column++) {
      const at = (row * SIDE + column) * SIZE, weight = nearby[at + LOOSE];
      if (weight === 0) continue;
      const [west, east, north, south] = [at - SIZE, at + SIZE, at - SIDE * SIZE, at + SIDE * SIZE];
      const mean = (darkness(at) + darkness(west) + darkness(east) + darkness(north) + darkness(south)) /
        (weight + nearby[west + LOOSE] + nearby[east + LOOSE] + nearby[north + LOOSE] + nearby[south + LOOSE]);
      nearby[at + RIDGE] = (darkness(at) - weight * mean) / (mean + 0.05);
    }
  }
}

/** Moves the water and the floating pigment of a row. Returns whether any settles. */
function movePigment({ planes, data, scale, count, first, u }: Row): boolean {
  const { depth, water, red, green, blue } = planes;
  const densities = added.fill(0, 0, 3 * count), shares = settling.fill(0, 0, count), step = 1 / (scale * CELL);
  let settles = false;
  for (let n = 0, i = first; n < count; n++, i++) {
    if (depth[i] === 0) continue;
    const place = u + n * step, column = place | 0, a = column * SIZE, b = a + SIZE;
    let wb = place - column, wa = 1 - wb;
    const weight = wa * line[a + WEIGHT] + wb * line[b + WEIGHT];
    if (weight < 1e-6) {
      // This speck is too small for the grid to have seen it.
      shares[n] = 1;
      settles = true;
      continue;
    }
    const whole = 1 / weight;
    wa *= whole;
    wb *= whole;
    if ((shares[n] = wa * line[a + SETTLED] + wb * line[b + SETTLED]) > 0) settles = true;
    const kept = wa * line[a + DETAIL] + wb * line[b + DETAIL];
    water[i] = atLeast(kept * water[i] + wa * line[a + GAINS] + wb * line[b + GAINS], 0);

    const clear = 1 - data[4 * i + 3], coverage = coverageOf(depth[i], scale);
    const r = visible(red[i], data[4 * i] + clear);
    const g = visible(green[i], data[4 * i + 1] + clear);
    const bl = visible(blue[i], data[4 * i + 2] + clear);
    wa *= coverage;
    wb *= coverage;
    densities[3 * n] = (red[i] = atLeast(kept * r + wa * line[a + GAINS + 1] + wb * line[b + GAINS + 1], 0)) - r;
    densities[3 * n + 1] = (green[i] = atLeast(kept * g + wa * line[a + GAINS + 2] + wb * line[b + GAINS + 2], 0)) - g;
    densities[3 * n + 2] = (blue[i] = atLeast(kept * bl + wa * line[a + GAINS + 3] + wb * line[b + GAINS + 3], 0)) - bl;
  }
  return settles;
}

/** The part of a density that a pixel still shows. It is less where the paint has been erased or covered since. */
function visible(density: number, light: number): number {
  return light * (1 + 0.5 * density) <= 1.001 ? density : -quickLog(atMost(light, 1));
}

/** Settles the pigment of a row into the paper. */
function settlePigment({ planes, scale, count, first, u, v }: Row, paper: Float32Array): void {
  const { depth, water, red, green, blue, traits } = planes;
  const densities = added, shares = settling, step = 1 / (scale * CELL);
  for (let n = 0, i = first, at = 0; n < count; n++, i++, at += TEXEL_SIZE) {
    if (shares[n] === 0) continue;
    const settled = shares[n] > 0.999 ? 1 : shares[n], inside = depth[i], packed = traits[i] | 0;
    let r = red[i], g = green[i], bl = blue[i];

    // The pixel takes the colour of a point that the fibres lead to, in place of that of its own point.
    const place = u + n * step, reach = inside / (MAX_DEPTH * MAX_DEPTH) * inside * 1.9;
    const x = place + atMost(atLeast(reach * paper[at + RIGHT], -MAX_DISPLACEMENT), MAX_DISPLACEMENT);
    const y = v + atMost(atLeast(reach * paper[at + DOWN], -MAX_DISPLACEMENT), MAX_DISPLACEMENT);
    const column = x | 0, row = y | 0;
    const a = (row * SIDE + column) * SIZE, b = a + SIZE, c = a + SIDE * SIZE, d = c + SIZE;
    const wd = (x - column) * (y - row), wc = y - row - wd, wb = x - column - wd, wa = 1 - wb - wc - wd;
    const there = wa * nearby[a + LOOSE] + wb * nearby[b + LOOSE] + wc * nearby[c + LOOSE] + wd * nearby[d + LOOSE];
    const e = (place | 0) * SIZE, f = e + SIZE, wf = place - (place | 0), we = 1 - wf;
    const here = we * line[e] + wf * line[f];
    let darker = 0;
    if (there > 0.02 && here > 0.02) {
      // Only as much is swapped as is afloat at both points.
      const loose = we * line[e + LOOSE] + wf * line[f + LOOSE];
      const swapped = coverageOf(inside, scale) * atMost(loose, there) / here;
      const gain = swapped / there, loss = swapped / (loose + 1e-6);
      const R = DENSITIES, G = DENSITIES + 1, B = DENSITIES + 2;
      r += gain * (wa * nearby[a + R] + wb * nearby[b + R] + wc * nearby[c + R] + wd * nearby[d + R]) -
        loss * (we * line[e + R] + wf * line[f + R]);
      g += gain * (wa * nearby[a + G] + wb * nearby[b + G] + wc * nearby[c + G] + wd * nearby[d + G]) -
        loss * (we * line[e + G] + wf * line[f + G]);
      bl += gain * (wa * nearby[a + B] + wb * nearby[b + B] + wc * nearby[c + B] + wd * nearby[d + B]) -
        loss * (we * line[e + B] + wf * line[f + B]);
      // The front of a backrun is crisper than a cell can be.
      const ridge = wa * nearby[a + RIDGE] + wb * nearby[b + RIDGE] + wc * nearby[c + RIDGE] + wd * nearby[d + RIDGE];
      darker = atMost(atLeast(12 * (ridge / there - 0.025), 0), 0.25) * inside / MAX_DEPTH;
    }
    if (inside < MAX_DEPTH) {
      const broad = 1 - inside / MAX_DEPTH, narrow = atLeast(1 - inside / 1.5, 0);
      darker += edgeOf(packed) * (0.12 * broad * broad + 1.3 * narrow) * atLeast(1 + 0.9 * paper[at + DOWN], 0.1);
    }
    // Grains gather in the deepest hollows. Those of blues and greens, which take red light, are the coarsest.
    const hollow = -paper[at + TOOTH], speck = atMost(atLeast(1.6 * (hollow - 0.3), 0), 1) - 0.1;
    const total = atLeast(r + g + bl, 0.01), coarseness = 0.55 + 0.9 * atMost(atLeast(r / total, 0), 0.6);
    const patchiness = atLeast(1 + 0.45 * paper[at + DOWN], 0.1);
    const grain = (0.04 + 0.38 * granulationOf(packed) * coarseness * patchiness) * (0.5 * hollow + speck) /
      (1 + 0.2 * total);
    densities[3 * n] += settled * (atLeast(r, 0) * (1 + darker + 1.2 * grain) - red[i]);
    densities[3 * n + 1] += settled * (atLeast(g, 0) * (1 + darker + grain) - green[i]);
    densities[3 * n + 2] += settled * (atLeast(bl, 0) * (1 + darker + 0.7 * grain) - blue[i]);
    red[i] *= 1 - settled;
    green[i] *= 1 - settled;
    blue[i] *= 1 - settled;
    if (settled === 1) depth[i] = water[i] = traits[i] = 0;
  }
}
