// A painting thread. It ends by itself when it has been idle, so that it never keeps a process alive.
import { CONTROL, instantiate, takeJobs, type ThreadSetup } from "./thread.ts";

const IDLE_MS = 1500;

/** What a worker is sent. It sets the word at `gone` when it ends, and adds the jobs that it paints to the next. */
export interface WorkerSetup extends ThreadSetup {
  crew: number;
  gone: number;
}

addEventListener("message", (event) => {
  const setup = (event as MessageEvent<WorkerSetup>).data;
  const words = new Int32Array(setup.memory.buffer);
  const kernel = instantiate(setup);
  for (;;) {
    const signal = Atomics.load(words, CONTROL.signal);
    if (Atomics.load(words, CONTROL.crew) !== setup.crew) break;
    Atomics.add(words, setup.gone + 1, takeJobs(kernel, setup.memory));
    if (Atomics.wait(words, CONTROL.signal, signal, IDLE_MS) === "timed-out") break;
  }
  Atomics.store(words, setup.gone, 1);
  close();
});
