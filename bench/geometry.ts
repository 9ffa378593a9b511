// How occluding, nesting clips and ordering a plot grow with their size. It measures CPU time, which load changes least.
import { createDice, createHost, Drawing, mm, paths } from "nibhost";
import { route } from "../src/export/plotter/route.ts";
import type { Position } from "../src/geometry/position.ts";
import { medianOf, printTable, type Suite } from "./measure.ts";

/** Growth is near linear if each part of the full job costs at most this many times what a part of the small job does. */
const MAX_COST_RATIO = 2;
const [WIDTH, HEIGHT] = [mm(210), mm(297)];

interface Job {
  name: string;
  /** About a tenth of the size, and the full size. */
  sizes: [number, number];
  /** Makes the input, which is not timed, and gives the work. */
  prepare(size: number): () => Promise<unknown>;
}

/** Draws on an A4 page with the technical pen, and makes G-code of it. */
async function plot(paint: (draw: Drawing) => void): Promise<void> {
  await using host = await createHost({ width: WIDTH, height: HEIGHT, vectors: true, threads: 1, onNotice() {} });
  await host.setBrush("technical-pen", { size: 1 });
  paint(new Drawing(host, 1));
  await host.encode("gcode");
}

/** The page and the shapes keep their sizes, so ten times the shapes lie ten times as deep. */
function occlude(count: number): () => Promise<void> {
  const random = createDice(1);
  const discs = Array.from(
    { length: count },
    () => paths.circle(random.range(0, WIDTH), random.range(0, HEIGHT), random.range(8, 20)),
  );
  return () =>
    plot((draw) => discs.forEach((disc, i) => draw.occlude(disc).polygon(disc).hatch(disc, { gap: 5, angle: 37 * i })));
}

/** Each disc is hatched, and is then a hole in the clip of all the later ones. */
function nestClips(depth: number): () => Promise<void> {
  const random = createDice(1);
  const page = paths.rect(0, 0, WIDTH, HEIGHT);
  const discs = Array.from({ length: depth }, () => paths.circle(random.range(200, 600), random.range(200, 600), 60));
  const nest = (draw: Drawing, i: number): void => {
    if (i === depth) return;
    draw.hatch(discs[i], { gap: 4, angle: 37 * i }).clip([page, discs[i]], () => nest(draw, i + 1));
  };
  return () => plot((draw) => nest(draw, 0));
}

function order(lineAt: (random: () => number) => Position[]): Job["prepare"] {
  return (count) => {
    const random = createDice(1);
    const lines = Array.from({ length: count }, () => lineAt(random));
    return () => route(lines);
  };
}

function scattered(random: () => number): Position[] {
  const [x, y] = [WIDTH * random(), HEIGHT * random()];
  return [{ x, y }, { x: x + 20 * random(), y: y + 20 * random() }];
}

function ray(random: () => number): Position[] {
  const angle = 2 * Math.PI * random();
  return [{ x: 400, y: 400 }, { x: 400 + 300 * Math.cos(angle), y: 400 + 300 * Math.sin(angle) }];
}

const JOBS: Job[] = [
  { name: "Occluding hatched shapes", sizes: [1000, 10_000], prepare: occlude },
  { name: "Nesting clips", sizes: [3, 25], prepare: nestClips },
  { name: "Ordering scattered lines", sizes: [40_000, 400_000], prepare: order(scattered) },
  { name: "Ordering lines from one point", sizes: [40_000, 400_000], prepare: order(ray) },
];

async function cpuTime(work: () => Promise<unknown>): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

const suite: Suite = async () => {
  const rows = [];
  for (const { name, sizes: [few, many], prepare } of JOBS) {
    const [smallWork, fullWork] = [prepare(few), prepare(many)];
    // The full job runs first, so that neither is timed while its code is still being compiled.
    const full = await medianOf(many < 100 ? 9 : 1, () => cpuTime(fullWork), many < 100 ? 5 : 0);
    const small = await medianOf(many < 100 ? 9 : 3, () => cpuTime(smallWork), 0);
    rows.push({ name, few, many, small, full, ratio: (full / many) / (small / few) });
  }
  printTable("Geometry and plots, in milliseconds of CPU time", [
    ["Job", "Small size", "Time", "Full size", "Time", "Cost of each, full over small"],
    ...rows.map(({ name, few, small, many, full, ratio }) => [name, few, small, many, full, ratio]),
  ]);
  return rows.map(({ name, many, ratio }) => ({
    target: `${name}: each of ${many.toLocaleString("en")} costs at most ${MAX_COST_RATIO} times as much as at a tenth`,
    measured: `${ratio.toFixed(2)} times`,
    met: ratio <= MAX_COST_RATIO,
  }));
};

export default suite;
