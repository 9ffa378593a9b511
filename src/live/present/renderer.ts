// A user's own WebGPU drawing.

/** What a renderer builds its pipelines for. */
export interface RendererSetup {
  /** The host's device. */
  readonly device: GPUDevice;
  /** The format of the pass's colour. */
  readonly format: GPUTextureFormat;
  /** The format of its depth, if the renderer asked for one. */
  readonly depthFormat: GPUTextureFormat | undefined;
  /** Its samples a pixel. */
  readonly sampleCount: number;
}

/** The size that a renderer draws at. */
export interface RendererSize {
  /** Device pixels. */
  readonly width: number;
  /** Device pixels. */
  readonly height: number;
}

/** One frame, for a renderer. */
export interface RendererFrame extends RendererSize {
  /** The host's device. What is submitted to its queue during `frame` runs before the pass. */
  readonly device: GPUDevice;
  /** An open pass over the whole window, in which the canvas is already drawn. Leave it open. */
  readonly pass: GPURenderPassEncoder;
  /**
   * The painting over its background, as `rgba8unorm`. It is another texture whenever the window shows another host.
   */
  readonly picture: GPUTexture;
  /** Milliseconds since the window opened; offscreen, the host's own time. */
  readonly time: number;
}

/** Draws with WebGPU over the canvas and under the menus. After a lost device it is released, and starts again. */
export interface Renderer {
  /** Whether the pass has a depth buffer, which starts each frame at 1. */
  depth?: boolean;
  /** Samples a pixel: 1, the default, or 4. */
  samples?: 1 | 4;
  /** Makes what lives as long as the device. */
  init?(setup: RendererSetup): void | Promise<void>;
  /** Is called before the first frame, and when the size has changed. */
  resize?(size: RendererSize): void;
  /** Draws. */
  frame(frame: RendererFrame): void;
  /** Lets go of what `init` made. */
  release?(): void;
}
