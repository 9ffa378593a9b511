// What is left after long use. As a program, it does one job in a process of its own and prints what it saw.
import { createHost, createRandom } from "nibhost";
import { findAdapter } from "../src/render/webgpu/device.ts";
import { printTable, type Suite, type Verdict } from "./measure.ts";

const BRUSHES = ["pen", "marker", "charcoal", "felt-marker", "smudge"];

const MINUTES = [15, 30, 45, 60, 90, 120];
const collect: () => void = Reflect.get(globalThis, "gc");

/** What a process holds. `megabytes` is all that is resident, and `objects` the part that is live JavaScript. */
type Holdings = Record<"megabytes" | "objects" | "threads" | "files" | "devices", number>;

let devices = 0;

/** Keeps count of the WebGPU devices that are open. */
function countDevices(): void {
  const { requestDevice } = GPUAdapter.prototype;
  GPUAdapter.prototype.requestDevice = async function (descriptor) {
    const device = await requestDevice.call(this, descriptor);
    devices++;
    device.lost.then(() => devices--);
    return device;
  };
}

/** What this process holds, once garbage is collected and workers have gone. */
async function holdings(): Promise<Holdings> {
  for (let round = 0; round < 3; round++) {
    collect();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const names = [...Deno.readDirSync("/proc/self/task")].map(({ name }) =>
    Deno.readTextFileSync(`/proc/self/task/${name}/comm`)
  );
  // Deno's own pools of threads grow and shrink as they please.
  const threads = names.filter((name) => !/^(tokio|V8|deno)/.test(name)).length;
  const { rss, heapUsed } = Deno.memoryUsage();
  const files = [...Deno.readDirSync("/proc/self/fd")].length;
  return { megabytes: rss / 2 ** 20, objects: heapUsed / 2 ** 20, threads, files, devices };
}

async function drawForHours(): Promise<Holdings[]> {
  await using host = await createHost({ width: 1280, height: 800, discover: false });
  const random = createRandom("hour");
  const sizes = [];
  for (const minutes of MINUTES) {
    while (host.now < minutes * 60_000) {
      await host.setBrush(BRUSHES[host.strokeCount % BRUSHES.length]);
      const pen = host.pen({ speed: 0.3 }).down(1280 * random(), 800 * random());
      pen.curveTo(1280 * random(), 800 * random(), 1280 * random(), 800 * random(), { pressure: random() }).up();
      await host.flush();
    }
    sizes.push(await holdings());
  }
  return sizes;
}

async function churn(backend: "cpu" | "webgpu") {
  if (backend === "webgpu") countDevices();
  const cycle = async (count: number) => {
    for (let i = 0; i < count; i++) {
      await using host = await createHost({ backend, discover: false, threads: i % 25 ? undefined : 2 });
      host.pen({ tool: "airbrush", speed: 5 }).down(10, 10).lineTo(490, 490).up();
      await host.grab();
      // Deno frees a destroyed device's 4 MB only at a collection, and the allocator keeps its peak.
      if (i % 10 === 0) collect();
    }
    return await holdings();
  };
  return [await cycle(50), await cycle(500)];
}

async function inChild(job: string) {
  const args = ["run", "-A", "--v8-flags=--expose-gc", import.meta.filename!, job];
  return JSON.parse(
    new TextDecoder().decode((await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" }).output()).stdout),
  );
}

const endurance: Suite = async () => {
  const held: Holdings[] = await inChild("hours");
  printTable("Virtual drawing on 1280 x 800, in MB", [
    ["Minutes", ...MINUTES],
    ["Resident", ...held.map(({ megabytes }) => megabytes)],
    ["Live objects", ...held.map(({ objects }) => objects)],
  ]);
  // In the first hour, undo fills its budget and V8 settles on a size for its young heap.
  const [first, hour, last] = [held[0], held[MINUTES.indexOf(60)], held.at(-1)!];
  const [resident, objects] = [last.megabytes - hour.megabytes, last.objects - first.objects];
  const verdicts: Verdict[] = [
    { target: "A second hour of drawing adds no memory", measured: `${resident.toFixed(0)} MB`, met: resident < 10 },
    { target: "Live objects stay flat from the start", measured: `${objects.toFixed(1)} MB more`, met: objects < 2 },
  ];

  const rows = [];
  for (const backend of await findAdapter() ? ["cpu", "webgpu"] : ["cpu"]) {
    const [before, after] = await inChild(backend);
    rows.push([
      backend,
      ...["megabytes", "threads", "files", "devices"].map((key) =>
        `${Math.round(before[key])}, ${Math.round(after[key])}`
      ),
    ]);
    const left = ["threads", "files", "devices"].reduce((sum, key) => sum + Math.max(after[key] - before[key], 0), 0);
    const grown = after.megabytes - before.megabytes;
    verdicts.push(
      { target: `500 hosts on ${backend} leave no thread, file or device`, measured: `${left} left`, met: !left },
      // The allocator grows in steps of some 60 MB. A device kept for each host would be 2 GB.
      { target: `They leave under 150 MB more`, measured: `${grown.toFixed(0)} MB`, met: grown < 150 },
    );
  }
  printTable("Before and after 500 hosts", [["Back end", "MB", "Threads", "Files", "GPU devices"], ...rows]);
  return verdicts;
};

export default endurance;

if (import.meta.main) {
  const [job] = Deno.args;
  console.log(JSON.stringify(await (job === "hours" ? drawForHours() : churn(job as "cpu" | "webgpu"))));
}
