import { fileErrorKind } from "../../environment/mod.ts";
import { extensionOf, fileNameOf, type FileSource, pathOf } from "../../environment/sources.ts";
import type { FileContent } from "../../plugins/kinds/format.ts";
import { readContent } from "./content.ts";

/** The most names that are tried, since each may be a request to a server. */
const MAX_NAMES = 8;

/**
 * The file of the same name with another extension, if there is one. A source that is bytes or a Blob has none.
 *
 * @param shorten Whether to try the name without its last words too, the longest first.
 */
export async function readSibling(
  source: FileSource,
  extension: string,
  shorten: boolean,
): Promise<FileContent | null> {
  if (typeof source !== "string" && !(source instanceof URL)) return null;
  const path = pathOf(source);
  const name = path ?? String(source).replace(/[?#].*/s, "");
  if (/^(data|blob):/i.test(name)) return null;
  for (const candidate of siblingNames(name, extension).slice(0, shorten ? undefined : 1)) {
    try {
      return await readContent(candidate);
    } catch (error) {
      const isAbsent = path === undefined || ["missing", "forbidden"].includes(fileErrorKind((error as Error).cause)!);
      if (!isAbsent) throw error;
    }
  }
  return null;
}

/** A path or a URL with another extension, and then the same without its last word, its last two, and so on. */
export function siblingNames(name: string, extension: string): string[] {
  const file = fileNameOf(name);
  const folder = name.slice(0, name.length - file.length);
  const stem = file.slice(0, file.length - extensionOf(name).length);
  const shorter = [...stem.matchAll(/(?<=.)([. _-]|%20)/g)].map(({ index }) => stem.slice(0, index)).reverse();
  return [stem, ...shorter].slice(0, MAX_NAMES).map((stem) => folder + stem + extension);
}
