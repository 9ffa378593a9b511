// What is left after long use. As a program, it does one job in a process of its own and prints what it saw.
import { createHost, createRandom } from "nibhost";
import { findAdapter } from "../src/render/webgpu/device.ts";
import { printTable, type Suite, type Verdict } from "./measure.ts";

const HOUR_MS = 3_600_000;
const BRUSHES = ["pen", "marker", "charcoal", "felt-marker", "smudge"];

/** The megabytes, threads and open files that this process has, once garbage is collected and workers have gone. */
async function holdings(): Promise<{ megabytes: number; threads: number; files: number }> {
  for (let round = 0; round < 3; round++) {
    Reflect.get(globalThis, "gc")();
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const names = [...Deno.readDirSync("/proc/self/task")].map(({ name }) =>
    Deno.readTextFileSync(`/proc/self/task/${name}/comm`)
  );
  // Deno's own pools of threads grow and shrink as they please.
  const threads = names.filter((name) => !/^(tokio|V8|deno)/.test(name)).length;
  return { megabytes: Deno.memoryUsage().rss / 2 ** 20, threads, files: [...Deno.readDirSync("/proc/self/fd")].length };
}

async function drawForAnHour(): Promise<number[]> {
  await using host = await createHost({ width: 1280, height: 800, discover: false });
  const random = createRandom("hour");
  const sizes = [];
  for (let quarter = 1; quarter <= 4; quarter++) {
    while (host.now < quarter * HOUR_MS / 4) {
      await host.setBrush(BRUSHES[host.strokeCount % BRUSHES.length]);
      const pen = host.pen({ speed: 0.3 }).down(1280 * random(), 800 * random());
      pen.curveTo(1280 * random(), 800 * random(), 1280 * random(), 800 * random(), { pressure: random() }).up();
      await host.flush();
    }
    sizes.push((await holdings()).megabytes);
  }
  return sizes;
}

async function churn(backend: "cpu" | "webgpu") {
  const cycle = async (count: number) => {
    for (let i = 0; i < count; i++) {
      await using host = await createHost({ backend, discover: false, threads: i % 25 ? undefined : 2 });
      host.pen({ tool: "airbrush", speed: 5 }).down(10, 10).lineTo(490, 490).up();
      await host.grab();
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
  const hour: number[] = await inChild("hour");
  printTable("An hour of virtual drawing on 1280 x 800", [["Minutes", "15", "30", "45", "60"], ["MB", ...hour]]);
  const growth = hour[3] - hour[0];
  const verdicts: Verdict[] = [{
    target: "An hour of drawing leaves memory flat",
    measured: `${growth.toFixed(0)} MB more`,
    met: growth < 25,
  }];

  const rows = [];
  for (const backend of await findAdapter() ? ["cpu", "webgpu"] : ["cpu"]) {
    const [before, after] = await inChild(backend);
    rows.push([
      backend,
      ...["megabytes", "threads", "files"].map((key) => `${Math.round(before[key])}, ${Math.round(after[key])}`),
    ]);
    verdicts.push({
      target: `500 hosts on ${backend} leave no thread, file or memory behind`,
      measured: `${after.threads - before.threads} threads, ${after.files - before.files} files, ${
        (after.megabytes - before.megabytes).toFixed(0)
      } MB`,
      met: after.threads <= before.threads && after.files <= before.files && after.megabytes - before.megabytes < 50,
    });
  }
  printTable("Before and after 500 hosts", [["Back end", "MB", "Threads", "Files"], ...rows]);
  return verdicts;
};

export default endurance;

if (import.meta.main) {
  const [job] = Deno.args;
  console.log(JSON.stringify(await (job === "hour" ? drawForAnHour() : churn(job as "cpu" | "webgpu"))));
}
