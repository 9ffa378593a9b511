import type { PixelArea, PixelBlock } from "./blocks/block.ts";
import { type BlockEditor, type BlockOwner, markInBlockError } from "./blocks/editor.ts";
import { type Color, toColor } from "./color.ts";
import { checkDabArray, checkDabNumbers, DAB_STRIDE, dabAt, stageDabs } from "./dab_array.ts";
import { MarkLimitError, RenderError } from "./errors.ts";
import {
  FALLOFF_CONE,
  FALLOFF_MYPAINT,
  FALLOFF_SMOOTH,
  FLAG_COLORS,
  FLAG_GRAIN,
  FLAG_LONG,
  FLAG_MASK,
  FLAG_PICTURE,
  FLAG_WASH,
  GRAINY_MARK_WORDS,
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
  MODE_POSTERIZE,
  PICTURED_MARK_WORDS,
  SHAPE_CLOSE,
  SHAPE_COVERAGE,
  SHAPE_QUAD,
  SHAPE_SEGMENT,
  SHAPE_TIP,
} from "./layout.ts";
import { checkNumbers, MAX_COORDINATE, toPoint, toRings } from "./mark_checks.ts";
import type { Dab, DabsStyle, Mark, Marks, MarkStyle, Mask, Polygon, Quad, Segment } from "./marks.ts";
import { boundsOf, markWords } from "./packed_marks.ts";
import { coverPolygon } from "./polygon_coverage.ts";
import type { PixelReader } from "./reader.ts";
import { levelErased } from "./relief.ts";
import { box, Circle, Ellipse, setBox, trimSegment, writeQuad, writeSegment, writeTip } from "./shapes.ts";
import { PackedStyle } from "./style.ts";
import { checkTexture, type Texture } from "./texture.ts";
import { toMask, toUv, writeGrain, writeMask, writePicture } from "./texture_mapping.ts";
import type { Heap } from "./cpu/heap.ts";
import type { Binner } from "./tiles/binner.ts";
import type { Clip } from "./tiles/clip.ts";
import { around, type Grid, type Rect } from "./tiles/grid.ts";
import type { History } from "./tiles/history.ts";
import type { TileStore } from "./tiles/store.ts";
import type { TextureCache } from "./tiles/textures.ts";

const MAX_MARKS_PER_INPUT = 1e6;
/** The most dabs that go to the kernel at once. Their numbers fit in a slot, and so do their marks. */
const MAX_PIECE = 400;
/** The dabs of an array are alike, so this many go to the kernel unseen after each that is looked at for mistakes. */
const UNINSPECTED_DABS = 500;
const FALLOFFS = { smooth: FALLOFF_SMOOTH, cone: FALLOFF_CONE, mypaint: FALLOFF_MYPAINT };
const NO_WASH = -1;
const BLACK: Color = { r: 0, g: 0, b: 0, a: 1 };
const NO_STYLE: DabsStyle = {};
const ellipse = new Ellipse();
const segmentStart = new Circle(), segmentEnd = new Circle();
const { abs, min, max } = Math;

/** The parts of a raster that a packer writes to. */
export interface PackerTarget {
  readonly heap: Heap;
  readonly grid: Grid;
  readonly history: History;
  readonly binner: Binner;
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

    const { scale, binner: { queue } } = this.#target;
    const along = radius * scale, across = along / aspect;
    const length = mask ? MASKED_MARK_WORDS : 0;
    if (mask) this.#style.tag |= FLAG_MASK;
    if (tip !== undefined) return this.#stamp(dab, tip, mask, along, across);
    const mark = this.#reserve(mask && length);
    if (mask) writeMask(this.#target, mark, dab, mask);
    this.#writeStyle(mark, 0, dab.grain, length);
    const code = falloff === "smooth" ? FALLOFF_SMOOTH : FALLOFFS[falloff];
    if (queue.engine.kernel.packEllipse(queue.bins, mark, x * scale, y * scale, along, across, hardness, angle, code)) {
      this.#keepMark(mark);
    }
  }

  dabs(data: Float32Array, style?: DabsStyle): void {
    style ??= NO_STYLE;
    checkDabArray(data);
    const count = data.length / DAB_STRIDE;
    // An array is refused whole, so one that goes to the kernel in pieces is checked first.
    if (count > MAX_PIECE) checkDabNumbers(data);
    for (let done = 0; done < count;) {
      const packed = this.#packInBulk(data, done, Math.min(count - done, MAX_PIECE), style);
      if (packed === 0 && done === 0) checkDabNumbers(data);
      if (packed === 0) {
        this.dab(dabAt(data, done, style));
        this.#marksToSkip ||= UNINSPECTED_DABS;
      }
      done += packed || 1;
    }
  }

  segment(segment: Segment): void {
    const { x0, y0, r0, x1, y1, r1 } = segment;
    if (!(abs(x0) + abs(y0) + abs(r0) + abs(x1) + abs(y1) + abs(r1) <= MAX_COORDINATE)) {
      checkNumbers("segment", { x0, y0, r0, x1, y1, r1 });
    }
    if (!this.#take("segment", segment) || (r0 <= 0 && r1 <= 0)) return;
    this.#keep?.({ ...segment, shape: "segment", color: toColor(segment.color ?? this.color) });

    const { scale, heap, grid } = this.#target;
    const from = segmentStart, to = segmentEnd;
    from.x = x0 * scale;
    from.y = y0 * scale;
    from.r = max(r0, 0) * scale;
    to.x = x1 * scale;
    to.y = y1 * scale;
    to.r = max(r1, 0) * scale;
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
    writeQuad(heap.f32, mark + MARK_SHAPE, points, scale);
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

  /** Shows the next mark to `inspect`, even if it would have been skipped. */
  inspectNextMark(): void {
    this.#marksToSkip = 0;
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

  /**
   * Has the kernel pack and bin some dabs of an array, from the `first` on, and gives how many it has dealt with. That is
   * 0 if the first needs more than the kernel does: a texture, a record for vectors, or a look for mistakes.
   */
  #packInBulk(data: Float32Array, first: number, count: number, given: DabsStyle): number {
    const { alpha = 1, falloff = "smooth", mode, color, grain, tip, mask } = given;
    const code = falloff === "mypaint" ? FALLOFF_MYPAINT : FALLOFFS[falloff];
    const plain = grain === undefined && tip === undefined && mask === undefined && typeof code === "number";
    const allowed = min(this.#marksToSkip, MAX_MARKS_PER_INPUT - this.count);
    if (!plain || this.#keep || !(allowed > 0) || this.#target.history.hasOpenPatch) return 0;
    const { scale, heap, history, binner, tiles } = this.#target;
    const { engine: { kernel, staging }, bins } = binner.queue;
    const style = this.#style;
    if (!style.take("dab", given, BLACK) || (mode === "erase" && tiles.planes.all.length)) return 0;
    stageDabs(heap.f32, staging, data, first, count, color);
    const visible = kernel.countVisible(staging, count, MAX_COORDINATE);
    if (visible <= 0) return visible === 0 ? count : 0;

    const mark = this.#reserve();
    count = min(count, allowed, history.room);
    const tag = style.tag | this.#layer << 24;
    const amount = (tag >> 8 & 255) === MODE_POSTERIZE ? style.ceiling : style.wash === true ? -1 : Number(style.wash);
    binner.beginRun(tag, this.id, this.#clip);
    const kept = kernel.packDabs(
      bins,
      staging,
      count,
      mark,
      tag,
      this.id,
      code,
      mode === "replace",
      scale,
      alpha,
      amount,
    );
    history.commitBinned(kept, this.id, this.#clip);
    binner.endRun();
    if (tag & FLAG_WASH) this.#open = true;
    this.count += count;
    this.#marksToSkip -= count;
    return count;
  }

  /** Packs a dab that has a tip, given its half-axes in output pixels. */
  #stamp(dab: Dab, tip: Texture, mask: Required<Mask> | undefined, along: number, across: number): void {
    const { textures, heap, scale } = this.#target;
    ellipse.x = dab.x * scale;
    ellipse.y = dab.y * scale;
    ellipse.long = min(max(along, 1), MAX_COORDINATE);
    ellipse.short = min(max(across, 1), MAX_COORDINATE);
    ellipse.angle = dab.angle ?? 0;
    // A dab thinner than the pixel grid can sample is widened, and made as much fainter.
    this.#style.weight *= min(along, 1) * min(across, 1);
    const level = textures.get("tip", tip, 2 * ellipse.long, 2 * ellipse.short);
    const mark = this.#reserve(mask && MASKED_MARK_WORDS);
    writeTip(heap.f32, mark + MARK_SHAPE, ellipse, level);
    heap.i32[mark + MARK_SHAPE + 6] = level.address;
    if (tip.colors) this.#style.tag |= FLAG_COLORS;
    if (mask) writeMask(this.#target, mark, dab, mask);
    this.#commit(mark, SHAPE_TIP, dab.grain, mask ? MASKED_MARK_WORDS : 0);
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

  /** Finishes a mark whose shape is written, and whose bounds are in `box`. */
  #commit(mark: number, shape: number, grain: MarkStyle["grain"], length = 0): void {
    const { engine: { kernel }, bins } = this.#target.binner.queue;
    if (!kernel.setBounds(bins, mark, box[0], box[1], box[2], box[3])) return;
    this.#writeStyle(mark, shape, grain, length);
    if (shape === SHAPE_QUAD) this.#open = true;
    this.#keepMark(mark);
  }

  /** @param length Its words, if it has extra ones. */
  #writeStyle(mark: number, shape: number, grain: MarkStyle["grain"], length: number): void {
    if (grain !== undefined) writeGrain(this.#target, mark, grain);
    const style = this.#style;
    const { i32, f32 } = this.#target.heap;
    const flags = (grain === undefined ? 0 : FLAG_GRAIN) | (length ? FLAG_LONG : 0);
    i32[mark + MARK_TAG] = style.tag | this.#layer << 24 | shape | flags;
    i32[mark + MARK_STROKE] = this.id;
    i32[mark + MARK_COLOR] = style.redGreen;
    i32[mark + MARK_COLOR + 1] = style.blueAlpha;
    f32[mark + MARK_WEIGHT] = style.weight;
    f32[mark + MARK_CEILING] = style.ceiling;
    if (length) i32[mark + MARK_LENGTH] = length;
  }

  /** Gives a finished mark to the history, which has it painted. */
  #keepMark(mark: number): void {
    const { heap, history, tiles } = this.#target;
    const { tag } = this.#style;
    if (tag & FLAG_WASH) this.#open = true;
    if ((tag >> 8 & 255) === MODE_ERASE && tiles.planes.all.length) {
      const bounds = boundsOf(heap.i32, mark);
      this.#erased = around(this.#erased ?? bounds, bounds);
    }
    history.commit(markWords(heap.i32, mark), this.id, this.#clip);
  }
}
