// The journal is a file of JSON lines. The header holds the document's state before its first stroke, and each later
// line is a change.
import { join } from "@std/path";
import { deflateSync } from "node:zlib";
import { messageOf } from "../../plugins/errors.ts";
import type { Seed } from "../../plugins/random.ts";
import type { Color } from "../../render/color.ts";
import type { Change, LiveDocument } from "./document.ts";

/** The version that is written, and the highest that is read. */
export const JOURNAL_VERSION = 1;

/** The first line. */
export interface JournalHeader {
  nibhost: "journal";
  version: number;
  width: number;
  height: number;
  scale: number;
  background: Color;
  seed?: Seed;
  /** The host's `strokeCount`, which seeds the next stroke's random numbers. */
  strokes: number;
  /** What was on the canvas, if anything: 8-bit RGBA at the output's size, deflated, in base 64. */
  picture?: string;
}

/** A line after the first. */
export type JournalEntry = Change | { do: "saved" };

/** Where journals are kept, if the environment gives a home. */
export function journalFolder(): string | undefined {
  const home = Deno.env.get("HOME");
  const usual = Deno.build.os === "windows" ? Deno.env.get("LOCALAPPDATA") : home && join(home, ".local", "state");
  const base = Deno.env.get("XDG_STATE_HOME") || usual;
  return base ? join(base, "nibhost", "journals") : undefined;
}

/** Writes a document's changes as they happen, from its first stroke on. The file is locked while it is in use. */
export class Journal {
  #file: { handle: Deno.FsFile; path: string } | undefined;
  readonly #stops: (() => void)[];

  /** @param warn Is called once if the journal cannot be written. Drawing goes on without it. */
  constructor(readonly document: LiveDocument, readonly folder: string, readonly warn: (text: string) => void) {
    this.#stops = [
      document.changing.on((change) => this.#write(change)),
      document.saved.on((restarted) => restarted ? this.#release(false) : this.#write({ do: "saved" })),
    ];
  }

  /** Stops, and says whether a file was left for the next start to offer. */
  close(keep: boolean): boolean {
    const kept = keep && this.#file !== undefined;
    for (const stop of this.#stops) stop();
    this.#release(keep);
    return kept;
  }

  #write(entry: JournalEntry): void {
    const inputs = entry.do === "input" ? entry.inputs.filter(({ kind }) => kind !== "key") : undefined;
    if (inputs?.length === 0 || (!this.#file && !inputs?.some(({ phase }) => phase === "down"))) return;
    try {
      const lines = [...this.#file ? [] : this.#begin(), inputs ? { do: "input", inputs } : entry];
      const bytes = new TextEncoder().encode(lines.map((line) => `${JSON.stringify(line)}\n`).join(""));
      for (let written = 0; written < bytes.length;) written += this.#file!.handle.writeSync(bytes.subarray(written));
      // The file is synced after each lift, so that finished strokes survive a power cut.
      if (inputs?.some(({ phase }) => phase === "up")) this.#file!.handle.syncData().catch(() => {});
    } catch (error) {
      this.close(true);
      this.warn(`Cannot keep a journal in ${this.folder}, so save often: ${messageOf(error)}`);
    }
  }

  #begin(): [JournalHeader, ...Change[]] {
    const { host, brush, mappings } = this.document;
    const { width, height, scale, background, seed, color, strokeCount: strokes } = host;
    Deno.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const path = join(this.folder, `${Date.now()}-${crypto.randomUUID().slice(0, 8)}.jsonl`);
    this.#file = { path, handle: Deno.openSync(path, { write: true, createNew: true, mode: 0o600 }) };
    this.#file.handle.lockSync(true);
    const { data } = host.readPixels(undefined, "transparent");
    const picture = isClear(data) ? undefined : new Uint8Array(deflateSync(data, { level: 1 })).toBase64();
    return [
      { nibhost: "journal", version: JOURNAL_VERSION, width, height, scale, background, seed, strokes, picture },
      brush,
      ...mappings,
      { do: "color", color },
    ];
  }

  #release(keep: boolean): void {
    const file = this.#file;
    this.#file = undefined;
    // The lock is released explicitly, because a sync in progress would keep the file open and locked.
    file?.handle.unlockSync();
    file?.handle.close();
    if (file && !keep) discardJournal(file.path);
  }
}

/** Removes a journal, unless it is gone already. */
export function discardJournal(path: string): void {
  try {
    Deno.removeSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

function isClear(data: Uint8Array): boolean {
  for (let at = 3; at < data.length; at += 4) if (data[at]) return false;
  return true;
}
