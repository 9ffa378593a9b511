import { inputFault, type RawInput } from "nibhost/plugin";
import { DEFAULT_INTERVAL_MS } from "../_clock.ts";
import { Compactor } from "../_compact.ts";
import { isMissing, type TableLayout } from "./columns.ts";
import { FORMULA } from "./fields.ts";
import { STYLE_FIELDS } from "./headings.ts";
import { parseDateTime } from "../_dates.ts";
import { LENGTHS } from "../_lengths.ts";
import { expected } from "../_lines.ts";
import { parseDecimal } from "../_numbers.ts";

const POSITION = ["x", "y"];
const TEXT_FIELDS = ["kind", "tool", "end"];
/** The fields that say something about a row, and are not copied to its input. */
const ROW_FIELDS = ["contact", "stroke", ...STYLE_FIELDS];

/** The rows of a table with more columns than this are worth the time that it takes to make them smaller. */
const MAX_PLAIN_COLUMNS = 6;

type Row = Record<string, unknown>;

/** Turns the rows under one header into inputs, in the table's own units. */
export class CsvRowReader {
  readonly inputs: RawInput[] = [];
  /** Whether the times are dates or times of day, and so have been read as milliseconds. */
  hasDates: boolean | undefined;
  readonly #cells: { field: string; index: number }[];
  /** How many cells a row must have to reach the last column that is read. */
  readonly #minCells: number;
  /** Converts y to the unit of x, where their headings state different ones. */
  readonly #yScale: number;
  /** The file's decimal mark, a point or a comma. It is taken from the first number that has one. */
  #decimalMark: string | undefined;
  /** The latest row of the stroke in progress. It is used only in a table with no column of events. */
  #contact: Row | undefined;
  #stroke: string | undefined;
  readonly #compactor = new Compactor();

  constructor(readonly layout: TableLayout, private readonly delimiter: string) {
    const cells = [...layout.byField].map(([field, { index }]) => ({ field, index }));
    this.#cells = cells.filter(({ field }) => !ROW_FIELDS.includes(field)).sort((a, b) => a.index - b.index);
    this.#minCells = Math.max(...cells.map(({ index }) => index)) + 1;
    const [x, y] = POSITION.map((axis) => LENGTHS.get(layout.byField.get(axis)!.unit));
    this.#yScale = x && y ? y / x : 1;
  }

  /** Adds the row's input, or returns what is wrong with the row. A row that may be `cutShort` must have its time. */
  read(cells: readonly string[], cutShort: boolean): string | undefined {
    const { columns, contact, byField } = this.layout;
    if (cells.length < this.#minCells || cells.some((cell, index) => index >= columns.length && cell.trim())) {
      return `expected ${columns.length} values, as in the header, not ${cells.length}`;
    }
    // Files that were joined repeat their header.
    if (this.#cells.every(({ index }) => lettersOf(cells[index]) === lettersOf(columns[index].text))) return undefined;

    let row: Row = { t: 0, kind: "pen", phase: "move" };
    let hasTime = false;
    for (const { field, index } of this.#cells) {
      const cell = cells[index];
      const text = cell.trim();
      if (field === "key" && cell) row.key = FORMULA.test(cell) ? cell.replace(/^'/, "") : cell;
      else if (!text || (text[0] > "9" && isMissing(text.toLowerCase()))) continue;
      else if (field === "modifiers") row.modifiers = text.toLowerCase().split(/[\s+]+/);
      else if (TEXT_FIELDS.includes(field)) row[field] = text.toLowerCase();
      else {
        const problem = field === "t" ? this.#readTime(row, text) : this.#readNumber(row, field, text);
        if (problem) return problem;
        hasTime ||= field === "t";
      }
    }
    if (!hasTime && cutShort && byField.has("t")) return "it has no time";
    if (this.#yScale !== 1 && row.y) row.y = row.y as number * this.#yScale;
    if (row.kind === "touch") row.id ??= 0;
    if (row.kind === "key") row.key ??= "";

    const said = this.#text(cells, "contact").toLowerCase();
    if (contact?.holds === "events") row.phase = contact.phaseOf(said);
    if (row.phase === "cancel" && row.kind !== "touch") row.phase = "up";
    const touches = contact?.holds === "states" ? !isMissing(said) && contact.touches(said) : this.#isPressed(row);
    if (touches === undefined) return expected(`a value such as 1, 0, true or false for "contact"`, said);
    const lacking = row.kind === "pen" ? POSITION.find((axis) => row[axis] === undefined) : undefined;
    if (lacking) return expected(`a number for "${lacking}"`, this.#text(cells, lacking));
    const problem = inputFault(row);
    if (problem) return problem;

    if (!hasTime) row.t = byField.has("t") ? NaN : (this.inputs.at(-1)?.t ?? 0) + DEFAULT_INTERVAL_MS;
    if (this.#cells.length > MAX_PLAIN_COLUMNS) row = this.#compactor.copy(row);
    if (contact?.holds !== "events") this.#inferPhase(row, touches, this.#text(cells, "stroke").toLowerCase());
    this.inputs.push(row as unknown as RawInput);
    return row.phase === "down" ? this.#readStyle(row, cells) : undefined;
  }

  /**
   * Returns the inputs. It first ends the last stroke of a table with no `pressure`, where no row may show the lift.
   */
  finish(): RawInput[] {
    if (!this.layout.byField.has("pressure")) this.#lift();
    return this.inputs;
  }

  #text(cells: readonly string[], field: string): string {
    const column = this.layout.byField.get(field);
    return column ? cells[column.index].trim() : "";
  }

  #readTime(row: Row, text: string): string | undefined {
    if (!(this.hasDates ??= text.includes(":"))) return this.#readNumber(row, "t", text);
    row.t = parseDateTime(text);
    if (Number.isNaN(row.t)) return expected(`a time such as 2024-12-31T23:59:59.125, with the year first`, text);
  }

  #readNumber(row: Row, field: string, text: string): string | undefined {
    const value = parseDecimal(text.replace("\u2212", "-"));
    if (Number.isNaN(value)) return expected(`a plain number for "${field}"`, text);
    const mark = text.includes(".") ? "." : text.includes(",") ? "," : undefined;
    const grouped = mark === "," && this.delimiter === "," && this.#decimalMark !== "," &&
      /^[-+]?[1-9]\d{0,2},\d{3}$/.test(text);
    if (grouped || (mark && mark !== (this.#decimalMark ??= mark))) {
      return `"${text}" may hold a thousands separator; save the numbers without one, and with one decimal mark`;
    }
    row[field] = value;
  }

  /** Gives the row that begins a stroke the style in its cells. */
  #readStyle(row: Row, cells: readonly string[]): string | undefined {
    for (const field of STYLE_FIELDS) {
      const text = this.#text(cells, field);
      if (!text) continue;
      const style = (row.style ??= {}) as Row;
      const problem = field === "color" ? void (style.color = text) : this.#readNumber(style, field, text);
      if (problem) return problem;
    }
  }

  #isPressed(row: Row): boolean {
    return !this.layout.byField.has("pressure") || (row.pressure as number) > 0;
  }

  /** Sets the phase of a row from whether the pen touches. A change of `stroke` or of `id` also starts a new stroke. */
  #inferPhase(row: Row, touches: boolean, stroke: string): void {
    // An `up` that bears pressure is painted to, so a row in the air must not be the one that ends the stroke.
    const isInAir = !touches && this.layout.contact !== undefined && row.pressure !== 0;
    if (stroke !== this.#stroke || isInAir || (touches && row.id !== this.#contact?.id)) this.#lift();
    this.#stroke = stroke;
    if (touches !== Boolean(this.#contact)) row.phase = touches ? "down" : "up";
    this.#contact = touches ? row : undefined;
  }

  #lift(): void {
    if (!this.#contact) return;
    const { style: _, ...last } = this.#contact;
    this.inputs.push({ ...last, phase: "up" } as RawInput);
    this.#contact = undefined;
  }
}

function lettersOf(text: string): string {
  // Nearly every row starts with a number, and this is called for each of them.
  return text[0] >= "0" && text[0] <= "9" ? text : text.toLowerCase().replace(/[\s_-]/g, "");
}
