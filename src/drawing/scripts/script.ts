import { show } from "../../input/errors.ts";
import type { PluginSource } from "../../plugins/discover.ts";
import { type Params, type ParamSpecs, specsFault } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import type { ColorLike } from "../../render/color.ts";
import type { Dice, Drawing, Noise } from "../mod.ts";
import type { Host } from "../../runtime/mod.ts";

/** What a script's `draw` is given, once for each frame. */
export interface DrawContext<P = Params> {
  /** The canvas, its brushes and its pens. */
  readonly host: Host;
  /** Lines, curves, hatching and fills, drawn with the host's pen. */
  readonly draw: Drawing;
  /** Numbers from 0 up to 1. Every frame gets the same sequence, unless the script accumulates. */
  readonly random: Dice;
  /** Smooth noise, the same in every frame. */
  readonly noise: Noise;
  /** The values of the script's params. */
  readonly params: P;
  /** Canvas pixels. */
  readonly width: number;
  /** Canvas pixels. */
  readonly height: number;
  /** Where all the randomness comes from. */
  readonly seed: Seed;
  /** Counts from 0. */
  readonly frame: number;
  /** How many frames there are. */
  readonly frames: number;
  /** `frame / frames`: from 0 up to, but not including, 1, so that a loop has no doubled frame. */
  readonly playhead: number;
  /** Milliseconds from the first frame to this one. */
  readonly time: number;
  /** Says what share of this frame is drawn, 0 to 1, so that a slow one can show the time left. */
  progress(share: number): void;
}

/** A drawing that a seed and some params decide. */
export interface Script<S extends ParamSpecs = ParamSpecs> {
  /** Goes into the output's metadata. */
  title?: string;
  /** A paper such as `"A4"`, a size such as `"20x30cm"`, or canvas pixels; 500 by 500 by default. */
  size?: string | readonly [width: number, height: number];
  /** What `--param` can set, declared as a plugin's params are. */
  params?: S;
  /** 1 by default. */
  frames?: number;
  /** Frames a second; 30 by default. */
  fps?: number;
  /** Whether each frame is drawn over the last, and not on a blank canvas. */
  accumulate?: boolean;
  /** Any colour, or `"transparent"`; white by default. */
  background?: ColorLike;
  /** Plugins, and paths of plugin files and folders, which count from the script's own folder. */
  plugins?: readonly PluginSource[];
  /** Draws one frame. */
  draw(context: DrawContext<Params<S>>): unknown;
}

/**
 * Declares a script, for the default export of a file that `nibhost run` is given. Its params are typed from their
 * declaration.
 *
 * @example
 * ```ts
 * import { defineScript } from "nibhost";
 *
 * export default defineScript({
 *   size: "A5",
 *   params: { lines: { default: 20, min: 1, max: 500, integer: true } },
 *   draw({ host, random, params, width, height }) {
 *     for (let i = 0; i < params.lines; i++) host.pen().down(0, 0).lineTo(width, height * random()).up();
 *   },
 * });
 * ```
 */
export function defineScript<const S extends ParamSpecs = Record<never, never>>(script: Script<S>): Script<S> {
  return script;
}

/** Says what is wrong with a module's default export as a script, or returns `undefined` if nothing is. */
export function scriptFault(exported: unknown): string | undefined {
  const { draw, title, size, params, frames, fps, plugins } = (exported ?? {}) as Script;
  if (typeof draw !== "function") {
    const lack = exported === undefined ? "it has no default export" : "its default export has no draw function";
    return `${lack}; end it with "export default defineScript({ draw({ host }) { ... } })"`;
  }
  const isPositive = (value: unknown) => Number.isFinite(value) && Number(value) > 0;
  const isPair = Array.isArray(size) && size.length === 2 && size.every(isPositive);
  const rules: [name: string, value: unknown, sound: boolean, wanted: string][] = [
    ["title", title, typeof title === "string", "text"],
    ["size", size, typeof size === "string" || isPair, `a paper such as "A4", or [width, height] above 0`],
    ["frames", frames, Number.isInteger(frames) && isPositive(frames), "a whole number above 0"],
    ["fps", fps, isPositive(fps), "a number above 0"],
    ["plugins", plugins, Array.isArray(plugins), "a list"],
  ];
  const broken = rules.find(([, value, sound]) => value !== undefined && !sound);
  return broken ? `"${broken[0]}" must be ${broken[3]}, not ${show(broken[1])}` : specsFault(params);
}
