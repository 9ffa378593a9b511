// Works through the files of one `run`: its seeds and sweeps, their frames, and the contact sheets.
import type { Host, HostOptions, Pixels } from "../../../mod.ts";
import { checkMetadata } from "../../export/metadata.ts";
import { InputError } from "../../input/errors.ts";
import type { Seed } from "../../plugins/random.ts";
import { toColor } from "../../render/color.ts";
import type { Call } from "../command.ts";
import { checkPictureFits, saveResult, withoutErrors } from "../output.ts";
import { counted, print, say } from "../terminal.ts";
import { type Batch, isDealtTo, type Shard, type Variant } from "./batch.ts";
import { contactSheet, DRAWN_SIDE, type Sheet, sheetsOf, shrink } from "./contact_sheet.ts";
import { Progress } from "./progress.ts";
import { type DrawOptions, ScriptRun } from "./script_run.ts";
import type { OutputFile } from "./output_file.ts";

/** What a run is to make. */
export interface Order {
  readonly output: OutputFile;
  /** The seed of every picture that the batch gives none. */
  readonly seed: Seed;
  readonly batch?: Batch;
  readonly shard: Shard;
  readonly sheets: boolean;
  /** If it is to film the strokes being drawn, the film's frames; by default as many as the drawing takes. */
  readonly timeLapse?: { readonly frames?: number };
}

/** The one picture of a run that is no batch. */
const ALONE: Variant = { params: [], suffix: "", labels: [] };

/** Writes this shard's files, and gives the exit code. It stops at the first failure, and keeps what came before. */
export async function runScript(call: Call, order: Order): Promise<number> {
  const { output, batch, shard } = order;
  const variants = batch?.variants ?? [ALONE];
  const load = ({ seed = order.seed, params }: Variant) =>
    ScriptRun.load(params.length ? call.with({ param: [...call.list("param"), ...params] }) : call, seed);
  const first = await load(variants[0]);
  for (const param of new Set(variants.flatMap(({ params }) => params))) first.checkParam(param);
  const isMine = (_: unknown, place: number) => isDealtTo(shard, place);
  if (!batch && shard.count > 1) checkFramesCanBeShared(first, output);

  const wanted = order.timeLapse ? [first.finishedFrame] : first.wantedFrames;
  const [mine, myFrames] = batch ? [variants.filter(isMine), wanted] : [variants, wanted.filter(isMine)];
  const sheets = batch && order.sheets ? sheetsOf(batch) : [];
  // Sheets are assigned to shards in turn, continuing after the last picture.
  const mySheets = [...sheets.entries()].filter(([page]) => isDealtTo(shard, variants.length + page));
  const steps = mine.length * myFrames.length + mySheets.reduce((sum, [, sheet]) => sum + sheet.variants.length, 0);
  if (!steps) say(`shard ${shard.index}/${shard.count} has nothing to do: there are more shards than files`);

  using job = new Job(call, order, new Progress("drawing", steps));
  for (const variant of mine) {
    if (!await job.write(variant === variants[0] ? first : await load(variant), variant, myFrames)) return 1;
  }
  for (const [page, sheet] of mySheets) {
    await job.writeSheet(sheet, load, output.named(sheets.length > 1 ? ["sheet", page] : ["sheet"], ".png"));
  }
  return 0;
}

function checkFramesCanBeShared({ script, frames }: ScriptRun, { kind, path }: OutputFile): void {
  if (script.accumulate) {
    throw new InputError(`Cannot shard ${script.path} by frame: each frame builds on the last; shard it by --seeds`);
  }
  if (kind === "film") {
    throw new InputError(
      `Cannot shard ${path}: its ${counted(frames, "frame")} make one file; shard to .png, and join those with ffmpeg`,
    );
  }
}

class Job implements Disposable {
  readonly #noticed = new Set<string>();

  constructor(readonly call: Call, readonly order: Order, readonly progress: Progress) {}

  /** Writes some frames of one variant, and says whether all went well. */
  async write(run: ScriptRun, variant: Variant, frames: readonly number[]): Promise<boolean> {
    const { order: { output }, progress } = this;
    const name = variant.suffix ? [variant.suffix.slice(1)] : [];
    const metadata = await run.metadata(output.kind === "film" ? undefined : frames[0]);
    checkMetadata(output.metadata(metadata));
    const options = {
      host: { vectors: output.kind === "vectors" },
      onStart: (host: Host) => checkPictureFits(host, output.path),
    };
    if (output.kind === "film") {
      const path = output.named(name);
      const transparent = toColor(this.call.text("background") ?? run.script.background ?? "white").a < 1;
      const film = this.#film(run, variant, frames, options, path);
      await output.saveFilm(film, path, { fps: run.fps, metadata, transparent, onNotice: this.#notice });
      this.#list(path);
      return true;
    }
    for await (const [host, frame] of this.#draw(run, variant, frames, options)) {
      const path = output.named(run.wantedFrames.length > 1 ? [...name, frame] : name);
      progress.clear();
      if (await output.saveStill(host, path, await run.metadata(frame))) return false;
      this.#list(path);
    }
    return true;
  }

  /** Writes a contact sheet. It draws each picture again, because another shard may have the full-size file. */
  async writeSheet(sheet: Sheet, load: (variant: Variant) => Promise<ScriptRun>, path: string): Promise<void> {
    const thumbnails = [];
    for (const variant of sheet.variants) {
      const run = await load(variant);
      const { wantedFrames, finishedFrame, script } = run;
      const frame = script.accumulate || this.order.timeLapse ? finishedFrame : wantedFrames[wantedFrames.length >> 1];
      const host: HostOptions = { scale: DRAWN_SIDE / await run.longSide() };
      for await (const picture of pictures(this.#draw(run, variant, [frame], { host }), path)) {
        thumbnails.push(shrink(picture));
      }
    }
    await using host = await contactSheet(sheet, thumbnails);
    await saveResult(host, path);
    this.#list(path);
  }

  [Symbol.dispose](): void {
    this.progress.clear();
  }

  /** The pictures of a film: the script's frames, or a time-lapse of one. */
  async *#film(
    run: ScriptRun,
    variant: Variant,
    frames: readonly number[],
    options: Required<Pick<DrawOptions, "host" | "onStart">>,
    path: string,
  ): AsyncGenerator<Pixels> {
    const { timeLapse } = this.order;
    if (!timeLapse) {
      if (frames.length === 1) {
        this.#notice("the video has one frame; give the script `frames`, or pass --frames or --time-lapse");
      }
      return yield* pictures(this.#draw(run, variant, frames, options), path);
    }
    const { StrokeCamera }: typeof import("./stroke_camera.ts") = await import("./stroke_camera.ts" as string);
    const camera = new StrokeCamera(run.fps, timeLapse.frames);
    const onStart = (host: Host) => (options.onStart(host), camera.watch(host));
    for await (const [host] of this.#draw(run, variant, frames, { ...options, onStart })) {
      const film = camera.finish(withoutErrors(host, path));
      using progress = new Progress("filming", film.frames);
      for (const picture of film.pictures) {
        yield picture;
        progress.step();
      }
    }
  }

  async *#draw(
    run: ScriptRun,
    { labels }: Variant,
    frames: readonly number[],
    { host, onStart }: DrawOptions,
  ): AsyncGenerator<[Host, number]> {
    let done = 0;
    try {
      const options = { host: { ...host, onNotice: this.#notice }, onStart, onProgress: this.progress.update };
      for await (const drawn of run.draw(frames, options)) {
        yield drawn;
        done++;
        this.progress.step();
      }
    } catch (error) {
      const where = [...labels, ...run.frames > 1 ? [`frame ${frames[done]}`] : []];
      if (error instanceof Error && error.name === "PluginError" && where.length) {
        error.message += ` (${where.join(", ")})`;
      }
      throw error;
    }
  }

  /** Prints each notice only once. Every frame has its own host, which would repeat it. */
  readonly #notice = (text: string): void => {
    if (this.#noticed.has(text)) return;
    this.#noticed.add(text);
    this.progress.clear();
    say(text);
  };

  /** Prints a file's path, unless it is exactly the one that the user gave. */
  #list(path: string): void {
    this.progress.clear();
    if (path !== this.order.output.path) print(path);
  }
}

async function* pictures(drawn: AsyncIterable<[Host, number]>, path: string): AsyncGenerator<Pixels> {
  for await (const [host] of drawn) yield await withoutErrors(host, path).grab();
}
