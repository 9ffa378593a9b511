import { basename } from "@std/path";
import { counted, InputError } from "../../input/errors.ts";
import type { Host } from "../../runtime/mod.ts";
import { Journal } from "./journal.ts";
import { restore } from "./restore.ts";
import type { CanvasSettings } from "./state.ts";
import type { JournalThread } from "./thread.ts";
import { discardDrawing, findUnsavedDrawings, type UnsavedDrawing } from "./unsaved.ts";
import { replayVersion1 } from "./version_1.ts";
import type { Prompts } from "../prompts.ts";
import type { Window } from "../window.ts";

/** Makes a host for a drawing that is being recovered. */
export type HostMaker = (like: CanvasSettings) => Promise<Host>;

/** During a long recovery, the terminal is told of the progress this often. */
const PROGRESS_MS = 2000;

/** Keeps a journal of whatever a window shows, and brings back the drawings that earlier windows left unsaved. */
export class Recovery {
  /** Whether the window shows only the start of a drawing, because a recovery has not finished. */
  incomplete = false;
  #journal: Journal;
  #warning: string | undefined;
  readonly #thread: JournalThread;

  private constructor(
    readonly window: Window,
    readonly folder: string,
    readonly makeHost: HostMaker | undefined,
    Thread: typeof JournalThread,
  ) {
    this.#thread = new Thread((cause) => this.#tellOfDisk(cause));
    this.#journal = this.#newJournal();
    this.window.shown.on(() => {
      this.#closeJournal(this.#journal.document.unsaved);
      this.#journal = this.#newJournal();
    });
  }

  static async start(window: Window, folder: string, makeHost?: HostMaker): Promise<Recovery> {
    // The thread runs its own module, so a bundler must leave that apart from the window's code.
    const { JournalThread } = await import("./thread.ts");
    return new Recovery(window, folder, makeHost, JournalThread);
  }

  /** The drawings that earlier windows left unsaved, newest first. */
  find(): Promise<UnsavedDrawing[]> {
    return findUnsavedDrawings(this.folder, (text) => this.window.status.say(text));
  }

  /** Offers each drawing in turn, until one is recovered. Without prompts it only says that they are there. */
  async offer(drawings: readonly UnsavedDrawing[], prompts: Prompts | undefined): Promise<void> {
    for (const [index, drawing] of drawings.entries()) {
      const text = `An unsaved drawing has ${describeDrawing(drawing)}.`;
      if (!prompts) {
        const others = drawings.length > 1 ? `, and --unsaved list shows all ${drawings.length}` : "";
        return this.window.status.say(`${text} --recover brings it back${others}`);
      }
      const title = drawings.length > 1
        ? `Recover drawing ${index + 1} of ${drawings.length}?`
        : "Recover your drawing?";
      const answer = await prompts.ask(title, text, ["Not now", "Discard", "Recover"]);
      if (!this.window.open) return;
      if (answer === "Discard") discardDrawing(drawing);
      if (answer === "Recover") return await this.recover(drawing, drawings.length - 1 - index);
    }
  }

  /**
   * Brings a drawing back in place of what the window shows, on a canvas of its own size if one can be made.
   *
   * @param others How many more drawings there are to tell of.
   */
  async recover(drawing: UnsavedDrawing, others = 0): Promise<void> {
    const { window } = this;
    window.busy = true;
    try {
      await this.#prepareCanvas(drawing.canvas);
      const { losses, notes } = drawing.version === 1 ? await this.#replay(drawing) : await this.#restore(drawing);
      if (this.incomplete) return;
      window.document.changed.emit();
      const more = others ? [`File > Recover has ${counted(others, "more unsaved drawing")}`] : [];
      const recovered = `Recovered ${counted(window.document.strokes, "stroke")}`;
      if (losses.length) {
        window.status.fail(
          [`${recovered}, but not the whole drawing`, ...losses, ...notes, ...more].join(". "),
          "drawing",
        );
      } else window.status.succeed([recovered, ...notes, ...more].join(". "));
    } finally {
      window.busy = false;
    }
  }

  /** Ends the journal, and keeps its files or removes them. */
  async close(keep: boolean): Promise<void> {
    await this.#closeJournal(keep);
    this.#thread.end();
  }

  #newJournal(): Journal {
    return new Journal(this.window.document, this.#thread, this.folder, this.window.options.output);
  }

  async #closeJournal(keep: boolean): Promise<void> {
    const left = await this.#journal.close(keep);
    if (left === "nothing") return;
    const what = left === "whole" ? "it back" : "back the part that the disk had room for";
    this.window.status.say(`The drawing is not saved; "nibhost live --recover" brings ${what}`);
  }

  async #prepareCanvas(canvas: CanvasSettings): Promise<void> {
    const { window, makeHost } = this;
    // A script may still be drawing a frame on the host that it had.
    const scripted = window.recovering.listening;
    window.recovering.emit();
    const differs = (["width", "height", "scale", "seed"] as const).some((key) => window.host[key] !== canvas[key]);
    const host = makeHost && (differs || scripted || window.host.layers.length > 1) && await makeHost(canvas);
    // Whoever asked for the recovery has already agreed to give up what the window shows.
    await window.document.restart();
    if (host) window.show(host);
  }

  /** Goes on with the drawing's own journal, so there is never a second copy, and no room is needed for one. */
  async #restore({ path, canvas }: UnsavedDrawing): Promise<{ losses: string[]; notes: string[] }> {
    const journal = this.#journal;
    const { document, document: { host } } = journal;
    const fits = (["width", "height", "scale"] as const).every((key) => host[key] === canvas[key]);
    if (fits && !await journal.lock(path)) throw new InputError("Another window has recovered that drawing");
    const { steps, file, losses, notes } = await journal.whilePaused(() => restore(document, path)).catch((error) => {
      this.#thread.ask({ do: "close", keep: true });
      throw error;
    });
    if (fits) {
      if (!this.window.options.output) document.path = file;
      journal.resume(steps);
    } else {
      const size = `${canvas.width}x${canvas.height} at scale ${canvas.scale}`;
      losses.push(`It needs a host of ${size}, so its journal is kept`);
    }
    return { losses, notes };
  }

  /** The old journal is removed only once all of it has come back, and the new one is whole on the disk. */
  async #replay(drawing: UnsavedDrawing): Promise<{ losses: string[]; notes: string[] }> {
    const { window } = this;
    const journal = this.#journal;
    this.incomplete = true;
    let sayAt = performance.now() + PROGRESS_MS;
    const losses = await journal.whilePaused(() =>
      replayVersion1(journal.document, drawing.path, (share) => {
        const text = `Recovering: ${Math.floor(share * 100)}%`;
        window.notice(text);
        if (performance.now() > sayAt) {
          window.status.say(text);
          sayAt = performance.now() + PROGRESS_MS;
        }
        return window.open;
      })
    );
    if (!window.open) return { losses, notes: [] };
    this.incomplete = false;
    journal.document.markRecovered();
    if (losses.length) {
      losses.push("Its journal is kept, to be recovered again with the plugins that it was drawn with");
    } else if (await journal.sync()) discardDrawing(drawing);
    return { losses, notes: [] };
  }

  #tellOfDisk(cause: string | undefined): void {
    const { window } = this;
    if (cause === undefined) {
      const text = "The journal is being written again, and has the whole drawing";
      return window.status.error === this.#warning ? window.status.succeed(text) : window.status.say(text);
    }
    this.#warning =
      `Cannot keep a journal in ${this.folder}: ${cause}. A crash would lose the latest strokes, so save now`;
    window.status.fail(this.#warning);
  }
}

/** A drawing's strokes, file and date, in words. */
export function describeDrawing({ strokes, file, date }: UnsavedDrawing): string {
  const when = date.toLocaleString(undefined, { month: "short", day: "numeric", hour: "numeric", minute: "2-digit" });
  return `${counted(strokes, "stroke")}${file ? ` in ${basename(file)}` : ""}, from ${when}`;
}
