import { within } from "./deadline.ts";

/** How much of a child's output is kept, in characters. */
const KEPT_OUTPUT = 32_768;
const GRACE_MS = 2000;

/** Sends a signal to a process group, and says whether anything was left in it. */
export function signalGroup(leader: number, signal: Deno.Signal): boolean {
  try {
    Deno.kill(-leader, signal);
    return true;
  } catch {
    return false;
  }
}

/** A running program that leads a process group of its own. `ProcessScope.spawn` makes one. */
export class Child {
  /** Its process id, which is also its group's. */
  readonly pid: number;
  /** Resolves when it has ended, and its last words have been read. */
  readonly ended: Promise<Deno.CommandStatus>;
  /** How it ended, once it has. */
  status: Deno.CommandStatus | undefined;
  /** The end of what it has written to standard output and standard error. */
  output = "";
  readonly #readers: ReadableStreamDefaultReader<Uint8Array>[];
  readonly #read: Promise<unknown>;
  #wrote = Promise.withResolvers<void>();

  /** @ignore */
  constructor(process: Deno.ChildProcess) {
    this.pid = process.pid;
    this.#readers = [process.stdout.getReader(), process.stderr.getReader()];
    this.#read = Promise.all(this.#readers.map((reader) => this.#collect(reader)));
    this.ended = process.status.then(async (status) => {
      // What it started may hold its pipes open.
      await within(200, this.#read, () => {});
      return this.status = status;
    });
  }

  /** Resolves when its output matches a pattern. */
  async wrote(pattern: RegExp): Promise<void> {
    while (!pattern.test(this.output)) await this.#wrote.promise;
  }

  /** What it and its group are doing, by Linux's `/proc`. It is `busy` while a thread runs, or waits for its turn to. */
  activity(): "busy" | "idle" | "gone" {
    const members = numbered("/proc").filter((pid) => Number(stat(`/proc/${pid}`)[2]) === this.pid);
    const states = members.flatMap((pid) =>
      numbered(`/proc/${pid}/task`).map((id) => stat(`/proc/${pid}/task/${id}`)[0])
    );
    if (states.some((state) => state === "R" || state === "D")) return "busy";
    return states.some((state) => state && state !== "Z") ? "idle" : "gone";
  }

  /** Asks its group to end, and then insists. */
  async stop(): Promise<void> {
    if (signalGroup(this.pid, "SIGTERM")) await within<unknown>(GRACE_MS, this.ended, () => {});
    signalGroup(this.pid, "SIGKILL");
    await this.ended;
    await Promise.all(this.#readers.map((reader) => reader.cancel()));
    await this.#read;
  }

  async #collect(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
    const decoder = new TextDecoder();
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      this.output = (this.output + decoder.decode(piece.value, { stream: true })).slice(-KEPT_OUTPUT);
      this.#wrote.resolve();
      this.#wrote = Promise.withResolvers();
    }
  }
}

/** How a program ended, in words that follow its name. */
export function describeEnd({ code, signal }: Deno.CommandStatus): string {
  return signal ? `was ended by ${signal}` : `exited with code ${code}`;
}

/** The processes or threads in a folder of `/proc`; none if it has just gone. */
function numbered(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => /^\d+$/.test(name));
  } catch {
    return [];
  }
}

/** The state, the parent, the group and so on of a process or a thread; nothing if it has just gone. */
function stat(folder: string): string[] {
  try {
    const line = Deno.readTextFileSync(`${folder}/stat`);
    return line.slice(line.lastIndexOf(")") + 2).split(" ");
  } catch {
    return [];
  }
}
