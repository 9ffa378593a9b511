// The sandbox may write no file, so its parent holds the temporary files for the tiles that are past their budget.
import { environment, type TemporaryFile } from "../../environment/mod.ts";
import { InputError } from "../../input/errors.ts";
import type { Service } from "./serve.ts";

/** How long the files may be, all together. */
const MAX_BYTES = 16 * 2 ** 30;
const MAX_FILES = 64;
const MAX_READ_BYTES = 2 ** 20;

/** The services that open, read, write and close temporary files. The files have no names, and go with this process. */
export function temporaryFileServices(): Record<string, Service> {
  const files = new Map<unknown, { file: TemporaryFile; size: number }>();
  let [lastNumber, totalSize] = [0, 0];
  const find = (number: unknown, position: number, length: number) => {
    const found = files.get(number);
    if (found && [position, length].every((n) => Number.isSafeInteger(n) && n >= 0)) return found;
    throw new InputError("That is not a part of a temporary file");
  };
  return {
    openTemporary() {
      if (files.size === MAX_FILES) throw new InputError(`--sandbox allows ${MAX_FILES} temporary files`);
      files.set(++lastNumber, { file: environment.files.openTemporary!(), size: 0 });
      return { data: lastNumber };
    },
    readTemporary({ file, position, length }) {
      const found = find(file, position, length);
      if (length > MAX_READ_BYTES) throw new InputError("That is too much to read at once");
      const bytes = new Uint8Array(length);
      found.file.read(bytes, position);
      return { bytes };
    },
    writeTemporary({ file, position }, bytes) {
      const found = find(file, position, bytes.length);
      const growth = Math.max(position + bytes.length - found.size, 0);
      if (totalSize + growth > MAX_BYTES) throw new InputError("--sandbox allows 16 GB of temporary files");
      found.size += growth;
      totalSize += growth;
      found.file.write(bytes, position);
    },
    closeTemporary({ file }) {
      const found = find(file, 0, 0);
      files.delete(file);
      totalSize -= found.size;
      found.file.close();
    },
  };
}
