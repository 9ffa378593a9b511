// Draws a script's frames as the flags of `run` say.
import { drawFrame, type Host, type HostOptions, hostOptionsOf, type LoadedScript, loadScript } from "../../../mod.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Metadata } from "../../export/metadata.ts";
import { DEFAULT_FPS } from "../../export/films.ts";
import { scriptMetadata, scriptParams } from "../../drawing/scripts/frame.ts";
import type { Call } from "../command.ts";
import { hostFor } from "../settings.ts";
import { framesOf } from "./target.ts";

/** One script with one seed. */
export class ScriptRun {
  readonly frames: number;
  readonly fps: number;
  readonly #params: Record<string, unknown>;

  private constructor(readonly call: Call, readonly script: LoadedScript, readonly seed: Seed) {
    this.frames = framesOf(call) ?? script.frames ?? 1;
    this.fps = call.positive("fps") ?? script.fps ?? DEFAULT_FPS;
    this.#params = scriptParams(script, Object.fromEntries(call.pairs("param")));
  }

  static async load(call: Call, seed: Seed): Promise<ScriptRun> {
    return new ScriptRun(call, await loadScript(call.operands[0], { seed }), seed);
  }

  /** The metadata that is needed to draw the same picture again. */
  get metadata(): Metadata {
    return scriptMetadata(this.script, this.seed, this.#params);
  }

  /** The canvas's longer side. It depends on the script and on several flags. */
  async longSide(): Promise<number> {
    await using host = await this.#host({ scale: 1e-3, backend: "cpu" });
    return Math.max(host.width, host.height);
  }

  /**
   * Draws some frames, in order, and gives each on a host that is valid until the next is asked for. For a script
   * that accumulates, the frames between are drawn too.
   *
   * @param overrides Host options that win over the flags.
   */
  async *draw(
    wanted: readonly number[],
    overrides: HostOptions,
    onProgress?: (share: number) => void,
  ): AsyncGenerator<[host: Host, frame: number]> {
    const { script, frames, fps } = this;
    for (const run of script.accumulate ? [wanted] : wanted.map((frame) => [frame])) {
      await using host = await this.#host(overrides);
      let frame = script.accumulate ? 0 : run[0];
      for (const stop of run) {
        for (; frame <= stop; frame++) {
          await drawFrame(host, script, { params: this.#params, frame, frames, fps, onProgress });
        }
        yield [host, stop];
      }
    }
  }

  #host(overrides: HostOptions): Promise<Host> {
    return hostFor(this.call, hostOptionsOf(this.script), { overrides: { seed: this.seed, ...overrides } });
  }
}
