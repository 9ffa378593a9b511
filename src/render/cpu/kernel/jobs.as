// Shares a batch of jobs among threads. One thread paints the whole of a tile, so their number changes no pixel.
import {
  CONTROL_FAILED, CONTROL_GENERATION, CONTROL_JOBS, CONTROL_SIGNAL, CONTROL_UNFINISHED, CONTROL_UNTAKEN, JOB_WORDS,
  WORKER_ENDED, WORKER_JOBS,
} from "../control";
import { paint } from "./paint";
import { address, int } from "./simd";

/** A worker ends when it has been idle for this long, so that it never keeps a process alive. */
const IDLE_NANOSECONDS: i64 = 1_500_000_000;

/** A smudge gives a batch for each dab, so a worker looks out for the next for some tens of microseconds before it sleeps. */
const MAX_SPINS = 60_000;

/** Takes and paints jobs until none is left, and gives how many it took. */
export function takeJobs(): i32 {
  let taken = 0;
  for (let index: i32; (index = atomic.sub<i32>(address(CONTROL_UNTAKEN), 1) - 1) >= 0; taken++) {
    const job = address(atomic.load<i32>(address(CONTROL_JOBS)) + index * JOB_WORDS);
    paint(int(job, 0), int(job, 1), int(job, 2), int(job, 3));
    finishJob();
  }
  return taken;
}

/** Gives up the job in which this thread trapped, so that no thread waits for it. */
export function failJob(): void {
  atomic.store<i32>(address(CONTROL_FAILED), 1);
  finishJob();
}

/** A worker's whole life: it paints each batch that is signalled, until it is told to stop or has been idle. */
export function serve(scratch: i32, generation: i32): void {
  while (true) {
    const signal = atomic.load<i32>(address(CONTROL_SIGNAL));
    if (atomic.load<i32>(address(CONTROL_GENERATION)) != generation) break;
    atomic.add<i32>(address(scratch + WORKER_JOBS), takeJobs());
    for (let spins = 0; spins < MAX_SPINS && atomic.load<i32>(address(CONTROL_SIGNAL)) == signal; spins++);
    if (atomic.load<i32>(address(CONTROL_SIGNAL)) != signal) continue;
    if (atomic.wait<i32>(address(CONTROL_SIGNAL), signal, IDLE_NANOSECONDS) == AtomicWaitResult.TIMED_OUT) break;
  }
  atomic.store<i32>(address(scratch + WORKER_ENDED), 1);
}

function finishJob(): void {
  if (atomic.sub<i32>(address(CONTROL_UNFINISHED), 1) == 1) atomic.notify(address(CONTROL_UNFINISHED), -1);
}
