// The weave of an artist's canvas. It uses only plain arithmetic, so it is the same in every runtime.
import type { PixelBlock } from "nibhost/plugin";
import { noiseAt } from "./noise.ts";

/** Canvas pixels from one thread to the next. */
const PITCH = 2.3;

/** The threads that run one way, as each column (or row) of a block meets them. */
class Threads {
  /** How high the thread's round back is there, 0 to 1. */
  back = new Float32Array(0);
  /** 1 on every other thread, and -1 on those between. */
  side = new Float32Array(0);
  /** How far the crossing threads have risen (1) or sunk (-1) there. */
  wave = new Float32Array(0);

  constructor(readonly name: number) {}

  measure(first: number, count: number, scale: number): void {
    if (this.back.length < count) [this.back, this.side, this.wave] = [0, 0, 0].map(() => new Float32Array(2 * count));
    for (let i = 0; i < count; i++) {
      const even = (first + i + 0.5) / scale / PITCH;
      const place = even + 0.42 * noiseAt(even / 1.7, this.name);
      const thread = Math.floor(place), off = 2 * (place - thread) - 1;
      const round = 1 - off * off;
      this.back[i] = Math.sqrt(round) * (0.8 + 0.2 * noiseAt(thread, this.name + 2));
      this.side[i] = thread & 1 ? 1 : -1;
      this.wave[i] = this.side[i] * round;
    }
  }
}

const [warp, weft] = [new Threads(1), new Threads(2)];

/** Prepares `weaveAt` for the pixels of a block. */
export function measureWeave({ x, y, width, height, scale }: PixelBlock): void {
  warp.measure(x, width, scale);
  weft.measure(y, height, scale);
}

/** The height of the cloth, from 0 in a hole to 1 where a thread passes over another. */
export function weaveAt(column: number, row: number): number {
  const down = warp.back[column] * (0.6 + 0.4 * warp.side[column] * weft.wave[row]);
  const across = weft.back[row] * (0.6 - 0.4 * weft.side[row] * warp.wave[column]);
  return down > across ? down : across;
}
