// Inputs as a journal holds them. Hours of them must stay small, so each field is stored as a column, a number as its
// difference from the one before, and the whole is compressed.
import { zstdCompressSync, zstdDecompressSync } from "node:zlib";
import type { Input } from "../../input/types.ts";
import type { InputChanges } from "../document/input_log.ts";
import { encodeRecord, type JournalRecord } from "./records.ts";

/** The fields of a record in the file of inputs. */
export interface InputFields extends Pick<InputChanges, "shown"> {
  /** The index of its first input among all of the drawing's. */
  readonly first: number;
  readonly count: number;
}

/** Numbers are rounded to a thousandth: of a pixel, a millisecond or a degree. These have a smaller range. */
const FINE_FIELDS = ["pressure", "tangential", "z"];
const MAX_RECORD_BYTES = 2 ** 30;

const stepsOf = (field: string) => FINE_FIELDS.includes(field) ? 1e5 : 1e3;

export function encodeInputs({ inputs, shown }: InputChanges, first: number): Uint8Array {
  const columns: Record<string, unknown[]> = {};
  const previous: Record<string, number> = {};
  inputs.forEach((input, row) => {
    for (const [field, value] of Object.entries(input)) {
      const column = columns[field] ??= new Array(inputs.length).fill(null);
      if (typeof value !== "number") column[row] = value;
      else column[row] = -(previous[field] ?? 0) + (previous[field] = Math.round(value * stepsOf(field)));
    }
  });
  const data = inputs.length ? [zstdCompressSync(JSON.stringify(columns))] : [];
  return encodeRecord({ first, count: inputs.length, shown } satisfies InputFields, data);
}

export function decodeInputs({ fields: { count }, data }: JournalRecord<InputFields>): Input[] {
  if (!count) return [];
  const text = new TextDecoder().decode(zstdDecompressSync(data, { maxOutputLength: MAX_RECORD_BYTES }));
  const inputs = Array.from({ length: count }, (): Record<string, unknown> => ({}));
  for (const [field, column] of Object.entries<unknown[]>(JSON.parse(text))) {
    let sum = 0;
    column.forEach((value, row) => {
      if (value !== null) inputs[row][field] = typeof value === "number" ? (sum += value) / stepsOf(field) : value;
    });
  }
  return inputs as unknown as Input[];
}
