import { describeFileError } from "../../environment/mod.ts";
import { type PictureMetadata, readMetadata } from "../../export/read_metadata/mod.ts";
import { InputError } from "../../input/errors.ts";

/** Reads a picture's metadata. Returns `undefined` for anything else, a pipe included, which is left unread. */
export async function readPictureFile(path: string): Promise<PictureMetadata | undefined> {
  let file, size;
  try {
    const info = Deno.statSync(path);
    if (!info.isFile) return undefined;
    [file, size] = [Deno.openSync(path), info.size];
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${describeFileError(error)}`, { cause: error });
  }
  using opened = file;
  const read = (at: number, length: number) => {
    const bytes = new Uint8Array(Math.max(Math.min(length, size - at), 0));
    opened.seekSync(at, Deno.SeekMode.Start);
    let filled = 0;
    for (let count; filled < bytes.length && (count = opened.readSync(bytes.subarray(filled)));) filled += count;
    return bytes.subarray(0, filled);
  };
  return await readMetadata({ size, read });
}
