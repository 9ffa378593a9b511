// What the window needs in order to show a script. The command provides it, with another process that does the drawing.
import type { Metadata } from "../../export/metadata.ts";
import type { Params, ParamSpecs } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import type { HostOptions } from "../../runtime/mod.ts";
import type { HostSnapshot } from "./snapshot.ts";

/** What decides a script's picture, beside its code and the command's flags. */
export interface ScriptSettings {
  readonly seed: Seed;
  /** The params that are not left at their defaults. */
  readonly params: Readonly<Record<string, unknown>>;
}

/** One frame to draw. */
export interface FrameRequest extends ScriptSettings {
  /** Changes whenever the script is to be loaded afresh: after a save, and for other settings. */
  readonly generation: number;
  readonly frame: number;
  /** Whether a param or a frame that the script no longer has is passed over, and not an error. */
  readonly lenient: boolean;
}

/** What a script declares, as plain data. */
export interface ScriptInfo {
  readonly title: string | undefined;
  readonly specs: ParamSpecs;
  /** The value of every param. */
  readonly params: Params;
  readonly frames: number;
  readonly fps: number;
  readonly accumulate: boolean;
  /** Its size, its background, and the plugins that it names by their paths. */
  readonly hostOptions: HostOptions;
  /** Whether it exports `live` or lists plugin objects, so that the window must import it too. */
  readonly sharesCode: boolean;
}

/** A frame that has been drawn. */
export interface DrawnFrame {
  readonly info: ScriptInfo;
  readonly frame: number;
  /** The whole picture; or under `addsToLast`, what has changed since the frame before. */
  readonly snapshot: HostSnapshot;
  readonly addsToLast: boolean;
  /** Whether the script added handlers of input to its host. They work only where the input arrives. */
  readonly takesInput: boolean;
  /** Whether it left other things on its host that cannot be copied, such as a brush of its own making. */
  readonly leavesCode: boolean;
  /** The processor time that drawing took. */
  readonly cpuMs: number;
  /** What a file stores of this drawing. `edited` says that strokes were added by hand. */
  metadata(frame: number, edited: boolean): Metadata;
}

/** Hears how the drawing goes. */
export interface DrawListener {
  /** The script has loaded, and starts to draw. */
  started(info: ScriptInfo): void;
  progress(share: number): void;
  /** It has imported a file of the user's, or has tried to. */
  imported(path: string): void;
  /** It has read a picture from a file. */
  readPicture(path: string): void;
  notice(text: string): void;
  /** It has thrown where no caller could catch it, as in a timer. */
  strayError(error: Error): void;
}

/** Draws a script's frames outside the window's thread, one at a time. */
export interface ScriptDrawer {
  /** Resolves when it can start to draw at once. */
  ready(): Promise<void>;
  /** Returns `undefined` if it is canceled. */
  draw(request: FrameRequest, listener: DrawListener): Promise<DrawnFrame | undefined>;
  /** Stops the drawing in progress, whatever the script is doing. */
  cancel(): void;
  /** Writes one frame to a file at a resolution. It does not hold up `draw`. */
  export(settings: ScriptSettings, frame: number, path: string, dpi: number): Promise<void>;
}
