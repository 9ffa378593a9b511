import { join } from "@std/path";
import { Child, signalGroup } from "./child.ts";

/**
 * Outlives this process by a moment, however that ends. Each line that it reads lists the process groups to kill when
 * its input closes; its arguments are the paths to remove then.
 */
const GUARD = `
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
rm -rf -- "$@" || { sleep 1; rm -rf -- "$@"; }
`;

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
    addEventListener("unload", () => ProcessScope.#open.forEach((scope) => scope.#abandon()));
  }

  /** The folder, which only this user can read. */
  readonly folder: string = Deno.makeTempDirSync({ prefix: "nibhost-" });
  readonly #paths: string[];
  readonly #children: Child[] = [];
  readonly #groups: number[] = [];
  readonly #guard: Deno.ChildProcess | undefined;
  readonly #orders: WritableStreamDefaultWriter<Uint8Array> | undefined;
  #closed: Promise<void> | undefined;

  /** Makes the folder. `leftovers` are other files that the processes will make, to be removed with it. */
  constructor(leftovers: readonly string[] = []) {
    this.#paths = [this.folder, ...leftovers];
    ProcessScope.#open.add(this);
    if (Deno.build.os === "windows") return;
    this.#guard = new Deno.Command("/bin/sh", {
      args: ["-c", GUARD, "nibhost-guard", ...this.#paths],
      env: { PATH: `/usr/bin:/bin:${Deno.env.get("PATH")}` },
      stdin: "piped",
      stdout: "null",
      stderr: "null",
      detached: true,
    }).spawn();
    this.#orders = this.#guard.stdin.getWriter();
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
    if (this.#closed) throw new Error(`Cannot start ${program}: the run is over`);
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
    const child = new Child(
      new Deno.Command(program, { ...options, ...streams, args: [...args], detached: true }).spawn(),
    );
    this.#children.push(child);
    await this.adopt(child.pid);
    return child;
  }

  /** Takes charge of a process group that a library has started for us. */
  async adopt(leader: number): Promise<void> {
    this.#groups.push(leader);
    await this.#orders?.write(new TextEncoder().encode(`${this.#groups.join(" ")}\n`));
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
    await this.#orders?.close().catch(() => {});
    await this.#guard?.status;
    this.#removePaths();
    ProcessScope.#open.delete(this);
  }

  /** Does the guard's work now, so that whoever waits for this process finds it done. */
  #abandon(): void {
    for (const group of this.#groups) signalGroup(group, "SIGKILL");
    this.#removePaths();
  }

  #removePaths(): void {
    for (const path of this.#paths) {
      try {
        Deno.removeSync(path, { recursive: true });
      } catch {
        // It has gone already, or is left to the guard.
      }
    }
  }
}
