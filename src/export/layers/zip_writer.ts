// Writes a zip archive whose files are stored as they are.
import { concat } from "../../environment/streams.ts";
import { RenderError } from "../../render/errors.ts";
import { bigEndian, crc32, utf8 } from "../bytes.ts";
import type { Measurer, PieceMaker } from "../measured.ts";

/** Zip's earliest date, 1 January 1980, so that the same picture gives the same bytes. */
const DATE = 0x21;
const VERSION = 10;
const MAX_ZIP_BYTES = 2 ** 32 - 1;

const long = (value: number) => bigEndian(value).reverse();
const short = (value: number) => long(value).slice(0, 2);

/** Encodes some files, whose names are ASCII, piece by piece. */
export async function* encodeZip(
  files: readonly (readonly [name: string, make: PieceMaker])[],
  measurer: Measurer,
  onProgress?: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const [name, make] of files) {
    let crc = 0;
    const { length, pieces } = await measurer.measure(make, (piece) => crc = crc32(piece, crc));
    // The flags, the method and the time are all 0, and so is the length of the extra field.
    const facts = [
      [VERSION, 0, 0, 0, 0, 0, 0, 0],
      short(DATE),
      long(crc),
      long(length),
      long(length),
      long(name.length),
    ];
    const header = concat([utf8("PK\x03\x04"), ...facts, utf8(name)]);
    directory.push(
      concat([utf8("PK\x01\x02"), short(VERSION), ...facts, new Uint8Array(10), long(offset), utf8(name)]),
    );
    offset += header.length + length;
    if (offset > MAX_ZIP_BYTES) throw new RenderError("The layers are past the limit of 4 GB; lower the size or scale");
    yield header;
    yield* pieces();
    onProgress?.(directory.length / files.length);
  }
  const entries = concat(directory);
  const count = short(files.length);
  yield concat([entries, utf8("PK\x05\x06"), long(0), count, count, long(entries.length), long(offset), short(0)]);
}
