import type { CanvasRenderingContext2D } from "skia-canvas";

/** A 2D context. On Deno and Node it is skia-canvas's, which adds a little to a browser's. In a page it is the browser's. */
export type Context2D = CanvasRenderingContext2D;
