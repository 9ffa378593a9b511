// The paper's grain. It lies still while marks come and go, so each part of a tile's paper is sampled only once.
import { TILE } from "../../layout";
import { address, float, int } from "./simd";
import { paperHeights, sampledRuns } from "./state";
import { paperAt, storeUnturnedPaper } from "./texture";

/** The grain words that `paperHeights` was sampled for, or 0. */
let sampledGrain: usize = 0;

/** Must be called at the start of each tile. */
@inline export function forgetGrain(): void {
  sampledGrain = 0;
}

/** Must be called with a mark's grain before `heightsOfRun` is. Level and contrast, words 3 and 4, do not move the paper. */
export function chooseGrain(grain: usize): void {
  const last = sampledGrain;
  sampledGrain = grain;
  const isSame = last != 0 && int(grain, 0) == int(last, 0) && load<u64>(grain, 4) == load<u64>(last, 4) &&
    !v128.any_true(v128.xor(v128.load(grain, 20), v128.load(last, 20)));
  if (!isSame) for (let y = 0; y < TILE; y += 16) v128.store(sampledRuns + usize(y), i32x4.splat(0));
}

/** The address of the paper's heights, 0 to 1, under the run of 8 pixels from column x on. */
@inline export function heightsOfRun(x: i32, y: i32): usize {
  if (!(load<u8>(sampledRuns + usize(y)) & runBit(x))) sampleRun(x, y);
  return paperHeights + address(y * TILE + x);
}

@inline function runBit(x: i32): u32 { return u32(1) << u32(x >> 3); }

function sampleRun(x: i32, y: i32): void {
  const at = paperHeights + address(y * TILE + x);
  if (float(sampledGrain, 7) == 0 && float(sampledGrain, 8) == 0) storeUnturnedPaper(at, sampledGrain, x, y);
  else for (let i = 0; i < 8; i += 4) v128.store(at + address(i), paperAt(sampledGrain, x + i, y));
  store<u8>(sampledRuns + usize(y), load<u8>(sampledRuns + usize(y)) | runBit(x));
}
