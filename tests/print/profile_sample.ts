import { concat } from "../../src/environment/streams.ts";
import { bigEndian, utf8 } from "../../src/export/bytes.ts";

const xyz = (...values: number[]) =>
  concat([utf8("XYZ \0\0\0\0"), ...values.map((value) => bigEndian(Math.round(value * 65536)))]);
/** A gamma of 1, as one number with 8 bits after the point. */
const LINEAR = concat([utf8("curv\0\0\0\0"), bigEndian(1), [1, 0, 0, 0]]);
const WHITE = xyz(0.9642, 1, 0.8249);
const TAGS = Object.entries({
  wtpt: WHITE,
  rXYZ: xyz(0.4361, 0.2225, 0.0139),
  gXYZ: xyz(0.3851, 0.7169, 0.0971),
  bXYZ: xyz(0.1431, 0.0606, 0.7141),
  rTRC: LINEAR,
  gTRC: LINEAR,
  bTRC: LINEAR,
});

function build(): Uint8Array {
  let offset = 132 + 12 * TAGS.length;
  const list = TAGS.flatMap((
    [name, { length }],
  ) => [utf8(name), bigEndian((offset += length) - length), bigEndian(length)]);
  const header = new Uint8Array(128);
  header.set(bigEndian(offset));
  header.set(utf8("\x02\x10\0\0mntrRGB XYZ "), 8);
  header.set(utf8("acsp"), 36);
  header.set(WHITE.subarray(8), 68);
  return concat([header, bigEndian(TAGS.length), ...list, ...TAGS.map(([, data]) => data)]);
}

/** A small ICC profile that needs no system package: sRGB's primaries, with linear values. */
export const LINEAR_PROFILE: Uint8Array = build();
