// Gathers dabs of one mode, to hand them over together.
import { MAX_BATCH } from "../layout";
import { paint as paintBatch } from "./host";
import { BATCH } from "./memory";

let count = 0, batchMode = 0, batchLevels = 0;

/** The address for the next dab's numbers. */
@inline export function nextDab(mode: i32, levels: i32): usize {
  if (mode != batchMode || levels != batchLevels || count == MAX_BATCH) flush();
  batchMode = mode;
  batchLevels = levels;
  return BATCH + usize(count++) * 44;
}

export function flush(): void {
  const gathered = count;
  count = 0;
  if (gathered) paintBatch(gathered, batchMode, batchLevels);
}

/** Drops what an event that failed has left. */
export function forgetBatch(): void {
  count = 0;
}
