import type { Color } from "./color.ts";
import { MARK_SHAPE, MARK_TAG, MARK_WORDS, PICK_WORDS, SHAPE_SUM, SLOT_WORDS } from "./layout.ts";
import type { MarkQueue } from "./tiles/queue.ts";

/** From this radius on, in output pixels, a pick and the painting that it waits for are worth sharing among threads. */
const MIN_SHARED_RADIUS = 20;
const MAX_SHARED_TILES = (SLOT_WORDS - MARK_WORDS) / PICK_WORDS - 2;

/**
 * The mean paint in a circle of output pixels. Only the tiles under it are brought up to date, on the CPU.
 *
 * @param direct Whether the queue's own tiles show all there is.
 */
export function pickColor(
  queue: MarkQueue,
  layer: number,
  x: number,
  y: number,
  radius: number,
  pigment: boolean,
  direct: boolean,
): Color {
  const { kernel, staging, heap } = queue.engine;
  const first = layer * queue.grid.count;
  queue.finish();
  const shares = direct && radius >= MIN_SHARED_RADIUS && queue.threads > 1;
  if (!shares || !pickOnAllThreads(queue, first, x, y, radius, pigment)) {
    kernel.pick(queue.bins, first, x, y, radius, pigment, direct, staging);
  }
  const { f32 } = heap;
  return { r: f32[staging], g: f32[staging + 1], b: f32[staging + 2], a: f32[staging + 3] };
}

/**
 * Gives each tile under the circle one more mark, which adds up its part. The parts are then added in the order that the
 * kernel's own pick takes, so the colour is the same. Returns false if it leaves the pick to the kernel.
 */
function pickOnAllThreads(
  queue: MarkQueue,
  first: number,
  x: number,
  y: number,
  radius: number,
  pigment: boolean,
): boolean {
  const { grid, store, engine: { kernel, staging, heap } } = queue;
  // Only the kernel knows how to pick from a bleed.
  if (grid.bleed && (x < 0 || y < 0 || x > grid.width || y > grid.height)) return false;
  const reach = radius + 1;
  const tiles = grid.under(
    Math.max(x - reach, 0),
    Math.max(y - reach, 0),
    Math.min(x + reach, grid.width),
    Math.min(y + reach, grid.height),
  )
    .map((place) => first + place);
  // A tile that is given a mark stops being blank, or packed.
  if (tiles.length < 2 || tiles.length > MAX_SHARED_TILES || !tiles.every((tile) => store.isUnpacked(tile))) {
    return false;
  }
  const parts = staging + PICK_WORDS, mark = parts + tiles.length * PICK_WORDS;
  kernel.fillWords(staging, (tiles.length + 1) * PICK_WORDS, 0);
  heap.i32[mark + MARK_TAG] = SHAPE_SUM;
  [heap.f64[(mark + MARK_SHAPE) / 2], heap.f64[(mark + MARK_SHAPE) / 2 + 1], heap.f32[mark + MARK_SHAPE + 4]] = [
    x,
    y,
    radius,
  ];
  heap.i32.set([grid.width, grid.height, Number(pigment)], mark + MARK_SHAPE + 5);
  const work = 4 * radius * radius / tiles.length;
  tiles.forEach((tile, i) => queue.add(tile, mark, parts + i * PICK_WORDS, 0, 0, work));
  queue.paintTilesNow(tiles);
  const { f32 } = heap;
  for (let part = parts; part < mark; part += PICK_WORDS) {
    for (let i = 0; i < PICK_WORDS; i++) f32[staging + i] += f32[part + i];
  }
  kernel.toMean(staging, pigment);
  return true;
}
