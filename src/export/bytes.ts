import { concat, piecesOf } from "../environment/streams.ts";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

/** Text as UTF-8. */
export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

/** Bytes as base64. Node 20 lacks the built-in method. */
export function toBase64(bytes: Uint8Array): string {
  // Each block is a multiple of three bytes, so only the last one is padded.
  const blockSize = 3 * 4096;
  let text = "";
  for (let at = 0; at < bytes.length; at += blockSize) {
    text += btoa(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + blockSize)));
  }
  return text;
}

/** A number as four bytes, the highest first. */
export function bigEndian(value: number): number[] {
  return [value >>> 24, value >>> 16 & 255, value >>> 8 & 255, value & 255];
}

/** The checksum of PNG and zip. To go on from earlier bytes, pass theirs. */
export function crc32(bytes: Uint8Array, earlier = 0): number {
  let crc = ~earlier;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Pieces as one zlib stream. They may share their memory. */
export function deflate(pieces: Iterable<Uint8Array<ArrayBuffer>>): AsyncIterable<Uint8Array> {
  const iterator = pieces[Symbol.iterator]();
  const pull = (controller: ReadableStreamDefaultController<Uint8Array<ArrayBuffer>>) => {
    const { done, value } = iterator.next();
    // Node's compressor reads a piece after it has asked for the next, so it is given a copy.
    done ? controller.close() : controller.enqueue(value.slice());
  };
  return piecesOf(new ReadableStream({ pull }, { highWaterMark: 0 }).pipeThrough(new CompressionStream("deflate")));
}

/** Some bytes as a zlib stream of their own. */
export async function deflateWhole(bytes: Uint8Array): Promise<Uint8Array> {
  return concat(await Array.fromAsync(deflate([bytes as Uint8Array<ArrayBuffer>])));
}

/** Many short lines as a few large pieces of UTF-8, which are quicker to write. */
export function* inBlocks(lines: Iterable<string>): Generator<Uint8Array<ArrayBuffer>> {
  let block = "";
  for (const line of lines) {
    block += `${line}\n`;
    if (block.length < 65536) continue;
    yield utf8(block);
    block = "";
  }
  yield utf8(block);
}
