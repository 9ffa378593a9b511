// Reads GIMP's .gih, which it calls a pipe or an image hose: two lines of text, and then a .gbr for each cell. The cells
// form an array of up to four dimensions. Each has a rank, which is its length, and a way to select along it.
import { clamp, type Random, type Sample, show } from "nibhost/plugin";
import type { BrushReader } from "./family.ts";
import { type GimpTip, readTip } from "./gimp_tip.ts";
import { stampBrush, type TipChooser } from "./stamp.ts";

const MAX_CELLS = 10_000;
const MAX_DIMENSIONS = 4;
const MAX_HEADER_BYTES = 4096;
const NEWLINE = 10;
/** The tilt in degrees, and the speed in pixels a millisecond, that select the last cell. */
const FULL_TILT = 60;
const FULL_SPEED = 3;

/** Returns an index along one dimension. `count` is the number of dabs before this one. */
type Selection = (sample: Sample, rank: number, count: number, random: Random) => number;

const byTilt = (tilt: number, rank: number) => Math.round(tilt / FULL_TILT / 2 * rank) + Math.floor(rank / 2);

const SELECTIONS = new Map<string, Selection>([
  ["constant", () => 0],
  ["incremental", (_sample, rank, count) => count % rank],
  ["random", (_sample, rank, _count, random) => Math.floor(random() * rank)],
  // The first cell is for a pen that moves up, and the others follow clockwise.
  ["angular", ({ direction }, rank) => Math.round((direction + 90) / 360 * rank) % rank],
  ["velocity", ({ speed }, rank) => Math.round(speed / FULL_SPEED * rank)],
  ["pressure", ({ pressure }, rank) => Math.round(pressure * (rank - 1))],
  ["xtilt", ({ tiltX }, rank) => byTilt(tiltX, rank)],
  ["ytilt", ({ tiltY }, rank) => byTilt(tiltY, rank)],
]);

interface Dimension {
  rank: number;
  mode: string;
}

export const read: BrushReader = (bytes, name, fail) => {
  const header = bytes.subarray(0, MAX_HEADER_BYTES);
  const end = header.indexOf(NEWLINE, header.indexOf(NEWLINE) + 1) + 1;
  const [title, line = ""] = new TextDecoder().decode(header.subarray(0, end)).split("\n");
  const [first, ...fields] = line.trim().split(/\s+/);
  if (!/^\d+$/.test(first)) fail("it is not a GIMP image hose, whose second line starts with its number of cells");
  const count = Number(first);
  if (count < 1 || count > MAX_CELLS) fail(`it has ${count} cells, and the limit is 1 to ${MAX_CELLS}`);

  const tips: GimpTip[] = [];
  while (tips.length < count) {
    tips.push(readTip(bytes, tips.at(-1)?.end ?? end, (cause) => fail(`in cell ${tips.length + 1}, ${cause}`)));
  }
  const dimensions = dimensionsOf(new Map(fields.map((field) => field.split(":") as [string, string])), count);
  const leftOut = dimensions.filter(({ mode }) => !SELECTIONS.has(mode))
    .map(({ mode }) => `the selection mode ${show(mode)} is not known, and is taken as "constant"`);
  const needed = dimensions.reduce((product, { rank }) => product * rank, 1);
  if (needed !== count) leftOut.push(`its ranks call for ${needed} cells, and it has ${count}`);
  const stamp = {
    title,
    tips,
    spacing: tips[0].spacing,
    chooser: () => chooserOf(dimensions, count),
    needsDirection: dimensions.some(({ mode }) => mode === "angular"),
    leftOut,
  };
  return [{ name: title, make: () => stampBrush(stamp, name) }];
};

function dimensionsOf(fields: Map<string, string>, count: number): Dimension[] {
  if (fields.size === 0) return [{ rank: count, mode: "incremental" }];
  const whole = (name: string, usual: number, max: number) =>
    clamp(Number.parseInt(fields.get(name) ?? "") || usual, 1, max);
  const length = whole("dim", 1, MAX_DIMENSIONS);
  return Array.from({ length }, (_, index) => ({
    rank: whole(`rank${index}`, length === 1 ? count : 1, MAX_CELLS),
    mode: fields.get(`sel${index}`) ?? "random",
  }));
}

/** The last dimension is the one whose cells lie side by side in the file. */
function chooserOf(dimensions: readonly Dimension[], cells: number): TipChooser {
  let count = 0;
  return (sample, random) => {
    let cell = 0;
    for (const { rank, mode } of dimensions) {
      cell = cell * rank + clamp(SELECTIONS.get(mode)?.(sample, rank, count, random) ?? 0, 0, rank - 1);
    }
    count++;
    return Math.min(cell, cells - 1);
  };
}
