/** The pixels in each unit of length, at 96 to an inch. */
export const LENGTHS: ReadonlyMap<string | undefined, number> = new Map(Object.entries({
  m: 9600 / 2.54,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  himetric: 96 / 2540,
  in: 96,
  pc: 16,
  pt: 96 / 72,
  px: 1,
}));
