import type { XY } from "../geometry.ts";

/** One shape of an SVG file, in the pixels of its page. */
export interface SvgShape {
  /** Its outline, with every transform applied. A closed path ends on its first point. */
  paths: XY[][];
  /** The colour inside it, as `#rrggbb` or `#rrggbbaa`; `undefined` if it is not filled. */
  fill: string | undefined;
  /** The colour of its outline, likewise. */
  stroke: string | undefined;
  /** The width of its outline in pixels, with every transform applied. */
  strokeWidth: number;
  /** Which parts of `paths` are inside. */
  rule: "nonzero" | "evenodd";
  /** Its element's `id`, if it has one. */
  id?: string;
  /** The name of the Inkscape layer that it is in, if any. */
  layer?: string;
}

/** What `readSvg` gives. */
export interface SvgPicture {
  /** The page's width in pixels, of which an inch has 96. */
  width: number;
  /** The page's height. */
  height: number;
  /** From the back to the front. */
  shapes: SvgShape[];
}

/** How an SVG file is read. */
export interface SvgOptions {
  /** Is called with a notice for each part of the file that is left out. By default that goes to standard error. */
  warn?(text: string): void;
}
