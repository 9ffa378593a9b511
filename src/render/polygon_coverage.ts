// Works out how much of each pixel a polygon covers, and packs that tile by tile as SHAPE_COVERAGE takes it.
import { TILE, TILE_SHIFT } from "./layout.ts";
import type { Polygon } from "./marks.ts";
import type { Grid } from "./tiles/grid.ts";

/** An edge that is not level, from its upper end to its lower, in output pixels. */
interface Edge {
  readonly x: number;
  readonly top: number;
  readonly bottom: number;
  readonly slope: number;
  /** 1 if its ring goes down it, or else -1. */
  readonly direction: number;
  /** Where it enters and leaves the band that is being filled. */
  enters: number;
  leaves: number;
}

/** The part of a polygon that lies on one tile. */
export interface CoveredTile {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  /** The mark's extra words. */
  readonly words: Int32Array;
}

/** A row of pixels in which more edges than this start or end is cut into this many even bands instead. */
const MAX_BANDS = 16;

/**
 * Gives each tile that a polygon touches. Each row of pixels is cut into bands in which no edge starts, ends or crosses
 * another. The fill rule then says which edges of a band are on the outline, and those give each pixel's exact area.
 */
export function* coverPolygon(
  rings: readonly (readonly { x: number; y: number }[])[],
  rule: Polygon["rule"],
  scale: number,
  grid: Grid,
): Generator<CoveredTile> {
  const waiting: Edge[] = [];
  let [left, right, bottom] = [Infinity, -Infinity, -Infinity];
  for (const ring of rings) {
    ring.forEach((to, i) => {
      const from = ring.at(i - 1)!;
      left = Math.min(left, to.x * scale);
      right = Math.max(right, to.x * scale);
      bottom = Math.max(bottom, to.y * scale);
      if (Math.abs(to.y - from.y) > 1e-12) waiting.push(edgeOf(from, to, scale));
    });
  }
  [left, right, bottom] = [Math.max(left, grid.start), Math.min(right, grid.right), Math.min(bottom, grid.bottom)];
  if (!waiting.length || left >= right) return;
  waiting.sort((a, b) => b.top - a.top);

  const row = new RowCoverage(Math.floor(left), Math.ceil(right), rule === "evenodd");
  const tiles: TileBuilder[] = [];
  let edges: Edge[] = [];
  for (let y = Math.floor(Math.max(waiting.at(-1)!.top, grid.start)); y < bottom; y++) {
    while (waiting.length && waiting.at(-1)!.top < y + 1) edges.push(waiting.pop()!);
    edges = edges.filter((edge) => edge.bottom > y);
    row.fill(edges, y);
    row.moveTo(tiles, y);
    if ((y + 1) % TILE !== 0 && y + 1 < bottom) continue;
    for (const tile of tiles.splice(0)) if (tile) yield tile.finish();
  }
}

function edgeOf(from: { x: number; y: number }, to: { x: number; y: number }, scale: number): Edge {
  const [upper, lower] = from.y < to.y ? [from, to] : [to, from];
  return {
    x: upper.x * scale,
    top: upper.y * scale,
    bottom: lower.y * scale,
    slope: (to.x - from.x) / (to.y - from.y),
    direction: from.y < to.y ? 1 : -1,
    enters: NaN,
    leaves: NaN,
  };
}

/** The coverage of one row of pixels. */
class RowCoverage {
  /** The left of the first tile. The arrays start there. */
  readonly #origin: number;
  /** How much the coverage rises from the pixel on the left to each pixel. */
  readonly #steps: Float64Array;
  /** For each run of 8 pixels, whether it has a step. */
  readonly #hasStep: Uint8Array;

  constructor(left: number, right: number, readonly evenOdd: boolean) {
    this.#origin = left & -TILE;
    this.#hasStep = new Uint8Array(Math.ceil((right - this.#origin) / 8));
    this.#steps = new Float64Array(this.#hasStep.length * 8);
  }

  /** Adds the area inside some edges, which it sorts from left to right. */
  fill(edges: Edge[], y: number): void {
    let cuts = [y + 1];
    for (const { top, bottom } of edges) {
      if (top > y && !cuts.includes(top)) cuts.push(top);
      if (bottom < y + 1 && !cuts.includes(bottom)) cuts.push(bottom);
      if (cuts.length <= MAX_BANDS) continue;
      cuts = Array.from({ length: MAX_BANDS }, (_, i) => y + (i + 1) / MAX_BANDS);
      break;
    }
    if (cuts.length > 1) cuts.sort((a, b) => a - b);
    for (let i = 0; i < cuts.length; i++) this.#fillBand(edges, i ? cuts[i - 1] : y, cuts[i]);
  }

  /** Adds the row to the tiles that it covers, and empties it. */
  moveTo(tiles: TileBuilder[], y: number): void {
    const steps = this.#steps;
    let coverage = 0;
    for (let run = 0; run < this.#hasStep.length; run++) {
      let near = coverage > 0.998 ? -1 : 0;
      let far = near;
      if (this.#hasStep[run] || (coverage > 0.002 && coverage <= 0.998)) {
        for (let i = 0; i < 8; i++) {
          coverage += steps[run * 8 + i];
          steps[run * 8 + i] = 0;
          const byte = Math.min(Math.max(coverage, 0), 1) * 255 + 0.5;
          if (i < 4) near = near >>> 8 | byte << 24;
          else far = far >>> 8 | byte << 24;
        }
        this.#hasStep[run] = 0;
      }
      if ((near | far) === 0) continue;
      const tile = tiles[run >> 3] ??= new TileBuilder(this.#origin + (run >> 3 << TILE_SHIFT), y);
      tile.add(run & 7, y, near, far);
    }
  }

  #fillBand(edges: Edge[], top: number, bottom: number): void {
    let isSorted = true;
    let before = -Infinity;
    for (const edge of edges) {
      edge.enters = edge.x + (Math.min(Math.max(top, edge.top), edge.bottom) - edge.top) * edge.slope;
      edge.leaves = edge.x + (Math.min(Math.max(bottom, edge.top), edge.bottom) - edge.top) * edge.slope;
      isSorted &&= edge.enters + edge.leaves >= before;
      before = edge.enters + edge.leaves;
    }
    if (!isSorted) edges.sort((a, b) => a.enters + a.leaves - (b.enters + b.leaves));
    const middle = (top + bottom) / 2;
    if (bottom - top > 1 / MAX_BANDS && anyCross(edges, middle)) {
      this.#fillBand(edges, top, middle);
      return this.#fillBand(edges, middle, bottom);
    }

    let winding = 0;
    for (const edge of edges) {
      if (edge.top > middle || edge.bottom <= middle) continue;
      const wasInside = winding !== 0;
      winding = this.evenOdd ? 1 - winding : winding + edge.direction;
      if (wasInside !== (winding !== 0)) this.#addOutline(edge, wasInside ? top - bottom : bottom - top);
    }
  }

  /** Adds `height` times the share of each pixel that lies to the right of an edge. */
  #addOutline({ enters, leaves }: Edge, height: number): void {
    const from = Math.min(enters, leaves) - this.#origin;
    const width = Math.max(Math.abs(enters - leaves), 1e-6);
    const steps = this.#steps;
    for (let x = Math.max(Math.floor(from), 0), before = 0; x < steps.length && before < 1; x++) {
      const share = x >= from + width ? 1 : (ramp(x + 1 - from) - ramp(x + 1 - from - width)) / width;
      steps[x] += (share - before) * height;
      this.#hasStep[x >> 3] = 1;
      before = share;
    }
  }
}

/** The area under a line that rises from 0 to 1 over one pixel and then stays there, up to t. */
export function ramp(t: number): number {
  return t <= 0 ? 0 : t < 1 ? t * t / 2 : t - 0.5;
}

/** Whether any two of the sorted edges that pass a height change places within the band. */
function anyCross(edges: readonly Edge[], y: number): boolean {
  let last: Edge | undefined;
  for (const edge of edges) {
    if (edge.top > y || edge.bottom <= y) continue;
    if (last && (last.enters > edge.enters + 1e-6 || last.leaves > edge.leaves + 1e-6)) return true;
    last = edge;
  }
  return false;
}

/** Gathers the runs of one tile, row by row. */
class TileBuilder {
  readonly #rows: number[] = [];
  readonly #partialRuns: number[] = [];
  /** A bit for each column of runs that has any coverage. */
  #columns = 0;

  constructor(readonly left: number, readonly top: number) {}

  /** Adds a run, given the bytes of its first four pixels and of its last four. */
  add(run: number, y: number, near: number, far: number): void {
    const row = y - this.top;
    while (this.#rows.length <= row) this.#rows.push(this.#partialRuns.length << 16);
    const isFull = (near & far) === -1;
    this.#rows[row] |= (isFull ? 1 : 256) << run;
    this.#columns |= 1 << run;
    if (!isFull) this.#partialRuns.push(near, far);
  }

  finish(): CoveredTile {
    const height = this.#rows.length;
    const words = new Int32Array(height + this.#partialRuns.length);
    this.#rows.forEach((row, i) => words[i] = row + (height << 16));
    words.set(this.#partialRuns, height);
    const [first, last] = [this.#columns & -this.#columns, this.#columns].map((bits) => 31 - Math.clz32(bits));
    return {
      left: this.left + first * 8,
      top: this.top,
      right: this.left + last * 8 + 8,
      bottom: this.top + height,
      words,
    };
  }
}
