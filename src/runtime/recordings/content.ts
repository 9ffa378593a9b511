import { InputError } from "../../input/errors.ts";
import { describeFileError } from "../../input/file_errors.ts";
import { MAX_RECORDING_BYTES } from "../../input/recording_limits.ts";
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

function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  return withoutFence(text.includes("\r") ? text.replace(/\r\r\n|\r\n?/g, "\n") : text);
}

/** Text copied from a bug report may still be in its Markdown fence. The lines keep their numbers. */
function withoutFence(text: string): string {
  return text.trimStart().startsWith("```") ? text.replace(/^```[\w-]* *$/gm, "") : text;
}

/** With no byte-order mark, UTF-16 shows by its zeros: every other byte, in text that is mostly ASCII. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => zeros[index % 2] += byte === 0 ? 1 : 0);
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 4) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}
