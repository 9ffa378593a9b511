// What `out.pixels` changed has no shapes. Where it touched a layer, the layer's finished pixels stand in for its figures.
import type { Position } from "../../geometry/position.ts";
import { around, type Rect } from "../../render/tiles/grid.ts";
import type { Artwork } from "../artwork.ts";
import { polygon, rectangle } from "./paths.ts";
import type { Figure } from "./scene.ts";

/** A corner of the changed region, with the corners that its edges lead to. */
interface Corner extends Position {
  readonly links: Corner[];
}

/** The changed region is made of squares with this many output pixels to a side. */
const CELL = 8;

/** A layer's figures, with its pixels in their place wherever a brush has changed pixels directly. */
export function withChangedPixels(figures: Figure[], layer: number, artwork: Artwork): Figure[] {
  const { scale, sheet, read } = artwork.pixels;
  const parts = artwork.items.flatMap((item) => item.layer === layer && "changed" in item ? item.changed : []);
  if (!parts.length) return figures;
  const runs = coveringRuns(parts, sheet);
  const bounds = runs.reduce(around);
  const pixels = read(layer, bounds);
  clearFarFrom(runs, bounds, pixels.data);

  const toCanvas = ({ x, y, width, height }: Rect) => ({
    x: x / scale,
    y: y / scale,
    width: width / scale,
    height: height / scale,
  });
  const region = outlinesOf(runs).flatMap((ring) => polygon(ring.map(({ x, y }) => ({ x: x / scale, y: y / scale }))));
  const picture: Figure = {
    kind: "group",
    clip: { path: region, evenOdd: true },
    children: [{ kind: "picture", pixels, ...toCanvas(bounds) }],
  };
  if (!figures.length) return [picture];
  return [{
    kind: "group",
    clip: { path: [...rectangle(toCanvas(sheet)), ...region], evenOdd: true },
    children: figures,
  }, picture];
}

/** Rectangles that do not overlap, and cover some parts of a sheet and a pixel round them, which their relief shades. */
function coveringRuns(parts: readonly Rect[], sheet: Rect): Rect[] {
  const [columns, rows] = [Math.ceil(sheet.width / CELL), Math.ceil(sheet.height / CELL)];
  const cells = new Uint8Array(columns * rows);
  const span = (
    from: number,
    length: number,
    count: number,
  ) => [Math.max(Math.floor((from - 1) / CELL), 0), Math.min(Math.ceil((from + length + 1) / CELL), count)];
  for (const { x, y, width, height } of parts) {
    const [[left, right], [top, bottom]] = [span(x - sheet.x, width, columns), span(y - sheet.y, height, rows)];
    for (let row = top; row < bottom; row++) cells.fill(1, row * columns + left, row * columns + right);
  }
  const runs: Rect[] = [];
  for (let row = 0; row < rows; row++) {
    const line = cells.subarray(row * columns, (row + 1) * columns);
    for (let start = line.indexOf(1), end; start >= 0; start = line.indexOf(1, end)) {
      end = line.indexOf(0, start);
      if (end < 0) end = columns;
      const width = Math.min(end * CELL, sheet.width) - start * CELL;
      runs.push({
        x: sheet.x + start * CELL,
        y: sheet.y + row * CELL,
        width,
        height: Math.min(CELL, sheet.height - row * CELL),
      });
    }
  }
  return runs;
}

/** The rings round some runs. Clipping to the runs themselves would show hairlines between them in some readers. */
function outlinesOf(runs: readonly Rect[]): Position[][] {
  // Along each border between rows, the ends of the runs above and below pair up from left to right.
  const borders = new Map<number, number[]>();
  const corners = new Map<string, Corner>();
  const cornerAt = (x: number, y: number): Corner => {
    if (!corners.has(`${x} ${y}`)) corners.set(`${x} ${y}`, { x, y, links: [] });
    return corners.get(`${x} ${y}`)!;
  };
  const link = (a: Corner, b: Corner) => a !== b && (a.links.push(b), b.links.push(a));
  for (const { x, y, width, height } of runs) {
    for (const side of [x, x + width]) link(cornerAt(side, y), cornerAt(side, y + height));
    for (const border of [y, y + height]) borders.set(border, [...borders.get(border) ?? [], x, x + width]);
  }
  for (const [y, ends] of borders) {
    ends.sort((a, b) => a - b);
    for (let i = 0; i < ends.length; i += 2) link(cornerAt(ends[i], y), cornerAt(ends[i + 1], y));
  }
  return [...corners.values()].flatMap((start) => {
    const ring: Corner[] = [];
    for (let at = start, next; (next = at.links.pop()); at = next) {
      next.links.splice(next.links.indexOf(at), 1);
      ring.push(at);
    }
    return ring.length ? [ring] : [];
  });
}

/** Clears the pixels that the clip will hide, so that they take no room. A reader blends in the nearest, so those stay. */
function clearFarFrom(runs: readonly Rect[], bounds: Rect, data: Uint8Array | Uint8ClampedArray): void {
  const near = new Uint8Array(bounds.width * bounds.height);
  for (const { x, y, width, height } of runs) {
    const [left, right] = [Math.max(x - bounds.x - 2, 0), Math.min(x - bounds.x + width + 2, bounds.width)];
    for (let row = Math.max(y - bounds.y - 2, 0); row < Math.min(y - bounds.y + height + 2, bounds.height); row++) {
      near.fill(1, row * bounds.width + left, row * bounds.width + right);
    }
  }
  const words = new Uint32Array(data.buffer, data.byteOffset, near.length);
  for (let at = 0; at < near.length; at++) if (!near[at]) words[at] = 0;
}
