import { join } from "@std/path";
import { inflateSync } from "node:zlib";
import { messageOf } from "../../plugins/errors.ts";
import type { Pixels } from "../../render/image.ts";
import { WindowClock } from "../clock.ts";
import type { LiveDocument } from "./document.ts";
import { discardJournal, JOURNAL_VERSION, type JournalEntry, type JournalHeader } from "./journal.ts";

/** The journal of a window that ended with unsaved work. */
export interface UnsavedJournal {
  readonly path: string;
  /** When it was last written. */
  readonly date: Date;
  readonly header: JournalHeader;
  readonly entries: readonly JournalEntry[];
  readonly strokes: number;
}

/**
 * Finds the newest journal with unsaved work. It deletes journals whose work was all saved, and skips those of a later
 * version.
 */
export async function findUnsavedJournal(folder: string): Promise<UnsavedJournal | undefined> {
  const names = await Array.fromAsync(Deno.readDir(folder), ({ name }) => name).catch(() => []);
  for (const name of names.filter((name) => name.endsWith(".jsonl")).sort().reverse()) {
    const unsaved = await readUnsavedJournal(join(folder, name)).catch(() => undefined);
    if (!unsaved) continue;
    const sinceSaved = unsaved.entries.slice(unsaved.entries.findLastIndex((entry) => entry.do === "saved") + 1);
    if (countStrokes(sinceSaved) || sinceSaved.some((entry) => ["undo", "redo"].includes(entry.do))) return unsaved;
    discardJournal(unsaved.path);
  }
}

/**
 * Replays a journal on a document, in place of what is there, and lifts what it leaves down. Returns the message of the
 * first step that failed, such as choosing a brush that is not loaded. The journal is deleted only if none failed.
 */
export async function recover(
  document: LiveDocument,
  { path, header, entries }: UnsavedJournal,
): Promise<string | undefined> {
  let failure: string | undefined;
  const attempt = (step: () => unknown) => Promise.try(step).catch((error) => failure ??= messageOf(error));
  await document.restart(undefined);
  if (header.picture) await attempt(() => document.restart(pictureOf(header)));
  await attempt(() => document.host.setBackground(header.background));
  await attempt(() => document.host.strokeCount = Number(header.strokes) || 0);
  // The journal's times are those of the host that wrote it, and this host's clock may be further on.
  const clock = new WindowClock();
  for (const entry of entries) {
    if (entry.do === "input") await attempt(() => document.send(clock.toHost(document.host, entry.inputs)));
    else if (entry.do !== "saved") await attempt(() => document.apply(entry));
  }
  document.lift();
  if (!failure) discardJournal(path);
  return failure;
}

function pictureOf(header: JournalHeader): Pixels {
  const [width, height] = [header.width, header.height].map((side) => Math.max(Math.round(side * header.scale), 1));
  try {
    const data = inflateSync(Uint8Array.fromBase64(header.picture!), { maxOutputLength: width * height * 4 });
    if (data.length === width * height * 4) return { width, height, data };
  } catch {
    // The error below is reported, and the strokes are still recovered.
  }
  throw new Error("the picture under its strokes is damaged");
}

/** Returns `undefined` for a journal that a running window has locked. A line that a crash cut short is skipped. */
async function readUnsavedJournal(path: string): Promise<UnsavedJournal | undefined> {
  {
    using file = await Deno.open(path, { read: true, write: true });
    if (!await file.tryLock(true)) return undefined;
  }
  const [header, ...entries] = (await Deno.readTextFile(path)).split("\n").flatMap((line) => {
    try {
      return JSON.parse(line) ?? [];
    } catch {
      return [];
    }
  });
  if (header?.nibhost !== "journal" || !(header.version <= JOURNAL_VERSION)) return undefined;
  if (![header.width, header.height, header.scale].every((size) => Number.isFinite(size) && size > 0)) return undefined;
  return { path, date: (await Deno.stat(path)).mtime ?? new Date(), header, entries, strokes: countStrokes(entries) };
}

function countStrokes(entries: readonly JournalEntry[]): number {
  return entries.flatMap((entry) => entry.do === "input" ? entry.inputs : []).filter(({ phase }) => phase === "down")
    .length;
}
