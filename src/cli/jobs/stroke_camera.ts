// Films a script's strokes as they are drawn. A script need never yield, so the pictures cannot go to the encoder until
// it has ended. They wait as the compressed tiles that changed, which is little even for a large picture.
import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Host, Pixels } from "../../../mod.ts";
import type { ChangeTracker, Rect } from "../../runtime/mod.ts";
import { LONGEST_S, timeLapseFrames } from "./time_lapse.ts";

/** The pen's time between two inputs counts for at least and at most this, so that taps show and waits do not. */
const [MIN_STEP_MS, MAX_STEP_MS] = [1, 50];
/** Snapshots are taken closer than the frames, whose times are not known until the drawing ends. */
const MAX_SNAPSHOTS_PER_FRAME = 4;

/** The tiles that changed up to some moment of the drawing, by their place. */
interface Snapshot {
  readonly time: number;
  readonly tiles: Map<string, Rect & { packed: Uint8Array }>;
}

/** Takes snapshots of a host while a script draws on it, and makes the frames of a time-lapse from them. */
export class StrokeCamera {
  #snapshots: Snapshot[] = [];
  #changes!: ChangeTracker;
  #first!: Pixels;
  /** How long the pen has been drawing, and how long to wait from one snapshot to the next. */
  #time = 0;
  #interval = MIN_STEP_MS;

  /** @param frames By default the film runs at the pen's speed, within the bounds that a recording's has. */
  constructor(readonly fps: number, readonly frames?: number) {}

  /** Starts to film a host that has not been drawn on. */
  watch(host: Host): void {
    this.#first = host.readPixels();
    this.#changes = host.trackChanges();
    let [latest, due] = [host.now, 0];
    host.installEventFilter(() => {
      if (this.#time >= due) {
        this.#takeSnapshot(host);
        due = this.#time + this.#interval;
      }
      this.#time += Math.min(Math.max(host.now - latest, MIN_STEP_MS), MAX_STEP_MS);
      latest = host.now;
    });
  }

  /** The film, whose last picture is the finished drawing. */
  finish(host: Host): { frames: number; pictures: Iterable<Pixels> } {
    this.#takeSnapshot(host);
    const frames = this.frames ?? timeLapseFrames(this.#time, this.fps);
    return { frames, pictures: this.#pictures(frames) };
  }

  *#pictures(frames: number): Generator<Pixels> {
    const { width, height, data } = this.#first;
    let next = 0;
    for (let frame = 1; frame <= frames; frame++) {
      for (; this.#snapshots[next]?.time <= this.#time * (frame / frames); next++) {
        for (const tile of this.#snapshots[next].tiles.values()) {
          const [rows, length] = [inflateRawSync(tile.packed), tile.width * 4];
          for (let row = 0; row < tile.height; row++) {
            data.set(rows.subarray(row * length, (row + 1) * length), ((tile.y + row) * width + tile.x) * 4);
          }
        }
      }
      yield { width, height, data: data.slice() };
    }
  }

  #takeSnapshot(host: Host): void {
    // Reading paints the marks that are waiting, and only painted tiles count as changed.
    host.readPixels({ x: 0, y: 0, width: 1, height: 1 });
    const tiles = this.#changes.take().map((area) => {
      const packed = Uint8Array.from(deflateRawSync(host.readPixels(area).data, { level: 1 }));
      return [`${area.x},${area.y}`, { ...area, packed }] as const;
    });
    this.#snapshots.push({ time: this.#time, tiles: new Map(tiles) });
    const frames = this.frames ?? LONGEST_S * this.fps;
    if (this.#snapshots.length > frames * MAX_SNAPSHOTS_PER_FRAME) this.#halveSnapshots();
  }

  /** Merges each snapshot with its neighbour, and takes them half as often from now on. */
  #halveSnapshots(): void {
    const all = this.#snapshots;
    this.#snapshots = all.flatMap(({ tiles }, i) => {
      const later = all[i + 1] ?? all[i];
      return i % 2 ? [] : { time: later.time, tiles: new Map([...tiles, ...later.tiles]) };
    });
    this.#interval = this.#time / this.#snapshots.length;
  }
}
