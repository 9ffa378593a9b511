import { environment } from "../environment/mod.ts";
import { abandonWrites, writeGuards } from "../environment/system/safe_write.ts";

export { counted } from "../input/errors.ts";

/** What a shell reports for a program that each signal ends. */
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

let survivesHangUp: boolean | undefined;

/** Escapes the control characters in text from a file or a plugin, except line ends. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** Writes a result to standard output. If the reader has gone, as `head` does, the command still does all its work. */
export function print(text: string): void {
  try {
    environment.print(printable(text));
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** Writes a result as JSON. */
export function printJson(value: unknown): void {
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  print(JSON.stringify(value, null, 2).replace(/[\x7f-\x9f]/g, escape));
}

/** Writes a notice or an error to standard error. */
export function say(text: string): void {
  writeToStderr(`nibhost: ${printable(text)}\n`);
}

/** Writes text to standard error as it is. A job does not fail because nobody is reading there any more. */
export function writeToStderr(text: string): void {
  const bytes = new TextEncoder().encode(text);
  try {
    for (let written = 0; written < bytes.length;) written += Deno.stderr.writeSync(bytes.subarray(written));
  } catch {
    // There is nowhere left to report it.
  }
}

/** Rows as indented, aligned columns. */
export function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd()).join(
    "\n",
  );
}

/**
 * Runs something that writes files, and leaves no temporary file if it is interrupted. Signals are caught only while
 * such a file exists, because a caught signal must wait for the running code to yield.
 */
export async function whileWriting<T>(write: () => Promise<T>): Promise<T> {
  const guard = () => exitOnSignals();
  writeGuards.add(guard);
  try {
    return await write();
  } finally {
    writeGuards.delete(guard);
  }
}

/** Makes the signals that end a program remove its temporary files first. Returns a function that undoes this. */
export function exitOnSignals(): () => void {
  const listeners = endingSignals().map((signal) => {
    const stop = () => {
      abandonWrites();
      Deno.exit(EXIT_CODES[signal]);
    };
    Deno.addSignalListener(signal, stop);
    return [signal, stop] as const;
  });
  return () => listeners.forEach(([signal, stop]) => Deno.removeSignalListener(signal, stop));
}

/** The signals that ask this process to end. */
function endingSignals(): (keyof typeof EXIT_CODES)[] {
  if (Deno.build.os === "windows") return ["SIGINT"];
  if (survivesHangUp === undefined) {
    survivesHangUp = ignoresHangUp();
    // Once Deno listens for any signal, SIGHUP ends it unless that has a listener too.
    if (survivesHangUp) Deno.addSignalListener("SIGHUP", () => {});
  }
  return survivesHangUp ? ["SIGINT", "SIGTERM"] : ["SIGINT", "SIGTERM", "SIGHUP"];
}

/** Whether it was started under `nohup`. */
function ignoresHangUp(): boolean {
  try {
    return /^SigIgn:\s*\w*[13579bdf]$/m.test(Deno.readTextFileSync("/proc/self/status"));
  } catch {
    // Only Linux tells. But `nohup` never leaves standard error on a terminal.
    return !Deno.stderr.isTerminal();
  }
}

/** Handles uncaught errors and rejections. With no `handler`, one ends the command. */
export const uncaughtErrors: { handler?: (error: unknown) => void } = {};
