// The public API of the live window. Every command loads this file, so it imports the rest on demand.
import { InputError } from "../input/errors.ts";
import type { AdapterInfo } from "../render/webgpu/device.ts";
import type { Host } from "../runtime/mod.ts";
import type { LiveWindow, WindowOptions } from "./types.ts";

export type { AdapterInfo } from "../render/webgpu/device.ts";
export type { Action, Actions } from "./actions.ts";
export type { Presentation } from "./present/display.ts";
export type { Renderer, RendererFrame, RendererSetup, RendererSize } from "./present/renderer.ts";
export type { LiveWindow, PresentedFrame, WindowOptions } from "./types.ts";
export type { Point as ViewPoint, View } from "./view.ts";

/**
 * Opens a window on a host: the whole painter, or with `bare` the canvas alone. Close it before the host is disposed
 * of.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { createHost } from "nibhost";
 *
 * await using host = await createHost({ width: 100, height: 50 });
 * await using live = await openWindow(host, { window: "offscreen" });
 * host.pen().down(10, 25, { pressure: 1 }).lineTo(90, 25).up();
 * assertEquals((await live.grab()).pixel(50, 25), [255, 0, 0, 255]);
 * ```
 */
export async function openWindow(host: Host, options?: WindowOptions): Promise<LiveWindow> {
  if (!("Deno" in globalThis)) {
    throw new InputError(
      "openWindow needs Deno. Run this under Deno; or in a page, use the attachCanvas of nibhost/web",
    );
  }
  const { open }: typeof import("./open.ts") = await import("./open.ts" as string);
  return await open(host, options);
}

/** The machine's WebGPU adapters, the default first. */
export async function listAdapters(): Promise<AdapterInfo[]> {
  return await (await loadDevice()).listAdapters();
}

/** Chooses the adapter of later hosts and windows, by a part of its name. */
export async function chooseAdapter(name: string): Promise<void> {
  await (await loadDevice()).chooseAdapter(name);
}

function loadDevice(): Promise<typeof import("../render/webgpu/device.ts")> {
  return import("../render/webgpu/device.ts" as string);
}
