import { type Input, inputFault, PEN_AXES } from "nibhost/plugin";
import { INTERVAL } from "./_clock.ts";
import { expected } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";

/** Every field of an input, in the order that they are written. */
export const COLUMNS: readonly string[] = [
  ..."t kind phase x y".split(" "),
  ...PEN_AXES,
  ..."tool end id buttons button dx dy key modifiers".split(" "),
];

/** Text that a spreadsheet would run as a formula, with any apostrophes that already guard it. */
export const FORMULA = /^'*[=+\-@\t\r]/;

const WORDS = ["kind", "phase", "tool", "end"];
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

/** Turns the rows under one header into inputs. Columns that it does not know are passed over. */
export class RowReader {
  readonly inputs: Input[] = [];
  readonly #fields: (string | undefined)[];
  /** Milliseconds in the unit of the time column. */
  readonly #timeUnit: number;
  /** The decimal mark, once a number has shown it. */
  #mark: string | undefined;
  /** The last row, while contact lasts, where there is no `phase` column. */
  #contact: Record<string, unknown> | undefined;
  #stroke: unknown;

  constructor(headings: readonly string[], private readonly delimiter: string) {
    this.#fields = headings.map(fieldOf);
    this.#timeUnit = /[([](s|secs?|seconds)[)\]]/i.test(headings[this.#fields.indexOf("t")] ?? "") ? 1000 : 1;
  }

  /** Says what is wrong with the header, if anything is. */
  headerFault(): string | undefined {
    const twice = this.#fields.find((field, index) => field && this.#fields.indexOf(field) < index);
    return twice && `two columns give "${twice}"; rename or remove one`;
  }

  /** Takes in a row, or says what is wrong with it. */
  read(cells: readonly string[]): string | undefined {
    const fields = this.#fields;
    if (cells.length <= fields.findLastIndex(Boolean) || cells.slice(fields.length).some((cell) => cell.trim())) {
      return `expected ${fields.length} values, as in the header, not ${cells.length}`;
    }
    // Files that were joined repeat their header.
    if (cells.every((cell, index) => !fields[index] || fieldOf(cell) === fields[index])) return undefined;

    // A column of phases counts under any heading, such as `type` or `event`.
    if (!this.inputs.length && !fields.includes("phase")) {
      const column = cells.findIndex((cell, index) => !fields[index] && /^\s*(down|enter)\s*$/i.test(cell));
      if (column >= 0) fields[column] = "phase";
    }

    const row: Record<string, unknown> = { t: fields.includes("t") ? undefined : this.#nextTime(), kind: "pen" };
    for (const [index, field] of fields.entries()) {
      const fault = field && this.#readCell(row, field, cells[index]);
      if (fault) return fault;
    }
    const { stroke, ...input } = row;
    const phased = fields.includes("phase");
    if (!phased) input.phase = "move";
    if (input.kind === "touch") input.id ??= 0;
    if (input.kind === "key") input.key ??= "";
    const fault = inputFault(input);
    if (fault) return fault;
    if (!phased) this.#inferPhase(input, stroke);
    this.inputs.push(input as unknown as Input);
  }

  /** Ends a stroke that the table has no way to end. */
  finish(): void {
    if (!this.#fields.includes("pressure")) this.#lift();
  }

  #readCell(row: Record<string, unknown>, field: string, cell: string): string | undefined {
    const text = cell.trim();
    if (field === "key" && cell) row.key = FORMULA.test(cell) ? cell.replace(/^'/, "") : cell;
    else if (!text || (text === "NA" && field !== "stroke")) return undefined;
    else if (field === "modifiers") row.modifiers = text.toLowerCase().split(/[\s+]+/);
    else if (field === "stroke" || WORDS.includes(field)) row[field] = text.toLowerCase();
    else {
      const value = parseDecimal(text.replace("\u2212", "-"));
      if (Number.isNaN(value)) return expected(`a plain number for "${field}"`, text);
      const mark = /[.,]/.exec(text)?.[0];
      const grouped = this.delimiter === "," && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text) && this.#mark !== ",";
      if (grouped || (mark && mark !== (this.#mark ??= mark))) {
        return `"${text}" may hold a thousands separator; save the numbers without one, and with one decimal mark`;
      }
      row[field] = field === "t" ? value * this.#timeUnit : value;
    }
  }

  /** Contact is pressure above 0, or every row if there is no pressure. A `stroke` column parts strokes too. */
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
    return this.inputs.length ? this.inputs.at(-1)!.t + INTERVAL : 0;
  }
}
