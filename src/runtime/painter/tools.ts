import { InputError, show } from "../../input/errors.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import type { Params } from "../../plugins/params.ts";
import { suggest } from "../../plugins/suggest.ts";
import type { Color, ColorLike } from "../../render/color.ts";
import type { Raster } from "../../render/raster.ts";
import { Clip, type ClipShape } from "../../render/tiles/clip.ts";
import type { MappingChoice } from "./bindings.ts";
import { colorAfterChoosing, toToolColor } from "./preset_tools.ts";
import type { Toolbox } from "./toolbox.ts";

/** Every setting that a stroke is painted with. It is a snapshot: later changes to the host do not alter it. */
export interface ToolSettings {
  /** The brush's key or plugin, as it was chosen. */
  readonly brush: PluginRef<"brush">;
  /** The brush's params that were set. The others have their defaults. */
  readonly params: Readonly<Params>;
  /** The mappings that were chosen, by channel. */
  readonly mappings: Readonly<Record<string, MappingChoice>>;
  /** The colour. */
  readonly color: Color;
  /** The name of the layer. */
  readonly layer: string;
  /** The shape that paint stays inside, or `null`. */
  readonly clip: ClipShape | null;
}

/** Some tool settings to change. A `brush` that comes without `params` gets its defaults. */
export interface ToolChanges extends Partial<Omit<ToolSettings, "color">> {
  /** Any colour. */
  readonly color?: ColorLike;
}

/** Tool settings, resolved into what the painter works with. */
export interface Tools {
  readonly toolbox: Toolbox;
  readonly color: Color;
  /** The index of the layer, from the bottom. */
  readonly layer: number;
  readonly clip: Clip | undefined;
}

const SETTINGS = ["brush", "params", "mappings", "color", "layer", "clip"];

/** The clip that each snapshot's shape came from, so that restoring a snapshot does not build the clip again. */
const clips = new WeakMap<ClipShape, { clip: Clip; scale: number }>();

/** The public snapshot of some tools. */
export function settingsOf({ toolbox, color, layer, clip }: Tools, raster: Raster): ToolSettings {
  const { brush, params, mappings } = toolbox;
  return { brush, params, mappings, color, layer: raster.layers[layer].name, clip: clip?.rings ?? null };
}

/**
 * Returns tools with some settings changed. A brush or mappings that come from a snapshot of these same tools are left
 * as they are, so the brush keeps its memory.
 */
export function changeTools(tools: Tools, changes: ToolChanges, raster: Raster): Tools {
  if (typeof changes !== "object" || !changes) {
    throw new InputError(`Tool settings are an object, such as host.tools gives; not ${show(changes)}`);
  }
  for (const name in changes) {
    if (!SETTINGS.includes(name)) {
      throw new InputError(`No tool setting is called "${name}": ${suggest(name, SETTINGS)}`);
    }
  }
  let { toolbox, color } = tools;
  const { brush = toolbox.brush, mappings = toolbox.mappings } = changes;
  const params = changes.params ?? (changes.brush === undefined ? toolbox.params : {});
  if (brush !== toolbox.brush || params !== toolbox.params) toolbox = toolbox.withBrush(brush, params);
  if (brush !== tools.toolbox.brush) color = colorAfterChoosing(toolbox.preset, color);
  if (mappings !== toolbox.mappings) toolbox = toolbox.withMappings(mappings);
  return {
    toolbox,
    color: changes.color === undefined ? color : toToolColor(changes.color),
    clip: changes.clip === undefined ? tools.clip : clipOf(changes.clip, raster.scale),
    // This comes last because it may add a layer, which must not happen if another setting is refused.
    layer: changes.layer === undefined ? tools.layer : raster.layer(changes.layer),
  };
}

/** The clip for a shape, at a raster's scale. */
export function clipOf(shape: ClipShape | null, scale: number): Clip | undefined {
  if (!shape) return undefined;
  if (!Array.isArray(shape) || !shape.every(Array.isArray)) {
    throw new InputError(`A clip is a list of rings, each a list of points, not ${show(shape)}`);
  }
  const known = clips.get(shape);
  if (known?.scale === scale) return known.clip;
  const clip = new Clip(shape, scale);
  clips.set(clip.rings, { clip, scale });
  return clip;
}
