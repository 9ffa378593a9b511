// Adds the resolution and the metadata to files that skia has encoded.
import { bigEndian, concat, utf8 } from "./bytes.ts";
import { type Metadata, toRdf } from "./metadata.ts";

/** The start marker and the JFIF segment after it. */
const JFIF_END = 20;
const JFIF_UNITS = 13;
const VP8X_FLAGS = 20;
const HAS_XMP = 4;

function toXmp(metadata: Metadata): string {
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/">${toRdf(metadata)}</x:xmpmeta>`;
}

/** A JPEG with its dots an inch set, and its metadata as XMP. */
export function tagJpeg(file: Uint8Array, dpi: number, metadata: Metadata): Uint8Array {
  const density = bigEndian(Math.min(Math.max(Math.round(dpi), 1), 65535)).slice(2);
  const xmp = utf8(`http://ns.adobe.com/xap/1.0/\0${toXmp(metadata)}`);
  const segment = Object.keys(metadata).length ? [[0xff, 0xe1], bigEndian(xmp.length + 2).slice(2), xmp] : [];
  const tagged = concat([file.subarray(0, JFIF_END), ...segment, file.subarray(JFIF_END)]);
  tagged.set([1, ...density, ...density], JFIF_UNITS);
  return tagged;
}

/** A WebP with its metadata as XMP. It must have the extended header, as skia's do for their colour profile. */
export function tagWebp(file: Uint8Array, metadata: Metadata): Uint8Array {
  if (!Object.keys(metadata).length) return file;
  // A chunk's length must be even.
  const text = utf8(toXmp(metadata));
  const xmp = concat([text, utf8(" ".repeat(text.length % 2))]);
  const tagged = concat([file, utf8("XMP "), bigEndian(xmp.length).reverse(), xmp]);
  tagged.set(bigEndian(tagged.length - 8).reverse(), 4);
  tagged[VP8X_FLAGS] |= HAS_XMP;
  return tagged;
}
