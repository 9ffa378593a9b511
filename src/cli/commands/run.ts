import { loadScript } from "../../../mod.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Call, Command } from "../command.ts";
import { paramsHelp } from "../help.ts";
import { parseSeeds, parseShard } from "../jobs/batch.ts";
import { runScript } from "../jobs/script_job.ts";
import { OUTPUT_FLAGS, Target } from "../jobs/target.ts";
import { PAINT_FLAGS, seedOf } from "../settings.ts";
import { print, say } from "../terminal.ts";

const run: Command = {
  usage: "SCRIPT -o OUT",
  about: "OUT's extension picks the format. Several stills are numbered, as OUT-0000.png and so on.",
  operands: [1, 1],
  flags: {
    ...OUTPUT_FLAGS,
    param: { value: "NAME=VALUE", repeat: true, help: "Set a param of the script" },
    "list-params": { help: "List the script's params, and draw nothing" },
    frames: { value: "N", help: "How many frames, in place of the script's own number" },
    seeds: { value: "A..B", help: "Draw every seed from A to B, and a contact sheet" },
    "no-sheet": { help: "Leave out the contact sheet" },
    shard: { value: "I/N", help: "Do part I of N of the seeds, or else of the frames" },
    watch: { help: "Run again whenever the script, or a file that it imports, is saved" },
    ...PAINT_FLAGS,
  },
  examples: [
    "run poster.ts --seed 7 --size A2 --dpi 300 -o poster.png",
    "run poster.ts --param lines=400 --watch -o draft.png",
    "run poster.ts --seed 7 --plotter -o plot.svg",
    "run poster.ts --seeds 1..24 --shard 1/4 -o edition.png",
    "run loop.ts --frames 120 --fps 60 -o loop.mp4",
  ],
  async run(call) {
    const [path] = call.operands;
    if (call.has("list-params")) return print(paramsHelp((await loadScript(path)).params));
    if (call.has("seed") && call.has("seeds")) throw call.wrong("--seed and --seeds both choose the seed; give one");
    const target = new Target(call);
    await target.checkProfile();
    const shard = parseShard(call.text("shard") ?? "1/1");
    const seeds = call.has("seeds") ? parseSeeds(call.required("seeds")) : seedOf(call) ?? chooseSeed(call);

    const job = () => runScript(call, { target, seeds, shard, sheets: !call.has("no-sheet") });
    if (!call.has("watch")) return await job();

    const { isWatched, runWatched, watch } = await import("../jobs/watch.ts");
    if (isWatched()) return await runWatched(job);
    const seed = call.has("seed") || call.has("seeds") ? [] : [`--seed=${seeds}`];
    const paths = [path, ...call.list("plugin"), ...call.list("open"), ...call.list("brush")];
    return await watch(Deno.args.toSpliced(1, 0, ...seed), paths);
  },
};

function chooseSeed(call: Call): Seed {
  if (call.has("shard")) {
    say("seed 1, because shards must agree; pass them all a --seed to choose another");
    return 1;
  }
  const seed = Math.floor(Math.random() * 1e6);
  say(`seed ${seed}; pass --seed ${seed} to draw this again`);
  return seed;
}

export default run;
