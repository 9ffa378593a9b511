import { defineFormat, type FileContent, streamingWriter, type Trace } from "nibhost/plugin";
import { areaAroundInk } from "./_area.ts";
import { startAtZero } from "./_clock.ts";
import { CsvRowReader, fieldOf } from "./_csv_rows.ts";
import { writeTable } from "./_csv_writer.ts";
import { type Reporter, truncatedLineWarning } from "./_lines.ts";
import { firstLines, forEachRow } from "./_papa.ts";
import { normalizePressure } from "./_pressure.ts";

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may be, below a title and notes. */
const HEADER_LINES = 50;

/** Tables with a column for each field of an input, by name, in any case and order. */
export default [table("csv", ",", "A table with commas or semicolons"), table("tsv", "\t", "A table with tabs")];

function table(name: string, delimiter: string, help: string) {
  return defineFormat({
    name,
    help: `${help}: t, x, y, pressure and so on`,
    extensions: [`.${name}`],
    sniff({ text }) {
      const header = findHeader(text);
      return header !== undefined && (header.delimiter === "\t") === (delimiter === "\t");
    },
    read: readTable,
    write: streamingWriter((trace, { warn }) => writeTable(trace, delimiter, warn)),
  });
}

/** The first line that names an `x` and a `y` column. */
function findHeader(text: string): { start: number; delimiter: string } | undefined {
  let start = 0;
  for (const line of text.split("\n", HEADER_LINES)) {
    // A line of JSON can contain "x" and "y" too, but it is not a header.
    const delimiter = /^\s*[[{]/.test(line) ? undefined : DELIMITERS.find((delimiter) => {
      const fields = line.split(delimiter).map(fieldOf);
      return fields.includes("x") && fields.includes("y");
    });
    if (delimiter) return { start, delimiter };
    start += line.length + 1;
  }
}

async function readTable(file: FileContent, report: Reporter): Promise<Trace> {
  const header = findHeader(await firstLines(file, HEADER_LINES)) ??
    report.fail(`expected a header that names columns, such as "t,x,y"`);
  let rows: CsvRowReader | undefined;
  await forEachRow(file, header, ({ cells, problem, line, isUnfinished }) => {
    if (cells.every((cell) => !cell.trim()) || (rows && cells[0].startsWith("#"))) return;
    problem ??= rows ? rows.read(cells) : (rows = new CsvRowReader(cells, header.delimiter)).validateHeader();
    if (!problem) return;
    if (rows?.inputs.length && isUnfinished) report.warn(truncatedLineWarning(line));
    else report.fail(problem, line);
  });
  if (!rows?.inputs.length) return report.fail("it has a header and no rows");
  rows.finish();
  const { inputs } = rows;
  if (inputs.every((input) => input.kind === "pen" && input.phase === "move")) {
    report.warn(`the pen never comes down: no row has the phase "down" or, with no such column, a pressure above 0`);
  }
  const step = (inputs.at(-1)!.t - inputs[0].t) / (inputs.length - 1);
  if (step > 0 && step < 0.1) {
    report.warn(`its rows are ${step.toPrecision(1)} ms apart; if its times are seconds, head them "t (s)"`);
  }
  startAtZero(inputs);
  normalizePressure(inputs, report.warn);
  return { ...areaAroundInk(inputs, report.warn), inputs };
}
