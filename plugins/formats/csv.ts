import { defineFormat, type Trace } from "nibhost/plugin";
import { areaAroundInk } from "./_area.ts";
import { startAtZero } from "./_clock.ts";
import { CsvRowReader, fieldOf } from "./_csv_rows.ts";
import { writeTable } from "./_csv_writer.ts";
import { lineAt, type Reporter, truncatedLineWarning } from "./_lines.ts";
import { loadPapa } from "./_papa.ts";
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
    read: ({ text }, context) => readTable(text, context),
    write: (trace, { warn }) => writeTable(trace, delimiter, warn),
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

async function readTable(text: string, report: Reporter): Promise<Trace> {
  const { start, delimiter } = findHeader(text) ?? report.fail(`expected a header that names columns, such as "t,x,y"`);
  let rows: CsvRowReader | undefined;
  let rowStart = start;
  (await loadPapa()).parse(text.slice(start), {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const at = rowStart;
      rowStart = start + meta.cursor;
      if (data.every((cell) => !cell.trim()) || (rows && data[0].startsWith("#"))) return;
      const problem = errors[0]?.message.toLowerCase() ??
        (rows ? rows.read(data) : (rows = new CsvRowReader(data, delimiter)).validateHeader());
      if (!problem) return;
      if (rows?.inputs.length && !text.includes("\n", at)) report.warn(truncatedLineWarning(lineAt(text, at)));
      else report.fail(problem, lineAt(text, at));
    },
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
