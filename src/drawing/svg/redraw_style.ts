import type { Box } from "../../geometry/polygon.ts";
import type { Params } from "../../plugins/params.ts";
import type { Path, Shape } from "../geometry.ts";
import type { HatchOptions } from "../patterns.ts";
import type { StrokeStyle, WashStyle } from "../stroke_style.ts";
import type { SvgShape } from "./types.ts";

/** A brush for one part of a redrawn picture. */
export interface BrushChoice {
  /** Its key; by default the brush that is chosen. */
  brush?: string;
  /** Its params. */
  params?: Params;
}

/** How `draw.svg` redraws a picture. The brush and the stroke's style are for its lines. */
export interface SvgStyle extends StrokeStyle, BrushChoice {
  /** The picture is scaled to fit this, and centred in it. By default it has its own size, at the origin. */
  box?: Partial<Box>;
  /** Which shapes get a line round them: `all`, the default, only those that are `stroked` in the file, or `none`. */
  lines?: "all" | "stroked" | "none";
  /** Paints each fill in watercolour. */
  wash?: boolean | WashStyle;
  /** Hatches each fill; by default with the brush of the lines. */
  hatch?: boolean | (StrokeStyle & HatchOptions & BrushChoice);
  /** Whether what lies behind an opaque fill is left out; `true` by default. */
  hide?: boolean;
  /** Whether its opaque fills also hide what was drawn before the picture, as `draw.occlude` does. */
  occlude?: boolean;
  /** Chooses the shapes to draw. The others still hide what is behind them. */
  only?(shape: SvgShape): boolean;
}

/** The calls of a drawing that a picture is redrawn with. */
export interface SvgPen {
  paths(all: readonly Path[], style: StrokeStyle): unknown;
  hatch(shape: Shape, style: StrokeStyle & HatchOptions): unknown;
  wash(shape: Shape, style: WashStyle): Promise<void>;
  occlude(shape: Shape): unknown;
  scope<Result>(body: () => Result): Result;
}
