// Types that give an editor the keys and params of the bundled plugins.
import type { BundledParams, MediaParams } from "./bundled_params.ts";
import type { BundledGestureData } from "./gesture_data.ts";
import type { Params, ParamSpecs } from "./params.ts";
import type { Kind, Plugin } from "./plugin.ts";

/** Params that are all numbers. */
export type Numbers<Name extends string> = Record<Name, number>;

/** The params that every watercolour brush has. */
export type WatercolorParams = MediaParams["watercolor"];

/** The switches that say which pointers can make a gesture, and whether it takes their strokes over. */
export type GestureSwitches = Record<"touch" | "pen" | "mouse" | "consume", boolean>;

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
