import { environment } from "../environment/mod.ts";
import { abandonWrites } from "../environment/system/safe_write.ts";

export { counted } from "../input/errors.ts";

/** Escapes the control characters in text from a file or a plugin, except line ends. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Writes a result to standard output. If the reader has gone, as `head` does, the command ends quietly. */
export function print(text: string): void {
  try {
    environment.print(printable(text));
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) Deno.exit(0);
    throw error;
  }
}

/** Writes a result as JSON. */
export function printJson(value: unknown): void {
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  print(JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, escape));
}

/** Writes a notice or an error to standard error. */
export function say(text: string): void {
  console.error("%s", `nibhost: ${printable(text)}`);
}

/** Rows as indented, aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd()).join(
    "\n",
  );
}

/**
 * Runs something that writes files, and leaves no temporary file if it is interrupted. Signals are caught for no longer
 * than that, because a caught signal could not stop a plugin that is stuck in a loop.
 */
export async function whileWriting<T>(write: () => Promise<T>): Promise<T> {
  const codes: [Deno.Signal, number][] = Deno.build.os === "windows"
    ? [["SIGINT", 130]]
    : [["SIGINT", 130], ["SIGTERM", 143]];
  const listeners = codes.map(([signal, code]) => {
    const stop = () => {
      abandonWrites();
      Deno.exit(code);
    };
    Deno.addSignalListener(signal, stop);
    return [signal, stop] as const;
  });
  try {
    return await write();
  } finally {
    for (const [signal, stop] of listeners) Deno.removeSignalListener(signal, stop);
  }
}

/** Handles uncaught errors and rejections. With no `handler`, one ends the command. */
export const uncaughtErrors: { handler?: (error: unknown) => void } = {};
