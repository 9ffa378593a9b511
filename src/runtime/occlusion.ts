import { InputError, show } from "../input/errors.ts";
import { Clip, type ClipShape } from "../render/tiles/clip.ts";
import type { HostParts } from "./host_parts.ts";

/** Takes all the paint out of a shape, and keeps the shape for vector output. No stroke may be open. */
export function occlude({ painter, raster, insets, occlusions }: HostParts, shape: ClipShape): void {
  if (!Array.isArray(shape) || !shape.every((ring) => Array.isArray(ring) && typeof ring[0] !== "number")) {
    throw new InputError(`occlude() takes a list of rings of points, not ${show(shape)}`);
  }
  const area = new Clip(shape, raster.scale);
  // Paint that is still moving would otherwise flow back in.
  while (painter.settling.nextDue < Infinity) painter.settling.callNext();
  raster.occlude(area);
  if (insets) occlusions.push({ rings: area.rings, after: painter.strokes.kept!.countFinal() + insets.length });
}
