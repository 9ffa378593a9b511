// Scales pixels, with a triangle filter that is as wide as the larger of the old and the new pixels.
import type { Size } from "../../environment/mod.ts";
import type { Pixels } from "../../render/image.ts";
import { BAND_ROWS } from "../png.ts";
import type { PlacedRows } from "./types.ts";

/** The old pixels that one new pixel is made of, along one axis, and their weights. */
interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

/** The largest size of a picture's shape that fits in another size. */
export function fitInside(picture: Size, room: Size): Size {
  const scale = Math.min(room.width / picture.width, room.height / picture.height);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(Math.round(side * scale), 1));
  return { width, height };
}

/** What a part of a picture becomes when the whole is scaled from one size to another. It may have no pixels. */
export function resample(part: PlacedRows, from: Size, to: Size): { pixels: Pixels; x: number; y: number } {
  const [x, columns] = tapsAlong(part.x, part.width, from.width, to.width);
  const [y, rows] = tapsAlong(part.y, part.height, from.height, to.height);
  const data = new Uint8ClampedArray(columns.length * rows.length * 4);
  const sums = new Float32Array(columns.length * 4);
  const scaledRows = new Map<number, Float32Array>();
  let band = { top: -1, data: [] as ArrayLike<number> };
  const scaledRow = (row: number): Float32Array => {
    const top = row - row % BAND_ROWS;
    if (band.top !== top) band = { top, data: part.rows(top, Math.min(BAND_ROWS, part.height - top)).data };
    return scaleRow(band.data, (row - top) * part.width, columns);
  };

  rows.forEach(({ first, weights }, row) => {
    for (const known of scaledRows.keys()) if (known < first) scaledRows.delete(known);
    sums.fill(0);
    weights.forEach((weight, i) => {
      if (!scaledRows.has(first + i)) scaledRows.set(first + i, scaledRow(first + i));
      const values = scaledRows.get(first + i)!;
      for (let at = 0; at < sums.length; at++) sums[at] += values[at] * weight;
    });
    for (let at = 0, out = row * sums.length; at < sums.length; at += 4, out += 4) {
      for (let i = 0; i < 3; i++) data[out + i] = sums[at + i] / sums[at + 3];
      data[out + 3] = sums[at + 3];
    }
  });
  return { pixels: { width: columns.length, height: rows.length, data }, x, y };
}

/** One row at the new width, with its colours multiplied by their opacity. */
function scaleRow(data: ArrayLike<number>, start: number, columns: readonly Taps[]): Float32Array {
  const row = new Float32Array(columns.length * 4);
  for (let x = 0; x < columns.length; x++) {
    const { first, weights } = columns[x];
    for (let i = 0, at = (start + first) * 4; i < weights.length; i++, at += 4) {
      const alpha = data[at + 3] * weights[i];
      for (let channel = 0; channel < 3; channel++) row[x * 4 + channel] += data[at + channel] * alpha;
      row[x * 4 + 3] += alpha;
    }
  }
  return row;
}

/**
 * The first new pixel that a span of old ones reaches, and the taps of each that it reaches. Weights add up to 1 over
 * the whole picture, so a layer fades at its own edges and not at the picture's.
 */
function tapsAlong(start: number, length: number, from: number, to: number): [first: number, taps: Taps[]] {
  const radius = Math.max(from / to, 1);
  const all: Taps[] = [];
  let firstReached = 0;
  for (let pixel = 0; pixel < to; pixel++) {
    const centre = (pixel + 0.5) * from / to - 0.5;
    const [low, high] = [Math.max(Math.ceil(centre - radius), 0), Math.min(Math.floor(centre + radius) + 1, from)];
    const [first, end] = [Math.max(low, start), Math.min(high, start + length)];
    if (first >= end) continue;
    const weights = Array.from({ length: high - low }, (_, i) => radius - Math.abs(low + i - centre));
    const total = weights.reduce((sum, weight) => sum + weight);
    if (!all.length) firstReached = pixel;
    all.push({ first: first - start, weights: weights.slice(first - low, end - low).map((weight) => weight / total) });
  }
  return [firstReached, all];
}
