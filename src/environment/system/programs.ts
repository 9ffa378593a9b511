import { join } from "@std/path";

/** The path of the first of some programs that is installed. A name with a slash in it is taken as a path. */
export function findProgram(...names: string[]): string | undefined {
  const windows = Deno.build.os === "windows";
  const folders = Deno.env.get("PATH")?.split(windows ? ";" : ":").filter(Boolean) ?? [];
  return names
    .flatMap((name) =>
      /[\\/]/.test(name) ? [name] : folders.map((folder) => join(folder, windows ? `${name}.exe` : name))
    )
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    const { isFile, mode } = Deno.statSync(path);
    return isFile && (Deno.build.os === "windows" || ((mode ?? 0) & 0o111) !== 0);
  } catch {
    return false;
  }
}
