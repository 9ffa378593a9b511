// Reads GIMP's .gbr: a header of big-endian numbers, a name, and the tip's pixels.
import { textureFromPixels } from "nibhost/plugin";
import type { BrushReader, Fail } from "./family.ts";
import { MAX_SIZE } from "./params.ts";
import { stampBrush, type Tip } from "./stamp.ts";

/** One .gbr, which may be a part of a larger file. */
export interface GimpTip extends Tip {
  title: string;
  /** As a share of the tip's size. */
  spacing: number;
  /** The offset of the byte after it. */
  end: number;
}

/** The length of the header without the name, by version. */
const HEADER_BYTES = new Map([[1, 20], [2, 28], [3, 28]]);
const PATTERN_HEADER_BYTES = 24;
/** Version 1 has no spacing of its own. */
const VERSION_1_SPACING = 25;

export const read: BrushReader = (bytes, name, fail) => {
  const tip = readTip(bytes, 0, fail);
  return [{ name: tip.title, make: () => stampBrush({ title: tip.title, tips: [tip], spacing: tip.spacing }, name) }];
};

/** Reads the .gbr that begins at `start`. */
export function readTip(file: Uint8Array, start: number, fail: Fail): GimpTip {
  const bytes = file.subarray(start);
  const [headerBytes, version, width, height, depth, , percent] = numbersIn(bytes, 7);
  const fixedBytes = HEADER_BYTES.get(version);
  if (!fixedBytes || headerBytes < fixedBytes || (version > 1 && textAt(bytes, 20, 24) !== "GIMP")) {
    return fail(bytes.length < 28 ? "it is cut short; copy it again" : "it is not a GIMP brush; export it from GIMP");
  }
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_SIZE) {
    fail(`its tip is ${width}x${height} pixels, and the limit is 1 to ${MAX_SIZE} a side; scale it in GIMP`);
  }
  if (depth !== 1 && depth !== 4) {
    fail(`it has a depth of ${depth}, and only 1 (grey) and 4 (colour) are known; export it from GIMP with 8 bits`);
  }
  const end = headerBytes + width * height * depth;
  if (end > bytes.length) {
    fail(`it is cut short, since its tip of ${width}x${height} pixels does not fit; copy it again`);
  }

  const pixels = bytes.subarray(headerBytes, end);
  const colored = depth === 1 ? withPattern(pixels, bytes.subarray(end)) : undefined;
  const data = colored?.data ?? pixels;
  return {
    title: textAt(bytes, fixedBytes, Math.min(headerBytes, 1024)).split("\0")[0],
    width,
    height,
    texture: textureFromPixels({ width, height, data }, { color: data.length > width * height }),
    spacing: (version === 1 ? VERSION_1_SPACING : percent) / 100,
    end: start + end + (colored?.bytesUsed ?? 0),
  };
}

/** GIMP 1 kept a colour tip as a grey one, followed by a pattern (.pat) of the same size for its colours. */
function withPattern(opacity: Uint8Array, rest: Uint8Array): { data: Uint8Array; bytesUsed: number } | undefined {
  if (textAt(rest, 20, PATTERN_HEADER_BYTES) !== "GPAT") return undefined;
  const [headerBytes, , width, height, depth] = numbersIn(rest, 5);
  const bytesUsed = headerBytes + opacity.length * 3;
  if (depth !== 3 || width * height !== opacity.length || bytesUsed > rest.length) return undefined;
  const data = new Uint8Array(opacity.length * 4);
  for (let at = 0; at < opacity.length; at++) {
    for (let channel = 0; channel < 3; channel++) data[at * 4 + channel] = rest[headerBytes + at * 3 + channel];
    data[at * 4 + 3] = opacity[at];
  }
  return { data, bytesUsed };
}

/** The first 32-bit numbers. Those past the end are 0. */
function numbersIn(bytes: Uint8Array, count: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: count }, (_, index) => index * 4 + 4 <= bytes.length ? view.getUint32(index * 4) : 0);
}

function textAt(bytes: Uint8Array, start: number, end: number): string {
  return new TextDecoder().decode(bytes.subarray(start, end));
}
