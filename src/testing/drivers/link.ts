import type { Input } from "../../input/types.ts";
import type { Image } from "../../render/image.ts";
import type { Area } from "../pictures/places.ts";
import type { DriverKind } from "./kinds.ts";

/** The pixels of a picture: `css`, those that positions are in; or `device`, the screen's own. */
export type PixelScale = "css" | "device";

/** A driver's connection to its program. */
export interface Link {
  /** Pixels. */
  readonly width: number;
  /** Pixels. */
  readonly height: number;
  readonly kind: DriverKind;
  /** What the program has written. */
  readonly output: string;
  /** Sends inputs of one moment, and resolves when the program has taken them. */
  send(frame: readonly Input[]): Promise<void>;
  /**
   * Resolves when the program has nothing left to do, as far as that can be determined. It rejects if it has crashed.
   */
  idle(): Promise<void>;
  /** What the program shows now. */
  capture(scale?: PixelScale): Promise<Image>;
  /** Waits until a control is showing, and returns its box in the pen's coordinates. */
  locate(role: string, name: string | RegExp | undefined): Promise<Area>;
  /** Ends whatever the driver started. */
  close(): Promise<void>;
}
