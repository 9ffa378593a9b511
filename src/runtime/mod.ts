// The host's public API, for the folders that build on it. The entry `nibhost` exports all of this.
export type { ChangeTracker } from "../render/tiles/changes.ts";
export type { Rect } from "../render/tiles/grid.ts";
export type { Host } from "./host.ts";
export type { HostOptions } from "./host_options.ts";
