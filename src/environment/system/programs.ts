import { join } from "@std/path";
import { calls } from "./calls.ts";

/** The path of the first of some programs that is installed. A name with a slash in it is taken as a path. */
export function findProgram(...names: string[]): string | undefined {
  const windows = calls.os === "windows";
  const folders = calls.variable("PATH")?.split(windows ? ";" : ":").filter(Boolean) ?? [];
  return names
    .flatMap((name) =>
      /[\\/]/.test(name) ? [name] : folders.map((folder) => join(folder, windows ? `${name}.exe` : name))
    )
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    const { kind, mode } = calls.stat(path);
    return kind === "file" && (calls.os === "windows" || ((mode ?? 0) & 0o111) !== 0);
  } catch {
    return false;
  }
}
