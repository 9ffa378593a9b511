import { levenshteinDistance } from "@std/text/levenshtein-distance";
import { InputError, show } from "../input/errors.ts";
import type { PluginSource } from "../plugins/discover.ts";
import type { PluginError } from "../plugins/errors.ts";
import type { Seed } from "../plugins/random.ts";
import type { ColorLike } from "../render/color.ts";
import type { Backend } from "../render/raster.ts";
import type { FilterChoice } from "./filter_chain.ts";

/** How a host is made. */
export interface HostOptions {
  /** Canvas pixels, which are 1/96 inch; 500 by default. */
  width?: number;
  /** Canvas pixels; 500 by default. */
  height?: number;
  /** Output pixels to a canvas pixel. It changes the resolution and nothing else; 1 by default. */
  scale?: number;
  /**
   * How far paint goes past each edge, for a print that is to be trimmed: canvas pixels, or text with a unit such as
   * `"3mm"`. Saved files include it. Positions, `width`, `height` and `grab` stay those of the canvas.
   */
  bleed?: number | string;
  /** What lies under the paint: any colour, or `"transparent"`; white by default. */
  background?: ColorLike;
  /** Where all randomness comes from. Without one, every run is the same. */
  seed?: Seed;
  /** `cpu` by default. */
  backend?: Backend;
  /** The most CPU threads to paint with. By default there is one for each core, started when there is enough work. */
  threads?: number;
  /** Plugins, and paths of plugin files and folders. A later one takes keys from an earlier. */
  plugins?: readonly PluginSource[];
  /** Whether to load the plugins of `NIBHOST_PLUGIN_PATH` and the config folder first; true by default. */
  discover?: boolean;
  /** Filters for every input, in order. Faults always come first, and `repair` next. */
  filters?: readonly FilterChoice[];
  /** Whether to leave out `repair`. */
  raw?: boolean;
  /** Whether to keep every mark, for vector output. */
  vectors?: boolean;
  /** Megabytes that undo may hold; 96 by default. With 0 nothing can be undone, nor a palm's stroke taken back. */
  history?: number;
  /**
   * The most megabytes that the picture's tiles hold in memory; 1024 by default. Past that they are packed or go to a
   * temporary file.
   */
  tileMemory?: number;
  /** Is called once for each different error that a plugin or a handler throws. By default it is printed. */
  onError?(error: PluginError): void;
  /** Is called once for each different notice. By default it is printed. */
  onNotice?(text: string): void;
}

const OPTIONS =
  "width height scale bleed background seed backend threads plugins discover filters raw vectors history tileMemory onError onNotice"
    .split(" ");

/** Throws if an option's value is not valid, or if a name looks like a misspelled option. */
export function checkHostOptions(options: HostOptions): void {
  const { width, height, scale, threads, history, tileMemory, seed, plugins, filters } = options;
  for (const name in options) {
    const meant = OPTIONS.find((option) =>
      levenshteinDistance(name.toLowerCase(), option.toLowerCase()) <= option.length / 2.5
    );
    if (meant && !OPTIONS.includes(name)) {
      throw new InputError(`A host has no option "${name}": did you mean "${meant}"?`);
    }
  }
  const refuse = (name: string, value: unknown, wanted: string) => {
    throw new InputError(`The ${name} must be ${wanted}, not ${show(value)}`);
  };
  for (const [name, value] of Object.entries({ width, height, scale })) {
    if (value !== undefined && !(Number.isFinite(value) && value > 0)) refuse(name, value, "a number above 0");
  }
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= 64)) {
    refuse("number of threads", threads, "a whole number from 1 to 64");
  }
  if (history !== undefined && !(history >= 0)) refuse("history", history, "0 or more megabytes");
  if (tileMemory !== undefined && !(typeof tileMemory === "number" && tileMemory >= 1)) {
    refuse("tile memory", tileMemory, "1 or more megabytes");
  }
  if (seed !== undefined) checkSeed(seed);
  for (const [name, value] of Object.entries({ plugins, filters })) {
    if (value !== undefined && !Array.isArray(value)) refuse(`option "${name}"`, value, "a list");
  }
}

/** Throws unless a value can be a seed. */
export function checkSeed(seed: Seed): void {
  if (typeof seed === "string" || Number.isFinite(seed)) return;
  throw new InputError(`The seed must be a number or text, not ${show(seed)}`);
}
