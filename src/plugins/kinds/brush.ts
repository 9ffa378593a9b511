import type { End, Tool } from "../../input/types.ts";
import type { Color } from "../../render/color.ts";
import type { Marks } from "../../render/marks.ts";
import type { Params, ParamSpecs } from "../params.ts";
import type { Random, Seed } from "../random.ts";
import type { KeyWithParams, Preset } from "./preset.ts";

/** What the pen is doing at one moment. Every number is present and finite. */
export interface Reading {
  /** Milliseconds. */
  readonly t: number;
  /** Canvas pixels from the left. */
  readonly x: number;
  /** Canvas pixels from the top. */
  readonly y: number;
  /** 0 to 1; 0.5 from a mouse, or from anything else that reports none. */
  readonly pressure: number;
  /** Degrees, -90 to 90. */
  readonly tiltX: number;
  /** Degrees, -90 to 90. */
  readonly tiltY: number;
  /** The airbrush's wheel, -1 to 1. */
  readonly tangential: number;
  /** The barrel's turn in degrees, 0 to 360. */
  readonly rotation: number;
  /** Height above the tablet. */
  readonly z: number;
  /** What is painting. */
  readonly tool: Tool | "mouse" | "finger";
  /** Which end of it. */
  readonly end: End;
  /** The buttons held, as in Pointer Events. */
  readonly buttons: number;
  /** Pixels a millisecond. */
  readonly speed: number;
  /** Where the pen is heading, in degrees clockwise from the right. */
  readonly direction: number;
  /** Pixels travelled since the touch-down. */
  readonly distance: number;
}

/** A reading, and what the mappings made of it. A brush may keep one: it never changes. */
export interface Sample extends Reading {
  /** 0 to 1. */
  readonly width: number;
  /** The colour that marks take by default. */
  readonly color: Color;
}

/** What a brush is given to make its memory from. */
export interface BrushSetup<P> {
  /** The params' values. A mapped one changes with each sample, so read it inside `move`. */
  readonly params: P;
  /** Seeded by the host's seed. */
  readonly random: Random;
  /** The host's seed, if it was given one. */
  readonly seed: Seed | undefined;
  /** Tells the user something, once however often it is said. */
  notice(text: string): void;
}

/** What a brush is given for a stroke. */
export interface BrushContext<P, Memory = unknown> extends BrushSetup<P> {
  /** What the brush's `memory` made for this pen. */
  readonly memory: Memory;
  /** The names of the params that are mapped, and so change with each sample. */
  readonly mapped: readonly string[];
  /**
   * An object for what the brush knows about the layer, such as where it is wet. All its strokes on one layer get the
   * same one, from any pen and however often it is chosen, until the canvas is cleared. So do other brushes that have
   * the same `settle` function. Undo does not change it.
   */
  readonly shared: Record<string, unknown>;
}

/** What a brush's `settle` is given: the context of the latest stroke that started it. */
export interface SettleContext<P, Memory = unknown> extends BrushContext<P, Memory> {
  /** Whether an undo, a redo or a repaint has changed the pixels and planes since the last call. */
  readonly restored: boolean;
}

/** One stroke in progress. */
export interface Stroke {
  /** Called for each sample; the first call is the touch-down. */
  move(sample: Sample, out: Marks): void;
  /**
   * Paints provisional marks, such as the ink that `move` is holding back. They show in a window, a page and `grab()`
   * while the stroke is open, are replaced after each `move`, and are never kept. It is called only when the picture is
   * read, any number of times or none, so it must not change the stroke's state.
   *
   * @param pen Where the pen is now, which under `spacing` may be past the last sample.
   */
  tail?(out: Marks, pen: Reading): void;
  /** Called at the lift. */
  end?(out: Marks): void;
}

/** Turns samples into marks. */
export interface Brush<S extends ParamSpecs = ParamSpecs, Memory = unknown> {
  /** The settings that users can change. */
  params?: S;
  /** Pixels between samples. Without it, there is one sample for each report. */
  spacing?: number | BrushSpacing<Params<S>>;
  /**
   * The most milliseconds between samples while the pen is down, whether it moves or not. It is also the time between
   * the calls of `settle`, where it is 16 by default.
   */
  interval?: number | BrushInterval<Params<S>>;
  /**
   * Keeps a stroke under one opacity where it overlaps itself. With `true`, that is each mark's own opacity. With a
   * number, marks build up, by their `alpha`, to that share of the colour's opacity.
   */
  wash?: boolean | number | BrushWash<Params<S>>;
  /**
   * The brush's default mapping for each channel: a key, or a key with params, such as `["speed", { max: 3 }]`. A
   * channel that is not named keeps its usual one, from `{ width: "pressure", alpha: "tangential" }`.
   */
  mappings?: Record<string, string | KeyWithParams>;
  /** Present if the brush comes from a preset's file. */
  preset?: Preset;
  /** Makes what the brush remembers from stroke to stroke. Called once for each pen, each time the brush is chosen. */
  memory?(setup: BrushSetup<Params<S>>): Memory;
  /** Called for each report of a pen that is near but not touching, the lift included. */
  hover?(sample: Sample, out: Marks, context: BrushContext<Params<S>, Memory>): void;
  /**
   * Moves paint after the lift. It is called each `interval` of the host's clock for as long as it returns true, even
   * once another brush is chosen. It paints on the layer and in the clip of the strokes that started it, and its marks
   * are undone with the latest stroke.
   */
  settle?(out: Marks, context: SettleContext<Params<S>, Memory>): boolean | void;
  /** With `false`, `settle` runs with no clip, and so once for a layer however many clips its strokes had. */
  settleInClip?: boolean;
  /** Starts a stroke. */
  begin(context: BrushContext<Params<S>, Memory>): Stroke;
}

/** The distance from a sample to the next, in pixels. (Written as a method, so that any brush is a `Brush`.) */
export type BrushSpacing<P> = { of(params: P, sample: Sample): number }["of"];

/** A brush's `interval`, chosen by its params at the start of each stroke. */
export type BrushInterval<P> = { of(params: P): number }["of"];

/** A brush's `wash`, chosen by its params at the start of each stroke. */
export type BrushWash<P> = { of(params: P): boolean | number }["of"];

/** What a brush will serve. */
export interface BrushSubject {
  /** What is painting. */
  tool: Reading["tool"];
  /** Which end of it. */
  end: End;
}
