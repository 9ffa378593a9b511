// Turns a picture's rows into the rows that are printed: on paper, with crop marks, in a profile's colours.
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { BAND_ROWS, type RowSource } from "../png.ts";
import { cropMarksOf, marginOf, type Trim } from "../trim.ts";
import type { Profile } from "./profile.ts";

/** Some rows, with four channels to a pixel. */
export type Band = Uint8Array | Uint8ClampedArray | Uint16Array;

/** A picture to print, which is read a band of rows at a time. */
export interface Sheet {
  readonly width: number;
  readonly height: number;
  readonly depth: 8 | 16;
  /** What the channels mean. With `rgb`, the fourth is always opaque. */
  readonly channels: "rgb" | "rgba" | "cmyk";
  readonly profile?: Profile;
  /** The rows from `top`, `count` of them. The caller may change them, and they are good until the next call. */
  band(top: number, count: number): Band;
}

/** A picture's own rows, at some depth. */
export function sheetOf(source: RowSource, depth: 8 | 16): Sheet {
  const { width, height } = source;
  const band = (top: number, count: number): Band =>
    depth === 8
      ? source.rows(top, count).data
      : source.deepRows?.(top, count) ?? new Uint16Array(source.rows(top, count).data).map((value) => value * 257);
  return { width, height, depth, channels: source.opaque ? "rgb" : "rgba", band };
}

/** An RGB sheet, as rows for PNG or JPEG. Only those of its own depth can be read. */
export function rowsOfSheet({ width, height, band }: Sheet): RowSource {
  return {
    width,
    height,
    rows: (top, count) => ({ width, height: count, data: band(top, count) as Uint8Array }),
    deepRows: (top, count) => band(top, count) as Uint16Array,
  };
}

/** Lays a sheet over white. */
export function onPaper(sheet: Sheet): Sheet {
  if (sheet.channels !== "rgba") return sheet;
  const full = 2 ** sheet.depth - 1;
  const band = (top: number, count: number) => {
    const data = sheet.band(top, count);
    for (let at = 0; at < data.length; at += 4) {
      const alpha = data[at + 3] / full;
      if (alpha === 1) continue;
      for (let i = at; i < at + 3; i++) data[i] = Math.round(full - (full - data[i]) * alpha);
      data[at + 3] = full;
    }
    return data;
  };
  return { ...sheet, channels: "rgb", band };
}

/** Converts a sheet's colours. Ink has no opacity, so for CMYK it goes over white first. */
export function inProfile(given: Sheet, profile: Profile): Sheet {
  const sheet = profile.space === "cmyk" ? onPaper(given) : given;
  const band = (top: number, count: number) => {
    const data = sheet.band(top, count);
    profile.convert(data);
    return data;
  };
  return { ...sheet, channels: profile.space === "cmyk" ? "cmyk" : sheet.channels, profile, band };
}

/** Puts a sheet in a margin of bare paper, with crop marks. In CMYK they have every ink, as registration marks do. */
export function withCropMarks(sheet: Sheet, trim: Trim, dpi: number): Sheet {
  const scale = dpi / PIXELS_PER_INCH;
  const bleed = (sheet.width - Math.max(Math.round(trim.width * scale), 1)) / 2;
  const margin = Math.max(Math.round(marginOf(trim) * scale), bleed + 1);
  const added = margin - bleed;
  const [width, height] = [sheet.width + 2 * added, sheet.height + 2 * added];
  // The marks are laid out for the canvas as it is in whole pixels, and each is a whole number of pixels thick.
  const whole = { ...trim, width: (width - 2 * margin) / scale, height: (height - 2 * margin) / scale };
  const marks = cropMarksOf(whole).map((mark) => {
    const [across, down] = [mark.width, mark.height].map((side) => Math.max(Math.round(side * scale), 1));
    const left = Math.max(Math.floor((mark.x + mark.width / 2) * scale + margin - across / 2 + 0.501), 0);
    const top = Math.max(Math.floor((mark.y + mark.height / 2) * scale + margin - down / 2 + 0.501), 0);
    return { left, top, right: Math.min(left + across, width), bottom: top + down };
  });
  const full = 2 ** sheet.depth - 1;
  const [paper, ink] = sheet.channels === "cmyk" ? [0, [full, full, full, full]] : [full, [0, 0, 0, full]];

  const band = (top: number, count: number) => {
    const data = new (sheet.depth === 8 ? Uint8Array : Uint16Array)(width * count * 4).fill(paper);
    for (const mark of marks) {
      for (let y = Math.max(mark.top, top); y < Math.min(mark.bottom, top + count); y++) {
        for (let x = mark.left; x < mark.right; x++) data.set(ink, ((y - top) * width + x) * 4);
      }
    }
    const [from, to] = [Math.max(top - added, 0), Math.min(top + count - added, sheet.height)];
    const picture = from < to ? sheet.band(from, to - from) : undefined;
    for (let y = from, length = sheet.width * 4; picture && y < to; y++) {
      const row = picture.subarray((y - from) * length, (y - from + 1) * length);
      data.set(row, ((y + added - top) * width + added) * 4);
    }
    return data;
  };
  return { ...sheet, width, height, band };
}

/** How many channels a file stores for each pixel. */
export function samplesOf({ channels }: Sheet): number {
  return channels === "rgb" ? 3 : 4;
}

/**
 * Each band as a file stores it, with every sample less the one on its left, which compresses better. That is TIFF's
 * predictor 2, which PDF has too. 16-bit samples have their low byte first.
 */
export function* predictedBands(
  sheet: Sheet,
  onProgress?: (share: number) => void,
): Generator<Uint8Array<ArrayBuffer>> {
  const { width, height, depth } = sheet;
  const samples = samplesOf(sheet);
  for (let top = 0; top < height; top += BAND_ROWS) {
    const count = Math.min(BAND_ROWS, height - top);
    const data = sheet.band(top, count);
    const out = new (depth === 8 ? Uint8Array : Uint16Array)(width * count * samples);
    for (let y = 0; y < count; y++) {
      for (let channel = 0; channel < samples; channel++) {
        let [from, to, left] = [y * width * 4 + channel, y * width * samples + channel, 0];
        for (let x = 0; x < width; x++, from += 4, to += samples) {
          out[to] = data[from] - left;
          left = data[from];
        }
      }
    }
    yield new Uint8Array(out.buffer);
    onProgress?.((top + count) / height);
  }
}
