import { type FileContent, type ReadContext, show, textPieces } from "nibhost/plugin";

/** The part of a read's context that reports warnings and errors. */
export type Reporter = Pick<ReadContext<unknown>, "warn" | "fail">;

/** Reads the line of `text` from `start` to `end`, and returns what is wrong with it, if anything is. */
type LineScanner = (start: number, end: number, text: string) => string | void;

/** Reads a line's trimmed text, and returns what is wrong with it, if anything is. */
type LineReader = (line: string) => string | void;

/**
 * Calls `read` with the bounds of each line. If `read` returns a problem, the whole read fails. The exception is a last
 * line with no line ending: its recorder was stopped while writing, so it is skipped with a warning.
 *
 * @param line The number of the text's first line.
 * @returns The number of the line that would come next.
 */
function scanLines(text: string, report: Reporter, read: LineScanner, line = 1): number {
  for (let start = 0; start < text.length; line++) {
    const ending = text.indexOf("\n", start);
    const end = ending < 0 ? text.length : ending;
    const problem = read(start, end, text);
    if (problem && (ending >= 0 || line === 1)) report.fail(problem, line);
    if (problem) report.warn(truncatedLineWarning(line));
    start = end + 1;
  }
  return line;
}

/** Like {@linkcode scanLines}, for a file that may be too large to hold in memory. */
export async function scanFile(file: FileContent, report: Reporter, read: LineScanner): Promise<void> {
  let line = 1;
  for await (const text of textPieces(file)) line = scanLines(text, report, read, line);
}

/** Like {@linkcode scanFile}, with each line's trimmed text, and without the blank ones. */
export function readFileLines(file: FileContent, report: Reporter, read: LineReader): Promise<void> {
  return scanFile(file, report, trimming(read));
}

/** Like {@linkcode readFileLines}, for text that is already in memory. */
export function readLines(text: string, report: Reporter, read: LineReader): void {
  scanLines(text, report, trimming(read));
}

function trimming(read: LineReader): LineScanner {
  return (start, end, text) => {
    const line = text.slice(start, end).trim();
    return line ? read(line) : undefined;
  };
}

/** The error message for a value that is not what it should be. */
export function expected(what: string, found: unknown): string {
  return `expected ${what}, not ${show(found)}`;
}

/** The line, from 1, that a place in a text is on. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** The warning for a last line that its recorder did not finish. */
export function truncatedLineWarning(line: number): string {
  return `line ${line} is cut short, and is left out`;
}
