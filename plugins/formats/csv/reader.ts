import type { FileContent, ReadContext, Trace } from "nibhost/plugin";
import { chooseLayout, listHeadings, namedColumns, type TableLayout, unitsOf, unreadHeadings } from "./columns.ts";
import { findHeader, firstHeadings, HEAD_LINES, SPACES, type TableStart } from "./header.ts";
import { parseHeading, parseUnit } from "./headings.ts";
import { CsvRowReader } from "./rows.ts";
import { truncatedLineWarning } from "../_lines.ts";
import { firstLines, forEachRow, type TableRow } from "./papa.ts";

/** How many rows are looked at to decide what each column holds. */
const PREVIEW_ROWS = 5000;

/** The start of a row that is a comment. A spreadsheet's errors, such as `#N/A` and `#DIV/0!`, are not. */
const COMMENT = /^#(?!(N\/A|[A-Z/0]+[!?])$)/;

/** Reads a table, whatever its delimiter, its columns and their units. */
export async function readTable(file: FileContent, context: ReadContext<unknown>): Promise<Trace> {
  const named = namedColumns(context.columns, context.fail);
  const head = await firstLines(file, HEAD_LINES);
  const table = findHeader(head, named) ?? context.fail(missingHeader(head, named));

  let header: TableRow | undefined;
  let reader: CsvRowReader | undefined;
  const preview: TableRow[] = [];
  const read = (reader: CsvRowReader, { cells, problem: quoting, line, isUnfinished }: TableRow) => {
    const problem = quoting ?? reader.read(cells, isUnfinished);
    if (!problem) return;
    if (reader.inputs.length && isUnfinished) context.warn(truncatedLineWarning(line));
    else context.fail(problem, line);
  };
  const start = () => {
    const reader = new CsvRowReader(layoutOf(table, header, preview, named, context), table.delimiter);
    for (const row of preview.splice(0)) read(reader, row);
    return reader;
  };
  await forEachRow(file, { start: table.offset, delimiter: table.delimiter }, (row) => {
    if (table.delimiter === SPACES) row.cells = row.cells.flatMap((cell) => cell.split("\t")).filter(Boolean);
    if (row.cells.every((cell) => !cell.trim())) return;
    if (table.hasHeader && !header) header = row;
    else if (COMMENT.test(row.cells[0])) return;
    else if (reader) read(reader, row);
    else if (preview.push(row) === PREVIEW_ROWS) reader = start();
  });
  return traceOf(reader ?? start(), context);
}

/** Chooses the columns. A row of units below the header is taken out of `rows`. */
function layoutOf(
  table: TableStart,
  header: TableRow | undefined,
  rows: TableRow[],
  named: ReadonlyMap<string, string>,
  context: ReadContext<unknown>,
): TableLayout {
  if (header?.problem) context.fail(header.problem, header.line);
  const headings = !header ? table.cells.map(() => "") : table.delimiter === SPACES ? table.cells : header.cells;
  const units = rows[0]?.cells.some(parseUnit) && !rows[0].cells.some((cell) => /^\s*-?[\d.,]+\s*$/.test(cell))
    ? rows.shift()!.cells.map(parseUnit)
    : [];
  if (!rows.length) context.fail("it has a header and no rows");
  // A repeated header and a row that is cut short say nothing about the values of a column.
  const whole = rows.filter(({ cells, isUnfinished }, index) =>
    !(isUnfinished && index && cells.length < headings.length) && cells.join() !== headings.join()
  );
  const columns = headings.map((text, index) => {
    const heading = parseHeading(text);
    const values = whole.map(({ cells }) => cells[index]?.trim().toLowerCase() ?? "");
    return { ...heading, unit: units[index] ?? heading.unit, index, values };
  });
  return chooseLayout(columns, named, (cause) => context.fail(cause, header?.line));
}

function traceOf(reader: CsvRowReader, context: ReadContext<unknown>): Trace {
  const { inputs, layout } = reader;
  if (!inputs.length) context.fail("it has a header and no rows");
  const unread = unreadHeadings(layout);
  if (unread.length) {
    const [noun, pronoun] = unread.length > 1 ? ["columns", "one"] : ["column", "it"];
    context.warn(`passed over the ${noun} ${listHeadings(unread)}; to read ${pronoun}, use --column FIELD=HEADING`);
  }
  if (inputs.every((input) => input.kind === "pen" && input.phase === "move")) {
    const column = layout.byField.get("contact");
    const sign = column ? `contact in the column ${listHeadings([column.text])}` : "a pressure above 0";
    context.warn(`the pen never comes down: no row has ${sign}`);
  }
  const known = unitsOf(layout);
  if (reader.hasDates || !layout.byField.has("t")) known.fixed = { time: "ms" };
  return context.toTrace(reader.finish(), known);
}

function missingHeader(head: string, named: ReadonlyMap<string, string>): string {
  const headings = firstHeadings(head);
  if (!headings) {
    return `expected a header that names columns, such as "t,x,y"; if there is none, number them: --column x=1 --column y=2`;
  }
  const wanted = ["x", "y"].map((axis) => named.has(axis) ? listHeadings([named.get(axis)!]) : axis).join(" and ");
  return `expected a header with columns for ${wanted}, not ${listHeadings(headings)}; ` +
    `name them with --column x=HEADING --column y=HEADING`;
}
