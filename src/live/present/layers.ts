import type { Patch } from "../../platform/window.ts";
import { RenderError } from "../../render/errors.ts";
import type { Pixels } from "../../render/image.ts";
import { joinRows, type Rect } from "../../render/tiles/grid.ts";
import type { RendererSetup } from "./renderer.ts";
import { BACKDROP, CHECKS, intersect, isSmooth, type Matrix, type Update } from "./scene.ts";

const SHADER = /* wgsl */ `
struct Placement { u: vec4f, v: vec4f } // Rows of the matrix from the window to the texture; u.w is 1 to blend.
@group(0) @binding(0) var<uniform> place: Placement;
@group(0) @binding(1) var pixels: texture_2d<f32>;
@group(0) @binding(2) var blend: sampler;

@vertex fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
  return vec4f(f32(corner & 1) * 4 - 1, f32(corner >> 1) * 4 - 1, 1, 1);
}

fn within(at: vec4f) -> vec2f {
  return vec2f(dot(place.u.xyz, vec3f(at.xy, 1)), dot(place.v.xyz, vec3f(at.xy, 1)));
}

@fragment fn picture(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let point = within(at);
  let size = vec2f(textureDimensions(pixels));
  let backdrop = vec3f(${BACKDROP}) / 255;
  if (any(point < vec2f(0)) || any(point >= size)) { return vec4f(backdrop, 1); }
  let color = textureSampleLevel(pixels, blend, select(floor(point) + 0.5, point, place.u.w > 0) / size, 0);
  let dark = (((u32(at.x) ^ u32(at.y)) >> ${CHECKS.shift}) & 1) == 1;
  let flat = mix(vec3f(select(${CHECKS.light}.0, ${CHECKS.dark}.0, dark) / 255), color.rgb, color.a);
  let depth = min(point, size - point) / length(place.u.xy);
  return vec4f(mix(backdrop, flat, select(1, min(min(depth.x, depth.y), 1), place.v.x != 0)), 1);
}

@fragment fn sprite(@builtin(position) at: vec4f) -> @location(0) vec4f {
  return textureLoad(pixels, vec2i(within(at)), 0);
}`;

const OVER: GPUBlendState = {
  color: { srcFactor: "src-alpha", dstFactor: "one-minus-src-alpha" },
  alpha: { srcFactor: "zero", dstFactor: "one" },
};

/** A picture or a sprite on the device. */
interface Layer {
  texture: GPUTexture;
  placement: GPUBuffer;
  group: GPUBindGroup;
}

/** A scene's picture and sprites as textures of one device, and the drawing of them. */
export class Layers {
  readonly #device: GPUDevice;
  readonly #layout: GPUBindGroupLayout;
  readonly #sampler: GPUSampler;
  readonly #picturePipeline: GPURenderPipeline;
  readonly #spritePipeline: GPURenderPipeline;
  readonly #layers = new Map<Pixels, Layer>();

  /** The picture is drawn in a renderer's pass, and so has its depth and samples. */
  constructor({ device, format, depthFormat, sampleCount }: RendererSetup) {
    this.#device = device;
    this.#sampler = device.createSampler({ magFilter: "linear", minFilter: "linear" });
    this.#layout = device.createBindGroupLayout({
      entries: [{ buffer: {} }, { texture: {} }, { sampler: {} }]
        .map((entry, binding) => ({ binding, visibility: GPUShaderStage.FRAGMENT, ...entry })),
    });
    const module = device.createShaderModule({ code: SHADER });
    const layout = device.createPipelineLayout({ bindGroupLayouts: [this.#layout] });
    const vertex = { module, entryPoint: "cover" };
    this.#picturePipeline = device.createRenderPipeline({
      layout,
      vertex,
      fragment: { module, entryPoint: "picture", targets: [{ format }] },
      depthStencil: depthFormat && { format: depthFormat, depthWriteEnabled: false, depthCompare: "always" },
      multisample: { count: sampleCount },
    });
    this.#spritePipeline = device.createRenderPipeline({
      layout,
      vertex,
      fragment: { module, entryPoint: "sprite", targets: [{ format, blend: OVER }] },
    });
  }

  /** Uploads what is new or changed, drops what is gone, and returns the picture's texture. */
  upload({ scene: { picture, sprites, toPicture }, tiles }: Update): GPUTexture {
    this.#keepOnly([picture, ...sprites]);
    const known = this.#layers.get(picture);
    if (known) joinRows(tiles).forEach((run) => this.#write(known.texture, picture, run));
    const layer = known ?? this.#add(picture);
    this.#place(layer, toPicture);
    for (const sprite of sprites) {
      if (!this.#layers.has(sprite)) this.#place(this.#add(sprite), [1, 0, 0, 1, -sprite.x, -sprite.y]);
    }
    return layer.texture;
  }

  /** Draws the picture, and the backdrop around it, in some parts of the window. */
  drawPicture(pass: GPURenderPassEncoder, picture: Pixels, damage: readonly Rect[]): void {
    pass.setPipeline(this.#picturePipeline);
    for (const rect of damage) this.#draw(pass, picture, rect);
  }

  /** Draws the sprites that lie in one part of the window. */
  drawSprites(pass: GPURenderPassEncoder, sprites: readonly Patch[], rect: Rect): void {
    pass.setPipeline(this.#spritePipeline);
    for (const sprite of sprites) {
      const shared = intersect(sprite, rect);
      if (shared) this.#draw(pass, sprite, shared);
    }
  }

  release(): void {
    this.#keepOnly([]);
  }

  #draw(pass: GPURenderPassEncoder, pixels: Pixels, { x, y, width, height }: Rect): void {
    pass.setBindGroup(0, this.#layers.get(pixels)!.group);
    pass.setScissorRect(x, y, width, height);
    pass.draw(3);
  }

  #keepOnly(wanted: readonly Pixels[]): void {
    for (const [pixels, { texture, placement }] of this.#layers) {
      if (wanted.includes(pixels)) continue;
      texture.destroy();
      placement.destroy();
      this.#layers.delete(pixels);
    }
  }

  #add(pixels: Pixels): Layer {
    const device = this.#device;
    const { width, height } = pixels;
    const most = device.limits.maxTextureDimension2D;
    if (Math.max(width, height) > most) {
      throw new RenderError(`This GPU shows up to ${most} pixels a side; lower the size, or use --present direct`);
    }
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST | GPUTextureUsage.COPY_SRC;
    const texture = device.createTexture({ size: [width, height], format: "rgba8unorm", usage });
    const placement = device.createBuffer({ size: 32, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    const entries = [{ buffer: placement }, texture.createView(), this.#sampler]
      .map((resource, binding) => ({ binding, resource }));
    const layer = { texture, placement, group: device.createBindGroup({ layout: this.#layout, entries }) };
    this.#write(texture, pixels, { x: 0, y: 0, width, height });
    this.#layers.set(pixels, layer);
    return layer;
  }

  #write(texture: GPUTexture, pixels: Pixels, { x, y, width, height }: Rect): void {
    const layout = { offset: (y * pixels.width + x) * 4, bytesPerRow: pixels.width * 4 };
    const data = pixels.data as Uint8Array<ArrayBuffer>;
    this.#device.queue.writeTexture({ texture, origin: { x, y } }, data, layout, [width, height]);
  }

  #place({ placement }: Layer, matrix: Matrix): void {
    const [a, b, c, d, e, f] = matrix;
    this.#device.queue.writeBuffer(placement, 0, Float32Array.of(a, c, e, Number(isSmooth(matrix)), b, d, f, 0));
  }
}
