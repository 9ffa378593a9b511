// The words through which threads share out a batch of jobs. The kernel reads this file too, so it holds only constants.

/** A job paints one tile. Its words are the arguments of `Kernel.paint`. */
export const JOB_WORDS = 4;

// Addresses at the start of the heap:
/** Changes when there is a new batch, which wakes the workers. */
export const CONTROL_SIGNAL = 16;
/** The address of the batch's jobs. */
export const CONTROL_JOBS = 17;
export const CONTROL_UNTAKEN = 18;
export const CONTROL_UNFINISHED = 19;
export const CONTROL_FAILED = 20;
/** A worker stops when this differs from the value that it was started with. */
export const CONTROL_GENERATION = 21;

// Offsets in a worker's scratch slot, in a part that the kernel does not use (see its state.as):
/** Is set when the worker ends. */
export const WORKER_ENDED = 4000;
/** How many jobs it has painted. */
export const WORKER_JOBS = 4001;
