import { type FileSource, nameOf, readSource } from "../../environment/sources.ts";
import { InputError } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";
import { MAX_RECORDING_BYTES } from "../../input/recording_limits.ts";
import { decodeText } from "../../input/text.ts";
import type { FileContent } from "../../plugins/kinds/format.ts";

const HEAD_BYTES = 64 * 1024;

/** Reads a recording's file, which may also be a pipe, up to the limit of size. */
export async function readContent(source: FileSource): Promise<FileContent> {
  const path = nameOf(source);
  let bytes;
  try {
    bytes = await readSource(source, MAX_RECORDING_BYTES);
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${describeFileError(error)}`, { cause: error });
  }
  if (bytes) return contentOf(path, bytes);
  const limit = `${MAX_RECORDING_BYTES / 2 ** 20} MB`;
  throw new InputError(`Cannot read ${path}: it is past the limit of ${limit} for a recording; split it`);
}

/** The start of a file, for formats to sniff. */
export function headOf(file: FileContent): FileContent {
  return file.bytes.length <= HEAD_BYTES ? file : contentOf(file.path, file.bytes.subarray(0, HEAD_BYTES));
}

function contentOf(path: string, bytes: Uint8Array): FileContent {
  let text: string | undefined;
  return {
    path,
    bytes,
    get text() {
      return text ??= decodeText(bytes);
    },
  };
}
