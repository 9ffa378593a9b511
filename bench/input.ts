// Reading a recording, and carrying inputs through repair, dispatch and the gestures.
import { createHost, defineBrush, type Input, readTrace } from "nibhost";
import { manifest } from "../plugins/manifest.ts";
import { evemuText } from "./formats.ts";
import { medianOf, printTable, type Suite, time } from "./measure.ts";
import { scribble } from "./scribble.ts";

const SIDE = 1000;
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

async function read(megabytes: number): Promise<number> {
  const path = await Deno.makeTempFile({ prefix: "nibhost-bench-", suffix: ".evemu" });
  await Deno.writeTextFile(path, evemuText(megabytes));
  const ms = await medianOf(3, () => time(() => readTrace(path)));
  await Deno.remove(path);
  return ms;
}

const input: Suite = async () => {
  const reads = [await read(5), await read(50)];
  const dispatches = [];
  for (const inputs of [1e5, 1e6].map(mixedInputs)) dispatches.push(await medianOf(3, () => dispatch(inputs)));
  const growth = [reads, dispatches].map(([small, large]) => large / small);
  printTable("Input, in ms", [
    ["Job", "A tenth of it", "All of it", "Ratio"],
    ["Read 50 MB of evemu", ...reads, growth[0]],
    ["A million inputs through repair, dispatch and all gestures", ...dispatches, growth[1]],
  ]);
  const speed = 50 / reads[1] * 1000;
  return [
    { target: "evemu is read at 30 MB/s or more", measured: `${speed.toFixed(0)} MB/s`, met: speed >= 30 },
    {
      target: "A million inputs take about 2 s",
      measured: `${(dispatches[1] / 1000).toFixed(2)} s`,
      met: dispatches[1] < 2300,
    },
    {
      target: "Ten times the input takes about ten times as long",
      measured: `${growth.map((ratio) => ratio.toFixed(1)).join(" and ")} times`,
      met: Math.max(...growth) < 13,
    },
  ];
};

export default input;
