// Draws the window's script in other processes. Only a process can be stopped in the middle of a loop that never yields.
import { deserialize } from "node:v8";
import { describeEnd, signalGroup } from "../../environment/system/child.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import { InputError } from "../../input/errors.ts";
import type { DrawListener, DrawnFrame, FrameRequest, ScriptDrawer, ScriptSettings } from "../../live/script/types.ts";
import { type Call, type FlagValues, toArguments } from "../command.ts";
import { CONFIG_FLAGS, MAIN } from "../deno.ts";
import { PAINT_FLAGS } from "../settings.ts";
import { isSettingInUse } from "../stored/flags.ts";
import { frameMetadata } from "../stored/record.ts";
import { print } from "../terminal.ts";
import { type Failure, FRAME_FILE_VARIABLE, type FrameFile, linesOf, type Reply, REPLY_MARK } from "./messages.ts";

/** Once a drawing has taken this long, a second process is started, to take over at once if the first is ended. */
const SPARE_AFTER_MS = 250;

/** Runs `nibhost run` with the painting flags of a `live` command line. */
export class ProcessDrawer implements ScriptDrawer, AsyncDisposable {
  #current: DrawingProcess | undefined;
  #spare: DrawingProcess | undefined;
  readonly #exports = new Set<ProcessScope>();
  #disposed = false;

  constructor(readonly call: Call) {}

  async ready(): Promise<void> {
    if (this.#disposed) return;
    if (this.#current?.shouldRestart) this.#current.end();
    if (this.#current?.hasEnded !== false) [this.#current, this.#spare] = [this.#spare ?? this.#start(), undefined];
    await this.#current.ready;
  }

  async draw(request: FrameRequest, listener: DrawListener): Promise<DrawnFrame | undefined> {
    if (this.#current?.hasEnded !== false) await this.ready();
    const timer = setTimeout(() => this.#disposed || (this.#spare ??= this.#start()), SPARE_AFTER_MS);
    const file = await this.#current?.draw(request, listener).finally(() => clearTimeout(timer));
    return file && { ...file, metadata: (frame, edited) => frameMetadata(file.stored, frame, edited) };
  }

  cancel(): void {
    this.#current?.end();
  }

  async export({ seed, params }: ScriptSettings, frame: number, path: string, dpi: number): Promise<void> {
    const param = Object.entries(params).map((pair) => pair.join("="));
    const flags = { seed: [`${seed}`], param, frame: [`${frame}`], scale: false, dpi: [`${dpi}`], output: [path] };
    await using scope = new ProcessScope();
    this.#exports.add(scope);
    const child = await scope.spawn(Deno.execPath(), this.#arguments(flags), { env: { NO_COLOR: "1" } });
    const status = await child.ended.finally(() => this.#exports.delete(scope));
    if (status.success) return;
    const cause = [...child.output.matchAll(/^nibhost: (?!still working)(.*)/gm)].at(-1)?.[1];
    throw new InputError(cause ?? `Cannot write ${path}: the job ${describeEnd(status)}`);
  }

  /** Stops the exports that are in progress. They leave no file. */
  async cancelExports(): Promise<void> {
    await Promise.all([...this.#exports].map((scope) => scope.close()));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#disposed = true;
    await Promise.all([this.#current?.end(), this.#spare?.end(), this.cancelExports()]);
  }

  #start(): DrawingProcess {
    return new DrawingProcess(this.#arguments({}));
  }

  #arguments(changes: Record<string, FlagValues>): string[] {
    const { call } = this;
    const shared = [...Object.keys(PAINT_FLAGS), "frames", "fps", "title", "debug"];
    const flags = Object.fromEntries(
      shared.map((flag) => [flag, call.list(flag).length ? call.list(flag) : call.has(flag)]),
    );
    const set = call.list("set").filter((pair) => isSettingInUse(pair, (flag) => call.list(flag)));
    const words = toArguments({ ...flags, set, ...changes });
    return ["run", "-A", "-q", ...CONFIG_FLAGS, MAIN, "run", ...words, "--", call.operands[0]];
  }
}

/** One process that draws frames. */
class DrawingProcess {
  /** Whether it has asked to be replaced, since it holds much memory. */
  shouldRestart = false;
  readonly #scope = new ProcessScope();
  readonly #child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #ready = Promise.withResolvers<void>();
  readonly #adopted: Promise<unknown>;
  #listener: DrawListener | undefined;
  /** Settles when the present request is answered: with `false` if it is canceled. */
  #answer: PromiseWithResolvers<boolean> | undefined;
  #ending: Promise<void> | undefined;

  constructor(args: string[]) {
    this.#child = new Deno.Command(Deno.execPath(), {
      args,
      env: { [FRAME_FILE_VARIABLE]: this.#scope.path("frame") },
      stdin: "piped",
      stdout: "piped",
      // Ctrl+C in the terminal is for the window, which may still want the picture.
      detached: Deno.build.os !== "windows",
    }).spawn();
    this.#input = this.#child.stdin.getWriter();
    this.#adopted = this.#scope.adopt(this.#child.pid).catch(() => {});
    this.#listen();
  }

  /** Resolves when it has started, or has ended. */
  get ready(): Promise<void> {
    return this.#ready.promise;
  }

  get hasEnded(): boolean {
    return this.#ending !== undefined;
  }

  /** Returns `undefined` if the process is ended meanwhile. */
  async draw(request: FrameRequest, listener: DrawListener): Promise<FrameFile | undefined> {
    if (this.hasEnded) throw await this.#crash();
    [this.#listener, this.#answer] = [listener, Promise.withResolvers()];
    // If the process has gone, its output ends too, and that is reported.
    this.#input.write(new TextEncoder().encode(`${JSON.stringify(request)}\n`)).catch(() => {});
    if (!await this.#answer.promise) return undefined;
    const bytes = await Deno.readFile(this.#scope.path("frame")).catch((error) => {
      if (!this.hasEnded) throw error;
    });
    return bytes && deserialize(bytes);
  }

  /** Kills it, and removes its files. */
  end(): Promise<void> {
    this.#answer?.resolve(false);
    this.#ready.resolve();
    return this.#ending ??= this.#kill();
  }

  async #kill(): Promise<void> {
    signalGroup(this.#child.pid, "SIGKILL");
    await Promise.all([this.#adopted, this.#child.status, this.#input.close().catch(() => {})]);
    await this.#scope.close();
  }

  async #listen(): Promise<void> {
    for await (const line of linesOf(this.#child.stdout)) {
      const [printed, reply] = line.split(REPLY_MARK);
      if (printed || reply === undefined) print(printed);
      if (reply && !this.hasEnded) this.#take(JSON.parse(reply));
    }
    const crash = await this.#crash();
    if (!this.hasEnded) this.#answer?.reject(crash);
    await this.end();
  }

  #take(reply: Reply): void {
    const listener = this.#listener;
    if (reply.type === "ready") this.#ready.resolve();
    else if (reply.type === "started") listener?.started(reply.info);
    else if (reply.type === "progress") listener?.progress(reply.share);
    else if (reply.type === "imported") listener?.imported(reply.path);
    else if (reply.type === "picture") listener?.readPicture(reply.path);
    else if (reply.type === "notice") listener?.notice(reply.text);
    else if (reply.type === "stray") listener?.strayError(toError(reply.failure));
    else if (reply.type === "drawn") {
      this.shouldRestart = reply.shouldRestart;
      this.#answer?.resolve(true);
    } else if (reply.type === "failed") this.#answer?.reject(toError(reply.failure));
  }

  async #crash(): Promise<Error> {
    return new Error(`The script's process ${describeEnd(await this.#child.status)} before it had drawn the picture`);
  }
}

function toError({ message, isRefusal }: Failure): Error {
  return isRefusal ? new InputError(message) : new Error(message);
}
