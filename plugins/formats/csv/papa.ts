import { type FileContent, textPieces } from "nibhost/plugin";

/** The part of Papa Parse that is used; the package has no types. */
export interface Papa {
  parse(text: string, options: { delimiter: string; newline: string; step(row: ParsedRow): void }): void;
  unparse(rows: unknown[][], options: { delimiter: string; newline: string; escapeFormulae: RegExp }): string;
}

interface ParsedRow {
  data: string[];
  errors: { code: string; message: string }[];
  meta: { cursor: number };
}

/** Loads Papa Parse. */
export async function loadPapa(): Promise<Papa> {
  return (await import("papaparse")).default;
}

/** A row of a table. */
export interface TableRow {
  cells: string[];
  /** What is wrong with its quotes, if anything is. */
  problem: string | undefined;
  /** The line that it starts on, from 1. */
  line: number;
  /** Whether it is the file's last line and has no line ending, so that it may have been cut short. */
  isUnfinished: boolean;
}

/**
 * Visits each row of a table, without holding the whole file in memory.
 *
 * @param start Where the table starts in the file's text.
 */
export async function forEachRow(
  file: FileContent,
  { start, delimiter }: { start: number; delimiter: string },
  visit: (row: TableRow) => void,
): Promise<void> {
  const papa = await loadPapa();
  let line = 1;
  /** Parses some lines. Returns a last row whose quoted cell goes on past them, to be parsed again with more. */
  const parse = (text: string, isEnd: boolean): string => {
    let at = 0;
    const step = ({ data, errors, meta }: ParsedRow) => {
      if (at === text.length || (!isEnd && errors.some(({ code }) => code === "MissingQuotes"))) return;
      const ending = text.indexOf("\n", at);
      visit({ cells: data, problem: errors[0]?.message.toLowerCase(), line, isUnfinished: ending < 0 });
      line += countLines(text, at, meta.cursor);
      at = meta.cursor;
    };
    // Papa drops a byte-order mark at the start of a text, and does not count it in `cursor`.
    papa.parse(text = text.replace(/^\ufeff+/, ""), { delimiter, newline: "\n", step });
    return text.slice(at);
  };

  let pending = "";
  let retryAt = 0;
  for await (const piece of textPieces(file)) {
    line += countLines(piece, 0, start);
    pending += piece.slice(start);
    start = Math.max(start - piece.length, 0);
    // Waiting for twice as much keeps a quote that is never closed from taking quadratic time.
    if (pending.length > retryAt) retryAt = 2 * (pending = parse(pending, false)).length;
  }
  parse(pending, true);
}

function countLines(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end && (at = text.indexOf("\n", at) + 1) > 0 && at <= end;) count++;
  return count;
}

/** The first lines of a file, as one text. There are at least `count` of them, if the file has that many. */
export async function firstLines(file: FileContent, count: number): Promise<string> {
  let text = "";
  for await (const piece of textPieces(file)) {
    text += piece;
    if ((count -= countLines(piece, 0, piece.length)) <= 0) break;
  }
  return text;
}
