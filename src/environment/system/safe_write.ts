// Writes files under a temporary name and renames them, so that a failure never spoils the file that was there.
import { dirname, resolve } from "@std/path";
import { attempt, EnvironmentError } from "../errors.ts";
import { calls } from "./calls.ts";

const unfinished = new Set<string>();

/** The tag in the names of this process's temporary files. A parent that may kill the process sets it, to find them. */
export const writer = { tag: crypto.randomUUID().slice(0, 8) };

/** Each is called before a temporary file is made, and returns a function to call once that file has gone. */
export const writeGuards = new Set<() => () => void>();

/** The temporary file that a process with this tag writes, before it renames it to `path`. */
export function temporaryFor(path: string, tag: string = writer.tag): string {
  const target = attempt(() => calls.realPath(path)) ?? path;
  for (let count = 0;; count++) {
    const temporary = resolve(dirname(target), `.nibhost-${tag}-${count}.tmp`);
    if (!unfinished.has(temporary)) return temporary;
  }
}

/** Writes a file. A link is followed, and the old file's mode is kept. A device or a pipe is written in place. */
export async function writeSafely(path: string, pieces: AsyncIterable<Uint8Array>): Promise<void> {
  const existing = attempt(() => calls.stat(path));
  if (existing?.kind === "folder") throw new EnvironmentError("it is a folder; name a file");
  if (existing?.kind === "other") return await writePieces(path, pieces);
  const target = existing ? calls.realPath(path) : path;
  const temporary = temporaryFor(target);
  unfinished.add(temporary);
  const releases = [...writeGuards].map((guard) => guard());
  try {
    await writePieces(temporary, pieces, { mode: existing?.mode });
    await calls.rename(temporary, target);
  } catch (error) {
    attempt(() => calls.remove(temporary));
    throw error;
  } finally {
    unfinished.delete(temporary);
    for (const release of releases) release();
  }
}

/** Removes the temporary files of writes in progress, for a process that is about to exit. */
export function abandonWrites(): void {
  // A file may not have been created yet, or may just have been renamed.
  for (const path of unfinished) attempt(() => calls.remove(path));
}

async function writePieces(path: string, pieces: AsyncIterable<Uint8Array>, create?: { mode: number | undefined }) {
  const file = await calls.openForWriting(path, create);
  try {
    for await (const bytes of pieces) {
      for (let written = 0; written < bytes.length;) written += await file.write(bytes.subarray(written));
    }
  } finally {
    await file.close();
  }
}
