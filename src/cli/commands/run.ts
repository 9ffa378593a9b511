import { AsyncLocalStorage } from "node:async_hooks";
import { loadScript } from "../../../mod.ts";
import { pickSeed } from "../../drawing/random.ts";
import { environment, setEnvironment } from "../../environment/mod.ts";
import { outputFormat } from "../../export/formats.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Call, Command } from "../command.ts";
import { paramsHelp } from "../params_help.ts";
import { batchOf, parseShard } from "../jobs/batch.ts";
import { startHeartbeat } from "../jobs/heartbeat.ts";
import { runScript } from "../jobs/script_job.ts";
import { framesOf, OUTPUT_FLAGS, OutputFile } from "../jobs/output_file.ts";
import { FRAME_FILE_VARIABLE } from "../live/messages.ts";
import { isPageOutput } from "../publish/output.ts";
import { PAINT_FLAGS, seedOf } from "../settings.ts";
import { FROM_FLAGS, withStoredSettings } from "../stored/from.ts";
import { print, say } from "../terminal.ts";

const loadPublisher = (): Promise<typeof import("../publish/mod.ts")> => import("../publish/mod.ts" as string);
const loadWatch = (): Promise<typeof import("../jobs/watch.ts")> => import("../jobs/watch.ts" as string);

const run: Command = {
  usage: "SCRIPT -o OUT",
  about: "OUT's extension chooses the format; .html makes a web page that draws the script. Several pictures are " +
    "numbered, as OUT-0000.png and so on.",
  operands: [1, 1],
  flags: {
    ...OUTPUT_FLAGS,
    param: { value: "NAME=VALUE", repeat: true, help: "Set a param of the script" },
    "list-params": { help: "List the script's params without drawing" },
    ...FROM_FLAGS,
    frames: {
      value: "N",
      help: "The number of frames of the animation (default: the script's own) or of the time-lapse",
    },
    frame: { value: "N", help: "Draw only this frame, counting from 0" },
    "time-lapse": { help: "Make a video of the strokes being drawn, sped up if it would last over 10 seconds" },
    seeds: { value: "LIST", help: "Draw each seed of a list (3,7,19) or a range (1..24), and a contact sheet" },
    sweep: {
      value: "NAME=LIST",
      repeat: true,
      help: "Draw each value of a param (2,4,6 or 1..8 or 0..1:0.25), and a contact sheet; two sweeps make a grid",
    },
    "no-sheet": { help: "Leave out the contact sheet" },
    shard: { value: "I/N", help: "Split the seeds and sweeps, or else the frames, into N parts, and draw part I" },
    watch: { help: "Run again whenever the script, or a file that it imports, is saved" },
    ...PAINT_FLAGS,
  },
  examples: [
    "run poster.ts --seed 7 --size A2 --dpi 300 -o poster.png",
    "run poster.ts --param lines=400 --watch -o draft.png",
    "run poster.ts --seed 7 --plotter -o plot.svg",
    "run poster.ts --seeds 1..24 --shard 1/4 -o edition.png",
    "run poster.ts --seed 7 --sweep lines=100,200,400 --sweep gap=1..4 -o try.png",
    "run poster.ts --from try-lines-200-gap-3.png --dpi 300 -o print.png",
    "run poster.ts --seed 7 --time-lapse -o making.mp4",
    "run poster.ts --seed 7 -o poster.html",
    "run loop.ts --frames 120 --fps 60 -o loop.mp4",
  ],
  async run(call) {
    const [path] = call.operands;
    // The environment's own way to get one loads Node's `process` too, which would add a tenth to a small job.
    setEnvironment({ ...environment, createAsyncLocal: () => new AsyncLocalStorage() });
    if (environment.variable(FRAME_FILE_VARIABLE)) {
      const { serveWindow }: typeof import("../live/serve.ts") = await import("../live/serve.ts" as string);
      return await serveWindow(call);
    }
    if (call.has("list-params")) return print(paramsHelp((await loadScript(path)).params));
    checkCall(call);
    if (!call.has("watch")) return await runJob(call);

    const { isWatched, runWatched, watch } = await loadWatch();
    if (isWatched()) return await runWatched(() => runJob(call));
    const hasSeed = call.has("seed") || call.has("seeds") ||
      (call.has("from") && !call.list("without").includes("seed"));
    const paths = [path, ...call.list("plugin"), ...call.list("open"), ...call.list("brush")];
    return await watch(Deno.args.toSpliced(1, 0, ...hasSeed ? [] : [`--seed=${chooseSeed(call)}`]), paths);
  },
};

/** Refuses what is wrong whatever the script and the picture of `--from` hold. */
function checkCall(call: Call): void {
  if (call.has("seed") && call.has("seeds")) throw call.wrong("--seed and --seeds both choose the seed; give one");
  const swept = call.pairs("sweep").find(([name]) => call.pairs("param").some(([other]) => other === name));
  if (swept) throw call.wrong(`--sweep and --param both set ${swept[0]}; give one`);
  if (isPageOutput(call)) return;
  const path = call.required("output");
  // A flag may suit the output only along with one that the picture stores.
  if (!call.has("from")) new OutputFile(call);
  if (call.has("time-lapse") && outputFormat(path).kind !== "film") {
    throw call.wrong(`A time-lapse is a video, and ${path} is not; end its name in .gif, .mp4 or .webm`);
  }
  parseShard(call.text("shard") ?? "1/1");
  batchOf(call);
}

async function runJob(given: Call): Promise<number> {
  using _heartbeat = startHeartbeat();
  if (isPageOutput(given)) return await (await loadPublisher()).publish(given, chooseSeed);
  // In a time-lapse, --frames counts the video's frames and not the script's.
  const timeLapse = given.has("time-lapse") ? { frames: framesOf(given) } : undefined;
  const call = await withStoredSettings(timeLapse ? given.with({ frames: false }) : given);
  const [output, batch] = [new OutputFile(call), batchOf(call)];
  await output.checkPrint();
  return await runScript(call, {
    output,
    seed: batch?.variants[0].seed ?? seedOf(call) ?? chooseSeed(call),
    batch,
    shard: parseShard(call.text("shard") ?? "1/1"),
    sheets: !call.has("no-sheet"),
    timeLapse,
  });
}

function chooseSeed(call: Call): Seed {
  if (call.has("shard")) {
    say("seed 1, because shards must agree; pass them all a --seed to choose another");
    return 1;
  }
  const seed = pickSeed();
  say(`seed ${seed}; pass --seed ${seed} to draw this again`);
  return seed;
}

export default run;
