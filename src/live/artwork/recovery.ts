import { join } from "@std/path";
import { inflateSync } from "node:zlib";
import { messageOf } from "../../plugins/errors.ts";
import type { Pixels } from "../../render/image.ts";
import type { Artwork } from "./artwork.ts";
import { discardJournal, JOURNAL_VERSION, type JournalEntry, type JournalHeader } from "./journal.ts";

/** The journal of a window that ended with unsaved work. */
export interface Orphan {
  readonly path: string;
  /** When it was last written. */
  readonly date: Date;
  readonly header: JournalHeader;
  readonly entries: readonly JournalEntry[];
  readonly strokes: number;
}

/** The newest orphan. Journals whose work was all saved are cleared away; those of a later version are left alone. */
export async function findOrphan(folder: string): Promise<Orphan | undefined> {
  const names = await Array.fromAsync(Deno.readDir(folder), ({ name }) => name).catch(() => []);
  for (const name of names.filter((name) => name.endsWith(".jsonl")).sort().reverse()) {
    const orphan = await readOrphan(join(folder, name)).catch(() => undefined);
    if (!orphan) continue;
    const sinceSaved = orphan.entries.slice(orphan.entries.findLastIndex((entry) => entry.do === "saved") + 1);
    if (countStrokes(sinceSaved) || sinceSaved.some((entry) => ["undo", "redo"].includes(entry.do))) return orphan;
    discardJournal(orphan.path);
  }
}

/**
 * Draws an orphan on an artwork, in place of what is there, and lifts what it leaves down. Gives the first thing that
 * could not be done again, such as choosing a brush that is not loaded; only if there is none is the orphan removed.
 */
export async function recover(artwork: Artwork, { path, header, entries }: Orphan): Promise<string | undefined> {
  let failure: string | undefined;
  const attempt = (step: () => unknown) => Promise.try(step).catch((error) => failure ??= messageOf(error));
  await artwork.restart(undefined);
  if (header.picture) await attempt(() => artwork.restart(pictureOf(header)));
  await attempt(() => artwork.host.setBackground(header.background));
  artwork.parts.painter.strokes = Number(header.strokes) || 0;
  for (const entry of entries) if (entry.do !== "saved") await attempt(() => artwork.apply(entry));
  artwork.lift();
  if (!failure) discardJournal(path);
  return failure;
}

function pictureOf(header: JournalHeader): Pixels {
  const [width, height] = [header.width, header.height].map((side) => Math.max(Math.round(side * header.scale), 1));
  try {
    const data = inflateSync(Uint8Array.fromBase64(header.picture!), { maxOutputLength: width * height * 4 });
    if (data.length === width * height * 4) return { width, height, data };
  } catch {
    // The strokes are worth having even so.
  }
  throw new Error("the picture under its strokes is damaged");
}

/** Gives nothing for a journal that a running window holds. A crash may cut the last line short. */
async function readOrphan(path: string): Promise<Orphan | undefined> {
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
