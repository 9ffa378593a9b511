import type { Patch, PlatformWindow } from "../../platform/window.ts";
import { PluginError } from "../../plugins/errors.ts";
import type { Image } from "../../render/image.ts";
import { findAdapter, SharedDevice } from "../../render/webgpu/device.ts";
import type { Host } from "../../runtime/mod.ts";
import type { View } from "../view.ts";
import { DirectPresenter } from "./direct.ts";
import { type GpuListener, GpuPresenter } from "./gpu.ts";
import { PictureCopy } from "./picture_copy.ts";
import type { Renderer } from "./renderer.ts";
import { damageBetween, type Matrix, type Presenter, type Scene } from "./scene.ts";

/**
 * How frames reach the window: through `webgpu`, or `direct`, as changed rectangles drawn on the CPU. `auto` is WebGPU
 * for a real GPU and for the `webgpu` back end. A renderer always gets WebGPU.
 */
export type Presentation = "auto" | "webgpu" | "direct";

/** What goes into a frame, beside the picture. */
export interface FrameParts {
  view: View;
  sprites: readonly Patch[];
  time: number;
}

/** Works out what has changed between frames, and passes that to the presenter that suits the window. */
export class Display {
  renderer: Renderer | undefined;
  readonly #picture = new PictureCopy();
  #presenter: Presenter;
  #latest: Scene | undefined;
  /** The scene that the window shows, unless its pixels are lost. */
  #shown: Scene | undefined;
  /** The device for hosts that have none. */
  #ownDevice: SharedDevice | undefined;
  #realGpu: Promise<boolean> | undefined;
  /** The latest job. Frames and reads run one after another. */
  #lastJob: Promise<unknown> = Promise.resolve();
  #surfaceFailed = false;
  #exposures = 0;

  constructor(readonly window: PlatformWindow, readonly presentation: Presentation, readonly listener: GpuListener) {
    this.#presenter = new DirectPresenter(window);
  }

  /** Makes the next frame a whole one. */
  invalidate(): void {
    this.#exposures++;
    this.#shown = undefined;
  }

  /**
   * Presents a frame, and returns the number of tiles that it uploaded. If nothing has changed and it is not
   * `demanded`, there is no frame. A renderer that throws is taken away.
   *
   * @param host Returns the host to show. It is asked again after each wait, in which that may change.
   */
  present(host: () => Host, gather: () => FrameParts, demanded: boolean): Promise<number | undefined> {
    return this.#enqueue(async () => {
      try {
        await this.#choosePresenter(host());
        await host().paint();
        const [shown, { view, sprites, time }] = [host(), gather()];
        const { width, height, scale } = this.window.state;
        const { picture, tiles } = this.#picture.update(shown);
        const scene = { width, height, picture, sprites, toPicture: matrixOf(view, scale, shown.scale) };
        const damage = damageBetween(this.#shown, scene, tiles);
        if (!damage.length && !tiles.length && !demanded) return undefined;
        const exposures = this.#exposures;
        await this.#presenter.present({ scene, tiles, damage, time });
        this.#latest = scene;
        if (exposures === this.#exposures) this.#shown = scene;
        return tiles.length;
      } catch (error) {
        if (error instanceof PluginError) this.renderer = undefined;
        this.invalidate();
        throw error;
      }
    });
  }

  /** The pixels of the latest frame. */
  read(): Promise<Image> {
    return this.#enqueue(() => this.#presenter.read(this.#latest!));
  }

  async release(): Promise<void> {
    await this.#lastJob;
    this.#picture.release();
    try {
      this.#presenter.release();
    } finally {
      this.#ownDevice?.dispose();
    }
  }

  #enqueue<T>(job: () => Promise<T>): Promise<T> {
    const done = this.#lastJob.then(job);
    this.#lastJob = done.catch(() => {});
    return done;
  }

  async #choosePresenter({ gpu }: Host): Promise<void> {
    const { window, renderer } = this;
    const old = this.#presenter;
    this.#surfaceFailed ||= old instanceof GpuPresenter && old.surfaceFailed;
    const wanted = renderer !== undefined || (!this.#surfaceFailed && await this.#prefersGpu(gpu !== undefined));
    const shared = wanted ? gpu ?? (this.#ownDevice ??= await SharedDevice.open()) : undefined;
    if (old instanceof GpuPresenter ? old.shared === shared && old.renderer === renderer : !shared) return;
    this.#presenter = shared ? new GpuPresenter(window, shared, renderer, this.listener) : new DirectPresenter(window);
    this.invalidate();
    old.release();
  }

  /** A software adapter is avoided, because it sends the X server the whole window for each frame, which is slow. */
  async #prefersGpu(paintsOnGpu: boolean): Promise<boolean> {
    if (this.presentation !== "auto") return this.presentation === "webgpu";
    if (!this.window.surface) return false;
    return paintsOnGpu ||
      await (this.#realGpu ??= findAdapter().then((found) => found?.info.isFallbackAdapter === false));
  }
}

function matrixOf(view: View, displayScale: number, pictureScale: number): Matrix {
  const size = pictureScale / displayScale / view.zoom;
  const radians = -view.angle * Math.PI / 180;
  const [cos, sin] = [size * Math.cos(radians), size * Math.sin(radians)];
  const { x, y } = view.toCanvas({ x: 0, y: 0 });
  return [cos, sin, -sin, cos, x * pictureScale, y * pictureScale];
}
