import type { Trace } from "nibhost/plugin";
import { COLUMNS, FORMULA } from "./_csv_fields.ts";
import { loadPapa } from "./_papa.ts";

/** A trace as a table, with a column for each field that any input has. */
export async function writeTable(
  { inputs, touch }: Trace,
  delimiter: string,
  warn: (text: string) => void,
): Promise<string> {
  if (touch === "pad") warn("dropped what the format cannot hold: that the fingers were on a touchpad");
  if (!inputs.length) return "";
  const records = inputs as unknown as Record<string, unknown>[];
  const used = (name: string) => name === "x" || name === "y" || records.some((input) => input[name] !== undefined);
  const columns = COLUMNS.filter(used);
  const rows = records.map((input) =>
    columns.map((name) => Array.isArray(input[name]) ? input[name].join(" ") : input[name])
  );
  return `${(await loadPapa()).unparse([columns, ...rows], { delimiter, newline: "\n", escapeFormulae: FORMULA })}\n`;
}
