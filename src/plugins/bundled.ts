// The types of the bundled plugins' params and data, by key. A type test holds them to the plugins themselves.
import type { FilterParams } from "./bundled_filters.ts";
import type { BundledGestureData, GestureParams } from "./bundled_gestures.ts";
import type { MediaParams } from "./bundled_media.ts";
import type { Params, ParamSpecs } from "./params.ts";
import type { Kind, Plugin } from "./plugin.ts";

/** Params that are all numbers. */
export type Numbers<Name extends string> = Record<Name, number>;

/** The params of the bundled plugins, by kind and key. */
export interface BundledParams {
  /** Brushes. */
  brush: Record<"auto" | "pen" | "airbrush" | "marker" | "eraser", Numbers<"size">> & MediaParams;
  /** Mappings. */
  mapping: {
    speed: Numbers<"max" | "smoothing">;
    acceleration: Numbers<"max" | "smoothing">;
    distance: Numbers<"length"> & { repeat: boolean };
    time: Numbers<"duration"> & { repeat: boolean };
    noise: Numbers<"wavelength">;
  };
  /** Gestures. */
  gesture: GestureParams;
  /** Filters. */
  filter: FilterParams;
  /** Formats. */
  format: Record<never, never>;
}

/** A key, or the plugin itself. Editors offer the bundled keys, and any other is allowed. */
// deno-lint-ignore ban-types
export type PluginRef<K extends Kind> = (keyof BundledParams[K] & string) | (string & {}) | Plugin<K>;

/** The params that may be given with a key or a plugin. */
export type ParamsFor<K extends Kind, Ref> = Ref extends keyof BundledParams[K] ? Partial<BundledParams[K][Ref]>
  : Ref extends { create(...args: never[]): { params?: infer S extends ParamSpecs } | null } ? Partial<Params<S>>
  : Partial<Params>;

/** The data of the gesture that a key or a plugin names. */
export type DataFor<Ref> = Ref extends keyof BundledGestureData ? BundledGestureData[Ref]
  : Ref extends { create(...args: never[]): { data?: infer Data } | null }
    ? unknown extends Data ? Record<string, unknown> : Data
  : Record<string, unknown>;
