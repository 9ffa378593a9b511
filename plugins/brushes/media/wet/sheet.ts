// Keeps track of where a layer is wet, and decides when its paint is moved on.
import type { Marks, PixelArea, SettleContext } from "nibhost/plugin";
import { Flow, STEP } from "./flow.ts";
import { CELL, type CellBox, PATCH, patchKey, WetCells } from "./grid.ts";
import { type Footprint, lay, type Paint } from "./lay.ts";
import { shade } from "./shade.ts";

// An update reads and writes every wet pixel, so it costs far more than a step of the flow. Steps are saved up, and run
// together: for longer the larger the wet area is, and the longer ago the brush left it.
const [MIN_STEPS_PER_UPDATE, MAX_STEPS_PER_UPDATE] = [2, 30];
/** One more step is saved up for each this many cells. */
const CELLS_PER_STEP = 2500;
/** An update may wait for this share of the time since the last paint was laid. */
const SHARE_OF_AGE = 0.25;

/** Working memory, which all sheets share. */
let scratch: { cells: WetCells; flow: Flow } | undefined;

/** The wet areas of one layer. The paint itself is in the planes, so a box that turns out to be dry does no harm. */
export class WetSheet {
  /** How many steps it has been given. */
  steps = 0;
  /** For each patch that may be wet, the bounds of that. */
  #wet = new Map<number, CellBox>();
  /** The same for all that has ever been wet, which an undo can make wet again. */
  readonly #everWet = new Map<number, CellBox>();
  #updatedAt = 0;
  #paintedAt = 0;

  /** The sheet of the layer that a brush is painting on. */
  static of({ shared }: { shared: Record<string, unknown> }): WetSheet {
    return (shared.sheet ??= new WetSheet()) as WetSheet;
  }

  /** Lays paint within a footprint. */
  paint(out: Marks, footprint: Footprint, paint: Paint): void {
    if (this.#wet.size === 0) this.#updatedAt = this.steps;
    this.#paintedAt = this.steps;
    const { left, top, right, bottom } = cellsOnCanvas(out, footprint.bounds());
    const nextPatch = (cell: number) => (Math.floor(cell / PATCH) + 1) * PATCH;
    for (let row = top; row < bottom; row = nextPatch(row)) {
      for (let column = left; column < right; column = nextPatch(column)) {
        const box = {
          left: column,
          top: row,
          right: Math.min(nextPatch(column), right),
          bottom: Math.min(nextPatch(row), bottom),
        };
        const area = areaOf(box);
        if (!footprint.enter(area)) continue;
        out.pixels(area, (block) => lay(block, box, footprint, paint));
        include(this.#wet, box);
        include(this.#everWet, box);
      }
    }
  }

  /** Lets one step of time pass. Returns whether any paint is still wet. */
  step(out: Marks): boolean {
    this.steps++;
    let cells = 0;
    for (const { left, top, right, bottom } of this.#wet.values()) cells += (right - left) * (bottom - top);
    const wanted = Math.max(
      MIN_STEPS_PER_UPDATE,
      cells / CELLS_PER_STEP,
      SHARE_OF_AGE * (this.steps - this.#paintedAt),
    );
    if (this.steps - this.#updatedAt >= Math.min(wanted, MAX_STEPS_PER_UPDATE)) this.#update(out);
    return this.#wet.size > 0;
  }

  /** Looks for wet paint everywhere that it could be, after the planes have been put back to another state. */
  rescan(): void {
    this.#wet = new Map(this.#everWet);
    this.#updatedAt = this.#paintedAt = this.steps;
  }

  #update(out: Marks): void {
    const { cells, flow } = scratch ??= { cells: new WetCells(), flow: new Flow() };
    cells.clear();
    for (const [key, box] of this.#wet) {
      out.pixels(areaOf(box), (block) => {
        const wet = cells.read(block, box);
        if (wet) this.#wet.set(key, wet);
        else this.#wet.delete(key);
      });
    }
    flow.run(cells, this.steps - this.#updatedAt);
    this.#updatedAt = this.steps;
    for (const box of this.#wet.values()) out.pixels(areaOf(box), (block) => shade(block, box, cells, flow.results));
  }
}

/** The fields of a brush that make its paint flow and dry. Brushes that share them share their wet paint. */
export const DRYING_HOOKS = {
  interval: STEP,
  settleInClip: false,
  settle(out: Marks, context: SettleContext<unknown>): boolean {
    const sheet = WetSheet.of(context);
    if (context.restored) sheet.rescan();
    return sheet.step(out);
  },
} as const;

function areaOf({ left, top, right, bottom }: CellBox): PixelArea {
  return { x: left * CELL, y: top * CELL, width: (right - left) * CELL, height: (bottom - top) * CELL };
}

/** The cells that cover the part of an area that is on the canvas. */
function cellsOnCanvas(out: Marks, { x, y, width, height }: PixelArea): CellBox {
  const box = { left: 0, top: 0, right: 0, bottom: 0 };
  out.pixels({ x: 0, y: 0, width: 1, height: 1 }, ({ canvas, scale }) => {
    box.left = Math.floor(Math.max(x, canvas.x / scale) / CELL);
    box.top = Math.floor(Math.max(y, canvas.y / scale) / CELL);
    box.right = Math.ceil(Math.min(x + width, (canvas.x + canvas.width) / scale) / CELL);
    box.bottom = Math.ceil(Math.min(y + height, (canvas.y + canvas.height) / scale) / CELL);
  });
  return box;
}

/** Grows the box of a patch to include another. */
function include(boxes: Map<number, CellBox>, box: CellBox): void {
  const key = patchKey(box.left, box.top), known = boxes.get(key) ?? box;
  boxes.set(key, {
    left: Math.min(known.left, box.left),
    top: Math.min(known.top, box.top),
    right: Math.max(known.right, box.right),
    bottom: Math.max(known.bottom, box.bottom),
  });
}
