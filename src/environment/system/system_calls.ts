import type { AsyncLocal, FileInfo, Threads } from "../types.ts";

/** A file that is open for writing. */
export interface WritableFile {
  /** Writes some of the bytes, and returns how many. */
  write(bytes: Uint8Array): Promise<number>;
  close(): void | Promise<void>;
}

/** A file that is read and written at any position. Each call gives how many bytes it moved. */
export interface RandomAccessFile {
  read(bytes: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): number;
  close(): void;
}

/** How a program ended. */
export interface ExitStatus {
  readonly success: boolean;
  readonly code: number;
  readonly signal: string | null;
}

/** How a program is started. A stream that is not `piped` is connected to nothing. */
export interface ProcessOptions {
  /** Variables to add to this process's. */
  env?: Record<string, string>;
  cwd?: string;
  /** Whether it leads a new process group. */
  detached?: boolean;
  stdin: "piped" | "null";
  stdout: "piped" | "null";
  stderr: "piped" | "null";
}

/** A program that has been started. Only the streams that were piped may be used. */
export interface RunningProcess {
  readonly pid: number;
  readonly stdin: WritableStream<Uint8Array>;
  readonly stdout: ReadableStream<Uint8Array>;
  readonly stderr: ReadableStream<Uint8Array>;
  readonly status: Promise<ExitStatus>;
  kill(signal: Signal): void;
}

/** The signals that nibhost sends. */
export type Signal = "SIGINT" | "SIGHUP" | "SIGTERM" | "SIGKILL";

/** A connection to a Unix socket. */
export interface UnixConnection {
  /** Fills some of the bytes, and returns how many; or `null` once the other side has closed. */
  read(bytes: Uint8Array): Promise<number | null>;
  /** Writes some of the bytes, and returns how many. */
  write(bytes: Uint8Array): Promise<number>;
  close(): void;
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
  /** Removes a file, or a folder with all that it holds. */
  removeAll(path: string): void;
  /** Makes a folder that only this user can read, and returns its path. */
  makeTempFolder(prefix: string): string;
  /** Opens a new file in the temporary folder that only this user can read, and removes its name. */
  openUnnamedFile(): RandomAccessFile;
  spawn(program: string, args: readonly string[], options: ProcessOptions): RunningProcess;
  /** Sends a signal to a process; or, if `pid` is negative, to a process group. */
  kill(pid: number, signal: Signal): void;
  /** Calls a function just before this process exits, unless a signal ends it. */
  onExit(listener: () => void): void;
  connect(socketPath: string): Promise<UnixConnection>;
  /** Writes some of the bytes to standard output, and returns how many. */
  writeOutput(bytes: Uint8Array): number;
  createAsyncLocal<T>(): AsyncLocal<T>;
  startThread: Threads["start"];
  gpu(): GPU | undefined;
  /** What to do if `gpu` gives nothing. */
  readonly gpuAdvice: string;
}
