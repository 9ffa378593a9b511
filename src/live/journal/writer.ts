import { dirname } from "@std/path";
import { systemMessage } from "../../environment/file_errors.ts";
import type { TilePixels } from "../../render/tiles/tile_pixels.ts";
import type { InputChanges } from "../document/input_log.ts";
import { AppendFile } from "./append_file.ts";
import { filesOf, openLocked, removeIfThere, removeJournal } from "./files.ts";
import { decodeRecords, headerLine } from "./records.ts";
import type { CanvasSettings, DrawingState } from "./state.ts";
import { encodeInputs } from "./stored_inputs.ts";
import { encodeChange, packTile, type PictureChange, type PictureFields, StoredPicture } from "./stored_picture.ts";

/** What is new since the last update. The tiles are not compressed yet. */
export interface Update {
  readonly change: PictureChange<TilePixels>;
  readonly inputs: InputChanges;
  readonly state: DrawingState;
}

/** The picture's file is compacted when it is twice the size that it needs to be, and this much more. */
const SPARE_BYTES = 2 ** 20;
const RETRY_MS = 1000;

/**
 * Writes one journal. It keeps the compressed picture in memory, so it can always write it again: to compact the file,
 * or after the disk was full. A file is replaced only once its successor is whole on the disk.
 */
export class JournalWriter {
  readonly #paths: ReturnType<typeof filesOf>;
  #stored = new StoredPicture();
  #state: DrawingState | undefined;
  #inputs: AppendFile | undefined;
  /** Records of inputs from before their file could be opened. */
  readonly #earlyInputs: Uint8Array[] = [];
  /** Absent while the picture must be written afresh: at first, after damage, or when too much is waiting. */
  #picture: AppendFile | undefined;
  #successor: AppendFile | undefined;
  #compacting: Promise<void> | undefined;
  #hasFile = false;
  /** After a compaction has failed, the next waits until the file is this long. */
  #compactAt = 0;
  #problem: string | undefined;
  #retry: ReturnType<typeof setTimeout> | undefined;

  /** @param onProblem Is called with why the journal cannot be written, and `undefined` when it has caught up again. */
  constructor(readonly stem: string, readonly canvas: CanvasSettings, readonly onProblem: (cause?: string) => void) {
    this.#paths = filesOf(stem);
  }

  /** Locks a journal that is already there, in order to go on with it. Returns whether no other window had it. */
  lock(): boolean {
    const file = openLocked(this.#paths.inputs, { create: true });
    if (!file) return false;
    this.#inputs = new AppendFile(file, file.statSync().size);
    if (!this.#inputs.length) this.#inputs.add(headerLine());
    return this.#hasFile = true;
  }

  /** Reads the journal that it has locked. Nothing is copied, so this works on a full disk. */
  resume(): void {
    const { picture, compacted, damaged } = this.#paths;
    const file = decodeRecords<PictureFields>(Deno.readFileSync(picture));
    this.#stored = StoredPicture.from(file.records);
    removeIfThere(compacted);
    if (!file.damaged) this.#picture = new AppendFile(Deno.openSync(picture, { write: true }), file.length);
    else {
      removeIfThere(damaged);
      Deno.linkSync(picture, damaged);
    }
  }

  add({ change, inputs, state }: Update): void {
    const packed = { ...change, tiles: change.tiles.map(packTile) };
    this.#stored.apply(packed);
    this.#state = state;
    const record = encodeChange(packed, state);
    this.#picture?.add(record);
    this.#successor?.add(record);
    if (inputs.inputs.length || inputs.shown.length) {
      this.#earlyInputs.push(encodeInputs(inputs, state.inputCount - inputs.inputs.length));
    }
    this.#write();
  }

  /** Resolves once everything so far is on the disk. Returns whether it is. */
  async sync(): Promise<boolean> {
    this.#write();
    await this.#compacting;
    await Promise.all([this.#picture?.sync(), this.#inputs?.sync()]).catch((error) => this.#fail(error));
    return this.#picture?.waitingBytes === 0 && this.#inputs?.waitingBytes === 0 && !this.#problem;
  }

  /** Stops, and leaves the files or removes them. Returns whether a whole journal is left. */
  async close(keep: boolean): Promise<boolean> {
    const whole = keep && await this.sync();
    await this.#compacting;
    clearTimeout(this.#retry);
    await this.#picture?.close();
    try {
      // They go while the lock is held, so that no other window offers them. Windows removes no file that is open.
      if (!keep && Deno.build.os !== "windows") removeJournal(this.stem);
    } finally {
      await this.#inputs?.close();
    }
    if (!keep) removeJournal(this.stem);
    return whole;
  }

  #write(): void {
    clearTimeout(this.#retry);
    if (!this.#state) return;
    try {
      this.#inputs ??= this.#createInputs();
      this.#inputs.add(...this.#earlyInputs.splice(0));
      if (!this.#hasFile) this.#createPicture();
      if (this.#needsCompacting()) this.#compacting ??= this.#compact().finally(() => this.#compacting = undefined);
      this.#picture?.write();
      this.#inputs.write();
      for (const file of [this.#picture, this.#inputs]) file?.sync().catch((error) => this.#fail(error));
      if (this.#picture && this.#problem) this.onProblem(this.#problem = undefined);
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    const cause = systemMessage(error)?.toLowerCase() ?? String(error);
    if (!this.#problem) this.onProblem(this.#problem = cause);
    // Once the waiting records are larger than the picture, writing the picture afresh is the better way to catch up.
    if (this.#picture && this.#picture.waitingBytes > this.#stored.bytes + SPARE_BYTES) {
      this.#picture.close();
      this.#picture = undefined;
    }
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => this.#write(), RETRY_MS);
  }

  #createInputs(): AppendFile {
    Deno.mkdirSync(dirname(this.stem), { recursive: true, mode: 0o700 });
    const file = Deno.openSync(this.#paths.inputs, { write: true, create: true, mode: 0o600 });
    file.lockSync(true);
    const inputs = new AppendFile(file);
    inputs.add(headerLine());
    return inputs;
  }

  #createPicture(): void {
    this.#picture = this.#startFile(this.#paths.picture);
    this.#hasFile = true;
  }

  /** Opens a file, with the whole picture waiting to be written to it. */
  #startFile(path: string): AppendFile {
    const file = new AppendFile(Deno.openSync(path, { write: true, create: true, mode: 0o600 }));
    file.add(headerLine(this.canvas), ...this.#stored.changes.map((change) => encodeChange(change, this.#state!)));
    return file;
  }

  #needsCompacting(): boolean {
    if (!this.#picture) return true;
    const { length } = this.#picture;
    // Under a limit on the size of files, a smaller file is the only way to go on.
    const stuck = this.#problem !== undefined && length > this.#stored.bytes * 1.25;
    return stuck || length > Math.max(2 * this.#stored.bytes + SPARE_BYTES, this.#compactAt);
  }

  /** Updates go on to the old file while the new one reaches the disk, so that none of them waits. */
  async #compact(): Promise<void> {
    const { picture, compacted } = this.#paths;
    await Promise.resolve();
    let successor;
    try {
      successor = this.#successor = this.#startFile(compacted);
      successor.write();
      await successor.sync();
      successor.write();
      Deno.renameSync(compacted, picture);
    } catch (error) {
      this.#successor = undefined;
      await successor?.close();
      await Deno.remove(compacted).catch(() => {});
      this.#compactAt = (this.#picture?.length ?? 0) * 1.5;
      if (!this.#picture) this.#fail(error);
      return;
    }
    const old = this.#picture;
    [this.#picture, this.#successor, this.#compactAt] = [successor, undefined, 0];
    this.#write();
    await old?.close();
  }
}
