import { describeFileError } from "../../environment/file_errors.ts";
import { environment, type TemporaryFile } from "../../environment/mod.ts";
import { RenderError } from "../../render/errors.ts";

/** Blocks go to the file once this many bytes are in memory. */
const MAX_BYTES_IN_MEMORY = 8 * 2 ** 20;

/** A program may read a stroke's marks after its host is gone, so a file stays open for as long as its store is in use. */
const files = new FinalizationRegistry<TemporaryFile>((file) => file.close());

/**
 * Keeps blocks of bytes that will not change: the first in memory, and the rest in a temporary file. Where there is no
 * such file, or the disk is full, they stay in memory too.
 */
export class BlockStore {
  #bytesInMemory = 0;
  #file: TemporaryFile | undefined;
  #fileSize = 0;
  #canWrite = environment.files.openTemporary !== undefined;
  /** The block that was read last. Blocks are mostly read in order, each many times. */
  #loaded = { position: -1, view: new DataView(new ArrayBuffer(0)) };

  constructor(readonly maxBytesInMemory: number = MAX_BYTES_IN_MEMORY) {}

  /** Keeps a copy of some bytes. Gives a function that lends them, until another block is asked for. */
  keep(bytes: Uint8Array): () => DataView {
    const { length } = bytes, position = this.#fileSize;
    if (this.#bytesInMemory + length > this.maxBytesInMemory && this.#write(bytes)) {
      return this.#reader(position, length);
    }
    this.#bytesInMemory += length;
    const view = new DataView(bytes.slice().buffer);
    return () => view;
  }

  /** Returns whether the file took them. */
  #write(bytes: Uint8Array): boolean {
    if (!this.#canWrite) return false;
    try {
      if (!this.#file) files.register(this, this.#file = environment.files.openTemporary!());
      this.#file.write(bytes, this.#fileSize);
      this.#fileSize += bytes.length;
    } catch {
      this.#canWrite = false;
    }
    return this.#canWrite;
  }

  #reader(position: number, length: number): () => DataView {
    return () => {
      const loaded = this.#loaded;
      if (loaded.position === position) return loaded.view;
      if (loaded.view.byteLength < length) loaded.view = new DataView(new ArrayBuffer(2 * length));
      loaded.position = -1;
      try {
        this.#file!.read(new Uint8Array(loaded.view.buffer, 0, length), position);
      } catch (cause) {
        const message = `Cannot read the strokes' marks back from their temporary file: ${describeFileError(cause)}`;
        throw new RenderError(message, { cause });
      }
      loaded.position = position;
      return loaded.view;
    };
  }
}
