// Paints pixels and 2D drawing on a layer, and keeps them for vector output. These are called insets.
import { type Context2D, environment } from "../environment/mod.ts";
import type { ArtStroke, Inset } from "../export/artwork.ts";
import type { Patch, Sheet2D } from "../export/sheet_2d.ts";
import type { Figure } from "../export/vector/scene.ts";
import { checkLayerStyle, type LayerStyle } from "../render/layer.ts";
import type { HostParts, KeptInset } from "./host_parts.ts";
import type { Tools } from "./painter/tools.ts";

type Place = Pick<Tools, "layer" | "clip">;

/** Lays pixels on a layer, within a clip: by default the current ones. */
export function paintPixels(
  parts: HostParts,
  patch: Patch,
  style: LayerStyle,
  place: Place = parts.painter.tools,
): void {
  paint(parts, patch, style, place);
  if (parts.insets) keep(parts, pictureOf(patch, parts.raster.scale), style, place);
}

/**
 * Runs some 2D drawing on a clear sheet, and lays that on the current layer, within the clip.
 *
 * @param getParts Returns the host's parts. It is asked again after each wait, in which the host may have been disposed
 * of.
 */
export async function paint2d(
  getParts: () => HostParts,
  draw: (context: Context2D) => unknown,
  style: LayerStyle,
): Promise<void> {
  checkLayerStyle(style);
  const { dispatcher: { root }, raster: { scale, grid }, insets } = getParts();
  const { Sheet2D }: typeof import("../export/sheet_2d.ts") = await import("../export/sheet_2d.ts" as string);
  const margin = grid.bleed / scale;
  const size = { width: root.width + 2 * margin, height: root.height + 2 * margin };
  using sheet = new Sheet2D(await environment.createCanvas(size, scale, grid.sheet), insets !== undefined, margin);
  await draw(sheet.context);
  const figure = insets && await sheet.figure();
  paintSheet(getParts(), sheet, figure, style);
}

function paintSheet(parts: HostParts, sheet: Sheet2D, figure: Figure | undefined, style: LayerStyle): void {
  const { raster: { grid }, painter: { tools }, reporter, insets } = parts;
  if (insets && !figure) {
    reporter.notice("2D drawing with more than flat fills and lines goes into vectors as pixels, at --dpi");
    for (const patch of sheet.patches(grid.sheet, true)) paintPixels(parts, patch, style);
    return;
  }
  let shows = false;
  for (const patch of sheet.patches(grid.sheet)) {
    paint(parts, patch, style, tools);
    shows = true;
  }
  if (figure && shows) keep(parts, figure, style, tools);
}

/** Strokes and insets, in the order of painting. */
export function interleave(strokes: readonly ArtStroke[], insets: readonly KeptInset[]): (ArtStroke | Inset)[] {
  if (!insets.length) return [...strokes];
  const before = Map.groupBy(insets, ({ after }) => Math.min(after, strokes.length));
  return [...strokes.flatMap((stroke, i) => [...before.get(i) ?? [], stroke]), ...before.get(strokes.length) ?? []];
}

function paint(parts: HostParts, { pixels, x, y }: Patch, { mode, opacity }: LayerStyle, { layer, clip }: Place): void {
  parts.painter.endAll();
  parts.raster.draw(pixels, { x, y, mode, opacity, layer, clip });
}

function keep(parts: HostParts, figure: Figure, { mode, opacity }: LayerStyle, { layer, clip }: Place): void {
  parts.insets?.push({
    figure,
    mode,
    opacity,
    layer,
    clip: clip?.rings,
    after: parts.painter.strokes.kept!.countFinal(),
  });
}

function pictureOf({ pixels: { width, height, data }, x, y }: Patch, scale: number): Figure {
  const place = { x: Math.round(x) / scale, y: Math.round(y) / scale, width: width / scale, height: height / scale };
  return { kind: "picture", pixels: { width, height, data: data.slice() }, ...place };
}
