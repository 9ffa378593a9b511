// What every kind of window offers the painter.
import type { Input } from "../input/types.ts";

/** A rectangle of 8-bit RGBA, not premultiplied, and its place in device pixels. */
export interface Patch {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** How large a window is, and whether it shows. */
export interface WindowState {
  /** Device pixels. */
  readonly width: number;
  /** Device pixels. */
  readonly height: number;
  /** Device pixels to a logical pixel. */
  readonly scale: number;
  readonly visible: boolean;
  /** Whether it fills the screen. */
  readonly fullScreen?: boolean;
}

/** What a window is asked to be. */
export interface WindowRequest {
  /** Logical pixels. */
  readonly width: number;
  /** Logical pixels. */
  readonly height: number;
  /** Whether it must have that size, even on a smaller screen or in a larger page. */
  readonly exact: boolean;
  /** A display scale in place of the screen's own. */
  readonly scale?: number;
}

/** Receives a window's events. */
export interface WindowListener {
  /** Positions are logical pixels, and times are on the window system's clock. */
  input(inputs: readonly Input[]): void;
  /** Resolves when it has dealt with all the input so far. */
  catchUp(): Promise<void>;
  /** Its state has changed, or it has lost its pixels: all of it must be drawn again. */
  exposed(): void;
  /** The user has asked to close the window. If `gone` is true, the window has already been destroyed. */
  closing(gone: boolean): void;
  /** The keyboard has gone to another window. Every key that was held has already been released through `input`. */
  focusLost?(): void;
  /** Something that the user should know, such as a missing library. */
  warn?(text: string): void;
}

/** A native window, a browser page, or a stand-in that shows nothing. */
export interface PlatformWindow {
  readonly state: WindowState;
  /** Where to open it, if it is a page. */
  readonly url?: string;
  /** Starts to deliver its events. */
  listen(listener: WindowListener): void;
  /** Shows opaque pixels, and may overwrite their data. It finishes once they are on the screen. */
  put(patches: readonly Patch[]): void | Promise<void>;
  /** Its WebGPU surface, if it can have one. */
  surface?(): Deno.UnsafeWindowSurface;
  setTitle(title: string): void;
  /** Sets the cursor, whose `x` and `y` are its hot spot; with none, the usual arrow. */
  setCursor(cursor?: Patch): void;
  /** Asks to fill the screen, or to stop. The system may refuse; `state.fullScreen` says what it did. */
  setFullScreen?(fullScreen: boolean): void;
  /** The clipboard's text, or "" if it has none. A page can see only what was last pasted into it or copied from it. */
  readClipboard?(): Promise<string>;
  /** Puts text on the clipboard. */
  writeClipboard?(text: string): void;
  close(): Promise<void>;
}
