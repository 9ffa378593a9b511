// Draws a script's frames as the flags of `run` say.
import { drawFrame, type Host, type HostOptions, hostOptionsOf, type LoadedScript, loadScript } from "../../../mod.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Params } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import { Engine } from "../../render/cpu/engine.ts";
import type { Metadata } from "../../export/metadata.ts";
import { DEFAULT_FPS } from "../../export/films.ts";
import { scriptParams } from "../../drawing/scripts/frame.ts";
import type { Call } from "../command.ts";
import { hostFor } from "../settings.ts";
import { collectSettings } from "../stored/collect.ts";
import { frameMetadata, type StoredPicture } from "../stored/record.ts";
import { framesOf } from "./output_file.ts";

/** How frames are drawn. */
export interface DrawOptions {
  /** Host options that win over the flags. */
  host?: HostOptions;
  /** Is given each host before anything is drawn on it. */
  onStart?(host: Host): void;
  onProgress?(share: number): void;
}

/** One script with one seed and one value for each param. */
export class ScriptRun {
  readonly frames: number;
  readonly fps: number;
  readonly params: Params;
  /** Every frame, or only that of `--frame`. */
  readonly wantedFrames: readonly number[];
  #stored: Promise<StoredPicture> | undefined;

  constructor(readonly call: Call, readonly script: LoadedScript, readonly seed: Seed) {
    this.frames = framesOf(call) ?? script.frames ?? 1;
    this.fps = call.positive("fps") ?? script.fps ?? DEFAULT_FPS;
    this.params = scriptParams(script, Object.fromEntries(call.pairs("param")));
    const only = call.text("frame");
    if (only !== undefined && !(/^\d+$/.test(only) && Number(only) < this.frames)) {
      throw new InputError(`--frame takes a whole number from 0 to ${this.frames - 1}, not ${show(only)}`);
    }
    this.wantedFrames = only === undefined ? Array.from({ length: this.frames }, (_, frame) => frame) : [Number(only)];
  }

  static async load(call: Call, seed: Seed): Promise<ScriptRun> {
    return new ScriptRun(call, await loadScript(call.operands[0], { seed }), seed);
  }

  /** The frame that stands for the whole drawing: the last if frames build on each other, and otherwise the first. */
  get finishedFrame(): number {
    return this.wantedFrames.at(this.script.accumulate ? -1 : 0)!;
  }

  /** Throws unless the script takes a `NAME=VALUE`. */
  checkParam(pair: string): void {
    scriptParams(this.script, Object.fromEntries(this.call.with({ param: [pair] }).pairs("param")));
  }

  /** What is needed to draw it again. */
  settings(): Promise<StoredPicture> {
    return this.#stored ??= collectSettings(this.call, this);
  }

  /** The metadata of one frame's file, or of a film. */
  async metadata(frame?: number): Promise<Metadata> {
    return frameMetadata(await this.settings(), frame);
  }

  /** The canvas's longer side. It depends on the script and on several flags. */
  async longSide(): Promise<number> {
    await using host = await this.#host({ scale: 1e-3, backend: "cpu" });
    return Math.max(host.width, host.height);
  }

  /**
   * Draws some frames, in order, and gives each on a host that is valid until the next is asked for. For a script
   * that accumulates, the frames between are drawn too.
   */
  async *draw(wanted: Iterable<number>, options: DrawOptions): AsyncGenerator<[host: Host, frame: number]> {
    const { script, params, frames, fps } = this;
    const { onStart, onProgress } = options;
    // Held from one frame's host to the next, so that its threads are started only once.
    const engine = await Engine.acquire();
    using _held = { [Symbol.dispose]: () => engine.release() };
    for (const run of script.accumulate ? [[...wanted]] : Array.from(wanted, (frame) => [frame])) {
      await using host = await this.#host(options.host);
      onStart?.(host);
      let frame = script.accumulate ? 0 : run[0];
      for (const stop of run) {
        for (; frame <= stop; frame++) await drawFrame(host, script, { params, frame, frames, fps, onProgress });
        yield [host, stop];
      }
    }
  }

  #host(overrides?: HostOptions): Promise<Host> {
    return hostFor(this.call, hostOptionsOf(this.script), { overrides: { seed: this.seed, ...overrides } });
  }
}
