// Paints with two threads on Node, and then leaves a host open: its worker must not keep the process alive.
import { createHost } from "nibhost";
import { syncBuiltinESMExports } from "node:module";
import process from "node:process";
import threads from "node:worker_threads";
import { useThreads } from "./out/features.js";

const started = [];
const workers = [];
threads.Worker = class extends threads.Worker {
  constructor(code, options) {
    super(code, options);
    started.push(this);
    workers.push(options.workerData);
  }
};
syncBuiltinESMExports();
const workerJobs = () =>
  workers.reduce(
    (sum, { memory, scratch }) => sum + new Int32Array(memory.buffer)[scratch + Number(process.argv[2])],
    0,
  );

const report = await useThreads(workerJobs, 1000);
await createHost({ threads: 3 });
const worker = started.at(-1);
let endedBeforeExit = false;
worker.on("exit", () => endedBeforeExit = true);
process.on("beforeExit", () => console.log(JSON.stringify({ ...report, endedBeforeExit })));
