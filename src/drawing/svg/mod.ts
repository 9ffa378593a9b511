// Reads SVG pictures and SVG fonts. The readers are loaded when they are first used.
import type { FileSource } from "../../environment/sources.ts";
import { callingFile } from "../../plugins/errors.ts";
import type { Font } from "../text/font.ts";
import type { SvgOptions, SvgPicture } from "./types.ts";

/**
 * Reads the shapes of an SVG file from a path, a URL, a `Blob`, bytes or the SVG's own text. A relative path is looked
 * for in the working folder, and then beside the file that calls this. Nothing that the file refers to is fetched.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * const { width, shapes } = await readSvg('<svg width="1in" viewBox="0 0 8 8"><path d="M0 0H4" stroke="red"/></svg>');
 * assertEquals([width, shapes[0].paths, shapes[0].stroke], [96, [[[0, 0], [48, 0]]], "#ff0000"]);
 * ```
 */
export async function readSvg(source: FileSource, options: SvgOptions = {}): Promise<SvgPicture> {
  const caller = callingFile(readSvg);
  const { readPicture }: typeof import("./picture.ts") = await import("./picture.ts" as string);
  return await readPicture(source, caller, options);
}

/** Reads an SVG font for `draw.text`, from any source that {@linkcode readSvg} takes. */
export async function readFont(source: FileSource): Promise<Font> {
  const caller = callingFile(readFont);
  const { readSvgFont }: typeof import("./font.ts") = await import("./font.ts" as string);
  return await readSvgFont(source, caller);
}
