import { RenderError } from "../errors.ts";

/** What to do when there is no adapter. */
export const ADAPTER_REMEDY: string = Deno.build.os === "linux"
  ? "install a Vulkan driver (for a software one: apt install mesa-vulkan-drivers libvulkan1), or use the cpu back end"
  : "update the graphics driver, or use the cpu back end";

/** The machine's preferred adapter, or `null` if it has none. */
export async function findAdapter(): Promise<GPUAdapter | null> {
  quietMesa();
  return await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }) ?? null;
}

/** Opens a device, or says what to install. */
export async function openDevice(adapter: GPUAdapter | null): Promise<GPUDevice> {
  if (!navigator.gpu) throw new RenderError("WebGPU is switched off; run Deno with --unstable-webgpu");
  if (!adapter) throw new RenderError(`There is no WebGPU adapter: ${ADAPTER_REMEDY}`);
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
  return await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
}

/** Mesa looks for a Wayland display, and prints an error if it has no folder to look in. */
function quietMesa(): void {
  const variable = "XDG_RUNTIME_DIR";
  if (Deno.build.os !== "linux" || Deno.permissions.querySync({ name: "env", variable }).state !== "granted") return;
  if (!Deno.env.get(variable)) Deno.env.set(variable, `/run/user/${Deno.uid()}`);
}
