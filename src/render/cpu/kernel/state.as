// What one thread is working on. Each thread has its own instance of the kernel, and so its own globals.

/** The output position of the tile's corner. */
export let left: f32 = 0;
export let top: f32 = 0;
/** 64 numbers each: the row's coverage, which then becomes its weight, and its ceiling. */
export let weights: usize = 0;
export let ceilings: usize = 0;
/** 4 times 64 numbers: the red, green, blue and opacity that a texture gives each pixel of the row. */
export let texels: usize = 0;
/** 10 vectors: the logarithms of the source colour's reflectances, or their sums in a pick. */
export let sourceBands: usize = 0;
/** 2,112 bytes, for the pixels that wait to be mixed as pigment. */
export let gathered: usize = 0;
/** The height of the paper under each pixel of the tile; and for each row a byte, whose bits say which runs have one. */
export let paperHeights: usize = 0;
export let sampledRuns: usize = 0;
/** 10 times 6 numbers: for each band, its row of the two pigment tables. */
export let pigmentTable: usize = 0;

/** The mark's MARK_CEILING, for the modes that take a number, and whether it has FLAG_FLOOR. */
export let amount: f32 = 0;
export let floors = false;

/** The columns of the current row that may be covered: multiples of 8, the second exclusive. */
export let spanStart: i32 = 0;
export let spanEnd: i32 = 0;

/** Gives this thread a slot to work in, and the pigment tables. */
export function start(scratch: i32, table: i32): void {
  weights = usize(scratch) << 2;
  ceilings = weights + 256;
  sourceBands = ceilings + 256;
  texels = weights + 1024;
  gathered = weights + 4096;
  sampledRuns = weights + 16384 - 64;
  paperHeights = weights + 16384;
  pigmentTable = usize(table) << 2;
}

@inline export function moveTo(x: i32, y: i32): void {
  left = f32(x);
  top = f32(y);
}

@inline export function setStyle(markAmount: f32, markFloors: bool): void {
  amount = markAmount;
  floors = markFloors;
}

@inline export function setSpan(start: i32, end: i32): void {
  spanStart = start & ~7;
  spanEnd = end > start ? (end + 7) & ~7 : spanStart;
}

/** Cuts the span down to the runs that hold the pixels from one position to another. */
@inline export function narrowSpan(from: f32, to: f32): void {
  setSpan(from > f32(spanStart) ? i32(from) : spanStart, to < f32(spanEnd - 1) ? (to < 0 ? 0 : i32(to) + 1) : spanEnd);
}
