// A page's script. It leaves a promise of its report in `window.report`.
import { createHost, listAdapters, openWindow, readTrace, writeFilm } from "nibhost";
import { failureOf, toText, useFeatures, useThreads } from "./features.js";
import { paintScene } from "./scene.js";

const query = new URLSearchParams(location.search);
const server = query.get("server")!;

const workers: { memory: WebAssembly.Memory; scratch: number }[] = [];
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message) {
  workers.push(message);
  postMessage.call(this, message);
};
const workerJobs = () =>
  workers.reduce(
    (sum, { memory, scratch }) => sum + new Int32Array(memory.buffer)[scratch + Number(query.get("jobs"))],
    0,
  );

async function pixelsOfScene(backend?: "webgpu") {
  await using host = await paintScene("presets/soft.preset.json", backend);
  return toText((await host.grab()).data);
}

const REPORTS: Record<string, () => Promise<object>> = {
  scene: async () => ({ scene: await pixelsOfScene() }),
  threads: async () => ({
    ...await useThreads(workerJobs, crossOriginIsolated ? 1000 : 2),
    scene: await pixelsOfScene(),
  }),
  webgpu: async () => ({ scene: await pixelsOfScene("webgpu"), adapters: await listAdapters() }),
  async features() {
    await using host = await createHost({ width: 20, height: 20 });
    const absent = {
      window: await failureOf(() => openWindow(host)),
      save: await failureOf(() => host.save("a.png")),
      video: await failureOf(async () => writeFilm("a.mp4", [await host.grab()])),
      plugin: await failureOf(() => createHost({ plugins: ["mine.js"] })),
      webgpu: await failureOf(() => createHost({ backend: "webgpu" })),
    };
    return { ...await useFeatures(server), absent, relative: (await readTrace("pen.jsonl")).inputs.length };
  },
};

Object.assign(globalThis, { report: REPORTS[query.get("report")!]() });
