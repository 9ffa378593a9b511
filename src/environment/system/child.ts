import { calls } from "./calls.ts";
import { within } from "./deadline.ts";
import type { ExitStatus, RunningProcess, Signal, SystemCalls } from "./system_calls.ts";

/** How much of a child's output is kept, in characters. */
const MAX_OUTPUT_LENGTH = 32_768;
const GRACE_MS = 2000;

/**
 * Sends a signal to a process group. Returns false if the group no longer exists.
 *
 * Windows has no groups, so there the leader alone is ended. It must still be running, since its id is soon reused.
 */
export function signalGroup(leader: number, signal: Signal, system: Pick<SystemCalls, "os" | "kill"> = calls): boolean {
  try {
    system.kill(system.os === "windows" ? leader : -leader, signal);
    return true;
  } catch {
    return false;
  }
}

/** A running program that leads a process group of its own. `ProcessScope.spawn` makes one. */
export class Child {
  /** Its process id, which is also its group's. */
  readonly pid: number;
  /** Resolves when it has ended, and the last of its output has been read. */
  readonly ended: Promise<ExitStatus>;
  /** How it ended, once it has. */
  status: ExitStatus | undefined;
  /** The end of what it has written to standard output and standard error. */
  output = "";
  readonly #readers: ReadableStreamDefaultReader<Uint8Array>[];
  readonly #read: Promise<unknown>;
  #wrote = Promise.withResolvers<void>();

  /** @ignore */
  constructor(process: RunningProcess) {
    this.pid = process.pid;
    this.#readers = [process.stdout.getReader(), process.stderr.getReader()];
    this.#read = Promise.all(this.#readers.map((reader) => this.#collect(reader)));
    this.ended = process.status.then(async (status) => {
      // A program that it started may hold its pipes open, so their end is awaited only briefly.
      await within(200, this.#read, () => {});
      return this.status = status;
    });
  }

  /** Resolves when its output matches a pattern. */
  async wrote(pattern: RegExp): Promise<void> {
    while (!pattern.test(this.output)) await this.#wrote.promise;
  }

  /** Sends its group SIGTERM, and SIGKILL if it has not ended soon after. */
  async stop(): Promise<void> {
    if (this.#signal("SIGTERM")) await within<unknown>(GRACE_MS, this.ended, () => {});
    this.#signal("SIGKILL");
    await this.ended;
    await Promise.all(this.#readers.map((reader) => reader.cancel()));
    await this.#read;
  }

  #signal(signal: Signal): boolean {
    return !(calls.os === "windows" && this.status) && signalGroup(this.pid, signal);
  }

  async #collect(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
    const decoder = new TextDecoder();
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      this.output = (this.output + decoder.decode(piece.value, { stream: true })).slice(-MAX_OUTPUT_LENGTH);
      this.#wrote.resolve();
      this.#wrote = Promise.withResolvers();
    }
  }
}

/** How a program ended, in words that follow its name. */
export function describeEnd({ code, signal }: ExitStatus): string {
  return signal ? `was ended by ${signal}` : `exited with code ${code}`;
}
