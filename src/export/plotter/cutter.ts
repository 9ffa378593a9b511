// Cuts away the parts of a plot's lines that are off the page, outside a clip or hidden by a later shape.
import { type BoxTree, cornersOf, type Extent, extentOf, meet } from "../../geometry/box_tree.ts";
import { lengthOf, type Polyline } from "../../geometry/polyline.ts";
import { between, type Position } from "../../geometry/position.ts";
import { keepSpans, Region, type Spans, WHOLE } from "../../geometry/region.ts";
import type { ClipShape } from "../../render/tiles/clip.ts";
import { type Artwork, positions } from "../artwork.ts";
import { indexOcclusions, type Occluder } from "../occluders.ts";

/** Keeps a line along the page's very edge. */
const PAGE_MARGIN = 1e-3;
/**
 * A line that follows a shape's edge within this many canvas pixels is kept, as half of its width is on paper. Without a
 * margin it would come out in dashes, since the pen's path is never exactly on the edge.
 */
const EDGE_MARGIN = 0.2;
/** A shorter piece of a line that was cut would only be a stray dot. */
const MIN_PIECE_LENGTH = 0.25;

/** Cuts the lines of one picture. */
export class Cutter {
  readonly #page: Extent;
  readonly #pageRegion: Region;
  readonly #occluders: BoxTree<Occluder>;
  /** Many strokes share one clip, and many lines meet one occluder. */
  readonly #regions = new WeakMap<ClipShape, Region>();

  constructor({ width, height, occlusions }: Artwork) {
    this.#page = { left: -PAGE_MARGIN, top: -PAGE_MARGIN, right: width + PAGE_MARGIN, bottom: height + PAGE_MARGIN };
    this.#pageRegion = new Region([cornersOf(this.#page)]);
    this.#occluders = indexOcclusions(occlusions);
  }

  /** A shape, as an area that is quick to test. */
  regionOf(shape: ClipShape): Region {
    let region = this.#regions.get(shape);
    if (!region) this.#regions.set(shape, region = new Region(shape.map(positions), EDGE_MARGIN));
    return region;
  }

  /**
   * The pieces of a line that show.
   *
   * @param item The place of the line's stroke among the artwork's items.
   */
  visible(line: Polyline, clips: readonly ClipShape[], item: number): Polyline[] {
    const extent = extentOf(line);
    const regions = clips.map((clip) => this.regionOf(clip));
    if (!holds(this.#page, extent)) regions.push(this.#pageRegion);
    const mayBeHidden = meet(this.#occluders.extent, extent);
    if (!regions.length && !mayBeHidden) return [line];
    const pieces = keepSpans(line, (a, b) => {
      let spans = WHOLE;
      for (const region of regions) if (spans.length) spans = region.keep("inside", a, b, spans);
      return mayBeHidden && spans.length ? this.#unhidden(a, b, spans, item) : spans;
    });
    const minLength = Math.min(MIN_PIECE_LENGTH, lengthOf(line) / 2);
    return pieces.filter((piece) => lengthOf(piece) >= minLength);
  }

  /** It stops as soon as nothing is left, so a line deep in a pile of shapes meets only a few of them. */
  #unhidden(a: Position, b: Position, spans: Spans, item: number): Spans {
    const extentOfSpans = () => extentOf([between(a, b, spans[0][0]), between(a, b, spans.at(-1)![1])]);
    let remaining = extentOfSpans();
    const cut = ({ rings, after }: Occluder) => {
      if (after <= item) return false;
      spans = this.regionOf(rings).keep("outside", a, b, spans);
      if (spans.length) remaining = extentOfSpans();
      return !spans.length;
    };
    this.#occluders.some((extent) => meet(extent, remaining), cut, between(a, b, 0.5));
    return spans;
  }
}

function holds(outer: Extent, inner: Extent): boolean {
  return inner.left >= outer.left && inner.top >= outer.top && inner.right <= outer.right &&
    inner.bottom <= outer.bottom;
}
