import { FLAG_WASH, MARK_TAG, SHAPE_CLOSE, SHAPE_QUAD } from "../layout.ts";
import { boundsOf } from "../packed_marks.ts";
import { type Epoch, EpochCursor } from "./epoch.ts";
import type { Patch } from "./patches.ts";
import type { MarkQueue } from "./queue.ts";

/** One thing that a stroke painted: some marks in a row, a patch, or else its epoch's replacement of tiles. */
export interface Piece {
  /** Its place in the epoch's order of painting. */
  readonly order: number;
  readonly stroke: number;
  /** The tiles that it may change. A plane's tile is given as `~tile`, which is negative. */
  tiles: number[];
  /** The addresses of its marks. Both are 0 if it has none. */
  readonly start: number;
  end: number;
  readonly patch: Patch | undefined;
}

const NO_PIECES: readonly Piece[] = [];

/** Finds what one stroke painted in an epoch, and what is shown on one tile, without a look at the rest. */
export class EpochIndex {
  readonly #byStroke = new Map<number, Piece[]>();
  /** By tile: the pieces of the strokes that are not hidden, in order. */
  readonly #shown = new Map<number, Piece[]>();
  /** By stroke: the tiles of its pieces that left a wash or quads open. The mark that closes those changes them. */
  readonly #openTiles = new Map<number, Set<number>>();
  readonly #cursor = new EpochCursor();
  #count = 0;

  /** @param hidden The strokes that are undone or removed. Call `setShown` when that changes. */
  constructor(readonly epoch: Epoch, readonly hidden: ReadonlySet<number>) {
    if (epoch.replacement) this.#add(this.#newPiece(epoch.firstStroke, 0), epoch.replacement.keys());
  }

  /** Takes in what has been painted since the last call. */
  update(): void {
    const { queue } = this.epoch.binner;
    const tiles = new Set<number>();
    let piece: Piece | undefined;
    let leftOpen = false;
    const finish = () => {
      if (!piece) return;
      if (leftOpen) {
        const open = this.#openTiles.get(piece.stroke) ?? new Set();
        for (const tile of tiles) open.add(tile);
        this.#openTiles.set(piece.stroke, open);
      }
      this.#add(piece, tiles);
      tiles.clear();
      piece = undefined;
      leftOpen = false;
    };
    this.epoch.walk((mark, stroke, words) => {
      if (piece?.stroke !== stroke || piece.end !== mark) finish();
      (piece ??= this.#newPiece(stroke, mark)).end = mark + words;
      const tag = queue.engine.heap.i32[mark + MARK_TAG];
      const closes = (tag & 255) === SHAPE_CLOSE;
      for (const tile of closes ? this.#openTiles.get(stroke) ?? [] : tilesUnder(queue, mark)) tiles.add(tile);
      if (closes) this.#openTiles.delete(stroke);
      leftOpen = !closes && (leftOpen || (tag & FLAG_WASH) !== 0 || (tag & 255) === SHAPE_QUAD);
    }, (patch) => {
      finish();
      this.#add(this.#newPiece(patch.stroke, 0, patch), [patch.isPlane ? ~patch.tile : patch.tile]);
    }, this.#cursor);
    finish();
  }

  /** What a stroke painted, in order. */
  piecesOf(stroke: number): readonly Piece[] {
    return this.#byStroke.get(stroke) ?? NO_PIECES;
  }

  /** The pieces that are shown on a tile, from a place in the order on. */
  shownOn(tile: number, from: number): readonly Piece[] {
    const pieces = this.#shown.get(tile);
    return pieces ? pieces.slice(placeOf(pieces, from)) : NO_PIECES;
  }

  /** Puts a piece in the lists of its tiles, or takes it out of them. */
  setShown(piece: Piece, shown: boolean): void {
    for (const tile of piece.tiles) {
      let pieces = this.#shown.get(tile);
      if (!pieces) this.#shown.set(tile, pieces = []);
      const place = placeOf(pieces, piece.order);
      if (shown === (pieces[place] === piece)) continue;
      if (shown) pieces.splice(place, 0, piece);
      else pieces.splice(place, 1);
    }
  }

  #newPiece(stroke: number, start: number, patch?: Patch): Piece {
    return { order: this.#count++, stroke, tiles: [], start, end: start, patch };
  }

  #add(piece: Piece, tiles: Iterable<number>): void {
    piece.tiles = [...tiles];
    const pieces = this.#byStroke.get(piece.stroke);
    if (pieces) pieces.push(piece);
    else this.#byStroke.set(piece.stroke, [piece]);
    if (!this.hidden.has(piece.stroke)) this.setShown(piece, true);
  }
}

/** The tiles, in its layer, that a packed mark may touch. */
export function tilesUnder({ grid, engine: { heap } }: MarkQueue, mark: number): number[] {
  const { x, y, width, height } = boundsOf(heap.i32, mark);
  const layerStart = (heap.i32[mark + MARK_TAG] >>> 24) * grid.count;
  return grid.under(x, y, x + width, y + height).map((tile) => layerStart + tile);
}

/** The index of the first piece whose order is at least `order`. */
function placeOf(pieces: readonly Piece[], order: number): number {
  let [low, high] = [0, pieces.length];
  while (low < high) {
    const middle = low + high >> 1;
    if (pieces[middle].order < order) low = middle + 1;
    else high = middle;
  }
  return low;
}
