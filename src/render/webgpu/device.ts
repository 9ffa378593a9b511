import { environment } from "../../environment/mod.ts";
import { RenderError } from "../errors.ts";

/** An adapter that can be chosen. */
export interface AdapterInfo {
  /** As its driver gives it. */
  name: string;
  /** Whether it runs on the CPU. */
  software: boolean;
}

/** WebGPU has no list of adapters, only these ways to ask for one. The first is the default. */
const REQUESTS: GPURequestAdapterOptions[] = [
  { powerPreference: "high-performance" },
  { powerPreference: "low-power" },
  { forceFallbackAdapter: true },
];

let chosen = REQUESTS[0];

/** The chosen adapter, by default the machine's fastest; or `null` if it has none. */
export async function findAdapter(request: GPURequestAdapterOptions = chosen): Promise<GPUAdapter | null> {
  return await environment.gpu()?.requestAdapter(request) ?? null;
}

/** The machine's adapters, the default first. */
export async function listAdapters(): Promise<AdapterInfo[]> {
  return [...(await surveyAdapters()).keys()];
}

/** Chooses the adapter of every device that is opened from now on, by a part of its name. */
export async function chooseAdapter(part: string): Promise<void> {
  const adapters = [...await surveyAdapters()];
  if (!adapters.length) throw noAdapter();
  const match = adapters.find(([{ name }]) => name.toLowerCase().includes(part.toLowerCase()));
  if (!match) {
    throw new RenderError(
      `No adapter has "${part}" in its name; use ${adapters.map(([{ name }]) => name).join(" or ")}`,
    );
  }
  chosen = match[1];
}

async function surveyAdapters(): Promise<Map<AdapterInfo, GPURequestAdapterOptions>> {
  const found = new Map<AdapterInfo, GPURequestAdapterOptions>();
  for (const request of REQUESTS) {
    const info = (await findAdapter(request))?.info;
    if (!info || [...found.keys()].some(({ name }) => name === info.description)) continue;
    found.set({ name: info.description, software: info.isFallbackAdapter }, request);
  }
  return found;
}

function noAdapter(): RenderError {
  const { absent, noAdapter } = environment.gpuAdvice;
  return new RenderError(environment.gpu() ? `There is no WebGPU adapter: ${noAdapter}` : absent);
}

/** Opens a device, or says what to install. */
async function openDevice(adapter: GPUAdapter | null): Promise<GPUDevice> {
  if (!adapter) throw noAdapter();
  const { maxBufferSize, maxStorageBufferBindingSize, maxTextureDimension2D } = adapter.limits;
  const requiredLimits = { maxBufferSize, maxStorageBufferBindingSize, maxTextureDimension2D };
  return await adapter.requestDevice({ requiredLimits });
}

/** One device for the painter, the window and a user's renderer. Whoever finds it lost has it replaced for all. */
export class SharedDevice {
  #replacing: Promise<GPUDevice> | undefined;
  #disposed = false;

  private constructor(public device: GPUDevice) {}

  /** Opens a device on an adapter; by default the chosen one. */
  static async open(adapter?: GPUAdapter | null): Promise<SharedDevice> {
    return new SharedDevice(await openDevice(adapter ?? await findAdapter()));
  }

  /** Gives the device that follows `failed`, and opens it unless another caller has. */
  async replace(failed: GPUDevice): Promise<GPUDevice> {
    if (failed !== this.device || this.#disposed) return this.device;
    return await (this.#replacing ??= this.#reopen().finally(() => this.#replacing = undefined));
  }

  dispose(): void {
    this.#disposed = true;
    this.device.destroy();
  }

  async #reopen(): Promise<GPUDevice> {
    this.device.destroy();
    this.device = await openDevice(await findAdapter());
    if (this.#disposed) this.device.destroy();
    return this.device;
  }
}
