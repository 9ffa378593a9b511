import type { Grid, Rect } from "./grid.ts";

/** Follows which parts of a host's picture change, for one display of it. */
export interface ChangeTracker {
  /** The tiles that have changed since the last call, or since it was made, in output pixels, row by row. */
  take(): Rect[];
  /** Stops following. */
  stop(): void;
}

interface Follower {
  /** A flag for each tile that has changed since its last `take`. */
  readonly changed: Uint8Array;
  readonly onChange: (() => void) | undefined;
  /** Whether `onChange` is to be called at the next change. */
  waiting: boolean;
}

/** Records which tiles change, for any number of trackers. Tiles are numbered as in the lowest layer. */
export class ChangeLog {
  /** How many changes have been noted. */
  count = 0;
  /** How many times the notes have been handed on. After each, a tile that changes must be noted again. */
  round = 0;
  /** Is called at the start of each `take`, to note changes that are worked out only when someone asks. */
  beforeTake: (() => void) | undefined;
  readonly #grid: Grid;
  /** The changes that have not been copied to the followers yet. Painting touches only this. */
  readonly #recent: Uint8Array;
  readonly #followers = new Set<Follower>();
  #anyWaiting = false;

  constructor(grid: Grid) {
    this.#grid = grid;
    this.#recent = new Uint8Array(grid.count);
  }

  note(tile: number): void {
    this.#recent[tile] = 1;
    this.count++;
    if (this.#anyWaiting) this.#notify();
  }

  noteAll(): void {
    this.#recent.fill(1);
    this.count++;
    this.wake();
  }

  /** Tells the trackers that there may be changes to take. */
  wake(): void {
    if (this.#anyWaiting) this.#notify();
  }

  /** @param onChange Is called at the first change after each `take`, once the running code yields. */
  track(onChange?: () => void): ChangeTracker {
    this.#distribute();
    const follower = { changed: new Uint8Array(this.#grid.count), onChange, waiting: false };
    const wait = () => this.#anyWaiting = (follower.waiting = onChange !== undefined) || this.#anyWaiting;
    this.#followers.add(follower);
    wait();
    return {
      take: () => {
        this.beforeTake?.();
        this.#distribute();
        wait();
        return takeFlagged(follower.changed).flatMap((tile) => this.#grid.onCanvas(tile) ?? []);
      },
      stop: () => void this.#followers.delete(follower),
    };
  }

  /** Stops every tracker. */
  close(): void {
    this.#followers.clear();
  }

  #distribute(): void {
    this.round++;
    for (const tile of takeFlagged(this.#recent)) for (const { changed } of this.#followers) changed[tile] = 1;
  }

  /** A change is noted in the middle of painting, where a handler must not run. */
  #notify(): void {
    this.#anyWaiting = false;
    for (const follower of this.#followers) {
      if (follower.waiting) queueMicrotask(() => this.#followers.has(follower) && follower.onChange!());
      follower.waiting = false;
    }
  }
}

/** Gives the places of the flags that are set, and clears them. */
function takeFlagged(flags: Uint8Array): number[] {
  const places = [];
  for (let place = flags.indexOf(1); place >= 0; place = flags.indexOf(1, place + 1)) {
    places.push(place);
    flags[place] = 0;
  }
  return places;
}
