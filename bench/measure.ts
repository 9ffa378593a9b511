// What the benchmarks share.

/** One part of the benchmark: a file beside this one exports it by default. It prints tables and gives its verdicts. */
export type Suite = () => Promise<Verdict[]>;

/** A target, and whether it was met. */
export interface Verdict {
  target: string;
  measured: string;
  met: boolean;
}

/** Milliseconds that an action takes. */
export async function time(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** The middle value. */
export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median of several measurements, after some that are thrown away. */
export async function medianOf(runs: number, measure: () => Promise<number>, warmUps = 1): Promise<number> {
  const values = [];
  for (let run = 0; run < warmUps + runs; run++) values.push(await measure());
  return median(values.slice(warmUps));
}

/** Prints a Markdown table, whose first row is its head. Numbers get three figures. */
export function printTable(title: string, rows: (string | number)[][]): void {
  const cell = (value: string | number) =>
    typeof value === "string"
      ? value
      : (value >= 100 ? Math.round(value) : Number(value.toPrecision(3))).toLocaleString("en");
  const cells = rows.map((row) => row.map(cell));
  const widths = cells[0].map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const lines = cells.toSpliced(1, 0, widths.map((width) => "-".repeat(width)))
    .map((row) => `| ${row.map((text, column) => text.padEnd(widths[column])).join(" | ")} |`);
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}
