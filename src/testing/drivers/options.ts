import { dirname } from "@std/path";
import { existsSync } from "node:fs";
import { findProgram } from "../../environment/system/programs.ts";
import { outputFormat } from "../../export/formats.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Feature } from "./features.ts";

/** What every driver takes. */
export interface DriverOptions {
  /**
   * No input is sent before the program has taken the last. With `realtime`, the default, none is sent before its own
   * time either; with `fast` there are no pauses, so a long press is not long.
   */
  pace?: "realtime" | "fast";
  /** Milliseconds that the program has to start, or to take an input; 30,000 by default. */
  timeout?: number;
  /** Milliseconds for which the picture must stay the same before `grab` takes it as finished; 50 by default. */
  quiet?: number;
  /** What must get through, such as `["tiltX", "eraser"]`. A driver that cannot carry all of it does not start. */
  require?: readonly Feature[];
  /** A `.mp4`, `.webm` or `.gif` file for a video of the run, with the pen drawn on it. It is written at the close. */
  video?: string;
  /** Is called once for each thing that the driver has to drop. By default it goes to standard error. */
  onNotice?(text: string): void;
}

/** The usual `timeout`. */
export const DEFAULT_TIMEOUT = 30_000;

/** Gives a notice to the options' listener, or else to standard error. */
export function notify({ onNotice }: DriverOptions, text: string): void {
  if (onNotice) onNotice(text);
  else console.error(`nibhost: ${text}`);
}

/** Throws unless a driver's options are valid. */
export function checkDriverOptions(options: DriverOptions & { size?: { width: number; height: number } }): void {
  const { pace = "realtime", timeout = 1, quiet = 0, size, video } = options;
  if (size !== undefined && ![size?.width, size?.height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new InputError(`"size" is { width, height } in whole pixels, not ${show(size)}`);
  }
  if (pace !== "realtime" && pace !== "fast") throw new InputError(`A pace is "realtime" or "fast", not ${show(pace)}`);
  if (!(timeout > 0)) throw new InputError(`The timeout must be milliseconds above 0, not ${show(timeout)}`);
  if (!(quiet >= 0)) throw new InputError(`"quiet" must be 0 or more milliseconds, not ${show(quiet)}`);
  if (video !== undefined) checkVideo(video);
}

function checkVideo(path: string): void {
  if (outputFormat(path, ["film"]).name !== "gif" && !findProgram("ffmpeg")) {
    throw new InputError(`Cannot write ${path} without ffmpeg; run: sudo apt install ffmpeg, or write a .gif`);
  }
  if (!existsSync(dirname(path))) {
    throw new InputError(`Cannot write ${path}: its folder does not exist; create it first`);
  }
}
