import type { FileInfo, Threads } from "../types.ts";

/** A file that is open for writing. */
export interface WritableFile {
  /** Writes some of the bytes, and gives how many. */
  write(bytes: Uint8Array): Promise<number>;
  close(): void | Promise<void>;
}

/**
 * The few calls that differ between Deno and Node. Deno has Node's modules too, but loading them would slow the start
 * of every command.
 */
export interface SystemCalls {
  /** `linux`, `darwin`, `windows` and so on. */
  readonly os: string;
  cores(): number;
  variable(name: string): string | undefined;
  stat(path: string): FileInfo & { readonly mode: number | undefined };
  list(folder: string): string[];
  realPath(path: string): string;
  readFileSync(path: string): Uint8Array;
  readFile(path: string): Promise<Uint8Array>;
  /** For a pipe or a device, whose size is not known. */
  readPieces(path: string): AsyncIterable<Uint8Array>;
  /** Opens a file that is there; or, with `create`, makes one that must not be there yet. */
  openForWriting(path: string, create?: { mode: number | undefined }): Promise<WritableFile>;
  rename(from: string, to: string): Promise<void>;
  remove(path: string): void;
  /** Writes some of the bytes to standard output, and gives how many. */
  writeOutput(bytes: Uint8Array): number;
  startThread: Threads["start"];
  gpu(): GPU | undefined;
  /** What to do if `gpu` gives nothing. */
  readonly gpuAdvice: string;
}
