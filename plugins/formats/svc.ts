import { defineFormat, type KnownUnits, type PenDirection, type PenInput } from "nibhost/plugin";
import { usualCountScale } from "./_counts.ts";
import { expected, readFileLines } from "./_lines.ts";
import { parseDecimal } from "./_numbers.ts";

/** The columns of a row, by how many it has. */
const LAYOUTS: Record<number, string> = {
  4: "x, y, time, contact",
  5: "x, y, time, contact, pressure",
  7: "x, y, time, contact, azimuth, altitude, pressure",
};

/** Positions with fractions that stay below this are millimetres. A tablet's own counts are whole numbers. */
const MAX_MILLIMETRES = 500;
/** Handwriting is drawn larger than life, so that small letters stay open under a usual brush. */
const PIXELS_PER_MM = 10;

/** A row's numbers: x, y and time, then those of its layout. */
type Row = number[];

/**
 * The text files of the SVC2004 signature competition, and of the handwriting data sets that follow it: the number of
 * rows, then a row for each sample. They hold what Wintab reports, so y points up and azimuth starts from there.
 */
export default defineFormat({
  name: "svc",
  help: "Signatures and handwriting, as in SVC2004",
  extensions: [".svc"],
  params: {
    flip: { default: true, help: "Whether y points up in the file, as it does on the tablets that most come from" },
    swap: { default: false, help: "Whether the file has y before x" },
  },

  sniff({ text }) {
    const rows = text.split("\n", 12).map((line) => line.trim()).filter((line) => line && !line.startsWith("#")).map(
      numbersOf,
    );
    const hasCount = rows.length > 1 && isCount(rows[0]);
    const [first = [], ...rest] = rows.slice(hasCount ? 1 : 0, 4);
    // With no count, four columns are MyPaint's, and five could be anything.
    return (hasCount ? first.length in LAYOUTS : first.length === 7 && [first, ...rest].every(hasContact)) &&
      !first.some(Number.isNaN);
  },

  async read(file, context) {
    const rows: Row[] = [];
    let count: number | undefined;
    await readFileLines(file, context, (line) => {
      const row = numbersOf(line);
      if (line.startsWith("#") || !row.length) return;
      if (!rows.length && count === undefined && isCount(row)) return void (count = row[0]);
      const columns = rows[0]?.length ?? (row.length in LAYOUTS ? row.length : 7);
      if (row.length !== columns || row.some(Number.isNaN)) {
        return expected(`${columns} numbers (${LAYOUTS[columns]})`, line);
      }
      if (columns > 4 && !hasContact(row)) return expected("0 or 1 for contact, in the fourth column", row[3]);
      rows.push(row);
    });
    if (!rows.length) context.fail(`it has no rows of ${LAYOUTS[7]}`);
    if (count !== undefined && count !== rows.length) {
      context.warn(`it says that it has ${count} rows, and has ${rows.length}`);
    }
    // Some sets have pressure in place of contact.
    if (!rows.every(hasContact)) { for (const row of rows) row.splice(3, 0, row[3] > 0 ? 1 : 0); }

    if (context.params.swap) { for (const row of rows) [row[0], row[1]] = [row[1], row[0]]; }
    if (context.params.flip) flip(rows);
    const inputs = inputsOf(rows);
    const trace = context.toTrace(inputs, usualUnits(rows, inputs));
    // The tilt was worked out for an azimuth that starts from the right, so it is a quarter of a turn ahead.
    for (const input of trace.inputs as PenInput[]) {
      if (input.tiltX !== undefined) [input.tiltX, input.tiltY] = [input.tiltY, 0 - input.tiltX];
    }
    return trace;
  },
});

function numbersOf(line: string): number[] {
  // A comma is a decimal mark only if something else separates the numbers.
  const hasOtherSeparator = /\d[\s;]+[-\d]/.test(line);
  return line.split(hasOtherSeparator ? /[\s;]+/ : /[\s;,]+/, 16).filter(Boolean).map(parseDecimal);
}

function isCount(row: Row): boolean {
  return row.length === 1 && Number.isInteger(row[0]);
}

function hasContact(row: Row): boolean {
  return row[3] === 0 || row[3] === 1;
}

function pressureOf(row: Row): number | undefined {
  return row.length > 4 ? row.at(-1) : undefined;
}

/** Turns the ink upside down, where it is. */
function flip(rows: readonly Row[]): void {
  const inked = rows.some((row) => row[3]) ? rows.filter((row) => row[3]) : rows;
  const bottom = inked.reduce((least, row) => Math.min(least, row[1]), Infinity);
  const top = inked.reduce((most, row) => Math.max(most, row[1]), -Infinity);
  for (const row of rows) row[1] = top + bottom - row[1];
}

function inputsOf(rows: readonly Row[]): (PenInput & PenDirection)[] {
  const inputs: (PenInput & PenDirection)[] = [];
  const marksStarts = marksStrokeStarts(rows);
  const hasPressure = rows.some((row) => pressureOf(row));
  let isDown = false;
  const lift = () => {
    if (isDown) inputs.push({ ...inputs.at(-1)!, phase: "up", ...hasPressure && { pressure: 0 } });
    isDown = false;
  };
  for (const [index, row] of rows.entries()) {
    const [x, y, t, contact, azimuth, altitude] = row;
    const starts = marksStarts && !contact && (hasPressure ? pressureOf(row)! > 0 : followsPause(rows, index));
    if (starts) lift();
    const touches: boolean = starts || contact === 1;
    const input: PenInput & PenDirection = {
      t,
      kind: "pen",
      phase: touches === isDown ? "move" : touches ? "down" : "up",
      x,
      y,
    };
    if (hasPressure) input.pressure = pressureOf(row);
    // Wintab gives the eraser's end a negative altitude.
    if (altitude) Object.assign(input, { azimuth, altitude: Math.abs(altitude) }, altitude < 0 && { end: "eraser" });
    inputs.push(input);
    isDown = touches;
  }
  lift();
  return inputs;
}

/** SVC2004 itself has no rows from the air. There a contact of 0 comes alone, and marks the first point of a stroke. */
function marksStrokeStarts(rows: readonly Row[]): boolean {
  const zeros = rows.filter((row) => !row[3]).length;
  return rows.filter((row, index) => !row[3] && rows[index + 1]?.[3]).length > zeros / 2;
}

/** Whether a row is nearer in time to the next one than to the one before. */
function followsPause(rows: readonly Row[], index: number): boolean {
  const [before, now, after] = [index - 1, index, index + 1].map((at) => rows[at]?.[2]);
  return index === 0 || now - before > after - now;
}

/** A file holds either the tablet's own whole numbers, or millimetres and seconds. */
function usualUnits(rows: readonly Row[], inputs: readonly PenInput[]): KnownUnits {
  const hasFractions = (column: number) => rows.some((row) => !Number.isInteger(row[column]));
  const inMillimetres = hasFractions(0) && rows.every(([x, y]) => Math.max(x, y) < MAX_MILLIMETRES);
  const inSeconds = hasFractions(2) && (rows.at(-1)![2] - rows[0][2]) / rows.length < 0.5;
  const inTenths = rows.some((row) => Math.abs(row[5]) > 90);
  return {
    usual: {
      time: inSeconds ? "s" : "ms",
      ...inTenths && { angle: "decideg" },
      scale: inMillimetres ? PIXELS_PER_MM : usualCountScale(inputs),
    },
  };
}
