import type { Metadata } from "../../export/metadata.ts";
import { PluginError } from "../../plugins/errors.ts";
import { type Params, resolveParams } from "../../plugins/params.ts";
import { createRandom, type Seed } from "../../plugins/random.ts";
import { createDice, createNoise, Drawing } from "../mod.ts";
import { DEFAULT_FPS } from "../../export/films.ts";
import { type Host, type HostOptions, parseSize } from "../../runtime/mod.ts";
import { withMathRandom } from "./math_random.ts";
import type { Script } from "./script.ts";

/** Which frame of a script to draw. */
export interface FrameOptions {
  /** Values in place of the defaults. Text is read as a number or a switch where one is declared. */
  params?: Record<string, unknown>;
  /** 0 by default. */
  frame?: number;
  /** In place of the script's own. */
  frames?: number;
  /** In place of the script's own. */
  fps?: number;
  /** Is called with the fraction of the frame that is drawn, if the script reports it. */
  onProgress?(share: number): void;
}

/** A script, with the file that it came from if there is one. */
type NamedScript = Script & { path?: string };

/** The options of a host that suits a script: its size, background and plugins, and no memory spent on undo. */
export function hostOptionsOf({ size = [500, 500], background, plugins }: Script): HostOptions {
  const [width, height] = typeof size === "string" ? parseSize(size) : size;
  return { width, height, background, plugins, history: 0 };
}

/** Checks given values against a script's params, and fills in the defaults. */
export function scriptParams(script: NamedScript, given?: Record<string, unknown>): Params {
  return resolveParams(script.params, given, ["script", nameOf(script)]);
}

/** What a picture's file stores of a script, so that it can be drawn again. */
export function scriptMetadata(script: NamedScript, seed: Seed, given?: Record<string, unknown>): Metadata {
  const { title } = script;
  return { ...title && { Title: title }, Seed: String(seed), Params: JSON.stringify(scriptParams(script, given)) };
}

/**
 * Draws one frame of a script on a host, from the host's seed, and paints it. The host is not cleared first. What the
 * script throws comes back as a `PluginError` with its file and line.
 */
export async function drawFrame(host: Host, script: Script, options: FrameOptions = {}): Promise<void> {
  const { frame = 0, frames = script.frames ?? 1, fps = script.fps ?? DEFAULT_FPS } = options;
  const { width, height, seed = 0 } = host;
  // An accumulating script needs new random numbers in each frame, or it would repeat the same marks.
  const frameSeed = script.accumulate && frame > 0 ? `${seed}/${frame}` : seed;
  const context = {
    host,
    draw: new Drawing(host, frameSeed),
    random: createDice(frameSeed),
    noise: createNoise(seed),
    params: scriptParams(script, options.params),
    width,
    height,
    seed,
    frame,
    frames,
    playhead: frame / frames,
    time: frame * 1000 / fps,
    progress: options.onProgress ?? (() => {}),
  };
  await withMathRandom(createRandom(frameSeed, "Math.random"), async () => {
    try {
      const drawing = script.draw(context);
      if (drawing instanceof Promise) await drawing;
      const [pending] = host.pendingCalls;
      if (pending) throw new Error(`it ended before one of its calls did; write "await ${pending.name}(...)"`);
    } catch (thrown) {
      throw PluginError.from({ kind: "script", name: nameOf(script) }, thrown);
    }
    await host.settle();
  });
}

function nameOf({ path, title }: NamedScript): string {
  return path ?? title ?? "untitled";
}
