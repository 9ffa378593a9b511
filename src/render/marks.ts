import type { PixelArea, PixelBlock } from "./blocks/block.ts";
import type { Color, ColorLike } from "./color.ts";
import type { Texture } from "./texture.ts";

/**
 * How a mark meets the paint under it.
 *
 * - `normal` covers it; `erase` removes it; `behind` goes under it.
 * - `replace` moves it toward the mark's colour, that colour's opacity included. A smudge paints what it picked so.
 * - `lock-alpha` and `colorize` recolour it and leave its opacity; `colorize` keeps its lightness too.
 * - `multiply`, `screen`, `overlay`, `darken`, `lighten`, `difference` and `add` blend as in CSS.
 * - `posterize` rounds it to a few `levels`, and has no colour of its own.
 * - `pigment` mixes like paint: blue over yellow gives green. `pigment-replace` and `pigment-lock` mix so too, and are
 *   otherwise as `replace` and `lock-alpha`.
 */
export type Mode =
  | "normal"
  | "erase"
  | "replace"
  | "lock-alpha"
  | "behind"
  | "multiply"
  | "screen"
  | "overlay"
  | "darken"
  | "lighten"
  | "difference"
  | "add"
  | "colorize"
  | "posterize"
  | "pigment"
  | "pigment-replace"
  | "pigment-lock";

/** The tooth of the paper: a texture that repeats over the canvas, and lets paint through where it is high. */
export interface Grain {
  /** The paper's height, 0 to 1. */
  texture: Texture;
  /** Canvas pixels to a texel; 1 by default. */
  scale?: number;
  /** Where the texture's corner lies on the canvas; 0 by default. Move it for a pattern that is not the paper's. */
  x?: number;
  /** As `x`. */
  y?: number;
  /** How far the texture is turned about its corner, in degrees clockwise; 0 by default. */
  angle?: number;
  /** The height that takes half the paint; 0.5 by default. Lower it to press paint into the hollows. */
  level?: number;
  /** How sharply paint falls off about `level`; 1 by default, which takes the texture as it is. */
  contrast?: number;
}

/** A second tip, which moves and turns with a dab and lets its paint through where it is high. It repeats. */
export interface Mask {
  /** The share of the paint that gets through, 0 to 1. */
  texture: Texture;
  /** Its size as a share of the dab's. At 1, the default, it lies exactly where a tip would. */
  scale?: number;
  /** How much further it is turned than the dab, in degrees clockwise; 0 by default. */
  angle?: number;
}

/** What every mark has. */
export interface MarkStyle {
  /** The sample's colour by default. */
  color?: ColorLike;
  /** 0 to 1, times the colour's own opacity; 1 by default. */
  alpha?: number;
  /** `normal` by default. */
  mode?: Mode;
  /** For `posterize`: the steps from black to full, 1 to 128; 5 by default. */
  levels?: number;
  /** The paper that it lands on. */
  grain?: Texture | Grain;
}

/** An antialiased ellipse. */
export interface Dab extends MarkStyle {
  /** The centre, in canvas pixels. */
  x: number;
  /** The centre, in canvas pixels. */
  y: number;
  /** The long half-axis. */
  radius: number;
  /** From 0, all fade, to 1 (the default), a crisp edge. */
  hardness?: number;
  /** The long axis over the short one; 1 by default. */
  aspect?: number;
  /** Of the long axis, in degrees clockwise from the right. */
  angle?: number;
  /**
   * `smooth`, the default, fades by `hardness`. `cone` fades in a straight line from the centre to the rim. `mypaint`
   * is `smooth` with libmypaint's own rim and rounding.
   */
  falloff?: "smooth" | "cone" | "mypaint";
  /**
   * A picture to stamp in place of the ellipse, stretched over the ellipse's bounding box. One with colours paints
   * those.
   */
  tip?: Texture;
  /** A second texture, which thins the dab's paint. */
  mask?: Texture | Mask;
}

/** A line with round caps, whose half-width goes from `r0` to `r1`. */
export interface Segment extends MarkStyle {
  /** The start. */
  x0: number;
  /** The start. */
  y0: number;
  /** The radius at the start. */
  r0: number;
  /** The end. */
  x1: number;
  /** The end. */
  y1: number;
  /** The radius at the end. */
  r1: number;
}

/** A position, in either form. */
export type Point = { readonly x: number; readonly y: number } | readonly [x: number, y: number];

/** Four corners. Neighbours in one stroke join without a seam. */
export interface Quad extends MarkStyle {
  /** The corners in order round the edge, either way. */
  points: readonly Point[];
  /** A picture to stretch over it. A grey one thins the paint, and one with colours paints those. */
  texture?: Texture;
  /**
   * The place in the texture of each corner, as `[u, v]`. The texture goes from 0 to 1, and repeats beyond that. By
   * default the corners are its top left, top right, bottom right and bottom left.
   */
  uv?: readonly Point[];
}

/** A filled shape with straight sides, which may cross each other. */
export interface Polygon extends MarkStyle {
  /** A ring of points, or a list of rings. Each joins its last point to its first. */
  points: readonly Point[] | readonly (readonly Point[])[];
  /** What is inside, as in SVG. With `nonzero`, the default, a hole must run the other way round. */
  rule?: "nonzero" | "evenodd";
}

/** What the dabs of one call of `out.dabs` share. A `color` replaces their own, and `alpha` multiplies theirs. */
export type DabsStyle = MarkStyle & Pick<Dab, "falloff" | "tip" | "mask">;

/** A mark as plain data. */
export type Mark =
  | ({ shape: "dab" } & Dab)
  | ({ shape: "segment" } & Segment)
  | ({ shape: "quad" } & Quad)
  | ({ shape: "polygon"; points: readonly (readonly Point[])[] } & Omit<Polygon, "points">);

/** What a brush paints with. */
export interface Marks {
  /** Paints an ellipse. */
  dab(dab: Dab): void;
  /** Paints many ellipses, as `dab` would one by one. `data` has the numbers that `DAB_FIELDS` names for each. */
  dabs(data: Float32Array, style?: DabsStyle): void;
  /** Paints a line. */
  segment(segment: Segment): void;
  /** Paints a four-sided shape. */
  quad(quad: Quad): void;
  /** Paints a shape with any number of sides. */
  polygon(polygon: Polygon): void;
  /**
   * Reads and changes the layer's pixels under an area, in order with the other marks. `change` is called at once, and
   * may not paint or keep its block. Its changes stay within the clip, and are undone with the stroke.
   */
  pixels(area: PixelArea, change: (block: PixelBlock) => void): void;
  /**
   * The mean colour of the layer's paint in a circle, weighted toward its centre. Bare background is clear. With
   * `"pigment"`, it is what a sample of that paint would give if it were stirred.
   */
  pick(x: number, y: number, radius: number, mix?: "normal" | "pigment"): Color;
}
