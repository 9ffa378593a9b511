// MyPaint's brushes from events to pixels, beside libmypaint. As a program, it paints one case cold.
import { createHost, type HostOptions, type Input, readTrace } from "nibhost";
import { findAdapter } from "../src/render/webgpu/device.ts";
import { Peer, type PeerJob, STOCK, stockBrushes } from "../tools/mypaint/peer.ts";
import { provide } from "../tools/system_packages.ts";
import { median, medianOf, printTable, type Suite, time, type Verdict } from "./measure.ts";
import { scribble } from "./scribble.ts";

const SIDE = 2048;
const NAMED = ["classic/charcoal", "classic/bulk", "deevad/airbrush"]
  .flatMap((name) => [2, 16, 64].map((radius): Case => [name, radius]));
const MIXING: Case[] = [["classic/smudge+paint"], ["Dieterle/Flat2#1"]];

/** A ratio under which one run is not enough to say which is the faster. */
const NEAR = 1.5;

/** A stock brush, at a radius or at its own. */
type Case = [name: string, radius?: number];

async function loadInputs(): Promise<Input[]> {
  const corpus = Deno.env.get("NIBHOST_CORPUS");
  if (!corpus) return scribble(SIDE);
  const { inputs } = await readTrace(`${corpus}/mypaint/painting30sec.dat`);
  return inputs.map((input) => "x" in input ? { ...input, x: input.x * 2, y: input.y * 2 } : input);
}

function jobOf([name, radius]: Case, inputs: Input[]): PeerJob {
  const settings = radius ? { radius_logarithmic: Math.log(radius) } : undefined;
  return { brush: `${STOCK}/${name}.myb`, inputs, width: SIDE, height: SIDE, settings };
}

async function paint({ brush, inputs, settings }: PeerJob, options: HostOptions = {}): Promise<number> {
  await using host = await createHost({ width: SIDE, height: SIDE, discover: false, ...options });
  await host.setBrush(brush, settings);
  host.setColor("black");
  const ms = await time(() => host.play(inputs).then(() => host.flush()));
  if (host.errors.length) throw host.errors[0];
  return ms;
}

/** How many dabs reach the raster, each counted as libmypaint's harness counts them. */
async function countDabs({ brush, inputs, settings }: PeerJob): Promise<number> {
  await using host = await createHost({ width: SIDE, height: SIDE, discover: false, vectors: true });
  await host.setBrush(brush, settings);
  await host.play(inputs);
  return host.marks().reduce((sum, { marks }) => sum + marks.length, 0);
}

async function paintCold(given: Case): Promise<{ ms: number; megabytes: number }> {
  const args = ["run", "-A", import.meta.filename!, JSON.stringify(given)];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output();
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** libmypaint at its better thread count. */
async function timePeer(peer: Peer, job: PeerJob, runs: number): Promise<{ ms: number; dabs: number }> {
  const results = [];
  for (const threads of new Set([1, navigator.hardwareConcurrency])) {
    const all = [];
    for (let run = 0; run < runs; run++) all.push(await peer.time(job, threads));
    results.push({ ms: median(all.map(({ ms }) => ms)), dabs: all[0].dabs });
  }
  return results.sort((a, b) => a.ms - b.ms)[0];
}

function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function atLeast(target: string, value: number, least: number): Verdict {
  return { target, measured: `${value.toFixed(2)} times`, met: value >= least };
}

const named: Suite = async () => {
  await provide(["mypaint"]);
  await using peer = await Peer.build();
  await using _keeper = await createHost({ discover: false });
  const inputs = await loadInputs();
  const gpu = await findAdapter() !== null;
  const rows = [];
  const [ratios, coldRatios]: number[][] = [[], []];
  for (const given of [...NAMED, ...MIXING]) {
    const job = jobOf(given, inputs);
    const theirs = await timePeer(peer, job, 3);
    const colds = [await paintCold(given), await paintCold(given), await paintCold(given)];
    const cold = median(colds.map(({ ms }) => ms));
    const ours = await medianOf(7, () => paint(job), 3);
    const single = await medianOf(5, () => paint(job, { threads: 1 }));
    const webgpu = gpu ? await paint(job, { backend: "webgpu" }) : "-";
    ratios.push(theirs.ms / ours);
    coldRatios.push(theirs.ms / cold);
    rows.push([
      given.join(", "),
      theirs.dabs,
      theirs.ms,
      ours,
      theirs.ms / ours,
      single,
      cold,
      theirs.ms / cold,
      colds[0].megabytes,
      webgpu,
    ]);
  }
  const counts = [];
  for (const [index, given] of NAMED.entries()) {
    counts.push(await countDabs(jobOf(given, inputs)) / Number(rows[index][1]));
  }
  const head = [
    "Brush, radius",
    "Dabs",
    "libmypaint",
    "nibhost",
    "Ratio",
    "1 thread",
    "Cold",
    "Cold ratio",
    "Cold, peak MB",
    "webgpu",
  ];
  const source = Deno.env.get("NIBHOST_CORPUS") ? "painting30sec.dat" : "a scribble of our own";
  printTable(`MyPaint brushes on ${SIDE} x ${SIDE}, with ${source}, in ms`, [head, ...rows]);

  const [plain, mixing] = [ratios.slice(0, NAMED.length), ratios.slice(NAMED.length)];
  return [
    atLeast("MyPaint, nine cases: a geometric mean of 6 times libmypaint's speed", geometricMean(plain), 6),
    atLeast("MyPaint, nine cases: none is slower", Math.min(...plain), 1),
    atLeast("MyPaint, nine cases: none is slower cold", Math.min(...coldRatios.slice(0, NAMED.length)), 1),
    atLeast("MyPaint, smudge: it is not slower", mixing[0], 1),
    atLeast("MyPaint, pigment: 2 times libmypaint's speed", mixing[1], 2),
    {
      target: "MyPaint, nine cases: as many dabs as libmypaint",
      measured: `${(Math.min(...counts) * 100).toFixed(1)}% at least`,
      met: Math.min(...counts) > 0.98,
    },
  ];
};

/** Every stock brush at its own size: once each, and those that come near libmypaint's time by the median of three. */
export const stock: Suite = async () => {
  await provide(["mypaint"]);
  await using peer = await Peer.build();
  await using _keeper = await createHost({ discover: false });
  const inputs = await loadInputs();
  const results: { name: string; theirs: number; ours: number; ratio: number }[] = [];
  for (const name of stockBrushes()) {
    const job = jobOf([name], inputs);
    let [theirs, ours] = [(await timePeer(peer, job, 1)).ms, await paint(job)];
    if (theirs / ours < NEAR) {
      [theirs, ours] = [
        (await timePeer(peer, job, 3)).ms,
        await medianOf(3, () => paint(job), 0),
      ];
    }
    results.push({ name, theirs, ours, ratio: theirs / ours });
  }
  results.sort((a, b) => a.ratio - b.ratio);
  const [theirs, ours] = (["theirs", "ours"] as const).map((side) =>
    results.reduce((sum, result) => sum + result[side], 0)
  );
  printTable(`All ${results.length} stock brushes at their own size, in ms`, [
    ["Brush", "libmypaint", "nibhost", "Ratio"],
    ["All, in total", theirs, ours, theirs / ours],
    ...[...results.slice(0, 5), results[results.length >> 1], results.at(-1)!].map((result, index) => [
      `${result.name} (${index < 5 ? "among the worst" : index === 5 ? "the median" : "the best"})`,
      result.theirs,
      result.ours,
      result.ratio,
    ]),
  ]);
  return [
    atLeast(
      "MyPaint, all stock brushes: a geometric mean of 4 times",
      geometricMean(results.map(({ ratio }) => ratio)),
      4,
    ),
    atLeast("MyPaint, all stock brushes: none is slower", results[0].ratio, 1),
  ];
};

export default named;

if (import.meta.main) {
  const ms = await paint(jobOf(JSON.parse(Deno.args[0]), await loadInputs()));
  const kilobytes = /VmHWM:\s*(\d+)/.exec(await Deno.readTextFile("/proc/self/status"))![1];
  console.log(JSON.stringify({ ms, megabytes: Number(kilobytes) / 1024 }));
}
