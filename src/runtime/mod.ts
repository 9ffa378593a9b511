// The host's public API, for the folders that build on it. The entry `nibhost` exports all of this.
export type { ChangeTracker } from "../render/tiles/changes.ts";
export type { Rect } from "../render/tiles/grid.ts";
export type { TilePixels } from "../render/tiles/tile_pixels.ts";
export type { Host } from "./host.ts";
export type { HostOptions } from "./host_options.ts";
export { createHostWith } from "./create_host.ts";
export type {
  Cause,
  DispatchEvent,
  EventFilter,
  Gesture,
  InputEvent,
  Target,
  TargetEvent,
  TargetEvents,
  TargetOptions,
  TouchEvent,
  TouchPoint,
} from "./dispatch/target.ts";
export type { FilterChoice, Finding } from "./filter_chain.ts";
export type { HostGpu } from "./host_gpu.ts";
export { InputRouter, type InputRouterOptions } from "./input_router.ts";
export type { KeptStroke, PaintedStroke } from "./painter/stroke.ts";
export type { StrokeEvent } from "./painter/stroke_list.ts";
export type { MappingChoice } from "./painter/bindings.ts";
export type { BrushInfo } from "./painter/toolbox.ts";
export type { ToolChanges, ToolSettings } from "./painter/tools.ts";
export type { PendingCall } from "./pending_calls.ts";
export type { RepaintOptions } from "./repaint.ts";
export { parseSize } from "./size.ts";
export { readImage, writeImage } from "./pictures.ts";
