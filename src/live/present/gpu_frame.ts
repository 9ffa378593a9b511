import { PluginError } from "../../plugins/errors.ts";
import { Image } from "../../render/image.ts";
import { Layers } from "./layers.ts";
import type { Renderer, RendererSetup } from "./renderer.ts";
import type { Update } from "./scene.ts";

/** The format of X11's surfaces, which frames are copied to as they are. */
export const FORMAT = "bgra8unorm";

/**
 * The resources of one device for drawing frames: the frame's texture, which is kept between frames, and the user's
 * renderer.
 */
export class GpuFrame {
  /** The latest frame. */
  frame: GPUTexture | undefined;
  readonly #setup: RendererSetup;
  readonly #layers: Layers;
  #multisampled: GPUTexture | undefined;
  #depth: GPUTexture | undefined;

  private constructor(readonly device: GPUDevice, readonly renderer: Renderer | undefined) {
    const depthFormat = renderer?.depth ? "depth24plus" : undefined;
    this.#setup = { device, format: FORMAT, depthFormat, sampleCount: renderer?.samples ?? 1 };
    this.#layers = new Layers(this.#setup);
  }

  static async create(device: GPUDevice, renderer: Renderer | undefined): Promise<GpuFrame> {
    const gpuFrame = new GpuFrame(device, renderer);
    try {
      await renderer?.init?.(gpuFrame.#setup);
    } catch (thrown) {
      throw blame(thrown);
    }
    return gpuFrame;
  }

  /** Draws the damaged parts of the frame, or all of it under a renderer, and returns whether that was all. */
  draw(update: Update): boolean {
    const { device, renderer } = this;
    const { width, height, picture, sprites } = update.scene;
    const resized = this.frame?.width !== width || this.frame.height !== height;
    if (resized) this.#resize(width, height);
    const texture = this.#layers.upload(update);
    const whole = resized || renderer !== undefined;
    const view = this.frame!.createView();
    const encoder = device.createCommandEncoder();
    const plainPass = () => encoder.beginRenderPass({ colorAttachments: [{ view, loadOp: "load", storeOp: "store" }] });
    const damage = whole ? [{ x: 0, y: 0, width, height }] : update.damage;
    if (renderer) {
      const pass = this.#rendererPass(encoder, view);
      this.#layers.drawPicture(pass, picture, damage);
      guarded(() => renderer.frame({ device, pass, picture: texture, width, height, time: update.time }));
      pass.end();
    }
    const pass = plainPass();
    // One part at a time, or a sprite would be blended twice where two parts overlap.
    for (const rect of damage) {
      if (!renderer) this.#layers.drawPicture(pass, picture, [rect]);
      this.#layers.drawSprites(pass, sprites, rect);
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
    return whole;
  }

  /** Reads the latest frame back. */
  async read(): Promise<Image> {
    const { device } = this;
    const { width, height } = this.frame!;
    const bytesPerRow = Math.ceil(width / 64) * 256;
    const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
    const buffer = device.createBuffer({ size: bytesPerRow * height, usage });
    try {
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToBuffer({ texture: this.frame! }, { buffer, bytesPerRow }, [width, height]);
      device.queue.submit([encoder.finish()]);
      await buffer.mapAsync(GPUMapMode.READ);
      const rows = new Uint8Array(buffer.getMappedRange());
      const data = new Uint8Array(width * height * 4).fill(255);
      for (let y = 0, to = 0; y < height; y++) {
        for (let from = y * bytesPerRow, end = from + width * 4; from < end; from += 4, to += 4) {
          data[to] = rows[from + 2];
          data[to + 1] = rows[from + 1];
          data[to + 2] = rows[from];
        }
      }
      return new Image(width, height, data);
    } finally {
      buffer.destroy();
    }
  }

  release(): void {
    this.#layers.release();
    this.#dropTargets();
    guarded(() => this.renderer?.release?.());
  }

  #dropTargets(): void {
    for (const texture of [this.frame, this.#multisampled, this.#depth]) texture?.destroy();
  }

  #resize(width: number, height: number): void {
    const { format, depthFormat, sampleCount } = this.#setup;
    const make = (format: GPUTextureFormat, sampleCount: number, also = 0) =>
      this.device.createTexture({
        size: [width, height],
        format,
        sampleCount,
        usage: GPUTextureUsage.RENDER_ATTACHMENT | also,
      });
    this.#dropTargets();
    this.frame = make(format, 1, GPUTextureUsage.COPY_SRC);
    this.#multisampled = sampleCount > 1 ? make(format, sampleCount) : undefined;
    this.#depth = depthFormat && make(depthFormat, sampleCount);
    guarded(() => this.renderer?.resize?.({ width, height }));
  }

  #rendererPass(encoder: GPUCommandEncoder, view: GPUTextureView): GPURenderPassEncoder {
    const target = this.#multisampled ? { view: this.#multisampled.createView(), resolveTarget: view } : { view };
    return encoder.beginRenderPass({
      colorAttachments: [{ ...target, loadOp: "clear", storeOp: "store" }],
      depthStencilAttachment: this.#depth &&
        { view: this.#depth.createView(), depthClearValue: 1, depthLoadOp: "clear", depthStoreOp: "discard" },
    });
  }
}

function guarded(call: () => void): void {
  try {
    call();
  } catch (thrown) {
    throw blame(thrown);
  }
}

function blame(thrown: unknown): PluginError {
  return PluginError.from({ kind: "renderer", name: "of the window" }, thrown);
}
