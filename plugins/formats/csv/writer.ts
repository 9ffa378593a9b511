import type { Input, RecordedStyle, Trace } from "nibhost/plugin";
import { COLUMNS, FORMULA } from "./fields.ts";
import { numberText } from "../_numbers.ts";
import { loadPapa } from "./papa.ts";

/** The columns that hold a stroke's style, on the row of its `down`. */
const STYLE_COLUMNS = ["color", "width", "thinning"];

/** The most texts whose quoted form is remembered. A table usually has only a few, such as its phases. */
const MAX_QUOTED = 1000;

/** A trace as a table, with a column for each field that any input has. */
export async function writeTable(
  { inputs, touch }: Trace,
  delimiter: string,
  warn: (text: string) => void,
): Promise<Iterable<string>> {
  if (touch === "pad") warn("dropped what the format cannot hold: that the fingers were on a touchpad");
  if (!inputs.length) return [];
  const papa = await loadPapa();
  const quoted = new Map<unknown, string>();
  const textOf = (value: unknown): string => {
    if (value === undefined) return "";
    if (typeof value === "number") return numberText(value);
    const text = quoted.get(value) ?? papa.unparse([[value]], { delimiter, newline: "\n", escapeFormulae: FORMULA });
    if (quoted.size < MAX_QUOTED) quoted.set(value, text);
    return text;
  };
  const columns = [...new Set([...COLUMNS, ...STYLE_COLUMNS])].filter((name) =>
    name === "x" || name === "y" || inputs.some((input) => cellOf(input, name) !== undefined)
  );

  function* pieces() {
    yield `${columns.join(delimiter)}\n`;
    for (const input of inputs) yield `${columns.map((name) => textOf(cellOf(input, name))).join(delimiter)}\n`;
  }
  return pieces();
}

function cellOf(input: Input, column: string): unknown {
  const fields = input as unknown as Record<string, unknown> & { style?: RecordedStyle };
  const value = STYLE_COLUMNS.includes(column) ? fields.style?.[column as keyof RecordedStyle] : fields[column];
  return Array.isArray(value) ? value.join(" ") : value;
}
