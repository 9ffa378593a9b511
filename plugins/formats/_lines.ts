import { type ReadContext, show } from "nibhost/plugin";

/** The part of a read's context that reports warnings and errors. */
export type Reporter = Pick<ReadContext<unknown>, "warn" | "fail">;

/**
 * Calls `read` with the bounds of each line. If `read` returns a problem, the whole read fails. The exception is a last
 * line with no line ending: its recorder was stopped while writing, so it is skipped with a warning.
 */
export function scanLines(text: string, report: Reporter, read: (start: number, end: number) => string | void): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const ending = text.indexOf("\n", start);
    const end = ending < 0 ? text.length : ending;
    const problem = read(start, end);
    if (problem && (ending >= 0 || line === 1)) report.fail(problem, line);
    if (problem) report.warn(truncatedLineWarning(line));
    start = end + 1;
  }
}

/** Like {@linkcode scanLines}, with each line's trimmed text, and without the blank ones. */
export function readLines(text: string, report: Reporter, read: (line: string) => string | void): void {
  scanLines(text, report, (start, end) => {
    const line = text.slice(start, end).trim();
    return line ? read(line) : undefined;
  });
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
