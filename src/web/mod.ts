/**
 * Puts a host on a web page's canvas: Pointer Events go in, and the pixels that change come out.
 *
 * ```ts ignore
 * import { createHost } from "nibhost";
 * import { attachCanvas } from "nibhost/web";
 *
 * const host = await createHost({ width: 500, height: 480, scale: devicePixelRatio });
 * const view = attachCanvas(host, document.querySelector("canvas"));
 * ```
 *
 * @module
 */
export { attachCanvas, type CanvasElement, type CanvasView, type CanvasViewOptions } from "./attach.ts";
