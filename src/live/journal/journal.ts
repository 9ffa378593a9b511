import { join, resolve } from "@std/path";
import type { ChangeTracker, StrokeEvent } from "../../runtime/mod.ts";
import { locateBrush } from "../../plugins/presets/chain.ts";
import type { LiveDocument } from "../document/document.ts";
import type { DrawingState } from "./state.ts";
import type { JournalThread } from "./thread.ts";

/** Paint that no lift follows, such as that of a stroke in progress, is stored this long after it began to change. */
const DELAY_MS = 150;
/** Hovering changes no pixel, so its inputs are stored when there are this many. */
const MAX_WAITING_INPUTS = 2000;

/**
 * Keeps a document's journal. At each lift it hands the changed tiles to the journal's thread, so what comes back after
 * a crash is pixels, and no plugin has to run. It has no files until something is drawn.
 */
export class Journal {
  readonly #changes: ChangeTracker;
  readonly #stops: (() => void)[];
  /** Whether the thread has this document's journal open. */
  #active = false;
  #paused = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** For the next update: the strokes that have ended, and new numbers for the latest stored steps. */
  #downs: number[] = [];
  #renumber: number[] | undefined;

  /** @param output The file that the picture is saved to if the document has none. */
  constructor(
    readonly document: LiveDocument,
    readonly thread: JournalThread,
    readonly folder: string,
    readonly output?: string,
  ) {
    this.#changes = document.host.trackChanges(() => this.#storeSoon());
    document.inputs.keepChanges = true;
    this.#stops = [
      document.host.onStroke((event) => this.#noteStroke(event)),
      document.sending.on((inputs) => this.#beforeInputs(inputs.some(({ phase }) => phase === "down"))),
      document.changed.on(() => this.#storeSoon()),
      document.saved.on((restarted) => restarted ? this.#release(false) : this.#store()),
    ];
  }

  /**
   * Runs an action that fills the document, and stores nothing meanwhile, so that a part is never taken for the whole.
   */
  async whilePaused<T>(action: () => Promise<T>): Promise<T> {
    this.#paused = true;
    try {
      return await action();
    } finally {
      this.#paused = false;
      clearTimeout(this.#timer);
      this.#timer = undefined;
      if (!this.document.host.disposed) this.#changes.take();
    }
  }

  /** Locks an earlier window's journal, to go on with it. Returns whether no other window had it. */
  lock(stem: string): Promise<boolean> {
    return this.thread.ask({ do: "resume", stem, canvas: this.#canvas });
  }

  /** Goes on with the journal that it has locked, whose steps the host now has under these numbers. */
  resume(steps: number[]): void {
    this.#active = true;
    this.#renumber = steps;
    this.#store();
  }

  /** Stores everything now. Resolves with whether it is whole on the disk. */
  sync(): Promise<boolean> {
    this.#begin();
    this.#store();
    return this.thread.ask({ do: "sync" });
  }

  /**
   * Stops. Resolves with what is left for the next start: nothing, all of the drawing, or what the disk had room for.
   */
  async close(keep: boolean): Promise<"nothing" | "whole" | "part"> {
    if (keep) this.#store();
    for (const stop of this.#stops) stop();
    this.#changes.stop();
    const kept = keep && this.#active;
    const whole = await this.#release(keep);
    return !kept ? "nothing" : whole ? "whole" : "part";
  }

  get #canvas() {
    const { width, height, scale, seed } = this.document.host;
    return { width, height, scale, seed };
  }

  #beforeInputs(beginsStroke: boolean): void {
    if (this.#paused) return;
    const { inputs } = this.document;
    // The picture as it is now becomes the base, so that the first stroke can be undone after a recovery.
    if (beginsStroke) this.#begin();
    if (inputs.changeCount < MAX_WAITING_INPUTS) return;
    if (this.#active) this.#store();
    else if (!this.document.recording) inputs.takeChanges();
  }

  #noteStroke({ type, stroke }: StrokeEvent): void {
    if (this.#paused) return;
    if (type === "end" || type === "redo") this.#downs.push(...this.document.inputs.downsOf(stroke));
    // A repaint that fails is put right at once, and the failed one must not be stored.
    if (type !== "repaint") return this.#store();
    queueMicrotask(() => {
      if (this.document.host.disposed) return;
      this.#renumber = [this.document.host.undoStep];
      this.#store();
    });
  }

  #storeSoon(): void {
    if (!this.#paused) this.#timer ??= setTimeout(() => this.#store(), DELAY_MS);
  }

  #begin(): void {
    if (this.#active) return;
    this.#active = true;
    const stem = join(this.folder, `${Date.now()}-${crypto.randomUUID().slice(0, 8)}`);
    this.thread.ask({ do: "begin", stem, canvas: this.#canvas });
    this.#changes.take();
    this.#send(this.document.host.readTiles());
  }

  #store(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const { host } = this.document;
    if (this.#paused || host.disposed) return;
    const areas = this.#changes.take();
    if (this.#active) this.#send(host.readTiles(areas));
    else if (areas.length && this.document.unsaved) this.#begin();
  }

  #send(tiles: ReturnType<LiveDocument["host"]["readTiles"]>): void {
    const { host, inputs } = this.document;
    const change = { step: host.undoStep, tiles, downs: this.#downs, renumber: this.#renumber };
    [this.#downs, this.#renumber] = [[], undefined];
    this.thread.ask({ do: "add", update: { change, inputs: inputs.takeChanges(), state: this.#state } });
  }

  get #state(): DrawingState {
    const { host, brush: { key, params }, mappings, inputs, strokes, down, unsaved, unrecorded } = this.document;
    const { strokeCount, now, background, layers, color, tools: { layer } } = host;
    const path = this.document.path ?? this.output;
    return {
      unsaved: unsaved || unrecorded,
      path: path && resolve(path),
      strokes,
      strokeCount,
      now,
      inputCount: inputs.count,
      down,
      background,
      layers,
      layer,
      color,
      // The drawing may be recovered in another folder.
      brush: { key: key.includes(".") ? locateBrush(key, host.registry) : key, params },
      mappings,
    };
  }

  #release(keep: boolean): Promise<boolean> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#active) return Promise.resolve(false);
    this.#active = false;
    return this.thread.ask({ do: "close", keep });
  }
}
