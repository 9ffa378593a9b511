import { describeFileError } from "../../environment/file_errors.ts";
import { environment } from "../../environment/mod.ts";
import { type FileSource, nameOf, pathOf, readSource } from "../../environment/sources.ts";
import { InputError } from "../../input/errors.ts";
import { MAX_RECORDING_BYTES } from "../../input/recording_limits.ts";
import { decodeText, decodeTextPieces } from "../../input/text.ts";
import type { FileContent } from "../../plugins/kinds/format.ts";

const HEAD_BYTES = 64 * 1024;

/** A larger file stays on the disk until its format asks for it, which it may do piece by piece. */
const MAX_EAGER_BYTES = 1024 * 1024;

/** The start of each file that was left on the disk. */
const heads = new WeakMap<FileContent, Uint8Array>();

/** Opens a recording's file, which may also be a pipe. One past the limit of size is refused. */
export async function readContent(source: FileSource): Promise<FileContent> {
  const path = nameOf(source);
  let bytes;
  try {
    if (isLargeFile(source)) return await contentOnDisk(path);
    bytes = await readSource(source, MAX_RECORDING_BYTES);
  } catch (error) {
    throw unreadable(path, error);
  }
  if (bytes) return contentOf(path, () => bytes, () => slicesOf(bytes));
  throw tooLarge(path);
}

/** The start of a file, for formats to sniff. */
export function headOf(file: FileContent): FileContent {
  const start = heads.get(file) ?? file.bytes;
  if (start.length <= HEAD_BYTES) return file;
  const head = start.subarray(0, HEAD_BYTES);
  return contentOf(file.path, () => head, () => [head]);
}

function isLargeFile(source: FileSource): boolean {
  const path = pathOf(source);
  if (path === undefined || !environment.files.readPieces) return false;
  const { kind, size } = environment.files.stat(path);
  return kind === "file" && size > MAX_EAGER_BYTES && size <= MAX_RECORDING_BYTES;
}

async function contentOnDisk(path: string): Promise<FileContent> {
  const readWhole = () => {
    try {
      return environment.files.readSync(path);
    } catch (error) {
      throw unreadable(path, error);
    }
  };
  const file = contentOf(path, readWhole, () => piecesOnDisk(path));
  const head = new Uint8Array(2 * HEAD_BYTES);
  let length = 0;
  for await (const piece of piecesOnDisk(path)) {
    head.set(piece.subarray(0, head.length - length), length);
    if ((length += piece.length) >= head.length) break;
  }
  heads.set(file, head.subarray(0, length));
  return file;
}

async function* piecesOnDisk(path: string): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const piece of environment.files.readPieces!(path)) {
      // A recorder may still be adding to the file.
      if ((size += piece.length) > MAX_RECORDING_BYTES) throw tooLarge(path);
      yield piece;
    }
  } catch (error) {
    throw unreadable(path, error);
  }
}

function* slicesOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += HEAD_BYTES) yield bytes.subarray(at, at + HEAD_BYTES);
}

function contentOf(
  path: string,
  readWhole: () => Uint8Array,
  readPieces: () => AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): FileContent {
  let bytes: Uint8Array | undefined;
  let text: string | undefined;
  const file = {
    path,
    get bytes() {
      return bytes ??= readWhole();
    },
    get text() {
      return text ??= decodeText(bytes ?? readWhole());
    },
  };
  // This is what `textPieces` calls. It is not enumerable, so a copy of the file with other text does not inherit it.
  return Object.defineProperty(file, "pieces", { value: () => decodeTextPieces(readPieces()) });
}

function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(`Cannot read ${path}: ${describeFileError(error)}`, { cause: error });
}

function tooLarge(path: string): InputError {
  const limit = `${MAX_RECORDING_BYTES / 2 ** 20} MB`;
  return new InputError(`Cannot read ${path}: it is past the limit of ${limit} for a recording; split it`);
}
