import { type Input, inputFault } from "nibhost/plugin";
import { DEFAULT_INTERVAL_MS } from "./_clock.ts";
import { COLUMNS, FORMULA } from "./_csv_fields.ts";
import { expected } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";

const TEXT_FIELDS = ["kind", "phase", "tool", "end"];
const BY_HEADING = new Map([
  ...[...COLUMNS, "stroke"].map((field) => [field.toLowerCase(), field] as const),
  ...Object.entries({
    time: "t",
    timestamp: "t",
    tms: "t",
    timems: "t",
    p: "pressure",
    force: "pressure",
    xtilt: "tiltX",
    ytilt: "tiltY",
    twist: "rotation",
    tangentialpressure: "tangential",
    strokeid: "stroke",
  }),
]);

/** The field that a heading names, whatever its case, spacing and unit: `Tilt X (deg)` is `tiltX`. */
export function fieldOf(heading: string): string | undefined {
  return BY_HEADING.get(heading.slice(0, 100).toLowerCase().replace(/[([].*/, "").replace(/[^\p{L}\d]/gu, ""));
}

/** Turns the rows under one header into inputs. Unknown columns are ignored. */
export class CsvRowReader {
  readonly inputs: Input[] = [];
  readonly #fields: (string | undefined)[];
  /** Milliseconds in the unit of the time column. */
  readonly #timeUnit: number;
  /** The file's decimal mark, a point or a comma. It is taken from the first number that has one. */
  #decimalMark: string | undefined;
  /** The latest row of the stroke in progress. It is used only in a table with no `phase` column. */
  #contact: Record<string, unknown> | undefined;
  #stroke: unknown;

  constructor(headings: readonly string[], private readonly delimiter: string) {
    this.#fields = headings.map(fieldOf);
    this.#timeUnit = /[([](s|secs?|seconds)[)\]]/i.test(headings[this.#fields.indexOf("t")] ?? "") ? 1000 : 1;
  }

  /** Says what is wrong with the header, if anything is. */
  validateHeader(): string | undefined {
    const duplicate = this.#fields.find((field, index) => field && this.#fields.indexOf(field) < index);
    return duplicate && `two columns give "${duplicate}"; rename or remove one`;
  }

  /** Adds the row's input, or returns what is wrong with the row. */
  read(cells: readonly string[]): string | undefined {
    const fields = this.#fields;
    if (cells.length <= fields.findLastIndex(Boolean) || cells.slice(fields.length).some((cell) => cell.trim())) {
      return `expected ${fields.length} values, as in the header, not ${cells.length}`;
    }
    // Files that were joined repeat their header.
    if (cells.every((cell, index) => !fields[index] || fieldOf(cell) === fields[index])) return undefined;

    // A column that holds phases is recognized by its first value, whatever its heading (often `type` or `event`).
    if (!this.inputs.length && !fields.includes("phase")) {
      const column = cells.findIndex((cell, index) => !fields[index] && /^\s*(down|enter)\s*$/i.test(cell));
      if (column >= 0) fields[column] = "phase";
    }

    const row: Record<string, unknown> = { t: fields.includes("t") ? undefined : this.#nextTime(), kind: "pen" };
    for (const [index, field] of fields.entries()) {
      const problem = field && this.#readCell(row, field, cells[index]);
      if (problem) return problem;
    }
    const { stroke, ...input } = row;
    const hasPhaseColumn = fields.includes("phase");
    if (!hasPhaseColumn) input.phase = "move";
    if (input.kind === "touch") input.id ??= 0;
    if (input.kind === "key") input.key ??= "";
    const problem = inputFault(input);
    if (problem) return problem;
    if (!hasPhaseColumn) this.#inferPhase(input, stroke);
    this.inputs.push(input as unknown as Input);
  }

  /** Ends the last stroke of a table with no `pressure` column, where no row can show that the pen lifted. */
  finish(): void {
    if (!this.#fields.includes("pressure")) this.#lift();
  }

  #readCell(row: Record<string, unknown>, field: string, cell: string): string | undefined {
    const text = cell.trim();
    if (field === "key" && cell) row.key = FORMULA.test(cell) ? cell.replace(/^'/, "") : cell;
    else if (!text || (text === "NA" && field !== "stroke")) return undefined;
    else if (field === "modifiers") row.modifiers = text.toLowerCase().split(/[\s+]+/);
    else if (field === "stroke" || TEXT_FIELDS.includes(field)) row[field] = text.toLowerCase();
    else {
      const value = parseDecimal(text.replace("\u2212", "-"));
      if (Number.isNaN(value)) return expected(`a plain number for "${field}"`, text);
      const mark = /[.,]/.exec(text)?.[0];
      const grouped = this.delimiter === "," && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text) && this.#decimalMark !== ",";
      if (grouped || (mark && mark !== (this.#decimalMark ??= mark))) {
        return `"${text}" may hold a thousands separator; save the numbers without one, and with one decimal mark`;
      }
      row[field] = field === "t" ? value * this.#timeUnit : value;
    }
  }

  /**
   * Sets the phase of a row that has none. The pen is down while its pressure is above 0, or always if there is no
   * `pressure` column. A change in the `stroke` column also starts a new stroke.
   */
  #inferPhase(input: Record<string, unknown>, stroke: unknown): void {
    if (stroke !== this.#stroke) this.#lift();
    this.#stroke = stroke;
    const touches = !this.#fields.includes("pressure") || (input.pressure as number) > 0;
    if (touches !== Boolean(this.#contact)) input.phase = touches ? "down" : "up";
    this.#contact = touches ? input : undefined;
  }

  #lift(): void {
    if (this.#contact) this.inputs.push({ ...this.#contact, phase: "up" } as unknown as Input);
    this.#contact = undefined;
  }

  #nextTime(): number {
    return this.inputs.length ? this.inputs.at(-1)!.t + DEFAULT_INTERVAL_MS : 0;
  }
}
