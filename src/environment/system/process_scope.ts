import { join } from "@std/path";
import { calls } from "./calls.ts";
import { Child, signalGroup } from "./child.ts";
import { pause } from "./deadline.ts";
import { activityOf } from "./processes.ts";
import type { RunningProcess } from "./system_calls.ts";

/**
 * A shell script that cleans up when its input closes, which happens however this process ends. It kills the process
 * groups in the last line that it read, and removes the paths that are its arguments.
 */
const GUARD = `
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
rm -rf -- "$@" || { sleep 1; rm -rf -- "$@"; }
`;

const KILL_LIMIT_MS = 10_000;

/** How a program is started. */
export interface SpawnOptions {
  /** Variables to add to this process's. */
  env?: Record<string, string>;
  /** The folder to run in. */
  cwd?: string;
}

/** A temporary folder and some processes, none of which outlives this process, even if it is killed. */
export class ProcessScope implements AsyncDisposable {
  static readonly #open = new Set<ProcessScope>();

  static {
    calls.onExit(() => ProcessScope.#open.forEach((scope) => scope.#cleanUpNow()));
  }

  /** The folder, which only this user can read. */
  readonly folder: string = calls.makeTempFolder("nibhost-");
  readonly #paths: string[];
  readonly #children: Child[] = [];
  readonly #groups: number[] = [];
  readonly #guard: RunningProcess | undefined;
  readonly #guardInput: WritableStreamDefaultWriter<Uint8Array> | undefined;
  #closed: Promise<void> | undefined;

  /** Makes the folder. `leftovers` are other files that the processes will make, to be removed with it. */
  constructor(leftovers: readonly string[] = []) {
    this.#paths = [this.folder, ...leftovers];
    ProcessScope.#open.add(this);
    if (calls.os === "windows") return;
    this.#guard = calls.spawn("/bin/sh", ["-c", GUARD, "nibhost-guard", ...this.#paths], {
      env: { PATH: `/usr/bin:/bin:${calls.variable("PATH")}` },
      stdin: "piped",
      stdout: "null",
      stderr: "null",
      detached: true,
    });
    this.#guardInput = this.#guard.stdin.getWriter();
  }

  /** Closes every scope that is open, newest first, as before an exit. */
  static async closeAll(): Promise<void> {
    for (const scope of [...ProcessScope.#open].reverse()) await scope.close();
  }

  /** The path of a name in the folder. */
  path(name: string): string {
    return join(this.folder, name);
  }

  /** Starts a program, with no shell and no standard input. */
  async spawn(program: string, args: readonly string[], options: SpawnOptions = {}): Promise<Child> {
    if (this.#closed) throw new Error(`Cannot start ${program}: its scope has been closed`);
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
    const child = new Child(calls.spawn(program, args, { ...options, ...streams, detached: true }));
    this.#children.push(child);
    await this.adopt(child.pid);
    return child;
  }

  /** Adds a process group that a library has started, so that it too is killed at the end. */
  async adopt(leader: number): Promise<void> {
    this.#groups.push(leader);
    await this.#guardInput?.write(new TextEncoder().encode(`${this.#groups.join(" ")}\n`));
  }

  /** Stops the processes, newest first, and removes the folder. */
  close(): Promise<void> {
    return this.#closed ??= this.#close();
  }

  /** As `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #close(): Promise<void> {
    for (const child of this.#children.toReversed()) await child.stop();
    await this.#guardInput?.close().catch(() => {});
    await this.#guard?.status;
    await this.#waitForGroups();
    this.#removePaths();
    ProcessScope.#open.delete(this);
  }

  /** A killed process lives until it next gets a processor, and only the leader of each group can be awaited. */
  async #waitForGroups(): Promise<void> {
    if (calls.os !== "linux") return;
    const deadline = performance.now() + KILL_LIMIT_MS;
    for (const group of this.#groups) {
      while (signalGroup(group, "SIGKILL") && activityOf(group) !== "gone" && performance.now() < deadline) {
        await pause(2);
      }
    }
  }

  /** Does the guard's work now, so that whoever waits for this process finds it done. */
  #cleanUpNow(): void {
    const ended = calls.os === "windows" ? this.#children.filter(({ status }) => status).map(({ pid }) => pid) : [];
    for (const group of this.#groups) if (!ended.includes(group)) signalGroup(group, "SIGKILL");
    this.#removePaths();
  }

  #removePaths(): void {
    for (const path of this.#paths) {
      try {
        calls.removeAll(path);
      } catch {
        // It has gone already, or is left to the guard.
      }
    }
  }
}
