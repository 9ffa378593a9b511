import type { Input, RecordedStyle, Trace } from "nibhost/plugin";
import { COLUMNS, FORMULA } from "./_csv_fields.ts";
import { loadPapa } from "./_papa.ts";

/** The columns that hold a stroke's style, on the row of its `down`. */
const STYLE_COLUMNS = ["color", "width"];

const ROWS_PER_PIECE = 256;

/** A trace as a table, with a column for each field that any input has. */
export async function writeTable(
  { inputs, touch }: Trace,
  delimiter: string,
  warn: (text: string) => void,
): Promise<Iterable<string>> {
  if (touch === "pad") warn("dropped what the format cannot hold: that the fingers were on a touchpad");
  if (!inputs.length) return [];
  const papa = await loadPapa();
  const textOf = (rows: unknown[][]) =>
    `${papa.unparse(rows, { delimiter, newline: "\n", escapeFormulae: FORMULA })}\n`;
  const columns = [...new Set([...COLUMNS, ...STYLE_COLUMNS])].filter((name) =>
    name === "x" || name === "y" || inputs.some((input) => cellOf(input, name) !== undefined)
  );

  function* pieces() {
    yield textOf([columns]);
    for (let at = 0; at < inputs.length; at += ROWS_PER_PIECE) {
      yield textOf(inputs.slice(at, at + ROWS_PER_PIECE).map((input) => columns.map((name) => cellOf(input, name))));
    }
  }
  return pieces();
}

function cellOf(input: Input, column: string): unknown {
  const fields = input as unknown as Record<string, unknown> & { style?: RecordedStyle };
  const value = STYLE_COLUMNS.includes(column) ? fields.style?.[column as keyof RecordedStyle] : fields[column];
  return Array.isArray(value) ? value.join(" ") : value;
}
