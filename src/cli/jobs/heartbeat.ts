// A sign of life from a job that reports no progress. It comes from another thread, since a script may never yield.
import { environment } from "../../environment/mod.ts";
import { writeToStderr } from "../terminal.ts";
import { linesWritten, LOG_EVERY_MS } from "./progress.ts";

const MAX_SILENCE_S = 5;

/** The thread's code. It wakes each second, and stays quiet while lines of progress are being written. */
const THREAD = `({ hasEnded, hasSpoken, linesWritten, terminal, silence, pause }) => {
  const start = performance.now();
  for (let lines = 0, due = silence; Atomics.wait(hasEnded, 0, 0, 1000) === "timed-out";) {
    const seconds = Math.round((performance.now() - start) / 1000);
    const latest = Atomics.load(linesWritten, 0);
    if (latest !== lines) [lines, due] = [latest, seconds + pause + silence];
    if (seconds < due) continue;
    const line = "nibhost: still working after " + seconds + " s" + (terminal ? "\\x1b[K\\r" : "\\n");
    Atomics.store(hasSpoken, 0, 1);
    Deno.stderr.writeSync(new TextEncoder().encode(line));
    due = seconds + pause;
  }
}`;

/** Says now and then on standard error that the job is still working, until the result is disposed of. */
export function startHeartbeat(): Disposable {
  const [hasEnded, hasSpoken] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
  const terminal = Deno.stderr.isTerminal();
  const times = { silence: MAX_SILENCE_S, pause: terminal ? 1 : LOG_EVERY_MS / 1000 };
  environment.threads.start(THREAD, { hasEnded, hasSpoken, linesWritten, terminal, ...times }, () => {});
  return {
    [Symbol.dispose]() {
      Atomics.store(hasEnded, 0, 1);
      Atomics.notify(hasEnded, 0);
      if (terminal && Atomics.load(hasSpoken, 0)) writeToStderr("\x1b[K");
    },
  };
}
