// A host has no groups. A group's layers are kept one by one where that looks the same, and merged where it does not.
import type { Size } from "../../environment/mod.ts";
import { toColor } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import type { Layer } from "../../render/layer.ts";
import { Raster } from "../../render/raster.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { FileLayer } from "./types.ts";

/** A group of layers in a file. */
export interface Group extends Layer {
  /** From the bottom up. */
  readonly layers: readonly FileLayer[];
  /** Whether its layers blend only with each other, and not with what is under the group. */
  readonly isIsolated: boolean;
}

/** The layers that stand for a group. What is lost is added to `losses`. */
export function ungroup(group: Group, picture: Size, losses: Set<string>): FileLayer[] {
  const { name, mode, opacity, layers } = group;
  const shown = opacity > 0 ? layers.filter((layer) => layer.opacity > 0 && layer.width * layer.height > 0) : [];
  const blendsWithin = shown.some((layer) => layer.mode !== "normal");
  const blendsAsOne = (opacity < 1 || mode !== "normal") &&
    shown.some((a, i) => shown.slice(0, i).some((b) => overlap(a, b)));
  if (blendsWithin ? !group.isIsolated && mode === "normal" : !blendsAsOne) {
    losses.add("groups (their layers are kept)");
    return layers.map((layer) => ({
      ...layer,
      mode: mode === "normal" ? layer.mode : mode,
      opacity: layer.opacity * opacity,
    }));
  }
  losses.add("groups that blend as a whole (the layers of each are merged into one)");
  const [x, y] = [Math.min(...shown.map(({ x }) => x)), Math.min(...shown.map(({ y }) => y))].map((edge) =>
    Math.max(edge, 0)
  );
  const right = Math.min(Math.max(...shown.map(({ x, width }) => x + width)), picture.width);
  const bottom = Math.min(Math.max(...shown.map(({ y, height }) => y + height)), picture.height);
  const area = { x, y, width: Math.max(right - x, 0), height: Math.max(bottom - y, 0) };
  return [{ name, mode, opacity, ...area, sources: shown, read: () => merge(shown, area) }];
}

/** A layer that shows only where one of some others has paint. */
export function clipped(layer: FileLayer, under: readonly FileLayer[]): FileLayer {
  const read = async () => {
    const pixels = await layer.read();
    const { data: cover } = await merge(under.map((layer) => ({ ...layer, mode: "normal" })), layer);
    for (let at = 3; at < cover.length; at += 4) pixels.data[at] = Math.round(pixels.data[at] * cover[at] / 255);
    return pixels;
  };
  return { ...layer, sources: [...layer.sources ?? [], ...under], read };
}

function overlap(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** An area of some layers, laid on each other over nothing. */
async function merge(layers: readonly FileLayer[], area: Rect): Promise<Pixels> {
  const raster = await Raster.create({
    width: area.width,
    height: area.height,
    scale: 1,
    backend: "cpu",
    historyBytes: 0,
  });
  try {
    for (const layer of layers) {
      const { x, y, width, height, mode, opacity } = layer;
      if (width * height * opacity > 0) {
        raster.draw(await layer.read(), { x: x - area.x, y: y - area.y, mode, opacity });
      }
    }
    return raster.reader.read(toColor("transparent"));
  } finally {
    raster.dispose();
  }
}
