import type { Fit } from "../input/fit.ts";
import type { Input, Trace } from "../input/types.ts";
import type { VirtualFinger } from "../input/virtual_finger.ts";
import type { PenOptions, VirtualPen } from "../input/virtual_pen.ts";
import type { PointerOptions } from "../input/virtual_pointer.ts";
import type { Image } from "../render/image.ts";

/** What a host and every driver can do. A test that takes one of these runs against any of them. */
export interface Surface extends AsyncDisposable {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
  /** A new virtual pen. */
  pen(options?: PenOptions): VirtualPen;
  /** A new virtual finger. */
  touch(id?: number, options?: PointerOptions): VirtualFinger;
  /** Runs actions that each start now, and merges their inputs by time. */
  together(...actions: (() => unknown)[]): void;
  /** Lets time pass with no input. */
  wait(ms: number): void;
  /** Sends inputs as they are. */
  send(input: Input | readonly Input[]): void;
  /** Plays a recording from the present moment. A trace is fitted, by `contain` unless `fit` says; a list is not. */
  play(recording: Trace | readonly Input[], options?: { fit?: Fit }): Promise<void>;
  /** Waits until all the input so far has been handled. */
  flush(): Promise<void>;
  /** The picture, once all the input so far has been painted. */
  grab(): Promise<Image>;
}
