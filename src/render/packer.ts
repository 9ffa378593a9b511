import type { PixelArea, PixelBlock } from "./blocks/block.ts";
import { type BlockEditor, type BlockOwner, markInBlockError } from "./blocks/editor.ts";
import { type Color, toColor } from "./color.ts";
import { forEachDab } from "./dab_array.ts";
import { MarkLimitError, RenderError } from "./errors.ts";
import {
  BOUNDS_BIAS,
  FLAG_COLORS,
  FLAG_FLOOR,
  FLAG_GRAIN,
  FLAG_LONG,
  FLAG_MASK,
  FLAG_PICTURE,
  FLAG_WASH,
  GRAINY_MARK_WORDS,
  MARK_BOUNDS,
  MARK_CEILING,
  MARK_COLOR,
  MARK_EXTRA,
  MARK_LENGTH,
  MARK_SHAPE,
  MARK_STROKE,
  MARK_TAG,
  MARK_WEIGHT,
  MARK_WORDS,
  MASKED_MARK_WORDS,
  MODE_ERASE,
  PICTURED_MARK_WORDS,
  SHAPE_CLOSE,
  SHAPE_COVERAGE,
  SHAPE_QUAD,
  SHAPE_SEGMENT,
  SHAPE_TIP,
} from "./layout.ts";
import { checkNumbers, MAX_COORDINATE, toPoint, toRings } from "./mark_checks.ts";
import type { Dab, DabsStyle, Mark, Marks, MarkStyle, Mask, Polygon, Quad, Segment } from "./marks.ts";
import { coverPolygon } from "./polygon_coverage.ts";
import type { PixelReader } from "./reader.ts";
import { levelErased } from "./relief.ts";
import {
  box,
  Ellipse,
  setBox,
  trimSegment,
  writeEllipse,
  writeMyPaintEllipse,
  writeQuad,
  writeSegment,
  writeTip,
} from "./shapes.ts";
import { PackedStyle } from "./style.ts";
import { checkTexture } from "./texture.ts";
import { toMask, toUv, writeGrain, writeMask, writePicture } from "./texture_mapping.ts";
import type { Heap } from "./cpu/heap.ts";
import type { Clip } from "./tiles/clip.ts";
import { around, type Grid, type Rect } from "./tiles/grid.ts";
import type { History } from "./tiles/history.ts";
import type { TileStore } from "./tiles/store.ts";
import type { TextureCache } from "./tiles/textures.ts";

const MAX_MARKS_PER_INPUT = 1e6;
/** Only under this opacity does MyPaint's rounding down add up to something that shows. */
const FAINT = 1 / 16;
const NO_WASH = -1;
const BLACK: Color = { r: 0, g: 0, b: 0, a: 1 };
const ellipse = new Ellipse();
const { abs, min, max } = Math;

/** The parts of a raster that a packer writes to. */
export interface PackerTarget {
  readonly heap: Heap;
  readonly grid: Grid;
  readonly history: History;
  readonly textures: TextureCache;
  readonly scale: number;
  readonly reader: PixelReader;
  readonly blocks: BlockEditor;
  readonly tiles: TileStore;
}

/** How a stroke is painted. */
export interface StrokeOptions {
  /** The brush's `wash`. */
  wash?: boolean | number;
  /** The place of its layer, from the bottom. */
  layer?: number;
  /** What it stays inside. */
  clip?: Clip;
  /** A stroke that this one is undone with. */
  partner?: Packer;
  /** Is given a copy of each mark, with its colour resolved. */
  keep?: (mark: Mark) => void;
  /** Is shown the first mark as the brush gave it, and returns how many to skip before it is shown another. */
  inspect?: (shape: string, mark: object) => number;
  /** Is told each part of the picture that `pixels` has changed, in output pixels. */
  keepChanged?: (part: Rect) => void;
}

/** Checks the marks of one stroke, and packs them for the back ends. */
export class Packer implements Marks {
  /** The colour of marks that give none. */
  color: Color = BLACK;
  /** The stroke's number in the history; 0 until it has painted. */
  id = 0;
  /** Counts marks toward the limit for one input. Set it to 0 for each. */
  count = 0;
  readonly #target: PackerTarget;
  readonly #style: PackedStyle;
  readonly #layer: number;
  readonly #clip: Clip | undefined;
  #partner: Packer | undefined;
  readonly #keep: StrokeOptions["keep"];
  readonly #inspect: StrokeOptions["inspect"];
  #marksToSkip = 0;
  readonly #keepChanged: StrokeOptions["keepChanged"];
  #blockOwner: BlockOwner | undefined;
  /** The mode of the wash that is open, and whether a wash or quads are. */
  #washMode = NO_WASH;
  #open = false;
  /** The bounds of its erasing marks, on a layer that has planes. */
  #erased: Rect | undefined;

  constructor(
    target: PackerTarget,
    { wash = false, layer = 0, clip, partner, keep, keepChanged, inspect }: StrokeOptions,
  ) {
    if (typeof wash !== "boolean" && !(wash >= 0 && wash <= 1)) {
      throw new RenderError(`"wash" takes true, false or an opacity from 0 to 1, not ${wash}`);
    }
    this.#target = target;
    this.#style = new PackedStyle(wash);
    this.#layer = layer;
    this.#clip = clip;
    this.#partner = partner;
    this.#keep = keep;
    this.#inspect = inspect;
    this.#keepChanged = keepChanged;
  }

  /**
   * A packer that goes on with this stroke on another target, within the same wash, and leaves this one as it is.
   *
   * @param spareId The number for its marks, if this stroke has none yet.
   */
  fork(target: PackerTarget, spareId: number): Packer {
    const options = { wash: this.#style.wash, layer: this.#layer, clip: this.#clip, inspect: this.#inspect };
    const fork = new Packer(target, options);
    fork.color = this.color;
    fork.id = this.id || spareId;
    fork.#washMode = this.#washMode;
    fork.#open = this.#open;
    return fork;
  }

  dab(dab: Dab): void {
    const { x, y, radius, hardness = 1, aspect = 1, angle = 0, falloff = "smooth", tip } = dab;
    if (!(abs(x) + abs(y) + abs(radius) + abs(hardness) + abs(aspect) + abs(angle) <= MAX_COORDINATE)) {
      checkNumbers("dab", { x, y, radius, hardness, aspect, angle });
    }
    if (falloff !== "mypaint" && falloff !== "smooth" && falloff !== "cone") {
      throw new RenderError(`a dab has falloff = "${falloff}"; use "smooth", "cone" or "mypaint"`);
    }
    if (!this.#take("dab", dab) || radius <= 0 || aspect <= 0) return;
    const mask = dab.mask === undefined ? undefined : toMask(dab.mask);
    this.#keep?.({ ...dab, ...mask && { mask }, shape: "dab", color: toColor(dab.color ?? this.color) });

    const { scale, heap } = this.#target;
    const style = this.#style;
    const exact = falloff === "mypaint" && tip === undefined;
    const along = radius * scale;
    const across = along / aspect;
    const turned = across > along && tip === undefined;
    const least = exact ? 1e-3 : 1;
    ellipse.x = x * scale;
    ellipse.y = y * scale;
    ellipse.long = min(max(turned ? across : along, least), MAX_COORDINATE);
    ellipse.short = min(max(turned ? along : across, least), MAX_COORDINATE);
    ellipse.angle = turned ? angle + 90 : angle;
    ellipse.hardness = min(hardness, 1);
    // A dab thinner than the pixel grid can sample is widened, and made as much fainter.
    if (!exact && (along < 1 || across < 1)) style.weight *= min(along, 1) * min(across, 1);
    if (exact && style.weight < FAINT && !(style.tag & FLAG_WASH)) style.tag |= FLAG_FLOOR;

    if (tip !== undefined || mask !== undefined) return this.#texturedDab(dab, mask);
    const mark = this.#reserve();
    this.#commit(mark, writeRim(heap.f32, mark + MARK_SHAPE, falloff), dab.grain);
  }

  dabs(data: Float32Array, style?: DabsStyle): void {
    forEachDab(data, style ?? {}, (dab) => this.dab(dab));
  }

  segment(segment: Segment): void {
    const { x0, y0, r0, x1, y1, r1 } = segment;
    if (!(abs(x0) + abs(y0) + abs(r0) + abs(x1) + abs(y1) + abs(r1) <= MAX_COORDINATE)) {
      checkNumbers("segment", { x0, y0, r0, x1, y1, r1 });
    }
    if (!this.#take("segment", segment) || (r0 <= 0 && r1 <= 0)) return;
    this.#keep?.({ ...segment, shape: "segment", color: toColor(segment.color ?? this.color) });

    const { scale, heap, grid } = this.#target;
    const from = { x: x0 * scale, y: y0 * scale, r: Math.max(r0, 0) * scale };
    const to = { x: x1 * scale, y: y1 * scale, r: Math.max(r1, 0) * scale };
    if (Math.abs(to.x - from.x) + Math.abs(to.y - from.y) > 4096) trimSegment(from, to, grid.width, grid.height);
    const mark = this.#reserve();
    writeSegment(heap.f32, mark + MARK_SHAPE, from, to);
    this.#commit(mark, SHAPE_SEGMENT, segment.grain);
  }

  quad(quad: Quad): void {
    if (quad.points?.length !== 4) throw new RenderError("a quad needs `points`: four of { x, y } or of [x, y]");
    const points = quad.points.map((point) => toPoint("quad's corner", point));
    const { texture } = quad;
    if (texture !== undefined) checkTexture(texture);
    const uv = texture && toUv(quad);
    if (!this.#take("quad", quad)) return;
    this.#keep?.({ ...quad, ...uv && { uv }, shape: "quad", points, color: toColor(quad.color ?? this.color) });

    const { scale, heap } = this.#target;
    const mark = this.#reserve(texture && PICTURED_MARK_WORDS);
    writeQuad(heap.f32, mark + MARK_SHAPE, points.flatMap(({ x, y }) => [x * scale, y * scale]));
    if (!texture) return this.#commit(mark, SHAPE_QUAD, quad.grain);
    writePicture(this.#target, mark, texture, points, uv!);
    this.#style.tag |= FLAG_PICTURE | (texture.colors ? FLAG_COLORS : 0);
    this.#commit(mark, SHAPE_QUAD, quad.grain, PICTURED_MARK_WORDS);
  }

  polygon(polygon: Polygon): void {
    const rings = toRings(polygon);
    if (!this.#take("polygon", polygon)) return;
    this.#keep?.({ ...polygon, shape: "polygon", points: rings, color: toColor(polygon.color ?? this.color) });

    const { scale, heap, grid } = this.#target;
    for (const { left, top, right, bottom, words } of coverPolygon(rings, polygon.rule, scale, grid)) {
      const mark = this.#reserve(MARK_EXTRA + words.length);
      heap.i32.set(words, mark + MARK_EXTRA);
      setBox(left, top, right, bottom);
      this.#commit(mark, SHAPE_COVERAGE, polygon.grain, MARK_EXTRA + words.length);
    }
  }

  pixels(area: PixelArea, change: (block: PixelBlock) => void): void {
    this.#countMark();
    this.#blockOwner ??= {
      layer: this.#layer,
      clip: this.#clip,
      id: () => this.id,
      beforeChange: () => (this.#begin(), this.#closeWash()),
      onChange: this.#keepChanged,
    };
    const { count } = this;
    // That way, a mark that is made while the block is lent is refused at no cost to the others.
    this.count = Infinity;
    try {
      this.#target.blocks.edit(this.#blockOwner, area, change);
    } finally {
      this.count = count;
    }
  }

  pick(x: number, y: number, radius: number, mix?: "normal" | "pigment"): Color {
    if (!(abs(x) + abs(y) + abs(radius) <= MAX_COORDINATE)) checkNumbers("pick", { x, y, radius });
    return this.#target.reader.pick(x, y, radius, this.#layer, mix === "pigment");
  }

  /** Ends the stroke's wash and its run of quads. More marks may follow, and are still undone with it. */
  close(): void {
    this.#closeWash();
    if (!this.#erased) return;
    this.count = 0;
    levelErased(this, this.#target.tiles, this.#layer, this.#erased, this.#target.scale);
    this.#erased = undefined;
  }

  #closeWash(): void {
    if (!this.#open) return;
    const { history, heap } = this.#target;
    const mark = history.reserve();
    heap.i32.set([SHAPE_CLOSE | Math.max(this.#washMode, 0) << 8, this.id, 0, 0], mark);
    history.commit(MARK_WORDS, this.id, undefined);
    this.#open = false;
    this.#washMode = NO_WASH;
  }

  /** Counts a mark and reads its style, and says whether it would paint anything. */
  #take(shape: Mark["shape"], style: MarkStyle): boolean {
    this.#countMark();
    if (--this.#marksToSkip < 0) this.#marksToSkip = this.#inspect?.(shape, style) ?? MAX_MARKS_PER_INPUT;
    return this.#style.take(shape, style, this.color);
  }

  #countMark(): void {
    if (++this.count > MAX_MARKS_PER_INPUT) throw this.count === Infinity ? markInBlockError() : new MarkLimitError();
  }

  /** Gives the stroke its number in the history, if it has none yet. */
  #begin(): void {
    if (this.id !== 0) return;
    this.id = this.#target.history.beginStroke(this.#partner?.id ?? 0);
    this.#partner = undefined;
  }

  /** Packs `ellipse` as a dab with a tip, a mask or both. */
  #texturedDab(dab: Dab, mask: Required<Mask> | undefined): void {
    const { textures, heap } = this.#target;
    const { tip, falloff, grain } = dab;
    const level = tip === undefined ? undefined : textures.get("tip", tip, 2 * ellipse.long, 2 * ellipse.short);
    const mark = this.#reserve(mask && MASKED_MARK_WORDS);
    let shape = SHAPE_TIP;
    if (level) {
      writeTip(heap.f32, mark + MARK_SHAPE, ellipse, level);
      heap.i32[mark + MARK_SHAPE + 6] = level.address;
      if (tip!.colors) this.#style.tag |= FLAG_COLORS;
    } else {
      shape = writeRim(heap.f32, mark + MARK_SHAPE, falloff);
    }
    if (!mask) return this.#commit(mark, shape, grain);
    writeMask(this.#target, mark, dab, mask);
    this.#style.tag |= FLAG_MASK;
    this.#commit(mark, shape, grain, MASKED_MARK_WORDS);
  }

  /** Gives the place for the next mark. One with extra words must say how long it is. */
  #reserve(length = GRAINY_MARK_WORDS): number {
    const { history } = this.#target;
    this.#begin();
    // Marks must land in the order given, so a wash ends when another kind of mark comes.
    const { tag } = this.#style;
    const washMode = tag & FLAG_WASH ? tag >> 8 & 255 : NO_WASH;
    if (washMode !== this.#washMode) {
      this.#closeWash();
      this.#washMode = washMode;
    }
    return history.reserve(length);
  }

  #commit(mark: number, shape: number, grain: MarkStyle["grain"], length = 0): void {
    const { grid, heap, history } = this.#target;
    const { start } = grid;
    if (!(box[0] < grid.right && box[1] < grid.bottom && box[2] > start && box[3] > start)) return;
    // A segment's edge fades out half a pixel beyond it, where whole pixels already reach.
    const left = (box[0] > start ? Math.floor(box[0]) : start) + BOUNDS_BIAS;
    const top = (box[1] > start ? Math.floor(box[1]) : start) + BOUNDS_BIAS;
    const right = (box[2] < grid.right ? Math.ceil(box[2]) : grid.right) + BOUNDS_BIAS;
    const bottom = (box[3] < grid.bottom ? Math.ceil(box[3]) : grid.bottom) + BOUNDS_BIAS;
    if (grain !== undefined) writeGrain(this.#target, mark, grain);

    const style = this.#style;
    const words = heap.i32;
    words[mark + MARK_TAG] = style.tag | this.#layer << 24 | shape | (grain === undefined ? 0 : FLAG_GRAIN);
    words[mark + MARK_STROKE] = this.id;
    words[mark + MARK_BOUNDS] = left | top << 16;
    words[mark + MARK_BOUNDS + 1] = right | bottom << 16;
    words[mark + MARK_COLOR] = style.redGreen;
    words[mark + MARK_COLOR + 1] = style.blueAlpha;
    heap.f32[mark + MARK_WEIGHT] = style.weight;
    heap.f32[mark + MARK_CEILING] = style.ceiling;
    if (style.tag & FLAG_WASH || shape === SHAPE_QUAD) this.#open = true;
    if ((style.tag >> 8 & 255) === MODE_ERASE && this.#target.tiles.planes.all.length) {
      const bounds = { x: left - BOUNDS_BIAS, y: top - BOUNDS_BIAS, width: right - left, height: bottom - top };
      this.#erased = around(this.#erased ?? bounds, bounds);
    }
    if (length) {
      words[mark + MARK_TAG] |= FLAG_LONG;
      words[mark + MARK_LENGTH] = length;
    }
    history.commit(length ? length : grain === undefined ? MARK_WORDS : GRAINY_MARK_WORDS, this.id, this.#clip);
  }
}

/** Writes `ellipse` with a falloff, and gives its kind of shape. */
function writeRim(out: Float32Array, at: number, falloff: Dab["falloff"]): number {
  return falloff === "mypaint"
    ? writeMyPaintEllipse(out, at, ellipse)
    : writeEllipse(out, at, ellipse, falloff === "cone");
}
