import gifenc from "gifenc";
import { concat } from "../environment/streams.ts";
import type { Pixels } from "../render/image.ts";
import { utf8 } from "./bytes.ts";

type Palette = number[][];

/** One place in each palette is kept for "no paint here". */
const MAX_COLORS = 255;
/** Players slow a frame that asks for less than two hundredths of a second. */
export const MAX_GIF_FPS = 50;
const KEEP_FRAME = 1;
const CLEAR_FRAME = 2;
const OPAQUE = 0xff000000;

/**
 * Encodes frames as a GIF that loops. Each frame has a palette of its own. In an opaque video it holds only the pixels
 * that have changed, so the file is small and what stands still does not flicker.
 */
export async function encodeGif(
  frames: AsyncIterable<Pixels>,
  { fps, transparent, comment }: { fps: number; transparent: boolean; comment: string },
): Promise<Uint8Array> {
  const encoder = gifenc.GIFEncoder();
  const hundredths = (frame: number) => Math.round(frame * 100 / Math.min(fps, MAX_GIF_FPS));
  let previous: Uint32Array | undefined;
  let frame = 0;
  for await (const { width, height, data } of frames) {
    const pixels = new Uint32Array(data.slice().buffer);
    const isWanted = (at: number) => transparent ? pixels[at] >>> 24 >= 128 : pixels[at] !== previous?.[at];
    const { palette, indices } = toIndices(pixels, isWanted);
    encoder.writeFrame(indices, width, height, {
      palette: [[0, 0, 0], ...palette],
      transparent: transparent || frame > 0,
      dispose: transparent ? CLEAR_FRAME : KEEP_FRAME,
      delay: Math.min(hundredths(frame + 1) - hundredths(frame), 65535) * 10,
    });
    previous = pixels;
    frame++;
  }
  return concat([encoder.bytesView(), ...commentBlock(comment), [0x3b]]);
}

/** A palette for the wanted pixels, and each one's place in it counting from 1. The others get 0. */
function toIndices(pixels: Uint32Array, isWanted: (at: number) => boolean): { palette: Palette; indices: Uint8Array } {
  const places = new Uint32Array(pixels.length);
  let count = 0;
  for (let at = 0; at < pixels.length; at++) if (isWanted(at)) places[count++] = at;
  const colors = places.slice(0, count).map((at) => pixels[at] | OPAQUE);
  const { palette, chosen } = exactPalette(colors) ?? nearestPalette(colors);
  const indices = new Uint8Array(pixels.length);
  for (let i = 0; i < count; i++) indices[places[i]] = chosen[i] + 1;
  return { palette, indices };
}

function exactPalette(colors: Uint32Array): { palette: Palette; chosen: Uint8Array } | undefined {
  const places = new Map<number, number>();
  const chosen = new Uint8Array(colors.length);
  for (let i = 0; i < colors.length; i++) {
    if (!places.has(colors[i]) && places.set(colors[i], places.size).size > MAX_COLORS) return undefined;
    chosen[i] = places.get(colors[i])!;
  }
  return { palette: [...places.keys()].map((color) => [color & 255, color >> 8 & 255, color >> 16 & 255]), chosen };
}

function nearestPalette(colors: Uint32Array): { palette: Palette; chosen: Uint8Array } {
  const bytes = new Uint8Array(colors.buffer);
  const palette: Palette = gifenc.quantize(bytes, MAX_COLORS);
  return { palette, chosen: gifenc.applyPalette(bytes, palette) };
}

function commentBlock(comment: string): ArrayLike<number>[] {
  const text = utf8(comment);
  const pieces = [];
  for (let at = 0; at < text.length; at += 255) {
    pieces.push([Math.min(text.length - at, 255)], text.slice(at, at + 255));
  }
  return text.length ? [[0x21, 0xfe], ...pieces, [0]] : [];
}
