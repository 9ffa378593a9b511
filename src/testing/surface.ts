import type { Fit } from "../input/fit.ts";
import type { Stage } from "../input/stage.ts";
import type { Input, Trace } from "../input/types.ts";
import type { Image } from "../render/image.ts";

/** What a host and every driver can do. A test that takes one of these runs against any of them. */
export interface Surface extends Pick<Stage, keyof Stage>, AsyncDisposable {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
  /** Plays a recording from the present moment. A trace is fitted, by `contain` unless `fit` says; a list is not. */
  play(recording: Trace | readonly Input[], options?: { fit?: Fit }): Promise<void>;
  /** Waits until all the input so far has been handled. */
  flush(): Promise<void>;
  /** The picture, once all the input so far has been painted. */
  grab(): Promise<Image>;
}
