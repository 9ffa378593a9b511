import type { Overlay } from "../../render/overlay.ts";
import type { Raster } from "../../render/raster.ts";
import type { PixelReader } from "../../render/reader.ts";
import type { Reporter } from "../reporter.ts";
import type { BrushRun } from "./brush_run.ts";

/** A tail needs a stroke's number before its stroke has painted and got one. No real stroke's is as high as this. */
const FIRST_SPARE_ID = 2 ** 30;

/** The provisional marks of the open strokes. They are made only when someone looks at the picture. */
export class Tails {
  readonly #runs = new Set<BrushRun>();
  #overlay: Overlay | undefined;
  /** The picture's count of changes when the tails were made, or -1 if a stroke has moved on since. */
  #madeAt = -1;
  #making = false;

  constructor(readonly raster: Raster, readonly reporter: Reporter) {
    raster.tiles.changes.beforeTake = () => this.#update();
  }

  /** Reads the picture as it is shown, with the tails. */
  get reader(): PixelReader {
    this.#update();
    return this.#overlay?.reader ?? this.raster.reader;
  }

  /** Notes that a stroke has had another input or sample. */
  moved(run: BrushRun): void {
    if (!run.hasTail) return;
    this.#runs.add(run);
    this.#madeAt = -1;
    this.raster.tiles.changes.wake();
  }

  /** Takes a stroke's tail away, if it has one. */
  remove(run: BrushRun): void {
    if (!this.#runs.delete(run)) return;
    this.#madeAt = -1;
    if (this.#runs.size) return this.raster.tiles.changes.wake();
    this.#overlay?.dispose();
    this.#overlay = undefined;
  }

  #update(): void {
    const { changes } = this.raster.tiles;
    if (!this.#runs.size || this.#madeAt === changes.count || this.#making) return;
    const overlay = this.#overlay ??= this.raster.createOverlay();
    const failures = [];
    let spareId = FIRST_SPARE_ID;
    this.#making = true;
    overlay.clear();
    for (const run of this.#runs) {
      try {
        run.tail(run.out.fork(overlay, spareId++));
      } catch (thrown) {
        failures.push({ run, thrown });
      }
    }
    this.#making = false;
    this.#madeAt = changes.count;
    // Only the tail stops. The stroke goes on, since it must be the same whether or not anyone looks.
    for (const { run } of failures) this.remove(run);
    for (const { run, thrown } of failures) this.reporter.error(run.prepared.culprit, thrown);
    if (failures.length) this.#update();
  }
}
