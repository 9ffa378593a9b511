import { encodeFrames, type FilmFormat } from "../../export/films.ts";
import { outputFormat } from "../../export/formats.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { endsContact, isPointer, pointerKey } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";
import type { Pixels } from "../../render/image.ts";
import { EXTRA, MISSING } from "../pictures/highlight.ts";

const FRAME_MS = 50;
/** A longer pause is cut to this many frames. */
const MAX_REPEATS = 40;
const MARKER_RADIUS = 6;

/** A video of a run, on the pen's clock. A pen or a finger is a disc while it touches, and a ring while it hovers. */
export class Video {
  readonly #path: string;
  readonly #frames: WritableStreamDefaultWriter<Pixels>;
  readonly #encoded: Promise<Uint8Array>;
  readonly #pointers = new Map<number, { x: number; y: number; isDown: boolean }>();
  #size: { width: number; height: number } | undefined;
  #filmedUntil: number | undefined;

  constructor(path: string) {
    const { readable, writable } = new TransformStream<Pixels, Pixels>();
    this.#path = path;
    this.#frames = writable.getWriter();
    const format = outputFormat(path, ["film"]).name as FilmFormat;
    this.#encoded = encodeFrames(format, readable, { fps: 1000 / FRAME_MS });
    this.#encoded.catch(() => {});
  }

  /** Notes inputs that the program has taken by a time, and adds a frame if one is due. */
  async advance(t: number, inputs: readonly Input[], capture: () => Promise<Pixels>): Promise<void> {
    for (const input of inputs.filter(isPointer)) {
      const key = pointerKey(input);
      const isDown = !endsContact(input) && (input.phase === "down" || Boolean(this.#pointers.get(key)?.isDown));
      if (input.phase === "leave" || (input.kind === "touch" && !isDown)) this.#pointers.delete(key);
      else this.#pointers.set(key, { x: input.x, y: input.y, isDown });
    }
    this.#filmedUntil = Math.min(this.#filmedUntil ?? t - FRAME_MS, t);
    const due = Math.floor((t - this.#filmedUntil) / FRAME_MS);
    this.#filmedUntil += due * FRAME_MS;
    if (due) await this.#add(await capture(), Math.min(due, MAX_REPEATS));
  }

  /** Adds the last picture, if there is one, and writes the file. */
  async finish(last: Pixels | undefined): Promise<void> {
    if (last) await this.#add(last, 1);
    await Promise.race([this.#encoded, this.#frames.close()]);
    await writeFileSafely(this.#path, await this.#encoded);
  }

  async #add(picture: Pixels, repeats: number): Promise<void> {
    const { width, height } = this.#size ??= { width: picture.width, height: picture.height };
    // Every frame has the size of the first, even if the driver moves to another window.
    const data = new Uint8Array(width * height * 4).fill(255);
    for (let row = 0; row < Math.min(height, picture.height); row++) {
      const from = row * picture.width * 4;
      data.set(picture.data.subarray(from, from + Math.min(width, picture.width) * 4), row * width * 4);
    }
    const frame = { width, height, data };
    for (const pointer of this.#pointers.values()) drawMarker(frame, pointer);
    for (let count = 0; count < repeats; count++) await Promise.race([this.#encoded, this.#frames.write(frame)]);
  }
}

function drawMarker(
  { width, height, data }: Pixels,
  { x, y, isDown }: { x: number; y: number; isDown: boolean },
): void {
  for (let dy = -MARKER_RADIUS; dy <= MARKER_RADIUS; dy++) {
    for (let dx = -MARKER_RADIUS; dx <= MARKER_RADIUS; dx++) {
      const [column, row, distance] = [Math.round(x) + dx, Math.round(y) + dy, Math.hypot(dx, dy)];
      const isMarked = distance <= MARKER_RADIUS && (isDown || distance > MARKER_RADIUS - 2);
      const isInside = column >= 0 && column < width && row >= 0 && row < height;
      if (isMarked && isInside) data.set(isDown ? EXTRA : MISSING, (row * width + column) * 4);
    }
  }
}
