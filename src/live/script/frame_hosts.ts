// Makes the hosts on which the window shows a script's frames.
import { resolve, toFileUrl } from "@std/path";
import { drawFrame, hostOptionsOf } from "../../drawing/scripts/frame.ts";
import { type LoadedScript, loadScript } from "../../drawing/scripts/load.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Host, HostOptions } from "../../runtime/mod.ts";
import type { LiveWindow } from "../types.ts";
import { restorePicture, restoreTools } from "./snapshot.ts";
import type { DrawnFrame, FrameRequest } from "./types.ts";

/** A script that shares code with the window is drawn there too, if that holds the window up for no longer than this. */
const MAX_WINDOW_CPU_MS = 500;

/** A frame on a host of the window's. */
export interface HostedFrame {
  readonly request: FrameRequest;
  readonly drawn: DrawnFrame;
  readonly frame: number;
  readonly host: Host;
  /** The script, if the window draws it itself and does not copy its pixels. */
  readonly script?: LoadedScript;
  /** What the file exports as `live`. It may give a function that undoes what it did. */
  readonly setUp?: (window: LiveWindow) => unknown;
}

/** Owns the hosts that it makes. */
export class FrameHosts implements Disposable {
  readonly #hosts = new Set<Host>();

  constructor(readonly path: string, readonly makeHost: (options: HostOptions) => Promise<Host>) {}

  /** A host that nothing has been drawn on. */
  async blank(options: HostOptions, seed: Seed): Promise<Host> {
    const host = await this.makeHost({ ...options, seed });
    this.#hosts.add(host);
    return host;
  }

  /**
   * Puts a frame on a host. Usually its pixels are copied. But handlers, plugin objects and the variables that `draw`
   * shares with `live` exist only where the script runs, so a script that has them is run here as well.
   *
   * @param last The frame before, if this one follows it with the same code and settings.
   */
  async adopt(request: FrameRequest, drawn: DrawnFrame, last?: HostedFrame): Promise<HostedFrame> {
    const { info, frame, snapshot, takesInput, leavesCode, cpuMs } = drawn;
    if (last && drawn.addsToLast) {
      restorePicture(last.host, snapshot);
      return { ...last, drawn, frame };
    }
    const runsHere = takesInput || (!last && (info.sharesCode || leavesCode) && cpuMs <= MAX_WINDOW_CPU_MS);
    const script = runsHere || info.sharesCode ? await loadScript(this.path, { seed: request.seed }) : undefined;
    const { live } = script ? await import(toFileUrl(resolve(this.path)).href) : { live: undefined };
    const host = await this.blank(script ? hostOptionsOf(script) : info.hostOptions, request.seed);
    const hosted = { request, drawn, frame, host, setUp: typeof live === "function" ? live : undefined };
    return await this.#dropIfFails(host, async () => {
      if (runsHere) return await this.#drawHere({ ...hosted, script }, info.accumulate ? 0 : frame);
      host.clear();
      restorePicture(host, snapshot);
      await restoreTools(host, snapshot);
      return hosted;
    });
  }

  /** Draws the frame after another, for a script that the window runs itself. */
  async drawNext(last: HostedFrame, frame: number): Promise<HostedFrame> {
    if (last.drawn.info.accumulate && frame > 0) return await this.#drawHere({ ...last, frame }, frame);
    const host = await this.blank(hostOptionsOf(last.script!), last.request.seed);
    return await this.#dropIfFails(host, () => this.#drawHere({ ...last, frame, host }, frame));
  }

  drop(host: Host): void {
    this.#hosts.delete(host);
    host.dispose();
  }

  [Symbol.dispose](): void {
    for (const host of this.#hosts) this.drop(host);
  }

  /** Draws the frames from `first` up to its own. What a script has drawn cannot be undone. */
  async #drawHere(hosted: HostedFrame, first: number): Promise<HostedFrame> {
    const { host, script, drawn: { info: { params, frames, fps } } } = hosted;
    for (let frame = first; frame <= hosted.frame; frame++) {
      await drawFrame(host, script!, { frame, frames, fps, params });
    }
    if (host.errors.length) throw host.errors[0];
    host.clearHistory();
    return hosted;
  }

  async #dropIfFails<T>(host: Host, action: () => Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      this.drop(host);
      throw error;
    }
  }
}
