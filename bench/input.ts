// Reading a recording, and carrying inputs through repair, dispatch and the gestures.
import { createHost, defineBrush, type Input, readTrace } from "nibhost";
import { manifest } from "../plugins/manifest.ts";
import { evemuText } from "./formats.ts";
import { medianOf, printTable, type Suite, time } from "./measure.ts";
import { scribble } from "./scribble.ts";

const SIDE = 1000;
/** The most that reading may take beside splitting the same text into words, and dispatch beside copying the inputs. */
const MAX_READ_RATIO = 1;
const MAX_DISPATCH_RATIO = 2.3;
const idle = defineBrush({ name: "idle", begin: () => ({ move() {} }) });

/** Each thousand is seven pen strokes, then 150 frames of two fingers that pinch and pan. */
function mixedInputs(count: number): Input[] {
  const pen = scribble(SIDE, 700);
  const fingers = Array.from({ length: 300 }, (_, index): Input => {
    const [frame, id] = [index >> 1, index & 1];
    const phase = frame === 0 ? "down" : frame === 149 ? "up" : "move";
    return { t: 8000 + frame * 10, kind: "touch", phase, id, x: 300 + frame + (id ? 50 + frame : -50), y: 500 };
  });
  const round = [...pen, ...fingers];
  return Array.from(
    { length: count },
    (_, i) => ({ ...round[i % 1000], t: round[i % 1000].t + Math.floor(i / 1000) * 1e4 }),
  );
}

async function dispatch(inputs: Input[]): Promise<number> {
  await using host = await createHost({ width: SIDE, height: SIDE, discover: false });
  await host.setBrush(idle);
  let finished = 0;
  for (const key of manifest.filter(({ kind }) => kind === "gesture").flatMap(({ keys }) => keys)) {
    host.root.grabGesture(key, ({ state }) => state === "finished" && finished++);
  }
  const ms = await time(() => host.play(inputs));
  if (finished < inputs.length / 1000 || host.errors.length) throw new Error("The gestures were not all found");
  return ms;
}

/** Gives the time to read a recording, and the time to split its text into words. */
async function read(megabytes: number): Promise<[number, number]> {
  const path = await Deno.makeTempFile({ prefix: "nibhost-bench-", suffix: ".evemu" });
  await Deno.writeTextFile(path, evemuText(megabytes));
  const ms = await medianOf(3, () => time(() => readTrace(path)));
  const split = async () =>
    (await Deno.readTextFile(path)).split("\n").reduce((sum, line) => sum + line.split(" ").length, 0);
  const baseline = await medianOf(3, () => time(split));
  await Deno.remove(path);
  return [ms, baseline];
}

const input: Suite = async () => {
  const [[tenth], [whole, splitting]] = [await read(5), await read(50)];
  const reads = [tenth, whole];
  const dispatches = [];
  for (const inputs of [1e5, 1e6].map(mixedInputs)) dispatches.push(await medianOf(3, () => dispatch(inputs)));
  const million = mixedInputs(1e6);
  const copying = await medianOf(3, () => time(() => million.forEach((input) => JSON.parse(JSON.stringify(input)))));
  const ratios = [whole / splitting, dispatches[1] / copying];
  const growth = [reads, dispatches].map(([small, large]) => large / small);
  printTable("Input, in ms", [
    ["Job", "A tenth of it", "All of it", "Growth", "Baseline", "Ratio"],
    ["Read 50 MB of evemu", ...reads, growth[0], splitting, ratios[0]],
    ["A million inputs through repair, dispatch and all gestures", ...dispatches, growth[1], copying, ratios[1]],
  ]);
  return [
    {
      target: `evemu is read in at most ${MAX_READ_RATIO} times the splitting of its text`,
      measured: `${ratios[0].toFixed(2)} times`,
      met: ratios[0] <= MAX_READ_RATIO,
    },
    {
      target: `A million inputs take at most ${MAX_DISPATCH_RATIO} times their copying through JSON`,
      measured: `${ratios[1].toFixed(2)} times`,
      met: ratios[1] <= MAX_DISPATCH_RATIO,
    },
    {
      target: "Ten times the input takes about ten times as long",
      measured: `${growth.map((ratio) => ratio.toFixed(1)).join(" and ")} times`,
      met: Math.max(...growth) < 13,
    },
  ];
};

export default input;
