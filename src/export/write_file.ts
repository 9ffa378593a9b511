import { dirname, resolve } from "@std/path";
import { sandbox } from "../render/broker.ts";
import { RenderError } from "../render/errors.ts";

/** A file's content: whole, or in pieces that are written as they come. */
export type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

const unfinished = new Set<string>();

/** What tells this process's temporary files from another's. A parent that may kill it sets this, to find them. */
export const writer = { tag: crypto.randomUUID().slice(0, 8) };

/** The file that a process with this tag writes, before it takes the name `path`. */
export function temporaryFor(path: string, tag: string = writer.tag): string {
  let target = path;
  try {
    target = Deno.realPathSync(path);
  } catch {
    // It is new.
  }
  for (let count = 0;; count++) {
    const temporary = resolve(dirname(target), `.nibhost-${tag}-${count}.tmp`);
    if (!unfinished.has(temporary)) return temporary;
  }
}

/**
 * Writes a file under a temporary name and renames it, so that a failure never spoils the file that was there. A link
 * is followed and the old file's mode kept. A device or a pipe is written in place.
 */
export async function writeFileSafely(path: string, content: Content): Promise<void> {
  if (sandbox.broker) return void await sandbox.broker.stream("write", path, piecesOf(content));
  const existing = await Deno.stat(path).catch(() => null);
  if (existing?.isDirectory) throw new RenderError(`Cannot write ${path}: it is a folder; name a file`);
  const inPlace = existing !== null && !existing.isFile;
  const target = existing?.isFile ? await Deno.realPath(path) : path;
  const temporary = inPlace ? path : temporaryFor(target);
  if (!inPlace) unfinished.add(temporary);
  try {
    {
      using file = await Deno.open(temporary, { write: true, createNew: !inPlace, mode: existing?.mode ?? undefined });
      for await (const { bytes } of piecesOf(content)) {
        for (let written = 0; written < bytes.length;) written += await file.write(bytes.subarray(written));
      }
    }
    if (!inPlace) await Deno.rename(temporary, target);
  } catch (error) {
    if (!inPlace) await Deno.remove(temporary).catch(() => {});
    throw explain(path, error);
  } finally {
    unfinished.delete(temporary);
  }
}

/** Removes the temporary files of writes in progress, for a process that is about to exit. */
export function abandonWrites(): void {
  for (const path of unfinished) {
    try {
      Deno.removeSync(path);
    } catch {
      // It was not created yet, or has just been renamed.
    }
  }
}

async function* piecesOf(content: Content): AsyncGenerator<{ bytes: Uint8Array }> {
  const whole = typeof content === "string" ? new TextEncoder().encode(content) : content;
  for await (const bytes of whole instanceof Uint8Array ? [whole] : whole) yield { bytes };
}

function explain(path: string, error: unknown): unknown {
  const refuse = (cause: string) => new RenderError(`Cannot write ${path}: ${cause}`, { cause: error });
  if (error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory) {
    return refuse("its folder does not exist; create it first");
  }
  if (error instanceof Deno.errors.PermissionDenied) return refuse("permission is denied; choose another folder");
  const system = error instanceof Error && /^(.*) \(os error \d+\)/.exec(error.message);
  return system ? new Error(`Cannot write ${path}: ${system[1].toLowerCase()}`, { cause: error }) : error;
}
