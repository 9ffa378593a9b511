/** A file that is read a part at a time, since a print may be larger than the memory. */
export interface ByteSource {
  readonly size: number;
  /** Up to `length` bytes from a position; fewer at the end of the file. */
  read(at: number, length: number): Uint8Array;
}

/** The most bytes that are read for one file's metadata. A PDF spends four on each of the 60,000 that may be stored. */
export const MAX_METADATA_BYTES = 256 * 1024;

const SEARCH_BLOCK = 2 ** 20;
const ONE_BYTE = new TextDecoder("latin1");

/** Some bytes as text with one character for each byte, so that its positions are the file's. */
export function rawText(source: ByteSource, at: number, length: number): string {
  return Array.from(source.read(at, length), (byte) => String.fromCharCode(byte)).join("");
}

/** The position of the first match of a short ASCII pattern in a file, if there is one. */
export function find(source: ByteSource, pattern: RegExp): number | undefined {
  for (let at = 0; at < source.size; at += SEARCH_BLOCK) {
    // The blocks overlap, since a match may lie across two.
    const found = ONE_BYTE.decode(source.read(at, SEARCH_BLOCK + 256)).search(pattern);
    if (found >= 0) return at + found;
  }
}

/** The four bytes at a position as a number, the highest first. */
export function uint32At(source: ByteSource, at: number): number {
  return source.read(at, 4).reduce((value, byte) => value * 256 + byte, 0);
}
