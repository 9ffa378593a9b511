// Adds the resolution and the metadata to files that skia or a browser has encoded.
import type { Size } from "../environment/mod.ts";
import { concat } from "../environment/streams.ts";
import { bigEndian, utf8 } from "./bytes.ts";
import { type Metadata, toXmp } from "./metadata.ts";

/** The start marker and the JFIF segment after it. */
const JFIF_END = 20;
const JFIF_UNITS = 13;
const PROFILE_PART_BYTES = 65519;
const VP8X_FLAGS = 20;
const HAS_XMP = 4;
const HAS_ALPHA = 16;
/** The RIFF header, before the first chunk. */
const RIFF_END = 12;

/** A JPEG with its dots an inch set, its metadata as XMP, and its ICC profile if it has one. */
export function tagJpeg(file: Uint8Array, dpi: number, metadata: Metadata, profile?: Uint8Array): Uint8Array {
  const density = bigEndian(Math.min(Math.max(Math.round(dpi), 1), 65535)).slice(2);
  const xmp = utf8(`http://ns.adobe.com/xap/1.0/\0${toXmp(metadata)}`);
  const segment = Object.keys(metadata).length ? [[0xff, 0xe1], bigEndian(xmp.length + 2).slice(2), xmp] : [];
  const rest = file.subarray(JFIF_END);
  const pieces = profile ? [...profileSegments(profile), withoutProfile(rest)] : [rest];
  const tagged = concat([file.subarray(0, JFIF_END), ...segment, ...pieces]);
  tagged.set([1, ...density, ...density], JFIF_UNITS);
  return tagged;
}

/** Skia and browsers put an sRGB profile straight after the JFIF segment. */
function withoutProfile(rest: Uint8Array): Uint8Array {
  return rest[1] === 0xe2 ? withoutProfile(rest.subarray(2 + (rest[2] << 8 | rest[3]))) : rest;
}

/** A profile is cut into numbered parts that each fit in a segment. */
function profileSegments(profile: Uint8Array): Uint8Array[] {
  const count = Math.ceil(profile.length / PROFILE_PART_BYTES);
  return Array.from({ length: count }, (_, i) => {
    const part = profile.subarray(i * PROFILE_PART_BYTES, (i + 1) * PROFILE_PART_BYTES);
    return concat([[0xff, 0xe2], bigEndian(part.length + 16).slice(2), utf8("ICC_PROFILE\0"), [i + 1, count], part]);
  });
}

/** A WebP with its metadata as XMP. */
export function tagWebp(file: Uint8Array, size: Size, metadata: Metadata): Uint8Array {
  if (!Object.keys(metadata).length) return file;
  // A chunk's length must be even.
  const text = utf8(toXmp(metadata));
  const xmp = concat([text, utf8(" ".repeat(text.length % 2))]);
  const tagged = concat([withExtendedHeader(file, size), utf8("XMP "), bigEndian(xmp.length).reverse(), xmp]);
  tagged.set(bigEndian(tagged.length - 8).reverse(), 4);
  tagged[VP8X_FLAGS] |= HAS_XMP;
  return tagged;
}

/** Only a WebP whose first chunk is VP8X may hold metadata. Firefox leaves that chunk out. */
function withExtendedHeader(file: Uint8Array, { width, height }: Size): Uint8Array {
  const firstChunk = String.fromCharCode(...file.subarray(RIFF_END, RIFF_END + 4));
  if (firstChunk === "VP8X") return file;
  const sides = [width, height].map((side) => bigEndian(side - 1).reverse().slice(0, 3));
  const header = [utf8("VP8X"), [10, 0, 0, 0], [firstChunk === "VP8L" ? HAS_ALPHA : 0, 0, 0, 0], ...sides];
  return concat([file.subarray(0, RIFF_END), ...header, file.subarray(RIFF_END)]);
}
