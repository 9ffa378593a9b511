// The memory that `nibhost convert` takes for a million rows, to every format that is written and from the long ones.
import { fromFileUrl, join } from "@std/path";
import { printTable, type Suite } from "./measure.ts";

const ROWS = 1_000_000;
const STROKE_ROWS = 200;
const MAX_MEGABYTES = 500;

/** Each is a source and a result. The later ones read what the earlier ones wrote. */
const CONVERSIONS = [
  ...["jsonl", "evemu", "tsv", "inkml", "json", "webdriver", "dat"].map((to) => ["pen.csv", `pen.${to}`]),
  ["pen.jsonl", "copy.csv"],
  ["pen.evemu", "copy.jsonl"],
];

/** Runs the command in a process that prints its peak resident memory, in kilobytes, as it ends. */
const MEASURED_COMMAND = `
  import { resourceUsage } from "node:process";
  addEventListener("unload", () => console.log(resourceUsage().maxRSS));
`;

/** A table of a 200 Hz pen that draws loops, with a fraction in every number, which takes the most memory. */
async function writeTable(path: string): Promise<void> {
  const lines = ["t,x,y,pressure,tiltX,tiltY"];
  for (let row = 0; row < ROWS; row++) {
    const wave = (period: number) => Math.sin(2 * Math.PI * row / period);
    const along = row % STROKE_ROWS / STROKE_ROWS;
    const place = [5.001 * row, 800 + 600 * wave(3001) + 90 * wave(97), 500 + 350 * wave(4703) + 90 * wave(71)];
    const axes = [Math.max(Math.sin(1.1 * Math.PI * along), 0), 20 + 15 * wave(311), 10 + 15 * wave(419)];
    lines.push([...place, ...axes].map((value) => value.toFixed(3)).join());
  }
  await Deno.writeTextFile(path, `${lines.join("\n")}\n`);
}

/** The peak resident memory of one conversion, in megabytes. */
async function convert(from: string, to: string): Promise<number> {
  const project = (path: string) => fromFileUrl(new URL(`../${path}`, import.meta.url));
  const preload = `data:text/javascript,${encodeURIComponent(MEASURED_COMMAND)}`;
  const args = ["run", "-A", "--config", project("deno.json"), "--preload", preload, project("src/cli/main.ts")];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args: [...args, "convert", from, to] })
    .output();
  const kilobytes = Number(new TextDecoder().decode(stdout));
  if (!success || !kilobytes) throw new Error(`Cannot convert ${from} to ${to}: ${new TextDecoder().decode(stderr)}`);
  return kilobytes * 1024 / 1e6;
}

const suite: Suite = async () => {
  const folder = await Deno.makeTempDir({ prefix: "nibhost-bench-" });
  const path = (name: string) => join(folder, name);
  const sizeOf = (name: string) => Deno.statSync(path(name)).size / 1e6;
  const rows: [string, number, string, number, number, number][] = [];
  try {
    await writeTable(path("pen.csv"));
    for (const [from, to] of CONVERSIONS) {
      const start = performance.now();
      const megabytes = await convert(path(from), path(to));
      rows.push([from, sizeOf(from), to, sizeOf(to), (performance.now() - start) / 1000, megabytes]);
      if (!CONVERSIONS.some(([source]) => source === to)) await Deno.remove(path(to));
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  printTable("Converting a million rows", [["From", "MB", "To", "MB", "Seconds", "Peak memory, MB"], ...rows]);
  const peak = Math.max(...rows.map((row) => row[5]));
  return [{
    target: `Converting a million rows takes under ${MAX_MEGABYTES} MB`,
    measured: `${Math.round(peak)} MB at most`,
    met: peak < MAX_MEGABYTES,
  }];
};

export default suite;
