// The window, as a user's program sees it.
import type { Image } from "../render/image.ts";
import type { Host, Target } from "../runtime/mod.ts";
import type { Actions } from "./actions.ts";
import type { Presentation } from "./present/display.ts";
import type { Renderer } from "./present/renderer.ts";
import type { View } from "./view.ts";

/** How a window is opened. */
export interface WindowOptions {
  /** `x11` where there is an X server, and `browser` elsewhere; `offscreen` shows nowhere, and is read by `grab`. */
  window?: "x11" | "browser" | "offscreen";
  /** Whether to show the canvas alone, at its own size. Offscreen that is the default. */
  bare?: boolean;
  /** What the title bar says until the picture has a file. */
  title?: string;
  /** Logical pixels; by default what the canvas and the panels need. */
  width?: number;
  /** Logical pixels; by default what the canvas and the panels need. */
  height?: number;
  /** Device pixels to a logical pixel, in place of the X screen's own. A page always has its browser's. */
  displayScale?: number;
  /** How frames reach the window; `auto` by default. */
  present?: Presentation;
  /** Draws with WebGPU in every frame. */
  renderer?: Renderer;
  /** Plugin files and folders to load, and to reload whenever they or what they import are saved. */
  watch?: readonly string[];
  /** Where the picture is saved on closing. With one, quitting asks no question. */
  output?: string;
  /** Whether to keep a journal of the drawing, and to offer back what an earlier window left unsaved. */
  journal?: boolean;
  /** Whether WebGPU's validation errors, and the stacks of all errors, go to standard error. */
  debug?: boolean;
}

/** A frame that has been presented. */
export interface PresentedFrame {
  /** Counts from 0. */
  readonly index: number;
  /** Milliseconds since the window opened; offscreen, the host's own time. */
  readonly time: number;
  /** How many tiles of the picture had changed, and were uploaded. */
  readonly tiles: number;
  /** How many inputs the window had taken by then, in all. */
  readonly inputs: number;
}

/** A window on a host. Make one with `openWindow`. */
export interface LiveWindow extends AsyncDisposable {
  /** The host that it shows. Its positions are the canvas's own, however the view lies. */
  readonly host: Host;
  /** The window's tree of targets, in logical pixels: the canvas, the menus and the panels. */
  readonly root: Target;
  /** Where the canvas lies. */
  readonly view: View;
  /** What the menus and the shortcuts do. */
  readonly actions: Actions;
  /** The address to open, if it is a page. */
  readonly url: string | undefined;
  /** Logical pixels. */
  readonly width: number;
  /** Logical pixels. */
  readonly height: number;
  /** Device pixels to a logical pixel. */
  readonly scale: number;
  /** Resolves when it has closed, and rejects if its `output` could not be saved. */
  readonly closed: Promise<void>;
  /** Sees each of WebGPU's validation errors first, and swallows one by returning `true`. */
  validationFilter: ((message: string) => boolean | void) | undefined;
  /** Asks for a frame. Any number of calls make one; input and strokes ask for their own. */
  requestUpdate(): void;
  /** Calls back once, just before the next frame, and returns an id. Nothing is called while the window is hidden. */
  requestAnimationFrame(callback: (time: number) => unknown): number;
  /** Takes back such a request. */
  cancelAnimationFrame(id: number): void;
  /** Adds a handler for each frame that has been presented, and returns a function that removes it. */
  onPresented(handler: (frame: PresentedFrame) => unknown): () => void;
  /** Asks for a frame, and waits until it is presented. It rejects if the frame fails or the window closes. */
  nextFrame(): Promise<PresentedFrame>;
  /** Sets the renderer; with none, releases the one that there is. */
  setRenderer(renderer?: Renderer): void;
  /** Makes a frame, and reads all of it, in device pixels. */
  grab(): Promise<Image>;
  /**
   * Runs an action whenever a gesture is made on the canvas, and takes the gesture's paint away. Returns a function
   * that removes the binding.
   *
   * @param gesture A recognizer's key, which may be followed by a colon and a shape's name, a swipe's direction or a
   * number of fingers: `double-tap`, `shape:check`, `swipe:left`, `tap:3`.
   * @param action The action's id, such as `edit.undo`.
   * @param params The recognizer's params. All bindings of one recognizer share them.
   */
  bindGesture(gesture: string, action: string, params?: Readonly<Record<string, unknown>>): () => void;
  /** Says something in the status line. */
  notice(text: string): void;
  /** Closes it without a question. The host stays open. */
  close(): Promise<void>;
}
