import type { Heap } from "../cpu/heap.ts";
import { JOB_WORDS } from "../cpu/control.ts";
import { RenderError } from "../errors.ts";
import { SLOT_WORDS } from "../layout.ts";
import type { Accelerator } from "../tiles/queue.ts";
import { findAdapter, SharedDevice } from "./device.ts";
import { type GpuBatch, packGpuBatches } from "./gpu_batch.ts";
import { shaderSource } from "./shader.ts";

const SLOT_BYTES = SLOT_WORDS * 4;
// What a batch costs before the GPU gains anything, as the pixels that the CPU paints in the same time:
/** Waiting for the result, which takes 11 ms or more. */
const READ_BACK_WORK = 30e6;
/** Copying one tile to the GPU and back. */
const TILE_COPY_WORK = 50e3;

/**
 * Paints batches with a compute shader. The pixels stay in the heap: a batch's tiles are uploaded, painted,
 * and read back at once. So a picture may be larger than the GPU's memory, and a lost device loses nothing.
 */
export class GpuPainter implements Accelerator {
  /** How many tiles it has painted. */
  tilesPainted = 0;
  readonly #heap: Heap;
  readonly #pipelines = new WeakMap<GPUDevice, Map<number, GPUComputePipeline>>();
  #disposed = false;

  /** @param onlyLarge Whether to leave to the CPU the batches that it would finish sooner. */
  private constructor(heap: Heap, readonly shared: SharedDevice, readonly onlyLarge: boolean) {
    this.#heap = heap;
  }

  /** Opens the GPU. For `auto` it gives `undefined` unless there is a real one. */
  static async open(heap: Heap, backend: "webgpu" | "auto"): Promise<GpuPainter | undefined> {
    const adapter = await findAdapter();
    if (backend === "auto" && (!adapter || adapter.info.isFallbackAdapter)) return undefined;
    return new GpuPainter(heap, await SharedDevice.open(adapter), backend === "auto");
  }

  /** The device in use. It is replaced if it is lost. */
  get device(): GPUDevice {
    return this.shared.device;
  }

  wants(work: number, tiles: number): boolean {
    return !this.onlyLarge || work > READ_BACK_WORK + tiles * TILE_COPY_WORK;
  }

  async paint(jobs: readonly number[]): Promise<() => void> {
    // The heap may change while this waits, and then the result is not wanted. So all reading of marks comes first.
    const batches = [...packGpuBatches(this.#heap, jobs)];
    const { device } = this;
    let results;
    try {
      results = await this.#paintAll(device, batches);
    } catch {
      if (this.#disposed) return () => {};
      results = await this.#paintAll(await this.shared.replace(device), batches);
    }
    this.tilesPainted += jobs.length / JOB_WORDS;
    return () => {
      batches.forEach(({ slots }, index) => {
        slots.forEach((slot, i) => {
          this.#heap.bytes(slot, SLOT_WORDS).set(results[index].subarray(i * SLOT_BYTES, (i + 1) * SLOT_BYTES));
        });
      });
    };
  }

  dispose(): void {
    this.#disposed = true;
    this.shared.dispose();
  }

  #pipelineOf(device: GPUDevice, features: number): GPUComputePipeline {
    const pipelines = this.#pipelines.get(device) ?? new Map<number, GPUComputePipeline>();
    this.#pipelines.set(device, pipelines);
    let pipeline = pipelines.get(features);
    if (!pipeline) {
      const module = device.createShaderModule({ code: shaderSource(features) });
      pipeline = device.createComputePipeline({ layout: "auto", compute: { module, entryPoint: "main" } });
      pipelines.set(features, pipeline);
    }
    return pipeline;
  }

  async #paintAll(device: GPUDevice, batches: GpuBatch[]): Promise<Uint8Array[]> {
    const results = [];
    for (const batch of batches) results.push(await this.#paintBatch(device, batch));
    return results;
  }

  async #paintBatch(device: GPUDevice, { slots, words, passes, features }: GpuBatch): Promise<Uint8Array> {
    const pipeline = this.#pipelineOf(device, features);
    const { STORAGE, COPY_DST, COPY_SRC, MAP_READ } = GPUBufferUsage;
    const size = slots.length * SLOT_BYTES;
    device.pushErrorScope("validation");
    const tiles = device.createBuffer({ size: size + SLOT_BYTES, usage: STORAGE | COPY_DST | COPY_SRC });
    const marks = device.createBuffer({ size: words.byteLength, usage: STORAGE | COPY_DST });
    const readable = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
    try {
      const pixels = new Uint8Array(size);
      slots.forEach((slot, i) => pixels.set(this.#heap.bytes(slot, SLOT_WORDS), i * SLOT_BYTES));
      device.queue.writeBuffer(tiles, SLOT_BYTES, pixels);
      device.queue.writeBuffer(marks, 0, words);
      const entries = [tiles, marks].map((buffer, binding) => ({ binding, resource: { buffer } }));
      const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
      for (const jobs of passes) {
        device.queue.writeBuffer(marks, 0, jobs);
        const encoder = device.createCommandEncoder();
        const pass = encoder.beginComputePass();
        pass.setPipeline(pipeline);
        pass.setBindGroup(0, group);
        pass.dispatchWorkgroups(jobs.length / JOB_WORDS);
        pass.end();
        if (jobs === passes.at(-1)) encoder.copyBufferToBuffer(tiles, SLOT_BYTES, readable, 0, size);
        device.queue.submit([encoder.finish()]);
      }
      const error = await device.popErrorScope();
      if (error) throw new RenderError(`WebGPU failed: ${error.message}; use the cpu back end`);
      await readable.mapAsync(GPUMapMode.READ);
      pixels.set(new Uint8Array(readable.getMappedRange()));
      return pixels;
    } finally {
      for (const buffer of [tiles, marks, readable]) buffer.destroy();
    }
  }
}
