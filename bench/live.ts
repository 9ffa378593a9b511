// The live window in a private X server: from a pen's report to its frame, and the cost of standing idle.
import { fromFileUrl } from "@std/path";
import { createHost, type Input, openWindow, type Presentation } from "../mod.ts";
import { startXorg } from "../src/platform/xorg/mod.ts";
import { median, printTable, type Suite } from "./measure.ts";

const [WIDTH, HEIGHT] = [1280, 800];
const REPORT_MS = 5;
const [STROKES, REPORTS_A_STROKE] = [12, 200];
const IDLE_MS = 5000;
/** Linux counts a process's time in hundredths of a second. */
const TICK_MS = 10;

/** Where `performance.now()` lies on the system's clock, taken just as that ticks. */
function findOrigin(): number {
  const start = Date.now();
  while (Date.now() === start);
  return Date.now() - performance.now();
}

const ORIGIN = findOrigin();
/** A clock that two processes share, finer than a millisecond. */
const wallClock = () => ORIGIN + performance.now();
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, Math.max(ms, 0)));

/** The measured side: the whole painter, which notes how many reports had reached the canvas by each frame. */
async function showWindow(present: Presentation, log: string): Promise<void> {
  await using host = await createHost({ width: 960, height: 680, discover: false });
  const window = await openWindow(host, { window: "x11", width: WIDTH, height: HEIGHT, present, journal: true });
  const frames: [time: number, reports: number][] = [];
  let reports = 0;
  host.canvas.on("pen", ({ cause, phase }) => void (reports += Number(phase !== "up" && !cause.hovering)));
  window.onPresented(() => frames.push([wallClock(), reports]));
  Deno.addSignalListener("SIGTERM", () => window.close());
  await window.nextFrame();
  console.log("ready");
  await window.closed;
  await Deno.writeTextFile(log, JSON.stringify(frames));
}

/** A loop of a spiral that fills the canvas stroke by stroke. */
function report(stroke: number, step: number, phase: "down" | "move" | "up"): Input {
  const [angle, reach] = [step / REPORTS_A_STROKE * 2 * Math.PI, 100 + 18 * (stroke + step / REPORTS_A_STROKE)];
  const [x, y] = [500 + 1.4 * reach * Math.cos(angle), 400 + reach * Math.sin(angle)];
  return { t: 0, kind: "pen", phase, x, y, pressure: phase === "up" ? 0 : 0.6 + 0.3 * Math.sin(5 * angle) };
}

async function busyMs(pid: number): Promise<number> {
  const fields = (await Deno.readTextFile(`/proc/${pid}/stat`)).split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) * TICK_MS;
}

async function measure(present: Presentation) {
  await using server = await startXorg({ width: WIDTH, height: HEIGHT });
  const [log, config] = [`${server.folder}/frames.json`, fromFileUrl(new URL("../deno.json", import.meta.url))];
  const args = ["run", "-A", "--config", config, import.meta.url, present, log];
  const child = await server.spawn(Deno.execPath(), args, { env: { XDG_STATE_HOME: server.folder } });
  await Promise.race([child.wrote(/ready/), child.ended]);
  if (child.status) throw new Error(`The window failed:\n${child.output}`);
  // The brush list paints its swatches first.
  await sleep(3000);

  const sent: number[] = [];
  for (let stroke = 0; stroke < STROKES; stroke++) {
    for (let step = 0, start = wallClock(); step < REPORTS_A_STROKE; step++) {
      await sleep(start + step * REPORT_MS - wallClock());
      sent.push(wallClock());
      await server.send(report(stroke, step, step ? "move" : "down"));
    }
    await server.send(report(stroke, REPORTS_A_STROKE - 1, "up"));
    await sleep(100);
  }
  await sleep(2000);
  const before = await busyMs(child.pid);
  await sleep(IDLE_MS);
  const idle = (await busyMs(child.pid) - before) / IDLE_MS * 100;
  Deno.kill(child.pid, "SIGTERM");
  await child.ended;

  const frames: [number, number][] = JSON.parse(await Deno.readTextFile(log));
  const delays = sent.flatMap((time, index) =>
    frames.find(([, reports]) => reports > index)?.slice(0, 1).map((shown) => shown - time) ?? []
  );
  const quarter = delays.length >> 2;
  return {
    median: median(delays),
    p95: delays.toSorted((a, b) => a - b)[Math.floor(delays.length * 0.95)],
    early: median(delays.slice(0, quarter)),
    late: median(delays.slice(-quarter)),
    dropped: sent.length - delays.length,
    idle,
  };
}

const suite: Suite = async () => {
  const [usual, surface] = [await measure("auto"), await measure("webgpu")];
  printTable(`From a report to its frame, in ms: ${WIDTH}x${HEIGHT}, ${1000 / REPORT_MS} reports a second`, [
    ["--present", "Median", "95%", "First quarter", "Last quarter", "Dropped", "Idle, % of a core"],
    ["auto", ...Object.values(usual)],
    ["webgpu", ...Object.values(surface)],
  ]);
  return Object.entries({ auto: usual, webgpu: surface }).flatMap(([name, { median, early, late, dropped, idle }]) => [
    { target: `${name}: input to frame, median under 16 ms`, measured: `${median.toFixed(1)} ms`, met: median < 16 },
    { target: `${name}: no report is dropped`, measured: `${dropped} of ${STROKES * REPORTS_A_STROKE}`, met: !dropped },
    {
      target: `${name}: it does not grow with the drawing (by a quarter and 1 ms)`,
      measured: `${early.toFixed(1)} ms, then ${late.toFixed(1)} ms`,
      met: late <= early * 1.25 + 1,
    },
    { target: `${name}: idle, under 1% of a core`, measured: `${idle.toFixed(1)}%`, met: idle < 1 },
  ]);
};

export default suite;

if (import.meta.main) await showWindow(Deno.args[0] as Presentation, Deno.args[1]);
