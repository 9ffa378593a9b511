import type { PlatformWindow } from "../../platform/window.ts";
import { PluginError } from "../../plugins/errors.ts";
import { RenderError } from "../../render/errors.ts";
import type { Image } from "../../render/image.ts";
import type { HostGpu } from "../../runtime/mod.ts";
import type { Renderer } from "./renderer.ts";
import type { Presenter, Update } from "./scene.ts";
import { FORMAT, GpuFrame } from "./gpu_frame.ts";

/** Receives the device's failures. */
export interface GpuListener {
  /** The device is lost, and the next frame will open another. */
  lost(): void;
  /** A call broke WebGPU's rules. */
  invalid(message: string): void;
  /** The adapter cannot show anything on the window, so frames go there through the CPU. */
  cannotPresent(cause: string): void;
}

/**
 * Deno's ways to present without a queue of frames, the best first. `mailbox` replaces a frame that is still waiting;
 * where that is missing, the second takes whatever does not wait. The default would queue up to three frames.
 */
const PRESENT_MODES: GPUPresentMode[] = ["mailbox", "auto-no-vsync"];

/**
 * Draws frames with WebGPU, and presents them on the window's surface; a page gets them read back. Nothing lives only
 * on the device, so a lost one is replaced and the frame drawn again.
 */
export class GpuPresenter implements Presenter {
  /** Whether the adapter has turned out not to work with the window, as OpenGL does not. Frames are then read back. */
  surfaceFailed = false;
  #gpuFrame: GpuFrame | undefined;
  readonly #lost = new WeakSet<GPUDevice>();
  /** What the surface is configured for. */
  #configured: GPUTexture | undefined;
  #presentMode: GPUPresentMode | undefined;
  #latest: Update | undefined;

  constructor(
    readonly window: PlatformWindow,
    readonly shared: HostGpu,
    readonly renderer: Renderer | undefined,
    readonly listener: GpuListener,
  ) {}

  present(update: Update): Promise<void> {
    this.#latest = update;
    return this.#withFrame(async (gpuFrame) => {
      const whole = gpuFrame.draw(update);
      if (await this.#hasSurface(gpuFrame)) this.#showOnSurface(gpuFrame);
      else if ((this.window.url || this.surfaceFailed) && (whole || update.damage.length)) {
        await this.window.put([{ x: 0, y: 0, ...await gpuFrame.read() }]);
      }
    });
  }

  read(): Promise<Image> {
    return this.#withFrame((gpuFrame) => {
      if (!gpuFrame.frame) gpuFrame.draw(this.#latest!);
      return gpuFrame.read();
    });
  }

  release(): void {
    if (this.#configured) this.#context().unconfigure();
    this.#configured = undefined;
    this.#releaseFrame();
  }

  /** Runs a job. If it fails for a reason other than the user's code, it is run once more on a new device. */
  async #withFrame<T>(job: (gpuFrame: GpuFrame) => Promise<T>): Promise<T> {
    const { device } = this.shared;
    try {
      if (!this.#lost.has(device)) return await job(await this.#frameOn(device));
    } catch (error) {
      // `device.lost` resolves a moment after the calls that the loss makes fail.
      await new Promise((resolve) => setTimeout(resolve));
      if ((error instanceof PluginError || error instanceof RenderError) && !this.#lost.has(device)) throw error;
    }
    return await job(await this.#frameOn(await this.shared.replace(device)));
  }

  async #frameOn(device: GPUDevice): Promise<GpuFrame> {
    if (this.#gpuFrame?.device === device) return this.#gpuFrame;
    this.#releaseFrame();
    // Deno has this handler, though its types do not.
    Object.assign(device, {
      onuncapturederror: ({ error }: { error: GPUError }) =>
        this.#lost.has(device) || this.listener.invalid(error.message),
    });
    device.lost.then(() => {
      this.#lost.add(device);
      if (this.#gpuFrame?.device === device) this.listener.lost();
    });
    return this.#gpuFrame = await GpuFrame.create(device, this.renderer);
  }

  #releaseFrame(): void {
    const gpuFrame = this.#gpuFrame;
    this.#gpuFrame = undefined;
    gpuFrame?.release();
  }

  #context(): GPUCanvasContext {
    return this.window.surface!().getContext("webgpu") as GPUCanvasContext;
  }

  /** Whether frames can be presented on the window. The first call finds out, and in which mode. */
  async #hasSurface({ device, frame }: GpuFrame): Promise<boolean> {
    if (!this.window.surface || this.surfaceFailed) return false;
    let cause = "";
    for (const mode of this.#presentMode ? [] : PRESENT_MODES) {
      device.pushErrorScope("validation");
      const thrown = await Promise.try(() => this.#configure(device, frame!, mode)).catch((error: Error) => error);
      cause = ((await device.popErrorScope()) ?? thrown)?.message ?? "";
      if (cause) continue;
      this.#presentMode = mode;
      break;
    }
    if (!cause) return true;
    this.surfaceFailed = true;
    this.listener.cannotPresent(cause);
    return false;
  }

  #configure(device: GPUDevice, frame: GPUTexture, presentMode: GPUPresentMode): void {
    // Setting a size configures the surface afresh with its old device, which may be lost.
    if (this.#configured) this.#context().unconfigure();
    Object.assign(this.window.surface!(), { width: frame.width, height: frame.height });
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_DST;
    this.#context().configure({ device, format: FORMAT, usage, alphaMode: "opaque", presentMode });
    this.#configured = frame;
  }

  #showOnSurface({ device, frame }: GpuFrame): void {
    if (!this.window.state.visible) return;
    const surface = this.window.surface!();
    const { width, height } = frame!;
    const configure = () => this.#configure(device, frame!, this.#presentMode!);
    if (this.#configured !== frame) configure();
    let texture;
    try {
      texture = this.#context().getCurrentTexture();
    } catch {
      // The surface is outdated.
      configure();
      texture = this.#context().getCurrentTexture();
    }
    try {
      const encoder = device.createCommandEncoder();
      encoder.copyTextureToTexture({ texture: frame! }, { texture }, [width, height]);
      device.queue.submit([encoder.finish()]);
    } finally {
      // A texture that is taken and never presented makes Deno panic at exit.
      surface.present();
    }
  }
}
