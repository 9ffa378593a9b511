// Decides which column of a table holds which field, from the headings, the first rows and what the user said.
import { type AngleUnit, type KnownUnits, show, type TimeUnit } from "nibhost/plugin";
import { type ContactColumn, contactColumn, EVENT_COLUMN, phaseOfWord } from "./contact.ts";
import { findColumn } from "./header.ts";
import { EXACT, FIELDS, type Heading, parseHeading, STYLE_FIELDS, VAGUE } from "./headings.ts";
import { parseDateTime } from "../_dates.ts";
import { LENGTHS } from "../_lengths.ts";
import { parseDecimal } from "../_numbers.ts";

/** A column of a table. */
export interface Column extends Heading {
  /** Its place, from 0. */
  index: number;
  /** Its values in the first rows, trimmed and in lower case. An empty cell is the empty text. */
  values: string[];
}

/** How the rows of a table are read. */
export interface TableLayout {
  /** Every column, in order. */
  columns: readonly Column[];
  /** The column of each field that has one. The column that tells of contact or phases has the key `contact`. */
  byField: ReadonlyMap<string, Column>;
  /** How to read the `contact` column. */
  contact?: ContactColumn;
  /** Whether nibhost wrote the table, so that its units are nibhost's own. */
  isOwn: boolean;
}

const ANGLES = ["tiltX", "tiltY", "azimuth", "altitude", "rotation"] as const;
const MISSING = ["", "na", "n/a", "nan", "null", "none"];

/** Whether the text of a cell, in lower case, stands for no value. */
export function isMissing(text: string): boolean {
  return MISSING.includes(text);
}

/** The columns that the user named, by field. A field may go by any of its usual names, such as `time` for `t`. */
export function namedColumns(
  given: Readonly<Record<string, string>>,
  fail: (cause: string) => never,
): Map<string, string> {
  return new Map(
    Object.entries(given).map(([name, heading]) => {
      const field = FIELDS.includes(name) ? name : parseHeading(name).field;
      if (!field) fail(`--column takes one of the fields ${FIELDS.join(", ")}, not ${show(name)}`);
      return [field === "phase" ? "contact" : field, heading];
    }),
  );
}

/** Chooses the column for each field. */
export function chooseLayout(
  columns: readonly Column[],
  named: ReadonlyMap<string, string>,
  fail: (cause: string) => never,
): TableLayout {
  const headings = columns.map(({ text }) => text);
  const isOwn = headings.slice(0, 5).join() === "t,kind,phase,x,y";
  const byField = new Map<string, Column>();
  for (const [field, wanted] of named) {
    if (wanted === "") continue;
    const column = columns[findColumn(headings, wanted)];
    byField.set(field, column ?? fail(`it has no column ${show(wanted)}; its columns are ${listHeadings(headings)}`));
  }
  const free = () => columns.filter((column) => ![...byField.values()].includes(column));

  // The x column comes first, since its prefix may stand before the other names.
  for (const field of new Set(["x", ...FIELDS])) {
    if (named.has(field) || field === "contact" || field === "phase") continue;
    const isStyle = isOwn && STYLE_FIELDS.includes(field);
    const candidates = free().filter((column) =>
      isStyle ? column.text === field : fieldOf(column, byField.get("x")) === field && suits(column, field, columns)
    );
    const best = bestOf(candidates, field, fail);
    if (best) byField.set(field, best);
  }
  for (const axis of ["x", "y"]) {
    if (!byField.has(axis)) fail(`no column of numbers gives "${axis}"; name one with --column ${axis}=HEADING`);
  }
  if (!byField.has("azimuth") || !byField.has("altitude")) {
    for (const field of ["azimuth", "altitude"]) byField.delete(field);
  }

  const contact = chooseContact(free(), byField, named, isOwn, fail);
  // Without phases, an `id` that never repeats only numbers the rows.
  const id = byField.get("id");
  if (
    id && !named.has("id") && !byField.has("kind") && id.values.length > 2 &&
    new Set(id.values).size === id.values.length
  ) {
    byField.delete("id");
  }
  return { columns, byField, contact, isOwn };
}

/** The units that the headings state. */
export function unitsOf({ byField, isOwn }: TableLayout): KnownUnits {
  if (isOwn) return { stated: { time: "ms", scale: 1, angle: "deg" } };
  const unit = (field: string) => byField.get(field)?.unit ?? "";
  const angles = ANGLES.filter((field) => /deg|rad/.test(unit(field))).map((
    field,
  ) => [field, unit(field) as AngleUnit]);
  return {
    stated: {
      time: /^[mun]?s$/.test(unit("t")) ? unit("t") as TimeUnit : undefined,
      scale: LENGTHS.get(unit("x")) ?? LENGTHS.get(unit("y")),
      pressure: unit("pressure") === "%" ? 100 : undefined,
    },
    usual: { scale: 1 },
    angles: Object.fromEntries(angles),
  };
}

/** The headings of the columns that hold something and are not read. */
export function unreadHeadings({ columns, byField }: TableLayout): string[] {
  const read = new Set(byField.values());
  return columns.filter((column) => !read.has(column) && (column.text.trim() || column.values.some(Boolean)))
    .map(({ text, index }) => text.trim() || `column ${index + 1}`);
}

/** Some headings in quotes, for a message. */
export function listHeadings(headings: readonly string[]): string {
  const more = headings.length > 40 ? ` and ${headings.length - 40} more` : "";
  return headings.slice(0, 40).map((heading) => show(heading)).join(", ") + more;
}

/** The field that a column names. An unknown prefix of the `x` column, as in `myapp_x`, may stand before any name. */
function fieldOf(column: Column, x: Column | undefined): string | undefined {
  if (column.field || !x?.prefix || !column.name.startsWith(x.prefix)) return column.field;
  const rest = column.name.slice(x.prefix.length);
  return parseHeading(rest).field;
}

/** Whether a column's first values suit a field. A column with the field's own name is read whatever it holds. */
function suits(column: Column, field: string, columns: readonly Column[]): boolean {
  const { rank, prefix } = column;
  if (rank === EXACT) return true;
  if (prefix && !columns.some((other) => other !== column && other.prefix === prefix)) return false;
  const values = column.values.filter((value) => !isMissing(value));
  if (field === "stroke") return rank < VAGUE || repeatsInRuns(values);
  const isNumber = (value: string) => !Number.isNaN(parseDecimal(value.replace("\u2212", "-")));
  if (field !== "t") return values.some(isNumber);
  const times = values.filter((value) => isNumber(value) || !Number.isNaN(parseDateTime(value)));
  return new Set(times).size > Math.min(values.length - 1, 1) && times.length > 0;
}

/** Whether values stay the same for several rows at a time, as the numbers of strokes do and those of rows do not. */
function repeatsInRuns(values: readonly string[]): boolean {
  const runs = values.filter((value, index) => value !== values[index - 1]).length;
  return runs <= values.length * 0.75;
}

function bestOf(candidates: Column[], field: string, fail: (cause: string) => never): Column | undefined {
  const [best, second] = candidates.sort((a, b) => a.rank - b.rank || 0);
  // Two clocks or two pressures agree with each other. Two positions may belong to different things.
  if (second && second.rank === best.rank && (best.rank === EXACT || field === "x" || field === "y")) {
    const [one, other] = [best, second].map(({ text }) => show(text));
    fail(`two columns give "${field}", ${one} and ${other}; choose one with --column ${field}=HEADING`);
  }
  return best;
}

/** Finds the column that tells of contact, adds it to `byField`, and returns the way to read it. */
function chooseContact(
  free: readonly Column[],
  byField: Map<string, Column>,
  named: ReadonlyMap<string, string>,
  isOwn: boolean,
  fail: (cause: string) => never,
): ContactColumn | undefined {
  const readerOf = ({ name, values }: Column) => contactColumn(name, values.filter((value) => !isMissing(value)));
  const certain = named.has("contact")
    ? byField.get("contact")
    : bestOf(free.filter(({ field }) => field === "phase"), "phase", fail);
  if (certain) byField.set("contact", certain);
  if (certain || named.has("contact")) return certain && (!isOwn && readerOf(certain) || EVENT_COLUMN);

  const buttons = ["buttons", "button"].flatMap((field) => byField.has("pressure") ? [] : byField.get(field) ?? []);
  const ranked = [...free].sort((a, b) => contactRank(a) - contactRank(b));
  for (const column of [...ranked, ...buttons]) {
    const startsWithPhase = column.values[0] === "down" || column.values[0] === "enter";
    const reader = readerOf(column) ?? (startsWithPhase ? EVENT_COLUMN : undefined);
    if (!reader || !tellsOfContact(column, reader, byField.get("pressure"))) continue;
    if (column.field === "button") byField.delete("button");
    byField.set("contact", column);
    return reader;
  }
}

function contactRank({ field, rank }: Column): number {
  return field === "contact" ? rank : VAGUE + 1;
}

/** Whether a column that could be read as contact really is that, and not some other flag or code. */
function tellsOfContact(column: Column, reader: ContactColumn, pressure: Column | undefined): boolean {
  const { field, rank, values } = column;
  // Words such as `down` say what they are under any heading. Single letters do not.
  const hasWords = values.some((value) => value.length > 1 && ["down", "enter"].includes(phaseOfWord(value)!));
  if (field !== "contact" && field !== "buttons" && field !== "button" && !hasWords) return false;
  if (reader.holds === "events") return values.some((value) => ["down", "enter"].includes(reader.phaseOf(value)));

  const states = values.map(reader.touches);
  const pressed = pressure?.values.map((value) => parseDecimal(value) > 0) ?? [];
  const pressureTells = pressed.includes(true) && pressed.includes(false);
  const varies = states.includes(true) && states.includes(false);
  if (field === "contact" && rank < VAGUE) return varies || !pressureTells;

  const isCode = values.some((value) => Math.abs(parseDecimal(value)) > 1);
  const disagreements = pressureTells ? states.filter((state, row) => state !== pressed[row]).length : 0;
  return !isCode && disagreements <= states.length / 4 && (varies || (hasWords && !pressureTells));
}
