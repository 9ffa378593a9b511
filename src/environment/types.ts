// Everything that the core needs from outside: files, codecs, threads and modules.
import type { Context2D } from "./system/context_2d.ts";

export type { Context2D };

/** A picture's size in pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A picture as 8-bit RGBA, not premultiplied, row by row. */
export interface Bitmap extends Size {
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** What is at a path. Links are followed. */
export interface FileInfo {
  readonly kind: "file" | "folder" | "other";
  /** In bytes. */
  readonly size: number;
  /** When it last changed, in milliseconds, if that is known. */
  readonly modified?: number;
}

/** A file with no name, which the system removes when it is closed or the process ends. */
export interface TemporaryFile {
  /** Fills some bytes with what was written at a position. */
  read(bytes: Uint8Array, position: number): void;
  write(bytes: Uint8Array, position: number): void;
  close(): void;
}

/** Files, by their paths. A failure is thrown as the system gave it; `describeFileError` puts it in plain words. */
export interface Files {
  stat(path: string): FileInfo;
  /** The names in a folder. */
  list(folder: string): string[];
  readSync(path: string): Uint8Array;
  /** Reads a file or a pipe. Returns `undefined` if it has more than `maxBytes`. */
  read(path: string, maxBytes: number): Promise<Uint8Array | undefined>;
  /** Reads a file piece by piece. Absent where there are no paths. */
  readPieces?(path: string): AsyncIterable<Uint8Array>;
  /** Writes under a temporary name and then renames, so that a failure leaves the old file as it was. */
  write(path: string, pieces: AsyncIterable<Uint8Array>): Promise<void>;
  /** Whether there is already a file at a path that this process may write. */
  outputExists(path: string): boolean;
  /** Makes a file for data that does not fit in memory. Absent in a page. */
  openTemporary?(): TemporaryFile;
}

/** Paths, as this system writes them. */
export interface Paths {
  resolve(...parts: string[]): string;
  join(first: string, ...parts: string[]): string;
  dirname(path: string): string;
  toFileUrl(path: string): URL;
  fromFileUrl(url: string | URL): string;
}

/** How a picture is decoded. */
export interface DecodeOptions {
  /** The size of the result. The picture is centred in it, and scaled to fit. By default it is the picture's own. */
  size?: Size;
  /** Is given the picture's own size before its pixels are made, and throws to refuse it. */
  checkSize(size: Size): void;
}

/** How a video is encoded. */
export interface VideoOptions {
  format: "mp4" | "webm";
  fps: number;
  transparent: boolean;
  title?: string;
  comment: string;
}

/** The formats that nibhost has no code of its own for. */
export interface Codecs {
  /** Decodes a PNG, JPEG, WebP or GIF. Returns `undefined` if the bytes are none of these. */
  decodePicture(bytes: Uint8Array, options: DecodeOptions): Promise<Bitmap | undefined>;
  /** `quality` is 0 to 1. JPEG has no opacity, so there the picture goes over white. */
  encodePicture(picture: Bitmap, format: "jpeg" | "webp", quality: number): Promise<Uint8Array>;
  /** Encodes frames of one size. */
  encodeVideo(frames: AsyncIterable<Bitmap>, options: VideoOptions): Promise<Uint8Array>;
  /** Unpacks gzip data, piece by piece. */
  gunzip(bytes: Uint8Array): AsyncIterable<Uint8Array>;
}

/** A transparent canvas with a 2D context. */
export interface Canvas2D {
  /** It draws in canvas pixels. */
  readonly context: Context2D;
  /** Some rows of what was drawn, in output pixels. */
  readRows(top: number, count: number): Bitmap;
  /** What was drawn, with text as outlines. Absent where the canvas keeps only pixels. */
  toSvg?(): string;
  dispose(): void;
}

/** A title with a note under it, in the middle of the height of a box. */
export interface Label {
  title: string;
  note: string;
  /** Whether it is for a dark sheet. */
  dark: boolean;
  width: number;
  height: number;
  scale: number;
}

/** Threads that paint beside the main one. */
export interface Threads {
  /** How many can run at once. It is 1 where threads cannot share memory. */
  readonly cores: number;
  /** Whether a `WebAssembly.Memory` can be sent to a thread. */
  readonly canShareMemory: boolean;
  /** Whether this thread may sleep in `Atomics.wait`. A page's main thread may not. */
  readonly canWait: boolean;
  /**
   * Runs a function in a new thread, which ends when the function returns.
   *
   * @param source The JavaScript of a function of one argument.
   * @param onError Is called if the thread cannot start, or the function throws.
   */
  start(source: string, argument: unknown, onError: () => void): void;
}

/** Users' code. */
export interface Modules {
  import(url: URL): Promise<Record<string, unknown>>;
  /** The module that a package's name means to code in a folder, if it is installed. Absent in a page. */
  findPackage?(name: string, folder: string): Promise<URL | undefined>;
  /** The first place in a stack trace that is in users' code, as `file:line`, if that can be determined. */
  userLocation(stack: string | undefined): string | undefined;
  /** Rewrites a message of the runtime's whose remedy does not apply here. */
  reword(message: string): string;
}

/** A value that follows a call through its awaits, timers and imports, as in Node's `AsyncLocalStorage`. */
export interface AsyncLocal<T> {
  run<Result>(value: T, action: () => Result): Result;
  getStore(): T | undefined;
}

/** The place that nibhost runs in. What a place lacks throws an `EnvironmentError` when it is called. */
export interface Environment {
  /** The operating system, such as `linux`, `darwin` or `windows`; or `page`. */
  readonly os: string;
  /** Absent in a page, where text that names a file is a URL. */
  readonly paths: Paths | undefined;
  readonly files: Files;
  readonly codecs: Codecs;
  readonly threads: Threads;
  readonly modules: Modules;
  /** An environment variable. One that this process may not read is `undefined`. */
  variable(name: string): string | undefined;
  /** Makes a canvas of `size` canvas pixels, which is read at `scale` into rows `output.width` long. */
  createCanvas(size: Size, scale: number, output: Size): Promise<Canvas2D>;
  /** Draws a label. Unlike `createCanvas` it runs no code of the caller's, so the sandbox has it too. */
  drawLabel(label: Label): Promise<Bitmap>;
  /** Absent in a page, since browsers have no such thing. */
  createAsyncLocal?<T>(): AsyncLocal<T>;
  /** Writes a line to standard output. */
  print(text: string): void;
  /** The entry to WebGPU, if there is one. */
  gpu(): GPU | undefined;
  /** What to do if `gpu` gives nothing, and if it has no adapter. */
  readonly gpuAdvice: { readonly absent: string; readonly noAdapter: string };
}
