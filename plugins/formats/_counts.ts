import { inkBounds, type Input } from "nibhost/plugin";

/** Ink that reaches this far, in a tablet's own counts, would make an oversized picture at a pixel for each count. */
const MIN_REACH = 2048, MAX_REACH = 8192;

/**
 * The usual scale for positions that are known to be a tablet's counts. It covers the range in which they could be taken
 * for pixels. Past that range, `toTrace` works a scale out.
 */
export function usualCountScale(inputs: readonly Input[]): number | undefined {
  const { right, bottom } = inkBounds(inputs);
  const reach = Math.max(right, bottom);
  return reach > MIN_REACH && reach <= MAX_REACH ? 0.2 : undefined;
}
