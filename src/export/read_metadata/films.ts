// The comment that a video holds, which has a line of `Name: value` for each entry.
import { concat } from "../../environment/streams.ts";
import type { Metadata } from "../metadata.ts";
import { type ByteSource, find, MAX_METADATA_BYTES, uint32At } from "./source.ts";

/** A GIF's comment comes in blocks, each after its length, until an empty one. */
export function readGifComment(source: ByteSource): Metadata {
  const start = find(source, /!\xfe[^](Title|Seed): /);
  if (start === undefined) return {};
  const data = source.read(start + 2, MAX_METADATA_BYTES);
  const blocks = [];
  for (let at = 0; data[at]; at += data[at] + 1) blocks.push(data.subarray(at + 1, at + 1 + data[at]));
  return fromComment(concat(blocks));
}

/** An MP4's comment is in a box named `data`, after its size, its name and eight more bytes. */
export function readMp4Comment(source: ByteSource): Metadata {
  const start = find(source, /\xa9cmt[^]{4}data/);
  if (start === undefined) return {};
  const length = Math.max(uint32At(source, start + 4) - 16, 0);
  return fromComment(source.read(start + 20, Math.min(length, MAX_METADATA_BYTES)));
}

/** A WebM's comment follows its length, whose leading zero bits tell how many more bytes that takes. */
export function readWebmComment(source: ByteSource): Metadata {
  const start = find(source, /COMMENTD[^]{2,9}(Title|Seed): /);
  if (start === undefined) return {};
  const data = source.read(start + 9, MAX_METADATA_BYTES);
  const width = Math.clz32(data[0]) - 23;
  const length = data.subarray(1, width).reduce((value, byte) => value * 256 + byte, data[0] & 255 >> width);
  return fromComment(data.subarray(width, width + length));
}

/** Only the title, which comes first, and the seed can have several lines. */
function fromComment(bytes: Uint8Array): Metadata {
  const entries = new TextDecoder().decode(bytes).split(/\n(?=(?:Seed|Params|Settings): )/);
  return Object.fromEntries(entries.flatMap((entry) => {
    const match = /^(\w+): ([^]*)$/.exec(entry);
    return match ? [[match[1], match[2]]] : [];
  }));
}
