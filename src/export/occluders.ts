// Finds the shapes of `host.occlude` that lie over a part of the picture.
import { BoxTree, type Extent, extentOf } from "../geometry/box_tree.ts";
import type { Occlusion } from "./artwork.ts";

/** An occlusion, with the extent of its shape. */
export interface Occluder extends Occlusion, Extent {}

/** An index of occlusions. */
export function indexOcclusions(occlusions: readonly Occlusion[]): BoxTree<Occluder> {
  return new BoxTree(
    occlusions.filter(({ rings }) => rings.some((ring) => ring.length > 2)).map(({ rings, after }) => {
      const { left, top, right, bottom } = extentOf(rings.flat());
      return { left, top, right, bottom, rings, after };
    }),
  );
}
