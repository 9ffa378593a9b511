import type { Color } from "../../render/color.ts";
import type { Params } from "../params.ts";

/** A plugin's key, and the params that are set for it. */
export type KeyWithParams = readonly [key: string, params?: Readonly<Params>];

/** What a preset adds to its brush. All of it applies only while the preset is the chosen brush. */
export interface Preset {
  /** The key of the brush that paints. If that is a file, this is its whole path or URL. */
  readonly brush: string;
  /** The params that the preset sets. They become the brush's defaults. */
  readonly params: Readonly<Params>;
  /** By channel. They replace the brush's own mappings, and `host.map` replaces them. */
  readonly mappings: Readonly<Record<string, KeyWithParams>>;
  /** They run after the host's own filters. One that the host has too is left out. */
  readonly filters: readonly KeyWithParams[];
  /** The colour that choosing the preset sets. */
  readonly color?: Color;
}
