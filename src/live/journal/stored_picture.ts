// A drawing's pixels as a journal holds them: compressed tiles, and a few undo steps on top.
import { constants, zstdCompressSync, zstdDecompressSync } from "node:zlib";
import { PLANE_WORDS } from "../../render/tiles/planes.ts";
import { TILE_BYTES, type TilePixels } from "../../render/tiles/tile_pixels.ts";
import { encodeRecord, type JournalRecord } from "./records.ts";
import type { DrawingState } from "./state.ts";

/** A tile, compressed. Its `data` is its pixels, which are zeros if it has planes alone, and then each plane. */
export interface PackedTile extends Omit<TilePixels, "planes"> {
  readonly planeNames?: readonly string[];
}

/** Some tiles, as they were after a change. */
export interface PictureChange<Tile = PackedTile> {
  /** The host's `undoStep` after it. Changes with the same step are undone together, and a lower one follows an undo. */
  readonly step: number;
  readonly tiles: readonly Tile[];
  /** The strokes that it adds, each as the index of its `down` among the drawing's inputs. */
  readonly downs: readonly number[];
  /** New numbers for the latest steps that are stored, which a repaint or a recovery has given them. */
  readonly renumber?: readonly number[];
}

/** The fields of a record in the picture's file. Its data is the tiles, end to end. */
export interface PictureFields extends Omit<PictureChange, "tiles"> {
  readonly state: DrawingState;
  /** Each tile's layer, x, y and length, and the names of its planes. A blank tile has no length. */
  readonly tiles: readonly (readonly [number, number, number, number, ...string[]])[];
}

interface Step {
  step: number;
  readonly tiles: Map<string, PackedTile>;
  readonly downs: number[];
}

/** Recovery unpacks every step, so there are only so many, and they hold only so many tiles. */
const MAX_STEPS = 32;
const MIN_STEP_TILES = 128;

/** The picture, as a base that cannot be undone and the latest steps. */
export class StoredPicture {
  /** The first is the base. */
  readonly #steps: Step[] = [];

  /** The base, and then each step. */
  get changes(): PictureChange[] {
    return this.#steps.map(({ step, tiles, downs }) => ({ step, downs, tiles: [...tiles.values()] }));
  }

  /** About how large its records would be. */
  get bytes(): number {
    return this.changes.flatMap(({ tiles }) => tiles).reduce((sum, { data }) => sum + (data?.length ?? 0) + 20, 0);
  }

  /** The picture that some records come to. */
  static from(records: readonly JournalRecord<PictureFields>[]): StoredPicture {
    const picture = new StoredPicture();
    for (const record of records) picture.apply(decodeChange(record));
    return picture;
  }

  apply({ step, tiles, downs, renumber = [] }: PictureChange): void {
    const steps = this.#steps;
    renumber.slice(-steps.length).toReversed().forEach((number, i) =>
      steps.length && (steps.at(-1 - i)!.step = number)
    );
    // An undone step's tiles are about to be replaced. Any that are not must still show, so they are moved down.
    while (steps.length > 1 && steps.at(-1)!.step > step) this.#mergeDown(steps.length - 1);
    if (!steps.length || steps.at(-1)!.step < step) steps.push({ step, tiles: new Map(), downs: [] });
    const top = steps.at(-1)!;
    top.step = step;
    for (const tile of tiles) top.tiles.set(`${tile.layer} ${tile.x} ${tile.y}`, tile);
    if (steps.length > 1) top.downs.push(...downs);

    const inSteps = () => steps.slice(1).reduce((sum, { tiles }) => sum + tiles.size, 0);
    while (steps.length > MAX_STEPS + 1 || inSteps() > Math.max(steps[0].tiles.size / 2, MIN_STEP_TILES)) {
      steps[0].step = steps[1].step;
      this.#mergeDown(1);
    }
  }

  #mergeDown(index: number): void {
    const [{ tiles }] = this.#steps.splice(index, 1);
    for (const [key, tile] of tiles) this.#steps[index - 1].tiles.set(key, tile);
  }
}

export function packTile({ data, planes = {}, ...place }: TilePixels): PackedTile {
  const planeNames = Object.keys(planes);
  let bytes = data;
  if (planeNames.length) {
    bytes = new Uint8Array(TILE_BYTES + planeNames.length * PLANE_WORDS * 4);
    bytes.set(data ?? []);
    const floats = new Float32Array(bytes.buffer, TILE_BYTES);
    planeNames.forEach((name, i) => floats.set(planes[name], i * PLANE_WORDS));
  }
  const params = { [constants.ZSTD_c_compressionLevel]: 1 };
  // The copy frees the larger buffer that the compressor wrote into.
  return { ...place, planeNames, data: bytes && new Uint8Array(zstdCompressSync(bytes, { params })) };
}

export function unpackTile({ data, planeNames = [], ...place }: PackedTile): TilePixels {
  if (!data) return place;
  const length = TILE_BYTES + planeNames.length * PLANE_WORDS * 4;
  const bytes = zstdDecompressSync(data, { maxOutputLength: length, chunkSize: length + 64 });
  const floats = new Float32Array(new Uint8Array(bytes.subarray(TILE_BYTES)).buffer);
  const planes = planeNames.map((name, i) => [name, floats.subarray(i * PLANE_WORDS, (i + 1) * PLANE_WORDS)]);
  return { ...place, data: bytes.subarray(0, TILE_BYTES), planes: Object.fromEntries(planes) };
}

export function encodeChange({ tiles, ...fields }: PictureChange, state: DrawingState): Uint8Array {
  const index = tiles.map(({ layer, x, y, data, planeNames = [] }) =>
    [layer, x, y, data?.length ?? 0, ...planeNames] as const
  );
  const pieces = tiles.flatMap(({ data }) => data ? [data] : []);
  return encodeRecord({ ...fields, state, tiles: index } satisfies PictureFields, pieces);
}

function decodeChange({ fields, data }: JournalRecord<PictureFields>): PictureChange {
  let at = 0;
  const tiles = fields.tiles.map(([layer, x, y, length, ...planeNames]) => (
    { layer, x, y, planeNames, data: length ? data.subarray(at, at += length) : undefined }
  ));
  return { step: fields.step, downs: fields.downs, renumber: fields.renumber, tiles };
}
