// Takes the paint out of a shape, on every layer.
import { extentOf } from "../../geometry/box_tree.ts";
import { SLOT_WORDS } from "../layout.ts";
import type { Clip } from "./clip.ts";
import type { TileStore } from "./store.ts";

/** Clears the pixels and the planes inside a shape. No marks may be queued. */
export function clearInside(store: TileStore, shape: Clip, scale: number): void {
  const { grid, planes, engine } = store;
  const { left, top, right, bottom } = extentOf(shape.rings.flat());
  for (const place of grid.under(left * scale, top * scale, right * scale, bottom * scale)) {
    const painted = [];
    for (let tile = place; tile < store.count; tile += grid.count) {
      if (store.has(tile)) painted.push(tile);
    }
    const written = planes.all.map(({ first }) => first + place).filter((tile) => planes.has(tile));
    const coverage = painted.length + written.length > 0 && shape.cover(grid.left(place), grid.top(place));
    if (coverage === true) {
      for (const tile of painted) store.load(tile, undefined);
      for (const tile of written) planes.load(tile, undefined);
    } else if (coverage) {
      // Lending a slot may grow the heap, so the heap's view is taken after that.
      for (const tile of painted) {
        store.memory.makeRoom();
        fadePixels(store.write(tile), engine.heap.i32, coverage);
      }
      for (const tile of written) {
        store.memory.makeRoom();
        fadePlane(planes.write(tile), engine.heap.f32, coverage);
      }
      store.changes.note(place);
    }
  }
}

function fadePixels(slot: number, words: Int32Array, coverage: Float32Array): void {
  const channels = new Int16Array(words.buffer, slot * 4, SLOT_WORDS * 2);
  for (let pixel = 0; pixel < coverage.length; pixel++) {
    if (coverage[pixel] === 0) continue;
    const red = (pixel & ~7) * 4 + (pixel & 7);
    for (let at = red; at < red + 32; at += 8) channels[at] = channels[at] * (1 - coverage[pixel]) + 0.5;
  }
}

function fadePlane(slot: number, floats: Float32Array, coverage: Float32Array): void {
  for (let pixel = 0; pixel < coverage.length; pixel++) {
    floats[slot + pixel] *= coverage[pixel] > 0.999 ? 0 : 1 - coverage[pixel];
  }
}
