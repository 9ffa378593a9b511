/** A file that records are added to. It never keeps a part of one, and what cannot be written waits for the next try. */
export class AppendFile {
  #waiting: Uint8Array[] = [];
  #syncing: Promise<void> | undefined;
  #unsynced = false;

  /** @param length Where the next record goes. Anything after that is cut off. */
  constructor(readonly file: Deno.FsFile, public length: number = 0) {
    file.truncateSync(length);
  }

  /** How many bytes are yet to be written. */
  get waitingBytes(): number {
    return this.#waiting.reduce((sum, { length }) => sum + length, 0);
  }

  add(...records: Uint8Array[]): void {
    this.#waiting.push(...records);
  }

  /** Writes what is waiting. If that fails, it throws, and the file ends with its last whole record. */
  write(): void {
    for (let record; (record = this.#waiting[0]); this.#waiting.shift()) {
      try {
        this.file.seekSync(this.length, Deno.SeekMode.Start);
        for (let written = 0; written < record.length;) written += this.file.writeSync(record.subarray(written));
      } catch (error) {
        this.file.truncateSync(this.length);
        throw error;
      }
      this.length += record.length;
      this.#unsynced = true;
    }
  }

  /** Resolves once all that was written is on the disk, where it outlasts a power cut. Writing can go on meanwhile. */
  sync(): Promise<void> {
    return this.#syncing ??= this.#syncAll().finally(() => this.#syncing = undefined);
  }

  /** Closes it, and so gives up its lock, once a sync in progress has ended. */
  async close(): Promise<void> {
    await this.#syncing?.catch(() => {});
    this.file.close();
  }

  async #syncAll(): Promise<void> {
    while (this.#unsynced) {
      this.#unsynced = false;
      await this.file.syncData();
    }
  }
}
