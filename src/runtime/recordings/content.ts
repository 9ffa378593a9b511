import { InputError } from "../../input/errors.ts";
import { describeFileError } from "../../environment/file_errors.ts";
import { MAX_RECORDING_BYTES } from "../../input/recording_limits.ts";
import { decodeText } from "../../input/text.ts";
import type { FileContent } from "../../plugins/kinds/format.ts";

const HEAD_BYTES = 64 * 1024;

/** Reads a recording's file, which may also be a pipe, up to the limit of size. */
export async function readContent(path: string): Promise<FileContent> {
  let bytes;
  try {
    const { isFile, size } = await Deno.stat(path);
    if (size <= MAX_RECORDING_BYTES) bytes = isFile ? await Deno.readFile(path) : await readStream(path);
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

async function readStream(path: string): Promise<Uint8Array | undefined> {
  const pieces = [];
  let size = 0;
  for await (const piece of (await Deno.open(path)).readable) {
    if ((size += piece.length) > MAX_RECORDING_BYTES) return undefined;
    pieces.push(piece);
  }
  return await new Blob(pieces).bytes();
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
