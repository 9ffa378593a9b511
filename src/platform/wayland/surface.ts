// Surfaces, and the shared memory that their pixels come in.
import { readSync } from "node:fs";
import type { ScreenRect } from "../xorg/mod.ts";
import type { Handlers, Resource } from "./client.ts";
import { closeFile } from "./relay.ts";

/** Premultiplied ARGB pixels. */
export interface Picture {
  width: number;
  height: number;
  /** Pixels from one row to the next. */
  stride: number;
  pixels: Uint32Array;
  isOpaque: boolean;
}

/** A surface, and its corner on the screen. */
export interface Placed {
  surface: Surface;
  x: number;
  y: number;
}

const XRGB = 1;
const surfaces = new WeakMap<Resource, Surface>();
const readers = new WeakMap<Resource, () => Picture>();
const regions = new WeakMap<Resource, ScreenRect[]>();

/** The surface of a `wl_surface`. */
export function surfaceOf(resource: Resource): Surface {
  return surfaces.get(resource)!;
}

/** A rectangle of pixels, with its subsurfaces. A subsurface's changes show at once, and not with its parent's. */
export class Surface {
  picture: Picture | undefined;
  /** The picture's pixels to one of the surface's. */
  scale = 1;
  /** Itself and its subsurfaces, from the bottom up. */
  layers: Surface[] = [this];
  /** Its place in its parent. */
  offset = { x: 0, y: 0 };
  /** Is called after each commit. */
  committed: () => void = () => {};
  #inputRegion: ScreenRect[] | undefined;

  constructor(readonly resource: Resource) {
    surfaces.set(resource, this);
    let attached: { buffer?: Resource } | undefined;
    let scale = 1;
    const frames: Resource[] = [];
    resource.handlers = {
      attach: (buffer?: Resource) => attached = { buffer },
      frame: (callback: Resource) => frames.push(callback),
      set_buffer_scale: (value: number) => scale = Math.max(value, 1),
      set_input_region: (region?: Resource) => this.#inputRegion = region && [...regions.get(region)!],
      commit: () => {
        const appears = !this.picture && attached?.buffer;
        if (attached) this.picture = attached.buffer && readers.get(attached.buffer)?.();
        attached?.buffer?.send("release");
        attached = undefined;
        this.scale = scale;
        if (appears) resource.client.all("wl_output").forEach((output) => resource.send("enter", output));
        this.committed();
        frames.splice(0).forEach(finish);
      },
      destroy: () => this.picture = undefined,
    };
  }

  get size(): { width: number; height: number } {
    const { width = 0, height = 0 } = this.picture ?? {};
    return { width: Math.floor(width / this.scale), height: Math.floor(height / this.scale) };
  }

  /** Itself and all below it that show, from the bottom up, if its corner is at a position. */
  place(x: number, y: number): Placed[] {
    if (!this.picture) return [];
    return this.layers.flatMap((layer) =>
      layer === this ? { surface: layer, x, y } : layer.place(x + layer.offset.x, y + layer.offset.y)
    );
  }

  /** Whether it takes input at a position of its own. */
  takesInput(x: number, y: number): boolean {
    const holds = (rect: ScreenRect) =>
      x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
    return holds({ x: 0, y: 0, ...this.size }) && (this.#inputRegion?.some(holds) ?? true);
  }
}

/** Answers a `wl_callback`. */
export function finish(callback: Resource): void {
  callback.send("done", performance.now());
  callback.destroy();
}

/** The requests of `wl_compositor`. */
export const COMPOSITOR: Handlers = {
  create_surface: (resource: Resource) => new Surface(resource),
  create_region(region: Resource) {
    regions.set(region, []);
    region.handlers.add = (x, y, width, height) => regions.get(region)!.push({ x, y, width, height });
  },
};

/** The requests of `wl_subcompositor`. */
export const SUBCOMPOSITOR: Handlers = {
  get_subsurface(role: Resource, own: Resource, parentResource: Resource) {
    const [surface, parent] = [surfaceOf(own), surfaceOf(parentResource)];
    const remove = () => parent.layers = parent.layers.filter((layer) => layer !== surface);
    const restack = (shift: number) => (sibling: Resource) =>
      remove().splice(parent.layers.indexOf(surfaceOf(sibling)) + shift, 0, surface);
    parent.layers.push(surface);
    role.handlers = {
      set_position: (x, y) => surface.offset = { x, y },
      place_above: restack(1),
      place_below: restack(0),
      destroy: remove,
    };
  },
};

/** The requests of `wl_shm`. A pool's file stays open until the pool and all its buffers have gone. */
export const SHARED_MEMORY: Handlers = {
  create_pool(pool: Resource, file: number) {
    let users = 1;
    const destroy = () => --users || closeFile(file);
    pool.handlers = {
      create_buffer(buffer: Resource, offset: number, width: number, height: number, stride: number, format: number) {
        users++;
        readers.set(buffer, () => {
          const pixels = new Uint32Array((stride >> 2) * height);
          readSync(file, new Uint8Array(pixels.buffer), 0, pixels.byteLength, offset);
          return { width, height, stride: stride >> 2, pixels, isOpaque: format === XRGB };
        });
        buffer.handlers.destroy = () => (readers.delete(buffer), destroy());
      },
      destroy,
    };
  },
};
