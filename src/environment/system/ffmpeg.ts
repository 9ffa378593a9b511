// Video, through the ffmpeg program.
import { collect, piecesOf } from "../streams.ts";
import type { Bitmap, VideoOptions } from "../types.ts";
import { calls } from "./calls.ts";
import { describeEnd } from "./child.ts";
import { ProcessScope } from "./process_scope.ts";
import { findProgram } from "./programs.ts";
import type { RunningProcess } from "./system_calls.ts";

const CODECS = {
  mp4: "-c:v libx264 -crf 16 -preset medium -movflags +faststart",
  webm: "-c:v libvpx-vp9 -crf 20 -b:v 0 -cpu-used 3 -row-mt 1 -auto-alt-ref 0",
};
/** Untagged video is shown in whatever colours a player guesses. */
const COLORS = "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";
/**
 * Makes the file the same on every run: it has no version numbers or random ids, and a fixed number of threads makes
 * it.
 */
const REPEATABLE = "-fflags +bitexact -flags:v +bitexact -threads 4";

/** Encodes frames of one size. It fails unless ffmpeg ends well and says that it wrote every frame. */
export async function encodeVideo(frames: AsyncIterable<Bitmap>, options: VideoOptions): Promise<Uint8Array> {
  const program = findProgram("ffmpeg");
  if (!program) {
    throw new Error(
      `Cannot write ${options.format}: ffmpeg is not on the PATH; install it, or write a .gif or .png files`,
    );
  }
  await using scope = new ProcessScope();
  const path = scope.path(`film.${options.format}`);
  let encoder: Encoder | undefined;
  let sent = 0;
  try {
    for await (const frame of frames) {
      encoder ??= new Encoder(program, argumentsFor(frame, options, path));
      sent++;
      if (!await encoder.send(frame)) break;
    }
  } catch (error) {
    await encoder?.abandon();
    throw error;
  }
  const fault = await encoder?.finish(sent);
  const bytes = await calls.readFile(path).catch(() => undefined);
  if (!fault && bytes?.length) return bytes;
  throw new Error(`Cannot write ${options.format}: ffmpeg ${fault ?? "wrote no file"}; fix that, or write a .gif`);
}

/** A running ffmpeg. It ends by itself if this process does, since its input closes. */
class Encoder {
  readonly #process: RunningProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #output: Promise<string[]>;
  #refused = false;

  constructor(program: string, args: string[]) {
    this.#process = calls.spawn(program, args, { stdin: "piped", stdout: "piped", stderr: "piped" });
    this.#input = this.#process.stdin.getWriter();
    this.#output = Promise.all([this.#process.stdout, this.#process.stderr].map(readText));
  }

  /** Returns whether the frame was taken. */
  async send({ data }: Bitmap): Promise<boolean> {
    await this.#input.write(new Uint8Array(data.buffer, data.byteOffset, data.length)).catch(() =>
      this.#refused = true
    );
    return !this.#refused;
  }

  /** Waits for the end, and says what went wrong if anything did. */
  async finish(sent: number): Promise<string | undefined> {
    await this.#input.close().catch(() => {});
    const [[progress, errors], status] = await Promise.all([this.#output, this.#process.status]);
    if (!status.success) return `${describeEnd(status)}${errors && ` (${errors.split("\n")[0].slice(0, 200)})`}`;
    const written = Number([...progress.matchAll(/^frame=(\d+)/gm)].at(-1)?.[1] ?? 0);
    if (this.#refused || written !== sent) return `stopped early, with ${written} of ${sent} frames written`;
  }

  async abandon(): Promise<void> {
    try {
      this.#process.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
    await this.finish(0);
  }
}

async function readText(stream: ReadableStream<Uint8Array>): Promise<string> {
  return new TextDecoder().decode(await collect(piecesOf(stream), Infinity)).trim();
}

function argumentsFor({ width, height }: Bitmap, options: VideoOptions, path: string): string[] {
  const { format, fps, transparent, title, comment } = options;
  const [right, below] = format === "mp4" ? [width % 2, height % 2] : [0, 0];
  const even = `pad=${width + right}:${height + below},fillborders=right=${right}:bottom=${below}:mode=smear,`;
  const filters = `${right || below ? even : ""}scale=out_color_matrix=bt709:flags=bicubic+accurate_rnd+bitexact`;
  const words = [
    "-hide_banner -loglevel error -nostats -progress pipe:1",
    `-f rawvideo -pixel_format rgba -video_size ${width}x${height} -framerate ${fps} -i pipe:0`,
    `-vf ${filters} -pix_fmt ${transparent ? "yuva420p" : "yuv420p"} ${CODECS[format]} ${COLORS} ${REPEATABLE}`,
  ].join(" ").split(" ");
  // A user's text is one whole argument after its key, and no shell is involved, so it is never taken for an option.
  const tags = Object.entries({ title, comment }).filter(([, text]) => text)
    .flatMap(([key, text]) => ["-metadata", `${key}=${text!.replaceAll("\0", "\ufffd")}`]);
  return [...words, ...tags, path];
}
