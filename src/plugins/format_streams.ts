// Lets a format read and write a long recording without holding all of its text.
import type { Trace } from "../input/types.ts";
import type { FileContent, WriteContext } from "./kinds/format.ts";

/**
 * A file's `text` in pieces, each of which holds whole lines. A large file is read from the disk as the pieces are
 * asked for, so a format that uses these, and neither `text` nor `bytes`, never has the whole file in memory.
 */
export function textPieces(file: FileContent): AsyncIterable<string> | Iterable<string> {
  return (file as FileContent & { pieces?(): AsyncIterable<string> }).pieces?.() ?? [file.text];
}

/** Returns the text of a file in pieces of any size, such as lines. It is usually a generator function. */
export type PieceWriter<P> = (trace: Trace, context: WriteContext<P>) => Iterable<string> | Promise<Iterable<string>>;

/** A format's `write` that can also give its text in pieces. */
export interface StreamingWriter<P> {
  /** Returns the whole text. */
  (trace: Trace, context: WriteContext<P>): string | Promise<string>;
  /** Returns the text in pieces. nibhost calls this one, and writes the pieces as they come. */
  readonly pieces: PieceWriter<P>;
}

/**
 * Makes a format's `write` from a function that gives the text in pieces, so that a long recording is written without
 * its whole text being in memory.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * const write = streamingWriter(function* ({ inputs }) {
 *   for (const { t, phase } of inputs) yield `${t} ${phase}\n`;
 * });
 * const inputs = [{ t: 8, kind: "key", phase: "down", key: "a" } as const];
 * assertEquals(write({ width: 10, height: 10, inputs }, { params: {}, warn() {} }), "8 down\n");
 * ```
 */
export function streamingWriter<P>(pieces: PieceWriter<P>): StreamingWriter<P> {
  const join = (all: Iterable<string>) => [...all].join("");
  const write = (trace: Trace, context: WriteContext<P>) => {
    const result = pieces(trace, context);
    return result instanceof Promise ? result.then(join) : join(result);
  };
  return Object.assign(write, { pieces });
}
