// The gallery's first ten scripts as whole `nibhost run` processes, beside the first release.
import { fromFileUrl, join } from "@std/path";
import { median, printTable, type Suite, time, type Verdict } from "./measure.ts";

const RELEASE = "2cb2363";
const SCRIPTS = ["currents", "dusk", "night", "oak", "pears", "planet", "poppies", "poster", "reeds", "ridges"];
const RUNS = 3;
const MAX_RATIO = 2 / 3;
const ROOT = fromFileUrl(new URL("..", import.meta.url));

/** Runs a program, and throws what it printed if it fails. */
function run(program: string, args: string[], cwd: string): void {
  const { success, stderr } = new Deno.Command(program, { args, cwd }).outputSync();
  if (!success) throw new Error(`${program} ${args.join(" ")} failed: ${new TextDecoder().decode(stderr)}`);
}

function hasRelease(): boolean {
  try {
    run("git", ["cat-file", "-e", `${RELEASE}^{commit}`], ROOT);
    return true;
  } catch {
    return false;
  }
}

function draw(checkout: string, name: string, outputs: string): void {
  const command = ["run", "-A", "--frozen", "src/cli/main.ts", "run", `scripts/${name}.ts`];
  run(Deno.execPath(), [...command, "--seed", "1", "-o", join(outputs, `${name}.png`)], checkout);
}

/** The median times of a script in the release and now. They take turns, after a run of each that fills Deno's caches. */
async function compare(name: string, release: string, outputs: string): Promise<[before: number, now: number]> {
  const before = [], now = [];
  for (let turn = 0; turn <= RUNS; turn++) {
    before.push(await time(() => draw(release, name, outputs)));
    now.push(await time(() => draw(ROOT, name, outputs)));
  }
  return [median(before.slice(1)), median(now.slice(1))];
}

function verdict(what: string, ratio: number): Verdict {
  return {
    target: `${what}: at most 2/3 of its time at ${RELEASE}`,
    measured: ratio.toFixed(2),
    met: ratio <= MAX_RATIO,
  };
}

const gallery: Suite = async () => {
  if (!hasRelease()) {
    console.log(`\nThe gallery is skipped: it needs git, and a clone that has the commit ${RELEASE}`);
    return [];
  }
  const folder = await Deno.makeTempDir({ prefix: "nibhost-bench-" });
  const rows: [name: string, before: number, now: number][] = [];
  try {
    const release = join(folder, "release");
    await Deno.mkdir(release);
    run("git", ["archive", "--output", join(folder, "release.tar"), RELEASE], ROOT);
    run("tar", ["-xf", "../release.tar"], release);
    for (const name of SCRIPTS) rows.push([name, ...await compare(name, release, folder)]);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  const sum = (column: 1 | 2) => rows.reduce((total, row) => total + row[column], 0);
  rows.push(["All ten", sum(1), sum(2)]);

  printTable("The gallery, from start to exit", [
    ["Script", `At ${RELEASE}, ms`, "Now, ms", "Ratio"],
    ...rows.map(([name, before, now]) => [name, before, now, now / before]),
  ]);
  return rows.map(([name, before, now]) => verdict(`Gallery, ${name}`, now / before));
};

export default gallery;
