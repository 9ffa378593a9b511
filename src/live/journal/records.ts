// The framing of a journal's two files. Each is a line of JSON that names the format, and then records. A record is five
// 32-bit numbers, a JSON object and some bytes. The numbers are a marker, the two lengths, and the two checksums.
import { crc32 } from "node:zlib";

/** The version that is written, and the highest that is read. */
export const JOURNAL_VERSION = 2;

const MARKER = 0x4a42494e;
const HEAD_BYTES = 20;

/** One record. */
export interface JournalRecord<Fields> {
  readonly fields: Fields;
  readonly data: Uint8Array;
}

/** What could be read of a file. */
export interface RecordFile<Fields> {
  /** The records up to the first that is not whole. */
  readonly records: JournalRecord<Fields>[];
  /** How many bytes of the file those take, with its first line. */
  readonly length: number;
  /** Whether there is more, and it is not just a last record that a crash cut short. */
  readonly damaged: boolean;
  /** The whole records that can be found after the damage. */
  readonly later: JournalRecord<Fields>[];
}

/** The first line of a file. */
export function headerLine(fields: object = {}): Uint8Array {
  return new TextEncoder().encode(`${JSON.stringify({ nibhost: "journal", version: JOURNAL_VERSION, ...fields })}\n`);
}

/** The bytes of a record whose data is some pieces, end to end. */
export function encodeRecord(fields: object, pieces: readonly Uint8Array[]): Uint8Array {
  const json = new TextEncoder().encode(JSON.stringify(fields));
  const start = HEAD_BYTES + json.length;
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, start));
  bytes.set(json, HEAD_BYTES);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), start);
  const data = bytes.subarray(start);
  const view = new DataView(bytes.buffer);
  [MARKER, json.length, data.length, crc32(json), crc32(data)].forEach((word, i) => view.setUint32(i * 4, word, true));
  return bytes;
}

/** Reads the records after a file's first line. */
export function decodeRecords<Fields>(file: Uint8Array): RecordFile<Fields> {
  const records: JournalRecord<Fields>[] = [];
  let length = file.indexOf(10) + 1;
  for (let next; length && (next = recordAt<Fields>(file, length)); length = next.end) records.push(next);
  const later: JournalRecord<Fields>[] = [];
  for (let at = length + 1; (at = file.indexOf(MARKER & 255, at)) >= 0;) {
    const found = recordAt<Fields>(file, at);
    if (found) later.push(found);
    at = found?.end ?? at + 1;
  }
  return { records, length, later, damaged: later.length > 0 || !isCutShort(file, length) };
}

function recordAt<Fields>(file: Uint8Array, at: number): (JournalRecord<Fields> & { end: number }) | undefined {
  const head = headAt(file, at);
  if (!head || head.end > file.length) return undefined;
  const json = file.subarray(at + HEAD_BYTES, head.dataStart);
  const data = file.subarray(head.dataStart, head.end);
  if (crc32(json) !== head.jsonSum || crc32(data) !== head.dataSum) return undefined;
  return { fields: JSON.parse(new TextDecoder().decode(json)), data, end: head.end };
}

function headAt(file: Uint8Array, at: number) {
  if (at + HEAD_BYTES > file.length) return undefined;
  const view = new DataView(file.buffer, file.byteOffset + at, HEAD_BYTES);
  const [marker, jsonLength, dataLength, jsonSum, dataSum] = [0, 4, 8, 12, 16].map((i) => view.getUint32(i, true));
  const dataStart = at + HEAD_BYTES + jsonLength;
  return marker === MARKER && jsonLength ? { dataStart, end: dataStart + dataLength, jsonSum, dataSum } : undefined;
}

function isCutShort(file: Uint8Array, at: number): boolean {
  return at + HEAD_BYTES > file.length || (headAt(file, at)?.end ?? 0) > file.length;
}
