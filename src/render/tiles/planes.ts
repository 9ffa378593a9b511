import type { Engine } from "../cpu/engine.ts";
import { RenderError } from "../errors.ts";
import { TILE } from "../layout.ts";
import type { ChangeLog } from "./changes.ts";
import type { Grid } from "./grid.ts";
import { TileBuffer, type TileMemory } from "./memory.ts";

/** The floats in one tile of a plane. They fill half a slot. */
export const PLANE_WORDS: number = TILE * TILE;
/** The plane that is lit as relief. */
export const HEIGHT = "height";

const MAX_PLANES = 32;

/** One number for each pixel of one layer. */
export interface Plane {
  readonly name: string;
  readonly layer: number;
  /** The number of its first tile. Tiles are numbered on from plane to plane. */
  readonly first: number;
}

/** The planes of a picture, tile by tile. As with `TileStore`, an address is lent for a single operation. */
export class PlaneStore {
  /** In the order that they were made. */
  readonly all: Plane[] = [];
  /** Each tile that has been written. */
  readonly #buffers = new Map<number, TileBuffer>();

  constructor(readonly engine: Engine, readonly grid: Grid, readonly changes: ChangeLog, readonly memory: TileMemory) {}

  find(layer: number, name: string): Plane | undefined {
    for (const plane of this.all) if (plane.layer === layer && plane.name === name) return plane;
  }

  /** Gives a layer's plane, which is made if it is new. */
  open(layer: number, name: string): Plane {
    const found = this.find(layer, name);
    if (found) return found;
    if (typeof name !== "string" || !name) throw new RenderError(`a plane's name must be some text, not ${name}`);
    if (this.all.filter((plane) => plane.layer === layer).length === MAX_PLANES) {
      throw new RenderError(`the plane "${name}" is past the limit of ${MAX_PLANES} on a layer; use each name again`);
    }
    this.all.push({ name, layer, first: this.all.length * this.grid.count });
    return this.all.at(-1)!;
  }

  /** Whether a tile has been written. */
  has(tile: number): boolean {
    return this.#buffers.has(tile);
  }

  /** The address of a tile, to be read only. Tiles that were never written all give the engine's blank slot. */
  read(tile: number): number {
    const buffer = this.#buffers.get(tile);
    return buffer ? this.memory.read(buffer) : this.engine.blank;
  }

  /** The address of a tile that is about to change. It is made, of zeros, if it is new. */
  write(tile: number): number {
    this.#noteChange(tile);
    let buffer = this.#buffers.get(tile);
    if (!buffer) this.#buffers.set(tile, buffer = new TileBuffer(PLANE_WORDS));
    return this.memory.write(buffer);
  }

  /** Copies of the planes that have been written at one place of a layer, if there are any. */
  copyAll(layer: number, place: number): Record<string, Float32Array> | undefined {
    const written = this.all.filter((plane) => plane.layer === layer && this.has(plane.first + place));
    const copy = (slot: number) => this.engine.heap.f32.slice(slot, slot + PLANE_WORDS);
    if (written.length) {
      return Object.fromEntries(written.map(({ name, first }) => [name, copy(this.read(first + place))]));
    }
  }

  /** The tiles to load, and their values, for one place of a layer to have just the given planes. */
  replacements(
    layer: number,
    place: number,
    given: Record<string, Float32Array> = {},
  ): [number, Float32Array | undefined][] {
    const values = new Map(Object.entries(given).map(([name, floats]) => [this.open(layer, name), floats]));
    return this.all
      .filter((plane) => values.has(plane) || (plane.layer === layer && this.has(plane.first + place)))
      .map((plane) => [plane.first + place, values.get(plane)]);
  }

  /** Replaces a tile with a copy of some values, or makes it zero. */
  load(tile: number, values: Float32Array | undefined): void {
    if (!values) return this.restore(tile, undefined);
    this.memory.makeRoom();
    const slot = this.write(tile);
    this.engine.heap.f32.set(values, slot);
  }

  /** A copy of a tile, unless it was never written. It must be given back, to `restore` or `discard`. */
  snapshot(tile: number): TileBuffer | undefined {
    if (!this.has(tile)) return undefined;
    const copy = new TileBuffer(PLANE_WORDS);
    this.engine.kernel.copyWords(this.memory.overwrite(copy), this.read(tile), PLANE_WORDS);
    return copy;
  }

  /** Makes a tile what it was at a snapshot, which is used up. */
  restore(tile: number, snapshot: TileBuffer | undefined): void {
    this.discard(this.#buffers.get(tile));
    if (snapshot) this.#buffers.set(tile, snapshot);
    else this.#buffers.delete(tile);
    this.#noteChange(tile);
  }

  discard(snapshot: TileBuffer | undefined): void {
    if (snapshot) this.memory.free(snapshot);
  }

  /** Makes every plane zero. */
  clear(): void {
    for (const buffer of this.#buffers.values()) this.discard(buffer);
    this.#buffers.clear();
  }

  /** A tile's heights also change the light on the edges of its neighbours. */
  #noteChange(tile: number): void {
    const { grid, changes } = this;
    changes.note(tile % grid.count);
    if (this.all[tile / grid.count | 0].name !== HEIGHT) return;
    for (const neighbor of grid.neighbors(tile % grid.count)) changes.note(neighbor);
  }
}
