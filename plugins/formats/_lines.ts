import { type ReadContext, show } from "nibhost/plugin";

/** The part of a read's context that reports trouble. */
export type Reporter = Pick<ReadContext<unknown>, "warn" | "fail">;

/**
 * Gives the bounds of each line to `read`, which says what is wrong with it, if anything. That stops the read, except
 * on a last line with no line ending: there the recorder was stopped in mid-write, and the rest is still good.
 */
export function scanLines(text: string, report: Reporter, read: (start: number, end: number) => string | void): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const ending = text.indexOf("\n", start);
    const end = ending < 0 ? text.length : ending;
    const fault = read(start, end);
    if (fault && (ending >= 0 || line === 1)) report.fail(fault, line);
    if (fault) report.warn(cutShort(line));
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

/** The fault of a line that is not what it should be. */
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
export function cutShort(line: number): string {
  return `line ${line} is cut short, and is left out`;
}
