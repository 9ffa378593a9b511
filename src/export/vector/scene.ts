// A picture in the terms that SVG and PDF share. Lengths are canvas pixels, and y is down.
import type { Color } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import type { Trim } from "../trim.ts";

/** One step of a path. An `A` goes clockwise round a centre, from the present point and the first angle, in radians. */
export type Step =
  | readonly ["M" | "L", x: number, y: number]
  | readonly ["C", x1: number, y1: number, x2: number, y2: number, x: number, y: number]
  | readonly ["A", cx: number, cy: number, radius: number, from: number, to: number]
  | readonly ["Z"];

/** A path, and the rule for what is inside it. */
export interface Outline {
  readonly path: readonly Step[];
  readonly evenOdd?: boolean;
}

/** How a path is stroked. */
export interface Line {
  readonly width: number;
  readonly cap: "butt" | "round" | "square";
  readonly join: "miter" | "round" | "bevel";
  readonly miterLimit?: number;
}

/** A path in one flat colour: filled, or stroked if it has a `line`. */
export interface Shape extends Outline {
  readonly kind: "shape";
  readonly color: Color;
  readonly line?: Line;
}

/** An ellipse's place. Its angle is in degrees. */
export interface Oval {
  readonly x: number;
  readonly y: number;
  readonly rx: number;
  readonly ry: number;
  readonly angle: number;
}

/** Opacity against the share of the way from the centre to the rim. Equal fades are the same object. */
export type Fade = readonly (readonly [offset: number, opacity: number])[];

/** An ellipse that fades toward its rim. */
export interface SoftEllipse extends Oval {
  readonly kind: "glow";
  readonly color: Color;
  readonly fade: Fade;
}

/** Pixels, stretched over a rectangle. */
export interface Picture {
  readonly kind: "picture";
  readonly pixels: Pixels;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Pixels that are made when a writer needs them, so that they are not all in memory at once. */
export interface LazyPixels {
  readonly width: number;
  readonly height: number;
  make(): Pixels;
}

/** Pixels at any size and angle. Stamps with the same `source` share one copy in the file. */
export interface Stamp {
  readonly kind: "stamp";
  readonly source: LazyPixels;
  /** Takes the square from (0, 0) to (1, 1), which the pixels fill, to the page. */
  readonly matrix: readonly number[];
  readonly opacity: number;
}

/** The blend modes, by their names in CSS. */
export type Blend = "multiply" | "screen" | "overlay" | "darken" | "lighten" | "difference" | "color";

/** Figures that are painted on a transparent sheet of their own, which is then blended with what is below. */
export interface Group {
  readonly kind: "group";
  readonly children: readonly Figure[];
  readonly opacity?: number;
  readonly blend?: Blend;
  readonly clip?: Outline;
  /** These are painted on black, and the sheet shows where the result is light. */
  readonly mask?: readonly Figure[];
  /** The name of the layer that it is. */
  readonly layer?: string;
  /** The words that its outlines spell. */
  readonly text?: string;
}

/**
 * Figures that are made when a writer comes to them, so that a large drawing is never in memory all at once. There is at
 * least one of them, and none has a blend or any pixels.
 */
export interface Deferred {
  readonly kind: "deferred";
  make(): Iterable<Figure>;
}

/** Anything that can be painted. */
export type Figure = Shape | SoftEllipse | Picture | Stamp | Group | Deferred;

/** A whole page. */
export interface Scene extends Trim {
  readonly figures: readonly Figure[];
}

/** Some figures, with what each deferred one makes in its place. */
export function* expanded(figures: Iterable<Figure>): Generator<Exclude<Figure, Deferred>> {
  for (const figure of figures) {
    if (figure.kind === "deferred") yield* expanded(figure.make());
    else yield figure;
  }
}

/** Figures under one opacity, with no group where none is needed. */
export function faded(figures: readonly Figure[], opacity: number): readonly Figure[] {
  if (opacity >= 1 || !figures.length) return figures;
  const [only] = figures;
  return figures.length === 1 && "color" in only
    ? [{ ...only, color: { ...only.color, a: only.color.a * opacity } }]
    : [{ kind: "group", children: figures, opacity }];
}

const shadedSources = [0, 1].map(() => new WeakMap<LazyPixels, LazyPixels>());

/** The same figure in black (0) or white (1), for a mask. */
export function silhouette(figure: Figure, shade: 0 | 1): Figure {
  switch (figure.kind) {
    case "group":
      return {
        ...figure,
        blend: undefined,
        layer: undefined,
        children: figure.children.map((child) => silhouette(child, shade)),
      };
    case "deferred":
      return {
        kind: "deferred",
        *make() {
          for (const made of figure.make()) yield silhouette(made, shade);
        },
      };
    case "picture":
      return { ...figure, pixels: shaded(figure.pixels, shade) };
    case "stamp": {
      const { source } = figure;
      if (!shadedSources[shade].has(source)) {
        shadedSources[shade].set(source, { ...source, make: () => shaded(source.make(), shade) });
      }
      return { ...figure, source: shadedSources[shade].get(source)! };
    }
    default:
      return { ...figure, color: { r: shade, g: shade, b: shade, a: figure.color.a } };
  }
}

function shaded({ width, height, data }: Pixels, shade: 0 | 1): Pixels {
  return { width, height, data: data.map((value, at) => at % 4 === 3 ? value : shade * 255) };
}
