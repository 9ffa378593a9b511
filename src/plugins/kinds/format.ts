import type { Trace } from "../../input/types.ts";
import type { KnownUnits, RawInput, Units } from "../../input/units/units.ts";
import type { Params, ParamSpecs } from "../params.ts";

/** A file, or the start of one. */
export interface FileContent {
  /** The path as the user gave it. */
  readonly path: string;
  /** The bytes as stored. */
  readonly bytes: Uint8Array;
  /** The bytes as text, from UTF-8 or UTF-16, with no byte-order mark and with every line ending made `\n`. */
  readonly text: string;
}

/** What a format is given to write with. */
export interface WriteContext<P> {
  /** The params' values. */
  readonly params: P;
  /** Tells the user of something guessed, skipped or dropped. */
  warn(text: string): void;
}

/** What a format is given to read with. */
export interface ReadContext<P> extends WriteContext<P> {
  /** The units that the user gave with `--units`. Most formats need only call `toTrace`, which applies them. */
  readonly units: Units;
  /** The heading that the user gave for each field with `--column`, for a format that reads tables. */
  readonly columns: Readonly<Record<string, string>>;
  /** Stops with an error that names the file, the line (from 1) if given, and the cause. */
  fail(cause: string, line?: number): never;
  /**
   * Makes a trace of inputs whose numbers are still in the file's own units, changing them in place. Each unit comes
   * from the user's `--units`, or else from `known`, or else from a guess that the user is told of. Times start at 0,
   * azimuth and altitude become tilt, a style's width is scaled with the positions, and the area holds all of the ink.
   */
  toTrace(inputs: RawInput[], known?: KnownUnits): Trace;
  /**
   * The file of the same name with another extension, such as `".desc"`, or `null` if there is none. With `shorten`,
   * the name is also tried without its last words: `pen.line.desc` and then `pen.desc`, for `pen.line.events`.
   */
  sibling(extension: string, options?: { shorten?: boolean }): Promise<FileContent | null>;
}

/** Reads, and perhaps writes, one kind of recording. */
export interface Format<S extends ParamSpecs = ParamSpecs> {
  /** The settings that users can change. */
  params?: S;
  /** With the dot, the usual one first. For reading they are only a hint. */
  extensions: readonly string[];
  /** Whether a file that starts so (its first 64 KB) is of this format. */
  sniff(head: FileContent): boolean;
  /** Reads a whole file. */
  read(file: FileContent, context: ReadContext<Params<S>>): Trace | Promise<Trace>;
  /** Returns the content of a file, and warns of what it had to drop. */
  write?(trace: Trace, context: WriteContext<Params<S>>): string | Uint8Array | Promise<string | Uint8Array>;
}

/** What a format will serve. */
export interface FormatSubject {
  /** The file's path. */
  path: string;
}
