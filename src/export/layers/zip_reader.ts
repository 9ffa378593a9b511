// Reads the files of a zip archive one at a time. fflate's own reader unpacks a file to its end, whatever size it claims.
import { Inflate } from "fflate";
import { crc32 } from "../bytes.ts";
import { FileFault } from "./types.ts";

/** A file in an archive. */
export interface ZipFile {
  /** Its size in the archive, and unpacked. */
  readonly packedSize: number;
  readonly size: number;
  /** Unpacks the file, and checks it. With `count`, gives only that many bytes from its start, unchecked. */
  read(count?: number): Uint8Array;
}

const [END_SIGNATURE, ENTRY_SIGNATURE, FILE_SIGNATURE] = [0x06054b50, 0x02014b50, 0x04034b50];
const [END_BYTES, ENTRY_BYTES, FILE_HEADER_BYTES] = [22, 46, 30];
const MAX_COMMENT_BYTES = 65535;
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED_FLAG = 1;
/** A size or an offset that is too large for its field, and is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;
/** A piece grows to at most 1,032 times its size, so unpacking stops soon after a file passes its stated size. */
const PIECE_BYTES = 8192;

function damaged(): FileFault {
  return new FileFault("its zip archive is damaged or cut short; save it again");
}

/** The files of an archive, by their paths. */
export function readZip(bytes: Uint8Array): Map<string, ZipFile> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number) => at + 2 <= bytes.length ? view.getUint16(at, true) : NaN;
  const long = (at: number) => short(at) + short(at + 2) * 2 ** 16;
  let end = bytes.length - END_BYTES;
  const earliest = Math.max(end - MAX_COMMENT_BYTES, 0);
  while (end >= earliest && long(end) !== END_SIGNATURE) end--;
  if (end < earliest) throw damaged();

  const files = new Map<string, ZipFile>();
  for (let left = short(end + 10), at = long(end + 16); left > 0; left--) {
    if (long(at) !== ENTRY_SIGNATURE) throw damaged();
    const [flags, method, crc] = [short(at + 8), short(at + 10), long(at + 16)];
    const extra = at + ENTRY_BYTES + short(at + 28);
    const extraEnd = extra + short(at + 30);
    let wide = extra;
    while (wide < extraEnd && short(wide) !== 1) wide += 4 + short(wide + 2);
    const [size, packedSize, header] = [24, 20, 42].map((field) =>
      long(at + field) === IN_ZIP64 ? long((wide += 8) - 4) + long(wide) * 2 ** 32 : long(at + field)
    );
    const read = (count?: number): Uint8Array => {
      if (flags & ENCRYPTED_FLAG || (method !== STORED && method !== DEFLATED)) {
        throw new FileFault("its zip archive has a password, or a compression other than Deflate; save it again");
      }
      const start = header + FILE_HEADER_BYTES + short(header + 26) + short(header + 28);
      if (long(header) !== FILE_SIGNATURE || !(start + packedSize <= bytes.length && size >= 0)) throw damaged();
      const packed = bytes.subarray(start, start + packedSize);
      const data = method === STORED ? packed : inflate(packed, Math.min(count ?? size, size));
      if (count !== undefined) return data.subarray(0, count);
      if (data.length !== size || crc32(data) !== crc) throw damaged();
      return data;
    };
    files.set(new TextDecoder().decode(bytes.subarray(at + ENTRY_BYTES, extra)), { packedSize, size, read });
    at = extraEnd + short(at + 32);
  }
  return files;
}

/** The first bytes of some deflated data. */
function inflate(packed: Uint8Array, count: number): Uint8Array {
  const data = new Uint8Array(count);
  let filled = 0;
  const inflater = new Inflate((piece) => {
    data.set(piece.subarray(0, count - filled), filled);
    filled = Math.min(filled + piece.length, count);
  });
  try {
    for (let at = 0; at < packed.length && filled < count; at += PIECE_BYTES) {
      inflater.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
    }
  } catch {
    throw damaged();
  }
  return data.subarray(0, filled);
}
