// The strokes and pictures that a drawing is made of, as the vector and plotter writers take it.
import type { Rings } from "../geometry/polygon.ts";
import type { Position } from "../geometry/position.ts";
import type { Color } from "../render/color.ts";
import type { Pixels } from "../render/image.ts";
import type { Layer, LayerStyle } from "../render/layer.ts";
import type { Mark, Point } from "../render/marks.ts";
import type { ClipShape } from "../render/tiles/clip.ts";
import type { Rect } from "../render/tiles/grid.ts";
import type { Figure } from "./vector/scene.ts";

/** Where something was painted. */
interface Placed {
  /** The place of its layer, from the bottom. */
  readonly layer: number;
  readonly clip: ClipShape | undefined;
}

/** Where the pen was, with its pressure if it reported one. */
export interface PathPoint extends Position {
  readonly pressure?: number;
}

/** What a stroke is made of. */
export interface StrokeContent {
  /** The host's colour when it began. */
  readonly color: Color;
  readonly path: readonly PathPoint[];
  readonly marks: readonly Mark[];
}

/**
 * A stroke's content, kept in little memory. Reading makes it afresh, so read it once for each use and do not keep it.
 */
export interface StoredContent {
  read(): StrokeContent;
}

/** One stroke of a brush. */
export interface ArtStroke extends Placed {
  readonly brush: string;
  readonly wash: boolean | number;
  readonly erases: boolean;
  readonly content: StoredContent;
  /** The parts of the picture that it changed with `out.pixels`, in output pixels. */
  readonly changed: readonly Rect[];
}

/** A picture or some 2D drawing, placed among the strokes. */
export interface Inset extends Placed, LayerStyle {
  readonly figure: Figure;
}

/** A shape that hides what was painted before it, on every layer. */
export interface Occlusion {
  readonly rings: Rings;
  /** How many of the artwork's items came before it. */
  readonly after: number;
}

/** Everything that was painted, in canvas pixels. */
export interface Artwork {
  readonly width: number;
  readonly height: number;
  /** How far the paint goes past each edge. */
  readonly bleed: number;
  readonly background: Color;
  readonly layers: readonly Layer[];
  /** In the order of painting. */
  readonly items: readonly (ArtStroke | Inset)[];
  readonly occlusions: readonly Occlusion[];
  /** The finished pixels, for what has no shapes. `sheet` is where there are any, and areas are in output pixels. */
  readonly pixels: { readonly scale: number; readonly sheet: Rect; read(layer: number, area: Rect): Pixels };
}

/** Is called with a notice for each thing that a format could not keep as it was. */
export type Notice = (text: string) => void;

/** Stores a stroke's content without packing it. */
export function storedAsIs(content: StrokeContent): StoredContent {
  return { read: () => content };
}

/** Points in either form, as positions. */
export function positions(points: readonly Point[]): Position[] {
  return points.map((point) => "x" in point ? point : { x: point[0], y: point[1] });
}

/** Splits a list wherever an item does not belong with the run before it. */
export function runsOf<T>(items: readonly T[], belongs: (item: T, run: readonly T[]) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && belongs(item, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}
