// Finds the header of a table, and what separates its cells.
import { EXACT, type Heading, parseHeading } from "./headings.ts";
import { parseDecimal } from "../_numbers.ts";

/** The delimiter of a table whose cells are separated by any run of spaces and tabs. */
export const SPACES = " ";
const DELIMITERS = [",", ";", "\t", "|", SPACES];
/** How far down the header may be, below a title and notes. */
const MAX_HEADER_LINE = 50;
/** How many lines are needed to find the header: the rows below it count too. */
export const HEAD_LINES = MAX_HEADER_LINE + 10;
const MAX_HEADER_LENGTH = 20_000;

/** Where a table starts. */
export interface TableStart {
  /** The offset of its first line in the text. */
  offset: number;
  delimiter: string;
  /** The cells of that line. */
  cells: string[];
  /** Whether that line holds headings. If not, the user has named the columns by number. */
  hasHeader: boolean;
}

/** A line that may be a header, split by one of the delimiters. */
interface Candidate extends TableStart {
  /** Whether a row with numbers follows it. */
  hasRows: boolean;
}

/** The first line that names an `x` and a `y` column, counting the columns that the user has named. */
export function findHeader(text: string, named: ReadonlyMap<string, string> = new Map()): TableStart | undefined {
  const candidates = candidatesOf(text);
  const names = (cells: string[], accepts: (heading: Heading) => boolean) => {
    const headings = cells.map(parseHeading);
    return ["x", "y"].every((axis) =>
      named.has(axis)
        ? findColumn(cells, named.get(axis)!) >= 0
        : headings.some((heading) => heading.field === axis && accepts(heading))
    );
  };
  const isByNumber = ["x", "y"].every((axis) => /^\d+$/.test(named.get(axis) ?? ""));
  if (isByNumber) return firstTable(candidates);
  return candidates.find(({ cells, delimiter, hasRows }) =>
    (hasRows || delimiter !== SPACES) && names(cells, ({ rank }) => rank === EXACT)
  ) ?? candidates.find(({ cells, hasRows }) => hasRows && names(cells, () => true));
}

/** The headings above the first rows of numbers, for the message about a table that names no `x` and `y`. */
export function firstHeadings(text: string): string[] | undefined {
  const table = firstTable(candidatesOf(text));
  return table?.hasHeader ? table.cells : undefined;
}

/** The index of the column that a user means by a heading, with or without its unit, or by a number from 1. */
export function findColumn(headings: readonly string[], wanted: string): number {
  const { name } = parseHeading(wanted);
  const tests = [
    (heading: string) => heading.trim() === wanted.trim(),
    (heading: string) => heading.trim().toLowerCase() === wanted.trim().toLowerCase(),
    (heading: string) => name !== "" && parseHeading(heading).name === name,
    (_: string, index: number) => String(index + 1) === wanted,
  ];
  return tests.map((test) => headings.findIndex(test)).find((index) => index >= 0) ?? -1;
}

/** The cells of a line whose delimiter is {@linkcode SPACES}. Quotes, and a unit in brackets, keep a cell together. */
function splitAtSpaces(line: string): string[] {
  return (line.match(/"[^"]*"|\S+(?: [([][^\s)\]]*[)\]])?/g) ?? []).map(unquote);
}

function firstTable(candidates: readonly Candidate[]): Candidate | undefined {
  const first = candidates.find(({ cells, hasRows }) => hasRows && cells.length > 1);
  // Decimal commas make a comma look like the delimiter, so it is the last choice.
  const table =
    candidates.find(({ offset, hasRows, delimiter, cells }) =>
      offset === first?.offset && hasRows && cells.length > 1 && delimiter !== "," && !cells[0].endsWith(",")
    ) ?? first;
  return table && { ...table, hasHeader: !hasNumbers(table.cells) };
}

function candidatesOf(text: string): Candidate[] {
  const lines = text.split("\n", HEAD_LINES);
  let next = 0;
  return lines.slice(0, MAX_HEADER_LINE).flatMap((line, index) => {
    const offset = next;
    next += line.length + 1;
    // JSON and XML can contain "x" and "y" too, but they are not a header.
    if (/^\s*([[{<]|$)/.test(line) || line.length > MAX_HEADER_LENGTH) return [];
    const below = lines.slice(index + 1).filter((line) => /^[^#]*\d/.test(line)).slice(0, 2);
    return DELIMITERS.flatMap((delimiter) => {
      const cells = split(line, delimiter);
      if (cells.length < 2 || (delimiter === SPACES && line.startsWith("#"))) return [];
      const hasRows = below.some((line) => {
        const row = split(line.slice(0, MAX_HEADER_LENGTH), delimiter);
        return hasNumbers(row) && (delimiter === SPACES ? row.length === cells.length : row.length >= cells.length - 1);
      });
      return [{ offset, delimiter, hasHeader: true, cells, hasRows }];
    });
  });
}

function split(line: string, delimiter: string): string[] {
  return delimiter === SPACES ? splitAtSpaces(line) : line.split(delimiter).map((cell) => unquote(cell.trim()));
}

function unquote(cell: string): string {
  return cell.replace(/^"|"$/g, "");
}

function hasNumbers(cells: readonly string[]): boolean {
  return cells.filter((cell) => !Number.isNaN(parseDecimal(cell))).length >= 2;
}
