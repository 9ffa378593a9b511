// Works through the files of one `run`: its seeds, their frames, and the contact sheets.
import type { Host, HostOptions, Pixels } from "../../../mod.ts";
import { InputError } from "../../input/errors.ts";
import type { Seed } from "../../plugins/random.ts";
import { toColor } from "../../render/color.ts";
import type { Call } from "../command.ts";
import { saveResult, withoutErrors } from "../output.ts";
import { counted, print, say } from "../terminal.ts";
import { isDealtTo, type Shard } from "./batch.ts";
import { contactSheet, DRAWN_SIDE, SEEDS_A_SHEET, shrink } from "./contact_sheet.ts";
import { Progress } from "./progress.ts";
import { ScriptRun } from "./script_run.ts";
import type { Target } from "./target.ts";

/** What a run is to make. */
export interface Order {
  readonly target: Target;
  /** One seed, whose files keep OUT's name; or a batch, whose files are named by seed. */
  readonly seeds: Seed | readonly number[];
  readonly shard: Shard;
  readonly sheets: boolean;
}

/** Writes this shard's files, and gives the exit code. It stops at the first failure, and keeps what came before. */
export async function runScript(call: Call, order: Order): Promise<number> {
  const { target, shard } = order;
  const batch = typeof order.seeds === "object" ? order.seeds : undefined;
  const seeds = batch ?? [order.seeds as Seed];
  const first = await ScriptRun.load(call, seeds[0]);
  const every = Array.from({ length: first.frames }, (_, frame) => frame);
  const isMine = (_: unknown, place: number) => isDealtTo(shard, place);
  if (!batch && shard.count > 1) checkFramesCanBeShared(first, target);

  const [mySeeds, myFrames] = batch ? [seeds.filter(isMine), every] : [seeds, every.filter(isMine)];
  const sheets = batch && order.sheets ? pagesOf(batch) : [];
  // Sheets are assigned to shards in turn, continuing after the last seed.
  const mySheets = [...sheets.entries()].filter(([page]) => isDealtTo(shard, seeds.length + page));
  const steps = mySeeds.length * myFrames.length + mySheets.reduce((sum, [, seeds]) => sum + seeds.length, 0);
  if (!steps) say(`shard ${shard.index}/${shard.count} has nothing to do: there are more shards than files`);

  using job = new Job(call, target, new Progress("drawing", steps), Boolean(batch));
  for (const seed of mySeeds) {
    const run = seed === first.seed ? first : await ScriptRun.load(call, seed);
    if (!await job.write(run, myFrames)) return 1;
  }
  for (const [page, seeds] of mySheets) {
    await job.writeSheet(seeds, target.named(sheets.length > 1 ? ["sheet", page] : ["sheet"], ".png"));
  }
  return 0;
}

function checkFramesCanBeShared({ script, frames }: ScriptRun, { kind, path }: Target): void {
  if (script.accumulate) {
    throw new InputError(`Cannot shard ${script.path} by frame: each frame builds on the last; shard it by --seeds`);
  }
  if (kind === "film") {
    throw new InputError(
      `Cannot shard ${path}: its ${counted(frames, "frame")} make one file; shard to .png, and join those with ffmpeg`,
    );
  }
}

function pagesOf(seeds: readonly number[]): number[][] {
  return Object.values(Object.groupBy(seeds, (_, i) => Math.floor(i / SEEDS_A_SHEET))) as number[][];
}

class Job implements Disposable {
  readonly #noticed = new Set<string>();

  constructor(readonly call: Call, readonly target: Target, readonly progress: Progress, readonly isBatch: boolean) {}

  /** Writes some frames of one seed, and says whether all went well. */
  async write(run: ScriptRun, frames: readonly number[]): Promise<boolean> {
    const { target, progress } = this;
    const name = this.isBatch ? [run.seed] : [];
    const drawn = this.#draw(run, frames, { vectors: target.kind === "vectors" });
    if (target.kind === "film") {
      const path = target.named(name);
      const transparent = toColor(this.call.text("background") ?? run.script.background ?? "white").a < 1;
      const { fps, metadata } = run;
      if (run.frames === 1) this.#notice("the film has one frame; give the script `frames`, or pass --frames");
      await target.saveFilm(pictures(drawn, path), path, { fps, metadata, transparent, onNotice: this.#notice });
      this.#list(path);
      return true;
    }
    for await (const [host, frame] of drawn) {
      const path = target.named(run.frames > 1 ? [...name, frame] : name);
      progress.clear();
      if (await target.saveStill(host, path, run.metadata)) return false;
      this.#list(path);
    }
    return true;
  }

  /** Writes a contact sheet. It draws each picture again, because another shard may have the full-size file. */
  async writeSheet(seeds: readonly number[], path: string): Promise<void> {
    const thumbnails = new Map<number, Pixels>();
    for (const seed of seeds) {
      const run = await ScriptRun.load(this.call, seed);
      const frame = run.script.accumulate ? run.frames - 1 : run.frames >> 1;
      const drawn = this.#draw(run, [frame], { scale: DRAWN_SIDE / await run.longSide() });
      for await (const picture of pictures(drawn, path)) thumbnails.set(seed, shrink(picture));
    }
    await using sheet = await contactSheet(thumbnails);
    await saveResult(sheet, path);
    this.#list(path);
  }

  [Symbol.dispose](): void {
    this.progress.clear();
  }

  async *#draw(run: ScriptRun, frames: readonly number[], options: HostOptions): AsyncGenerator<[Host, number]> {
    let done = 0;
    try {
      for await (const drawn of run.draw(frames, { ...options, onNotice: this.#notice }, this.progress.update)) {
        yield drawn;
        done++;
        this.progress.step();
      }
    } catch (error) {
      const where = [this.isBatch && `seed ${run.seed}`, run.frames > 1 && `frame ${frames[done]}`].filter(Boolean);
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
    if (path !== this.target.path) print(path);
  }
}

async function* pictures(drawn: AsyncIterable<[Host, number]>, path: string): AsyncGenerator<Pixels> {
  for await (const [host] of drawn) yield await withoutErrors(host, path).grab();
}
