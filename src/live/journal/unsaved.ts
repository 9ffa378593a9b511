// Finds the drawings that earlier windows left unsaved.
import { join } from "@std/path";
import { describeFileError } from "../../environment/mod.ts";
import { filesOf, openLocked, removeIfThere, removeJournal } from "./files.ts";
import { decodeRecords, JOURNAL_VERSION, type RecordFile } from "./records.ts";
import { type CanvasSettings, parseHeader } from "./state.ts";
import type { PictureFields } from "./stored_picture.ts";
import { attemptMarkerOf, surveyVersion1 } from "./version_1.ts";

/** A drawing that can be recovered. */
export interface UnsavedDrawing {
  readonly version: 1 | 2;
  /** The file of version 1, or the path that the files of version 2 share. */
  readonly path: string;
  readonly canvas: CanvasSettings;
  /** When it was last written. */
  readonly date: Date;
  /** How many strokes show. */
  readonly strokes: number;
  /** The document's own file, if it had one. */
  readonly file?: string;
}

/** A file of inputs with no picture is left by a crash in a journal's first moment, or is that moment. */
const STRAY_AFTER_MS = 60_000;

/**
 * The unsaved drawings in a folder, newest first. Journals whose work was all saved are removed. Those of a running
 * window are passed over.
 *
 * @param warn Is called with each journal that cannot be read at all. It is left as it is.
 */
export async function findUnsavedDrawings(folder: string, warn: (text: string) => void): Promise<UnsavedDrawing[]> {
  const names = await Array.fromAsync(Deno.readDir(folder), ({ name }) => name).catch((): string[] => []);
  const found = [];
  for (const name of names) {
    const path = join(folder, name);
    const stem = path.replace(/\.\w+$/, "");
    try {
      if (name.endsWith(".jsonl")) found.push(await examineVersion1(path));
      else if (name.endsWith(".picture")) found.push(examine(stem));
      else if (name.endsWith(".inputs") && !names.includes(name.replace(/inputs$/, "picture"))) removeStray(stem);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) {
        warn(`Cannot read the journal ${path}: ${describeFileError(error)}`);
      }
    }
  }
  return found.filter((drawing) => drawing !== undefined).sort((a, b) => b.date.getTime() - a.date.getTime());
}

/** Removes a drawing's journal, unless another window has recovered it meanwhile. */
export function discardDrawing({ version, path }: UnsavedDrawing): void {
  if (version === 1) return [path, attemptMarkerOf(path)].forEach(removeIfThere);
  if (!isInUse(filesOf(path).inputs)) removeJournal(path);
}

/** Reads the picture's file of a journal. Throws if its first line is not that of this version. */
export function readPictureFile(stem: string): RecordFile<PictureFields> & { canvas: CanvasSettings; empty: boolean } {
  const bytes = Deno.readFileSync(filesOf(stem).picture);
  const lineEnd = bytes.indexOf(10);
  const canvas = parseHeader(new TextDecoder().decode(bytes.subarray(0, lineEnd + 1)), JOURNAL_VERSION)!;
  // A crash or a full disk may leave not even the first line.
  const empty = lineEnd < 0 && bytes.length < 200;
  if (!canvas && !empty) throw new Error("its first line is damaged, or it is from a later version of nibhost");
  return { ...decodeRecords<PictureFields>(bytes), canvas, empty };
}

function examine(stem: string): UnsavedDrawing | undefined {
  const { picture, inputs, compacted } = filesOf(stem);
  if (isInUse(inputs)) return undefined;
  const { canvas, records, damaged, later, empty } = readPictureFile(stem);
  const state = records.at(-1)?.fields.state;
  if (damaged && !empty && !state) throw new Error("it is damaged from its first stroke on");
  if (!state || (!state.unsaved && !damaged) || later.at(-1)?.fields.state.unsaved === false) {
    return void removeJournal(stem);
  }
  removeIfThere(compacted);
  return { version: 2, path: stem, canvas, date: dateOf(picture), strokes: state.strokes, file: state.path };
}

async function examineVersion1(path: string): Promise<UnsavedDrawing | undefined> {
  if (isInUse(path)) return undefined;
  const { header: canvas, strokes, unsaved } = await surveyVersion1(path);
  const drawing = { version: 1, path, canvas, date: dateOf(path), strokes } as const;
  return unsaved ? drawing : void discardDrawing(drawing);
}

function removeStray(stem: string): void {
  const { inputs } = filesOf(stem);
  if (Date.now() - dateOf(inputs).getTime() > STRAY_AFTER_MS && !isInUse(inputs)) removeIfThere(inputs);
}

function isInUse(path: string): boolean {
  try {
    using file = openLocked(path);
    return file === undefined;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

function dateOf(path: string): Date {
  return Deno.statSync(path).mtime ?? new Date();
}
