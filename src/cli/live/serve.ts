// The process that draws a script for the window. It draws as `run` does, so the two give the same pixels.
import { serialize } from "node:v8";
import { resolve, toFileUrl } from "@std/path";
import { type Host, hostOptionsOf, loadScript } from "../../../mod.ts";
import { environment } from "../../environment/mod.ts";
import { missingImport, versionImports } from "../../live/reload/modules.ts";
import { paramsTakenBy } from "../../live/script/controls.ts";
import { takeSnapshot, toolsCanBeCopied } from "../../live/script/snapshot.ts";
import type { FrameRequest, ScriptInfo } from "../../live/script/types.ts";
import { pictureListeners } from "../../plugins/pictures.ts";
import { createRandom } from "../../plugins/random.ts";
import type { ChangeTracker } from "../../runtime/mod.ts";
import type { Call } from "../command.ts";
import { ScriptRun } from "../jobs/script_run.ts";
import { describeFailure, isRefusal } from "../output.ts";
import { forgetDigests } from "../stored/files.ts";
import { uncaughtErrors } from "../terminal.ts";
import { FRAME_FILE_VARIABLE, type FrameFile, linesOf, type Reply, REPLY_MARK } from "./messages.ts";

const PROGRESS_EVERY_MS = 100;
/** A module cannot be unloaded, so the process asks to be replaced after this many loads, or at this much memory. */
const [MAX_LOADS, MAX_BYTES] = [500, 2 ** 30];

/** A script that has been loaded with some settings. */
interface Loaded {
  readonly generation: number;
  readonly run: ScriptRun;
  readonly info: ScriptInfo;
  /** The frames that are yet to be drawn, in order, and the host of the last one. */
  playing?: Playing;
}

interface Playing {
  readonly frames: AsyncGenerator<[Host, number]>;
  next: number;
  changes?: ChangeTracker;
  takesInput: boolean;
  leavesCode: boolean;
}

/** Answers the window's requests until its standard input closes. */
export async function serveWindow(call: Call): Promise<void> {
  const server = new FrameServer(call, Deno.env.get(FRAME_FILE_VARIABLE)!);
  // A command that the script starts must not take itself for a server.
  Deno.env.delete(FRAME_FILE_VARIABLE);
  using _imports = versionImports(() => server.version, (path) => reply({ type: "imported", path }));
  pictureListeners.add((path) => reply({ type: "picture", path: resolve(path) }));
  uncaughtErrors.handler = (error) => fail("stray", error);
  reply({ type: "ready" });
  for await (const line of linesOf(Deno.stdin.readable)) {
    await server.draw(JSON.parse(line)).catch((error) => {
      const path = missingImport(error);
      if (path) reply({ type: "imported", path });
      fail("failed", error);
    });
  }
}

class FrameServer {
  #loads = 0;
  /** The last version that drew without an error. Its frames go on playing while a later one is broken. */
  #loaded: Loaded | undefined;
  #progressDue = 0;

  constructor(readonly call: Call, readonly framePath: string) {}

  /** The user's files are imported afresh for each load, so that no variable keeps what an earlier drawing left. */
  get version(): string {
    return String(this.#loads);
  }

  async draw(request: FrameRequest): Promise<void> {
    const loaded = request.generation === this.#loaded?.generation ? this.#loaded : await this.#load(request);
    const { run, info } = loaded;
    const stored = await run.settings();
    const frame = request.frame < run.frames ? request.frame : 0;
    const start = process.cpuUsage();
    if (loaded.playing?.next !== frame) await this.#playFrom(loaded, frame);
    const playing = loaded.playing!;
    try {
      const [host] = (await playing.frames.next()).value as [Host, number];
      if (host.errors.length) throw host.errors[0];
      const { user, system } = process.cpuUsage(start);
      const file: FrameFile = {
        info,
        frame,
        stored,
        snapshot: takeSnapshot(host, playing.changes?.take()),
        addsToLast: playing.changes !== undefined,
        takesInput: playing.takesInput,
        leavesCode: playing.leavesCode || !toolsCanBeCopied(host),
        cpuMs: (user + system) / 1000,
      };
      Deno.writeFileSync(this.framePath, serialize(file));
      if (info.accumulate) playing.changes ??= host.trackChanges();
      playing.next++;
    } catch (error) {
      await stopPlaying(loaded);
      throw error;
    }
    if (this.#loaded !== loaded) await stopPlaying(this.#loaded);
    this.#loaded = loaded;
    reply({ type: "drawn", shouldRestart: this.#loads >= MAX_LOADS || Deno.memoryUsage().rss > MAX_BYTES });
  }

  async #load({ generation, seed, params, frame, lenient }: FrameRequest): Promise<Loaded> {
    this.#loads++;
    forgetDigests();
    // Plugins that draw numbers as they load get those that they would in a new process.
    Math.random = createRandom(0, "Math.random");
    const [path] = this.call.operands;
    const script = await loadScript(path, { seed });
    const specs = script.params ?? {};
    const pairs = Object.entries(lenient ? paramsTakenBy(specs, params) : params).map((pair) => pair.join("="));
    const run = new ScriptRun(this.call.with({ param: pairs, frame: !lenient && [String(frame)] }), script, seed);

    const { live } = await environment.modules.import(toFileUrl(resolve(path)));
    const sources = (script.plugins as unknown[] | undefined ?? []).flat(Infinity);
    const plugins = sources.filter((source) => typeof source === "string");
    const sharesCode = typeof live === "function" || plugins.length < sources.length;
    const { frames, fps } = run;
    const declared = { title: script.title, specs, accumulate: Boolean(script.accumulate), sharesCode };
    const hostOptions = { ...hostOptionsOf(script), plugins };
    return { generation, run, info: { ...declared, params: run.params, frames, fps, hostOptions } };
  }

  async #playFrom(loaded: Loaded, first: number): Promise<void> {
    await stopPlaying(loaded);
    const { run, info } = loaded;
    const playing: Playing = loaded.playing = {
      next: first,
      takesInput: false,
      leavesCode: false,
      frames: run.draw(Array.from({ length: run.frames - first }, (_, i) => first + i), {
        host: { onNotice: (text) => reply({ type: "notice", text }), onError() {} },
        onProgress: (share) => this.#reportProgress(share),
        onStart(host) {
          reply({ type: "started", info });
          const noteInput = () => playing.takesInput = true;
          for (const target of [host.root, host.canvas]) {
            onCallOf(target, ["on", "add", "installEventFilter", "grabGesture"], noteInput);
          }
          onCallOf(host, ["installEventFilter", "onProximity"], noteInput);
          onCallOf(host, ["onStroke", "setFilters"], () => playing.leavesCode = true);
          onCallOf(host.registry, ["add", "installFactory"], () => playing.leavesCode = true);
        },
      }),
    };
  }

  #reportProgress(share: number): void {
    if (performance.now() < this.#progressDue || !(share >= 0 && share <= 1)) return;
    this.#progressDue = performance.now() + PROGRESS_EVERY_MS;
    reply({ type: "progress", share });
  }
}

/** Disposes of the host that a script's frames were drawn on. */
async function stopPlaying(loaded: Loaded | undefined): Promise<void> {
  await loaded?.playing?.frames.return(undefined);
  if (loaded) loaded.playing = undefined;
}

/** Calls a listener whenever one of some methods is called on an object. */
function onCallOf<T extends object>(object: T, methods: readonly (keyof T)[], listener: () => void): void {
  for (const name of methods) {
    const method = object[name] as (...args: unknown[]) => unknown;
    Object.assign(object, { [name]: (...args: unknown[]) => (listener(), method.apply(object, args)) });
  }
}

function reply(message: Reply): void {
  environment.print(REPLY_MARK + JSON.stringify(message));
}

function fail(type: "stray" | "failed", error: unknown): void {
  if (Deno.args.includes("--debug")) console.error(error);
  reply({ type, failure: { message: describeFailure(error), isRefusal: isRefusal(error) } });
}
