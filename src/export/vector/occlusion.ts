// Shows occlusions in SVG and PDF as clipping paths on what lies under them. Masks would need one for each occlusion,
// over the whole page, and readers are slow with those. This file loads Clipper2, so it is loaded on demand.
import { cornersOf, enclosing, type Extent, extentOf, meet } from "../../geometry/box_tree.ts";
import { combine } from "../../geometry/outlines.ts";
import type { Rings } from "../../geometry/polygon.ts";
import type { Mark } from "../../render/marks.ts";
import { type Artwork, positions, runsOf } from "../artwork.ts";
import { indexOcclusions, type Occluder } from "../occluders.ts";

type Item = Artwork["items"][number];

/** Room round a stroke's marks, in canvas pixels, for their soft edges. */
const MARGIN = 2;
/** How many occluders are taken from an area at first. Each later batch is twice the one before. */
const FIRST_BATCH = 4;

/** The same picture with no occlusions. Each item is clipped to where it still shows, or is left out. */
export function occlusionsAsClips(artwork: Artwork): Artwork {
  const occluders = indexOcclusions(artwork.occlusions);
  const outlines = new Map<Occluder, Rings>();
  const outlineOf = (occluder: Occluder) => {
    if (!outlines.has(occluder)) outlines.set(occluder, combine("union", occluder.rings, []));
    return outlines.get(occluder)!;
  };
  const { scale, sheet: { x, y, width, height } } = artwork.pixels;
  const sheet = { left: x / scale, top: y / scale, right: (x + width) / scale, bottom: (y + height) / scale };

  /** The part of an extent that shows; `undefined` if no occluder meets it. */
  const visiblePart = (extent: Extent, index: number): Rings | undefined => {
    let area: Rings | undefined;
    let batch: Rings[] = [];
    let [remaining, batchSize] = [extent, FIRST_BATCH];
    const subtract = () => {
      area = combine("difference", area ?? [cornersOf(extent)], batch.flat(), "nonzero");
      [remaining, batch, batchSize] = [extentOf(area.flat()), [], 2 * batchSize];
      return !area.length;
    };
    const centre = { x: (extent.left + extent.right) / 2, y: (extent.top + extent.bottom) / 2 };
    const take = (occluder: Occluder) =>
      occluder.after > index && batch.push(outlineOf(occluder)) === batchSize && subtract();
    occluders.some((other) => meet(other, remaining), take, centre);
    if (batch.length) subtract();
    return area;
  };

  const starts = new Set(artwork.occlusions.map(({ after }) => after));
  const numbered = artwork.items.map((item, index) => ({ item, index }));
  const runs = runsOf(numbered, ({ item, index }, [first]) => !starts.has(index) && item.clip === first.item.clip);
  const items = runs.flatMap((run): Item[] => {
    const [items, [{ index, item: { clip: own } }]] = [run.map(({ item }) => item), run];
    const area = visiblePart(paddedExtent(items, sheet), index);
    if (!area) return items;
    const clip = own ? combine("intersect", area, own.map(positions)) : area;
    // Pixels that a brush changed are read from the finished picture, so those strokes must stay in the list.
    const shown = clip.length ? items : items.filter((item) => "changed" in item && item.changed.length);
    return shown.map((item) => ({ ...item, clip }));
  });
  return { ...artwork, items, occlusions: [] };
}

/** The part of a sheet that some items may paint on, with a margin. */
function paddedExtent(items: readonly Item[], sheet: Extent): Extent {
  const { left, top, right, bottom } = enclosing(
    items.map((item) => "content" in item ? enclosing(item.content.read().marks.map(extentOfMark)) : sheet),
  );
  return {
    left: Math.max(left, sheet.left) - MARGIN,
    top: Math.max(top, sheet.top) - MARGIN,
    right: Math.min(right, sheet.right) + MARGIN,
    bottom: Math.min(bottom, sheet.bottom) + MARGIN,
  };
}

function extentOfMark(mark: Mark): Extent {
  const around = (x: number, y: number, reach: number) => ({
    left: x - reach,
    top: y - reach,
    right: x + reach,
    bottom: y + reach,
  });
  switch (mark.shape) {
    case "dab":
      // A tip is square, and may be turned.
      return around(mark.x, mark.y, Math.SQRT2 * mark.radius / Math.min(mark.aspect ?? 1, 1));
    case "segment":
      return enclosing([
        around(mark.x0, mark.y0, Math.max(mark.r0, 0)),
        around(mark.x1, mark.y1, Math.max(mark.r1, 0)),
      ]);
    case "quad":
      return extentOf(positions(mark.points));
    case "polygon":
      return extentOf(mark.points.flatMap(positions));
  }
}
