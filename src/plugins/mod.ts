/**
 * What a plugin needs: the `define` functions, the types of inputs, samples and marks, and helpers for colour, angles,
 * textures and evdev.
 *
 * @module
 */
export type { FileSource } from "../environment/sources.ts";
export * from "../input/angles.ts";
export { inputFault } from "../input/check.ts";
export { buttonBit, endsContact, isPointer, type PointerInput, pointerKey } from "../input/contacts.ts";
export { InputError, show } from "../input/errors.ts";
export { decodeText } from "../input/text.ts";
export * from "../input/types.ts";
export type {
  AngleField,
  AngleUnit,
  KnownUnits,
  PenDirection,
  RawInput,
  TimeUnit,
  Units,
} from "../input/units/units.ts";

export type { PixelArea, PixelBlock } from "../render/blocks/block.ts";
export * from "../render/color.ts";
export { DAB_FIELDS, DAB_STRIDE } from "../render/dab_array.ts";
export { MarkLimitError, RenderError } from "../render/errors.ts";
export type * from "../render/marks.ts";
export * from "../render/quick_math.ts";
export { mixPigments } from "../render/pigment.ts";
export type { Pixels } from "../render/image.ts";
export { createTexture, type Texture, textureFromPixels, type TextureOptions } from "../render/texture.ts";

export type * from "./bundled.ts";
export type * from "./bundled_params.ts";
export type * from "./gesture_data.ts";
export { files, type PluginFiles } from "./files.ts";
export { type FileKey, splitFileKey } from "./key_files.ts";
export * from "./format_streams.ts";
export type * from "./kinds/brush.ts";
export type * from "./kinds/filter.ts";
export type * from "./kinds/format.ts";
export type * from "./kinds/gesture.ts";
export type * from "./kinds/mapping.ts";
export type * from "./kinds/preset.ts";
export type { BooleanParam, NumberParam, ParamOf, Params, ParamSpecs, ParamValue, TextParam } from "./params.ts";
export { loadTexture } from "./pictures.ts";
export { defineBrush, defineFilter, defineFormat, defineGesture, defineMapping, definePlugin } from "./plugin.ts";
export type { AnyPlugin, Kind, Loader, Lookup, NoParams, Plugin, PluginInfo } from "./plugin.ts";
export type { Products, SinglePlugin, Subjects } from "./plugin.ts";
export * from "./random.ts";
export { type LearnOptions, learnShape, parseShapes, type ShapeSet, type ShapeTemplate } from "./shapes.ts";

// These are named one by one, so that the build for pages can keep their module apart.
export { blankDevice, decodeEvdev, EVDEV, EVDEV_PAD_KEYS, EvdevDecoder, EvdevLog } from "../input/evdev/mod.ts";
export type { Area, EvdevAxis, EvdevDevice, EvdevOptions, EvdevRecording, TouchKeys } from "../input/evdev/mod.ts";
export * from "../input/recording_limits.ts";

// Only for the bundled plugins. Each is marked `@ignore`, so it is not in the API reference and may change.
export { inkBounds } from "../input/area.ts";
export { isScriptedJump } from "../input/scripted_jumps.ts";
export { readShapes, strokesOfTemplate } from "./shapes.ts";
export { suggest } from "./suggest.ts";
