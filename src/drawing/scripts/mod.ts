// Scripts, as the entry `nibhost` offers them.
export { drawFrame, type FrameOptions, hostOptionsOf } from "./frame.ts";
export { type LoadedScript, loadScript, type LoadScriptOptions } from "./load.ts";
export { defineScript, type DrawContext, type Script } from "./script.ts";
