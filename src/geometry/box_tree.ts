// A spatial index: it finds the few things that lie near a place among very many.
import type { Position } from "./position.ts";

/** An upright rectangle, by its four edges. One whose `left` is past its `right` is empty. */
export interface Extent {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A branch has two halves, and a leaf has items. */
interface TreeNode<Item> extends Extent {
  items: Item[] | undefined;
  halves: [TreeNode<Item>, TreeNode<Item>] | undefined;
}

const MAX_LEAF_ITEMS = 8;

/** The smallest extent that holds some positions. */
export function extentOf(points: readonly Position[]): Extent {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  for (const { x, y } of points) {
    left = Math.min(left, x), top = Math.min(top, y), right = Math.max(right, x), bottom = Math.max(bottom, y);
  }
  return { left, top, right, bottom };
}

/** The smallest extent that holds some others. */
export function enclosing(parts: readonly Extent[]): Extent {
  let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
  for (const part of parts) {
    left = Math.min(left, part.left), top = Math.min(top, part.top);
    right = Math.max(right, part.right), bottom = Math.max(bottom, part.bottom);
  }
  return { left, top, right, bottom };
}

/** An extent's corners, as a ring. */
export function cornersOf({ left, top, right, bottom }: Extent): Position[] {
  return [{ x: left, y: top }, { x: right, y: top }, { x: right, y: bottom }, { x: left, y: bottom }];
}

/** Whether two extents overlap or touch. */
export function meet(a: Extent, b: Extent): boolean {
  return a.left <= b.right && b.left <= a.right && a.top <= b.bottom && b.top <= a.bottom;
}

/** The square of the distance from a position to an extent: 0 inside it, and Infinity for an empty one. */
export function squaredGap({ left, top, right, bottom }: Extent, { x, y }: Position): number {
  const dx = Math.max(left - x, x - right, 0);
  const dy = Math.max(top - y, y - bottom, 0);
  return dx * dx + dy * dy;
}

/**
 * A tree of nested extents (a bounding volume hierarchy). A node is split only when a search first enters it, so a tree
 * costs little to make, and no one search takes long.
 */
export class BoxTree<Item extends Extent> {
  readonly #root: TreeNode<Item>;

  constructor(items: Item[]) {
    this.#root = leafOf(items);
  }

  /** The extent of all the items. */
  get extent(): Extent {
    return this.#root;
  }

  /**
   * Visits the items whose extents pass a test, until a visit returns true, and returns whether one did. The test must
   * also pass every extent that holds one of those.
   *
   * @param near If given, items near it tend to be visited first.
   */
  some(passes: (extent: Extent) => boolean, visit: (item: Item) => unknown, near?: Position): boolean {
    const waiting = [this.#root];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (!passes(node)) continue;
      const halves = halvesOf(node);
      if (!halves) {
        for (const item of node.items!) if (passes(item) && visit(item) === true) return true;
      } else if (near && centreGap(halves[0], near) > centreGap(halves[1], near)) waiting.push(halves[0], halves[1]);
      else waiting.push(halves[1], halves[0]);
    }
    return false;
  }
}

function leafOf<Item extends Extent>(items: Item[]): TreeNode<Item> {
  const { left, top, right, bottom } = enclosing(items);
  return { left, top, right, bottom, items, halves: undefined };
}

/** Splits a large leaf across the middle of its items' centres, on the axis along which those spread furthest. */
function halvesOf<Item extends Extent>(node: TreeNode<Item>): TreeNode<Item>["halves"] {
  const { items } = node;
  if (!items || items.length <= MAX_LEAF_ITEMS) return node.halves;
  // Twice each centre serves as well.
  let minX = Infinity, minY = Infinity, maxX = -Infinity, maxY = -Infinity;
  for (const { left, top, right, bottom } of items) {
    minX = Math.min(minX, left + right), maxX = Math.max(maxX, left + right);
    minY = Math.min(minY, top + bottom), maxY = Math.max(maxY, top + bottom);
  }
  const wide = maxX - minX >= maxY - minY;
  const middle = wide ? (minX + maxX) / 2 : (minY + maxY) / 2;
  let low: Item[] = [], high: Item[] = [];
  for (const item of items) ((wide ? item.left + item.right : item.top + item.bottom) < middle ? low : high).push(item);
  if (!low.length || !high.length) {
    // They are all in one place.
    low = items.slice(0, items.length >> 1);
    high = items.slice(low.length);
  }
  node.items = undefined;
  return node.halves = [leafOf(low), leafOf(high)];
}

function centreGap({ left, top, right, bottom }: Extent, { x, y }: Position): number {
  return Math.abs(left + right - 2 * x) + Math.abs(top + bottom - 2 * y);
}
