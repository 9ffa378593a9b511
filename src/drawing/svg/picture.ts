// Walks the elements of an SVG file, and gathers the shapes that they draw.
import type { FileSource } from "../../environment/sources.ts";
import { combine, type Rule } from "../../geometry/outlines.ts";
import type { Box, Rings } from "../../geometry/polygon.ts";
import type { Polyline } from "../../geometry/polyline.ts";
import type { XY } from "../geometry.ts";
import { IDENTITY, type Matrix, multiply } from "../matrix.ts";
import type { SvgCommand } from "../path_data.ts";
import { ReadContext } from "./context.ts";
import { Cutter, evenOdd } from "./cutting.ts";
import { MAX_DEPTH, openDocument, type SvgElement } from "./document.ts";
import { commandsOf, dataOf, flatten, SHAPES } from "./outlines.ts";
import { opacityOf, Paints } from "./paints.ts";
import { checkRepeats, drawnChildren, GROUPS } from "./structure.ts";
import { type Style, StyleSheets } from "./styles.ts";
import type { SvgOptions, SvgPicture, SvgShape } from "./types.ts";
import { about, fitting, lengthOf, originOf, transformOf } from "./units.ts";
import { isLength, translation, viewBoxOf } from "./units.ts";

/** Curves are kept to within this share of the page's longer side. */
const TOLERANCE = 1 / 20_000;
/** The size of a page that states none, as in CSS. */
const DEFAULT_PAGE: Box = { x: 0, y: 0, width: 300, height: 150 };

/** Elements that draw something which is not read, and what to call it. */
const UNREAD_ELEMENTS = new Map([
  ...["text", "flowRoot"].map((name) => [name, "text, unless it is first converted to paths"] as const),
  ["image", "embedded and linked pictures"],
  ["foreignObject", "embedded HTML"],
]);

/** What an element takes from those around it. */
interface Place {
  readonly style: Style | undefined;
  readonly matrix: Matrix;
  /** What percentages are of. */
  readonly viewport: Box;
  readonly opacity: number;
  readonly clips: readonly Cutter[];
  readonly layer: string | undefined;
  readonly depth: number;
  /** Is given each shape that is met. */
  onShape(element: SvgElement, lines: Polyline[], place: Styled): void;
}

type Styled = Place & { readonly style: Style };

/** @param caller The path of the user's file that asked for it. */
export async function readPicture(
  source: FileSource,
  caller: string | undefined,
  options: SvgOptions,
): Promise<SvgPicture> {
  const { warn = console.error } = options;
  const document = await openDocument(source, caller, "picture");
  const context = new ReadContext(document);
  checkRepeats(context);
  const picture = new PictureReader(context).read();
  const leftOut = [...context.leftOut].map(([what, line]) => line ? `${what} (line ${line})` : what);
  if (leftOut.length) warn(`${document.name}: these are left out: ${leftOut.join("; ")}`);
  return picture;
}

class PictureReader {
  readonly #sheets: StyleSheets;
  readonly #paints: Paints;
  readonly #shapes: SvgShape[] = [];
  /** By path data, since a `use` may repeat a shape many times. */
  readonly #commands = new Map<string, SvgCommand[]>();
  readonly #openClips = new Set<SvgElement>();
  #tolerance = 0;

  constructor(readonly context: ReadContext) {
    this.#sheets = new StyleSheets(context);
    this.#paints = new Paints(this.#sheets, context);
  }

  read(): SvgPicture {
    const { root } = this.context.document;
    const view = viewBoxOf(root.attributes.viewBox);
    const size = this.#pageSize(view);
    const page = { ...DEFAULT_PAGE, ...size };
    this.#tolerance = TOLERANCE * Math.max(page.width, page.height);
    const onShape: Place["onShape"] = (...found) => this.#addShape(...found);
    const outside = { style: undefined, matrix: IDENTITY, viewport: page, opacity: 1, clips: [], layer: undefined };
    const place = this.#enter(root, { ...outside, depth: 0, onShape });
    if (place) this.#visitChildren(root, this.#inViewBox(root, page, place));

    const reach = (axis: 0 | 1) =>
      this.#shapes.flatMap(({ paths }) => paths.flat()).reduce((most, point) => Math.max(most, point[axis]), 0);
    const width = size.width ?? (reach(0) || page.width);
    return { width, height: size.height ?? (reach(1) || page.height), shapes: this.#shapes };
  }

  /** A side that is not given, or is a percentage, comes from the view box. */
  #pageSize(view: Box | undefined): { width?: number; height?: number } {
    const { root, fail } = this.context.document;
    let [width, height] = [root.attributes.width, root.attributes.height].map((text) => lengthOf(text, NaN));
    if (view) {
      width ??= height === undefined ? view.width : height * view.width / view.height;
      height ??= width * view.height / view.width;
    }
    if ([width, height].some((side) => side !== undefined && !(side > 0 && side <= 1e9))) {
      fail(
        `its page is ${width ?? "?"} by ${height ?? "?"} pixels; each side must be above 0, and within a billion`,
        root,
      );
    }
    return { ...width && { width }, ...height && { height } };
  }

  #visitChildren(element: SvgElement, place: Place): void {
    for (const child of drawnChildren(element)) this.#visit(child, place);
  }

  /** @param use The `use` that brings the element in, if one does. */
  #visit(element: SvgElement, outer: Place, use?: SvgElement): void {
    const { name, attributes } = element;
    const isViewport = name === "svg" || (name === "symbol" && use !== undefined);
    if (!(isViewport || name === "use" || GROUPS.has(name) || SHAPES.has(name) || UNREAD_ELEMENTS.has(name))) return;
    const place = this.#enter(element, outer);
    if (!place) return;

    if (UNREAD_ELEMENTS.has(name)) this.context.leaveOut(UNREAD_ELEMENTS.get(name)!, element);
    else if (SHAPES.has(name)) this.#visitShape(element, place);
    else if (isViewport) this.#visitViewport(element, place, use);
    else if (name !== "use") this.#visitChildren(element, place);
    else {
      const target = this.context.find(attributes.href);
      if (target) this.#visit(target, place, element);
      else this.context.leaveOut(`a "use" of something that is not in the file`, element);
    }
  }

  /** Applies an element's style, transform and clip. Returns `undefined` if it is not displayed. */
  #enter(element: SvgElement, outer: Place): Styled | undefined {
    const { context } = this;
    const { attributes } = element;
    if (outer.depth >= MAX_DEPTH) {
      context.document.fail(`its groups, copies and clips nest more than ${MAX_DEPTH} deep`, element);
    }
    const style = this.#sheets.styleOf(element, outer.style);
    if (style.own("display") === "none") return undefined;
    const has = (name: string) => !["none", "normal", undefined].includes(style.own(name));
    if (has("mask")) context.leaveOut("masks", element);
    if (has("filter")) context.leaveOut("filters", element);
    if (has("mix-blend-mode")) context.leaveOut("blend modes", element);

    let matrix = multiply(outer.matrix, this.#transformOf(element, style, outer.viewport));
    if (element.name === "use") {
      const { x, y } = boxOf(attributes, outer.viewport);
      matrix = multiply(matrix, translation(x, y));
    }
    const isLayer = attributes["inkscape:groupmode"] === "layer";
    const place = {
      ...outer,
      style,
      matrix,
      opacity: outer.opacity * (opacityOf(style.own("opacity")) ?? 1),
      layer: isLayer ? attributes["inkscape:label"] ?? attributes.id : outer.layer,
      depth: outer.depth + 1,
    };
    const clip = has("clip-path") ? this.#clipOf(element, place) : undefined;
    return clip ? { ...place, clips: [...place.clips, clip] } : place;
  }

  #transformOf(element: SvgElement, style: Style, viewport: Box): Matrix {
    const text = style.own("transform");
    if (!text) return IDENTITY;
    const matrix = transformOf(text, viewport);
    if (!matrix) this.context.leaveOut("a transform that cannot be read", element);
    const origin = style.own("transform-origin");
    if (/^(fill|stroke|content)-box/.test(style.own("transform-box") ?? "")) {
      this.context.leaveOut("transform-box", element);
    }
    return matrix && origin ? about(...originOf(origin, viewport), matrix) : matrix ?? IDENTITY;
  }

  /** The area of the `clipPath` that an element names. */
  #clipOf(element: SvgElement, place: Styled): Cutter | undefined {
    const clip = this.context.find(place.style.own("clip-path"));
    if (clip?.name !== "clipPath" || clip.attributes.clipPathUnits === "objectBoundingBox") {
      return void this.context.leaveOut("a clip that is not a clipPath in user units", element);
    }
    if (this.#openClips.has(clip)) {
      this.context.document.fail("a clipPath is clipped by itself; remove that clip", clip);
    }
    this.#openClips.add(clip);
    const areas: Rings[] = [];
    const onShape: Place["onShape"] = (shape, lines, { style, clips }) =>
      void areas.push(this.#clipArea(this.#areaOf(lines, ruleOf(style, "clip-rule"), shape), clips));
    const style = clip.parent && this.#sheets.styleInPlace(clip.parent);
    const inside = this.#enter(clip, { ...place, style, clips: [], onShape });
    checkRepeats(this.context, clip);
    if (inside) this.#visitChildren(clip, inside);
    this.#openClips.delete(clip);
    // Outer rings all run one way and holes the other, so under `nonzero` the areas add up.
    return new Cutter(areas.length === 1 ? areas[0] : combine("union", areas.flat(), [], "nonzero"));
  }

  #areaOf(lines: Polyline[], rule: Rule, element: SvgElement): Rings {
    return evenOdd(lines, rule, (cause) => this.context.document.fail(cause, element));
  }

  #clipArea(rings: Rings, clips: readonly Cutter[]): Rings {
    return clips.reduce((area, clip) => {
      this.context.spend("points", [...area, ...clip.rings].reduce((sum, ring) => sum + ring.length, 0));
      return clip.area("inside", area);
    }, rings);
  }

  /** A nested `svg`, or a `symbol`. A `use` that gives a size overrides its own. */
  #visitViewport(element: SvgElement, place: Styled, use?: SvgElement): void {
    const own = element.attributes;
    const { width = own.width, height = own.height } = use?.attributes ?? {};
    const box = boxOf({ x: own.x, y: own.y, width, height }, place.viewport);
    if (!(box.width > 0 && box.height > 0)) return;
    let { clips } = place;
    if (!["visible", "auto"].includes(place.style.own("overflow") ?? "")) {
      const edge = `M${box.x} ${box.y}h${box.width}v${box.height}h${-box.width}z`;
      clips = [...clips, new Cutter(this.#linesOf(edge, element, place.matrix))];
    }
    this.#visitChildren(element, this.#inViewBox(element, box, { ...place, clips }));
  }

  #inViewBox({ attributes }: SvgElement, box: Box, place: Place): Place {
    const viewport = viewBoxOf(attributes.viewBox) ?? { ...box, x: 0, y: 0 };
    return {
      ...place,
      viewport,
      matrix: multiply(place.matrix, fitting(viewport, box, attributes.preserveAspectRatio)),
    };
  }

  #visitShape(element: SvgElement, place: Styled): void {
    const { style, viewport, matrix } = place;
    if (/^(hidden|collapse)$/.test(style.inherited("visibility") ?? "")) return;
    const lines = this.#linesOf(dataOf(element, viewport, fontSizeOf(style)), element, matrix);
    if (lines.length) place.onShape(element, lines, place);
  }

  #linesOf(data: string, element: SvgElement, matrix: Matrix): Polyline[] {
    if (!this.#commands.has(data)) {
      const { commands, isWhole } = commandsOf(data, element, this.context);
      if (!isWhole) this.context.leaveOut("the rest of a path after a mistake in its data", element);
      this.#commands.set(data, commands);
    }
    return flatten(this.#commands.get(data)!, matrix, this.#tolerance, element, this.context);
  }

  #addShape(element: SvgElement, lines: Polyline[], place: Styled): void {
    const { style, opacity, layer } = place;
    const { id } = element.attributes;
    const strokeWidth = strokeWidthOf(place);
    if (!Number.isFinite(strokeWidth)) {
      this.context.document.fail("a stroke's width is not finite; correct it", element);
    }
    const fill = element.name === "line" ? undefined : this.#paints.colorOf("fill", style, opacity);
    const stroke = strokeWidth > 0 ? this.#paints.colorOf("stroke", style, opacity) : undefined;
    const has = (name: string) => (style.inherited(name) ?? "none") !== "none";
    if (stroke && has("stroke-dasharray")) this.context.leaveOut("dashes, so that their lines are solid", element);
    if (["", "-start", "-mid", "-end"].some((end) => has(`marker${end}`))) this.context.leaveOut("markers", element);
    if (!fill && !stroke) return;

    const rule = ruleOf(style, "fill-rule");
    const add = (parts: readonly Polyline[], paint: Pick<SvgShape, "fill" | "stroke">) => {
      const paths = parts.map((line) => line.map(({ x, y }): XY => [x, y]));
      if (paths.length) {
        this.#shapes.push({ paths, ...paint, strokeWidth, rule, ...id && { id }, ...layer && { layer } });
      }
    };
    const clips = place.clips.filter((clip) => {
      this.context.spend("points", lines.reduce((sum, line) => sum + line.length, 0) / 8);
      return !clip.holds(lines);
    });
    if (clips.length === 0) return add(lines, { fill, stroke });
    // A clip's edge bounds the fill but is not stroked, so the two become separate shapes.
    const area = fill ? this.#clipArea(this.#areaOf(lines, rule, element), clips) : [];
    add(area.map((ring) => [...ring, ring[0]]), { fill, stroke: undefined });
    if (stroke) add(clips.reduce((rest, clip) => clip.lines("inside", rest), lines), { fill: undefined, stroke });
  }
}

function boxOf({ x, y, width, height }: SvgElement["attributes"], whole: Box): Box {
  return {
    x: lengthOf(x, whole.width) ?? 0,
    y: lengthOf(y, whole.height) ?? 0,
    width: lengthOf(width, whole.width) ?? whole.width,
    height: lengthOf(height, whole.height) ?? whole.height,
  };
}

function ruleOf(style: Style, property: string): Rule {
  return style.inherited(property) === "evenodd" ? "evenodd" : "nonzero";
}

function fontSizeOf(style: Style): number | undefined {
  return lengthOf(style.inherited("font-size", isLength), NaN);
}

/** A transform that stretches more one way than the other counts by its mean. */
function strokeWidthOf({ style, viewport, matrix: [a, b, c, d] }: Styled): number {
  const diagonal = Math.hypot(viewport.width, viewport.height) / Math.SQRT2;
  const width = lengthOf(style.inherited("stroke-width", isLength), diagonal, fontSizeOf(style)) ?? 1;
  return Math.max(width, 0) *
    (style.own("vector-effect") === "non-scaling-stroke" ? 1 : Math.sqrt(Math.abs(a * d - b * c)));
}
