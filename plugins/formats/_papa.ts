/** The part of Papa Parse that is used; the package has no types. */
export interface Papa {
  parse(text: string, options: { delimiter: string; newline: string; step(row: ParsedRow): void }): void;
  unparse(rows: unknown[][], options: { delimiter: string; newline: string; escapeFormulae: RegExp }): string;
}

interface ParsedRow {
  data: string[];
  errors: { message: string }[];
  meta: { cursor: number };
}

/** Loads Papa Parse. */
export async function loadPapa(): Promise<Papa> {
  return (await import("papaparse")).default;
}
