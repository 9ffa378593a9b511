/** The memory for a poster, and how time and memory grow with a script's strokes. Each run is a new process. */
import { Buffer } from "node:buffer";
import { fromFileUrl, join } from "@std/path";
import { printTable, type Suite, type Verdict } from "./measure.ts";

const COUNTS = [0, 25_000, 50_000, 100_000];
/** What a stroke may cost in the longest run, as a multiple of the shortest's, before it counts as growth. */
const NOISE = 1.3;
/** Less than this is lost in the swings of garbage collection and start-up. */
const LEAST: Cost = { seconds: 0.2, megabytes: 20 };
/** Edges are worked out in 32-bit numbers, which are this coarse so far from a stroke's start. */
const ROUNDING = 2;

/** The other formats that are written a band at a time, with their flags, and how much more memory than PNG they may take. */
const STREAMED = [["tif"], ["pdf", "--raster"], ["ora"], ["psd"]];
const MAX_MEMORY_RATIO = 1.25;
/** The memory that the most strokes may take as SVG: in all, and as a multiple of what they take as PNG. */
const MAX_SVG = { megabytes: 300, ratio: 2.75 };

interface Cost {
  seconds: number;
  megabytes: number;
}

function beside(path: string): string {
  return fromFileUrl(new URL(path, import.meta.url));
}

async function run(script: string, ...flags: string[]): Promise<Cost> {
  const deno = ["run", "-A", "-q", "--config", beside("../deno.json"), "--preload", beside("scripts/peak.ts")];
  const args = [...deno, beside("../src/cli/main.ts"), "run", beside(`scripts/${script}`), "--seed", "1", ...flags];
  const start = performance.now();
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(new TextDecoder().decode(stdout)) / 1e6 };
}

/** The rows of a PNG as nibhost writes it, without ever holding the picture. Each is good until the next. */
async function* rowsOf(file: Uint8Array<ArrayBuffer>): AsyncGenerator<Uint8Array> {
  const view = new DataView(file.buffer);
  const packed = [];
  for (let at = 8; at < file.length; at += view.getUint32(at) + 12) {
    const type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (type === "IDAT") packed.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  // Each row is a byte for its filter, and then its difference from the row above.
  const row = new Uint8Array(1 + view.getUint32(16) * 4);
  let at = 0;
  for await (const piece of ReadableStream.from(packed).pipeThrough(new DecompressionStream("deflate"))) {
    for (let from = 0; from < piece.length;) {
      const count = Math.min(piece.length - from, row.length - at);
      for (let i = 0; i < count; i++) row[at + i] += piece[from + i];
      [from, at] = [from + count, (at + count) % row.length];
      if (at === 0) yield row.subarray(1);
    }
  }
}

/** The largest step along any diagonal, and how many pixels are not opaque. */
async function flaws(path: string): Promise<{ size: string; step: number; bare: number }> {
  let [step, bare, height] = [0, 0, 0];
  let above: Uint8Array | undefined;
  const compare = (row: Uint8Array, above: Uint8Array) => {
    let [most, clear] = [0, 0];
    for (let i = 4; i < row.length; i++) most = Math.max(most, Math.abs(row[i] - above[i - 4]));
    for (let i = 3; i < row.length; i += 4) if (row[i] < 255) clear++;
    [step, bare] = [Math.max(step, most), bare + clear];
  };
  for await (const row of rowsOf(await Deno.readFile(path))) {
    if (above) compare(row, above);
    above = row.slice();
    height++;
  }
  return { size: `${above!.length / 4}x${height}`, step, bare };
}

async function poster(folder: string): Promise<Verdict[]> {
  const path = join(folder, "poster.png");
  const { seconds, megabytes } = await run("poster.ts", "--dpi", "300", "-o", path);
  const { size, step, bare } = await flaws(path);
  printTable("A0 at 300 dpi, covered in paint and saved as PNG", [["Pixels", "Seconds", "Peak MB"], [
    size,
    seconds,
    megabytes,
  ]]);
  return [
    ...await budgets(folder, path, seconds),
    ...await otherFormats(folder, megabytes),
    {
      target: "A0 at 300 dpi takes under 1.5 GB",
      measured: `${(megabytes / 1000).toFixed(2)} GB`,
      met: megabytes < 1500,
    },
    {
      target: "It has no seam",
      measured: `largest step ${step} of 255, ${bare} bare pixels`,
      met: step <= ROUNDING && bare === 0,
    },
  ];
}

/** Posters that are past their budget for tiles, beside the file and the time of the plain one. */
async function budgets(folder: string, plainPath: string, plainSeconds: number): Promise<Verdict[]> {
  const path = join(folder, "budget.png");
  const a0 = (script: string, ...flags: string[]) => run(script, "--dpi", "300", ...flags, "-o", path);
  const small = await a0("poster.ts", "--tile-memory", "200");
  const isSame = Buffer.from(await Deno.readFile(path)).equals(await Deno.readFile(plainPath));
  const cases: [name: string, cost: Cost, maxMegabytes: number][] = [
    ["one layer and --tile-memory 200", small, 500],
    ["four layers", await a0("poster.ts", "--param", "layers=4"), 1600],
    ["one wash over the whole sheet", await a0("wash.ts"), 1600],
  ];
  printTable("A0 at 300 dpi, past the budget for tiles", [
    ["With", "Seconds", "Peak MB", "Time beside one layer's"],
    ...cases.map(([name, { seconds, megabytes }]) => [name, seconds, megabytes, seconds / plainSeconds]),
  ]);
  return [
    ...cases.map(([name, { megabytes }, max]) => ({
      target: `A0 with ${name} takes under ${max} MB`,
      measured: `${megabytes.toFixed(0)} MB`,
      met: megabytes < max,
    })),
    {
      target: "With --tile-memory 200 it takes at most twice the time, and gives the same bytes",
      measured: `${(small.seconds / plainSeconds).toFixed(2)} times, ${isSame ? "the same" : "other"} bytes`,
      met: small.seconds <= 2 * plainSeconds && isSame,
    },
  ];
}

async function otherFormats(folder: string, pngMegabytes: number): Promise<Verdict[]> {
  const rows: [format: string, seconds: number, megabytes: number, ratio: number][] = [];
  for (const [format, ...flags] of STREAMED) {
    const path = join(folder, `poster.${format}`);
    const { seconds, megabytes } = await run("poster.ts", "--dpi", "300", ...flags, "-o", path);
    await Deno.remove(path);
    rows.push([format, seconds, megabytes, megabytes / pngMegabytes]);
  }
  printTable("The same poster in other formats", [["Format", "Seconds", "Peak MB", "Beside PNG"], ...rows]);
  return rows.map(([format, , , ratio]) => ({
    target: `A0 as .${format} takes at most ${MAX_MEMORY_RATIO} times the memory of PNG`,
    measured: `${ratio.toFixed(2)} times`,
    met: ratio <= MAX_MEMORY_RATIO,
  }));
}

/** The cost of each count of strokes. */
async function strokeCosts(folder: string, format: string): Promise<Cost[]> {
  const costs: Cost[] = [];
  for (const count of COUNTS) {
    costs.push(await run("strokes.ts", "--param", `strokes=${count}`, "-o", join(folder, `strokes.${format}`)));
  }
  printTable(`Short pen strokes on A4, saved as ${format.toUpperCase()}`, [
    ["Strokes", "Seconds", "Peak MB"],
    ...costs.map(({ seconds, megabytes }, i) => [COUNTS[i], seconds, megabytes]),
  ]);
  return costs;
}

function growth(costs: readonly Cost[], format: string): Verdict[] {
  return ([["Time", "seconds"], ["Memory", "megabytes"]] as const).map(([name, unit]) => {
    const [none, few, many] = [costs[0], costs[1], costs.at(-1)!].map((cost) => cost[unit]);
    const [strokes, cost] = [COUNTS.at(-1)! / COUNTS[1], (many - none) / Math.max(few - none, LEAST[unit])];
    return {
      target: `${name} grows no faster than the strokes, up to 100,000 (${format})`,
      measured: `${cost.toFixed(1)} times for ${strokes} times the strokes`,
      met: cost <= strokes * NOISE,
    };
  });
}

async function manyStrokes(folder: string): Promise<Verdict[]> {
  const [png, svg] = [await strokeCosts(folder, "png"), await strokeCosts(folder, "svg")];
  const { megabytes } = svg.at(-1)!, ratio = megabytes / png.at(-1)!.megabytes;
  return [...growth(png, "png"), ...growth(svg, "svg"), {
    target:
      `100,000 strokes as SVG take under ${MAX_SVG.megabytes} MB, and at most ${MAX_SVG.ratio} times PNG's memory`,
    measured: `${Math.round(megabytes)} MB, ${ratio.toFixed(2)} times`,
    met: megabytes < MAX_SVG.megabytes && ratio <= MAX_SVG.ratio,
  }];
}

const suite: Suite = async () => {
  const folder = await Deno.makeTempDir({ prefix: "nibhost-" });
  try {
    return [...await poster(folder), ...await manyStrokes(folder)];
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
};

export default suite;
