// TIFF, PSD and zip give the length of data before the data, while a file is written from its start to its end.
import { RenderError } from "../render/errors.ts";

/** Makes the same pieces each time that it is called. It never uses a piece's memory again. */
export type PieceMaker = () => Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Data whose length is known before it is written. */
export interface Measured {
  /** In bytes. */
  readonly length: number;
  pieces(): AsyncGenerator<Uint8Array>;
}

const MAX_KEPT_BYTES = 96 * 2 ** 20;

/** Measures the parts of one file. It keeps them until a budget is spent; the rest are made again to be written. */
export class Measurer {
  #room: number;

  constructor(maxKeptBytes: number = MAX_KEPT_BYTES) {
    this.#room = maxKeptBytes;
  }

  /** @param onPiece Is given each piece once, in order. */
  async measure(make: PieceMaker, onPiece?: (piece: Uint8Array) => void): Promise<Measured> {
    let kept: Uint8Array[] | undefined = [];
    let length = 0;
    for await (const piece of make()) {
      onPiece?.(piece);
      length += piece.length;
      if (length > this.#room) kept = undefined;
      kept?.push(piece);
    }
    if (kept) this.#room -= length;
    return {
      length,
      async *pieces() {
        let left = length;
        for await (const piece of kept ?? make()) {
          left -= piece.length;
          yield piece;
        }
        if (left) throw new RenderError("The picture changed while it was being saved; save it again");
      },
    };
  }
}
