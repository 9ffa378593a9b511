import { checkPositive, InputError, show } from "../input/errors.ts";
import type { Params } from "../plugins/params.ts";
import type { Seed } from "../plugins/random.ts";
import type { LayerStyle } from "../render/layer.ts";
import type { Host } from "../runtime/mod.ts";
import { type Path, RADIANS, type Shape, toPositions, toRings, type XY } from "./geometry.ts";
import { IDENTITY, type Matrix, multiply } from "./matrix.ts";
import { StrokeRandomness } from "./stroke_randomness.ts";
import { checkStyle, pressureAt, reportsAlong, STEP, type StrokeStyle, type WashStyle } from "./stroke_style.ts";
import { evenOddRings, type RuleOptions } from "./outlines.ts";
import { checkHand, handPressures } from "./hand_hatching.ts";
import * as paths from "./paths.ts";
import type { Field, HatchOptions, StippleOptions, StreamlineOptions } from "./patterns.ts";
import type { SvgStyle } from "./svg/redraw_style.ts";
import type { SvgPicture } from "./svg/types.ts";
import { layOut, type TextOptions } from "./text/layout.ts";

/** At this pressure, `watercolor-fill` treats a move as travel to the next ring and not as part of an outline. */
const GLIDE = 0.005;

/** Pixels a millisecond. The pen goes round a wet wash quickly, so that other paint does not dry meanwhile. */
const WET_OUTLINE_SPEED = 10;

/**
 * Draws with the host's brush by moving a virtual pen, so that mappings and filters apply. A script gets one as `draw`.
 * Transforms act on positions and gaps; a brush's size and the hand's wobble stay in canvas pixels.
 */
export class Drawing {
  readonly #host: Host;
  /** The random numbers of strokes that have no `seed`, and those of the next stroke. */
  readonly #usualRandomness: StrokeRandomness;
  #randomness: StrokeRandomness;
  #style: StrokeStyle = {};
  #matrix: Matrix = IDENTITY;

  /** Its random numbers come from `seed`, and are separate from the script's own. */
  constructor(host: Host, seed: Seed = host.seed ?? 0) {
    this.#host = host;
    this.#randomness = this.#usualRandomness = new StrokeRandomness(seed);
  }

  /** Sets the style of later strokes. What it does not name stays as it was. */
  set(style: StrokeStyle): this {
    const { color, seed, ...hand } = checkStyle(style);
    if ("seed" in style) {
      this.#randomness = seed === undefined ? this.#usualRandomness : new StrokeRandomness(seed, true);
    }
    if (color !== undefined) this.#host.setColor(color);
    this.#style = { ...this.#style, ...hand };
    return this;
  }

  /** One stroke through points, in straight lines. */
  path(points: Path, style: StrokeStyle = {}): this {
    if (style?.seed !== undefined) return this.#pinned(style, (rest) => this.path(points, rest));
    const { color, speed = 0.5, ...hand } = { ...this.#style, ...checkStyle(style) };
    const reports = reportsAlong(
      this.#place(points),
      hand,
      this.#randomness.tremor,
      this.#randomness.nextNoiseRow(),
      (text) => this.#host.notice(text),
    );
    const before = this.#host.color;
    const pen = this.#host.pen({ speed, rate: 1000 * checkPositive("speed", speed) / STEP });
    if (color !== undefined) this.#host.setColor(color);
    this.#randomness.paint(this.#host, () => pen.path(reports));
    if (color !== undefined) this.#host.setColor(before);
    return this;
  }

  /** A stroke for each of several paths. */
  paths(all: readonly Path[], style?: StrokeStyle): this {
    if (style?.seed !== undefined) return this.#pinned(style, (rest) => this.paths(all, rest));
    for (const points of all) this.path(points, style);
    return this;
  }

  /** A tap. */
  dot(x: number, y: number, style?: StrokeStyle): this {
    return this.path([[x, y]], style);
  }

  /** A straight line. */
  line(x0: number, y0: number, x1: number, y1: number, style?: StrokeStyle): this {
    return this.path([[x0, y0], [x1, y1]], style);
  }

  /** A smooth curve through points. */
  spline(through: Path, style?: StrokeStyle & { closed?: boolean }): this {
    return this.path(paths.spline(through, style), style);
  }

  /** Part of a circle, between two angles in degrees clockwise from the right. */
  arc(x: number, y: number, radius: number, from: number, to: number, style?: StrokeStyle): this {
    return this.path(paths.arc(x, y, radius, from, to), style);
  }

  /** A circle. */
  circle(x: number, y: number, radius: number, style?: StrokeStyle): this {
    return this.path(paths.circle(x, y, radius), style);
  }

  /** An ellipse. */
  ellipse(x: number, y: number, radiusX: number, radiusY: number, style?: StrokeStyle): this {
    return this.path(paths.ellipse(x, y, radiusX, radiusY), style);
  }

  /** A rectangle, from its top left corner. */
  rect(x: number, y: number, width: number, height: number, style?: StrokeStyle): this {
    return this.path(paths.rect(x, y, width, height), style);
  }

  /** The outline of a shape: a closed stroke for each ring. */
  polygon(shape: Shape, style?: StrokeStyle): this {
    return this.paths(toRings(shape).map(paths.polygon), style);
  }

  /** SVG path data: a stroke for each `M`. */
  svg(data: string, style?: StrokeStyle): this;
  /** Redraws a picture from `readSvg` in its own colours: its lines with a brush, and its fills washed or hatched. */
  svg(picture: SvgPicture, style?: SvgStyle): Promise<void>;
  svg(source: string | SvgPicture, style: SvgStyle = {}): this | Promise<void> {
    if (typeof source === "string") return this.paths(paths.svg(source, this.#zoom), style);
    if (!Array.isArray(source?.shapes)) {
      throw new InputError(`draw.svg takes path data, or what "await readSvg(...)" gives, not ${show(source)}`);
    }
    return this.#scope("draw.svg", async () => {
      const { redraw }: typeof import("./svg/redraw.ts") = await import("./svg/redraw.ts" as string);
      const { seed, ...rest } = style;
      if (seed !== undefined) this.set({ seed });
      await redraw(this, this.#host, source, rest, this.#zoom);
    });
  }

  /** Writes text in a single-line font, from the start of its first baseline. */
  text(text: string, x: number, y: number, style: StrokeStyle & TextOptions = {}): this {
    const letters = layOut(text, x, y, style);
    const { size: _size, font: _font, align: _align, lineHeight: _height, letterSpacing: _spacing, ...stroke } = style;
    if (letters.notice) this.#host.notice(letters.notice);
    return this.paths(letters.paths, checkStyle(stroke));
  }

  /** A line that a field carries from a position. */
  flow(field: Field, x: number, y: number, length: number, style?: StrokeStyle): this {
    return this.path(paths.flow(field, x, y, length, this.#zoom), style);
  }

  /** Covers a shape with lines that follow a field and never cross. */
  streamlines(shape: Shape, field: Field, style?: StrokeStyle & StreamlineOptions): this {
    if (style?.seed !== undefined) return this.#pinned(style, (rest) => this.streamlines(shape, field, rest));
    return this.paths(paths.streamlines(shape, field, { random: this.#randomness.random, ...style }), style);
  }

  /** Covers a shape with parallel lines. */
  hatch(shape: Shape, style?: StrokeStyle & HatchOptions): this {
    if (style?.seed !== undefined) return this.#pinned(style, (rest) => this.hatch(shape, rest));
    const options = { random: this.#randomness.random, ...style };
    const lines = paths.hatch(shape, options);
    if (!options.hand) return this.paths(lines, style);
    const usual = { ...this.#style, ...style };
    const nextPressure = handPressures(checkHand(options.hand), options.random);
    for (const line of lines) {
      const share = nextPressure();
      this.path(line, { ...style, pressure: (t) => Math.min(pressureAt(usual, t) * share(t), 1) });
    }
    return this;
  }

  /** Covers a shape with taps. */
  stipple(shape: Shape, style?: StrokeStyle & StippleOptions): this {
    if (style?.seed !== undefined) return this.#pinned(style, (rest) => this.stipple(shape, rest));
    for (const [x, y] of paths.stipple(shape, { random: this.#randomness.random, ...style })) this.dot(x, y, style);
    return this;
  }

  /** Fills a shape with watercolour, whatever the brush, which stays chosen. */
  async wash(shape: Shape, style: WashStyle = {}): Promise<void> {
    const { color = this.#host.color, wobble = this.#style.wobble, wet = false, seed, ...params } = style;
    const randomness = seed === undefined ? this.#randomness : new StrokeRandomness(seed, true);
    const brush = wet ? "wet-watercolor-fill" : "watercolor-fill";
    const reports = toRings(shape).filter((ring) => ring.length > 2).flatMap((ring, i) => {
      const outline = this.#place(paths.polygon(ring));
      const round = reportsAlong(outline, { wobble }, randomness.tremor, randomness.nextNoiseRow());
      return [...i ? [{ ...round[0], pressure: GLIDE }] : [], ...round, { ...round.at(-1)!, pressure: GLIDE }];
    });
    const loading = this.#host.registry.load("brush", brush);
    await this.#host.trackCall({ name: "draw.wash", beforeStrokes: true }, loading);
    this.scope(() => {
      this.#host.setTools({ brush, params: params as Params, color });
      randomness.paint(
        this.#host,
        () => this.#host.pen().path(reports.slice(0, -1), wet ? { speed: WET_OUTLINE_SPEED } : {}),
      );
    });
  }

  /**
   * Hides what was drawn before inside a shape, on every layer, so that the background shows. A plot loses those lines.
   * It keeps to the clip. Call it before drawing the shape that is in front.
   */
  occlude(shape: Shape, options?: RuleOptions): this {
    const rings = evenOddRings("draw.occlude", shape, options).map((ring) => this.#place(ring));
    this.#host.occlude(this.#withinClip(rings));
    return this;
  }

  /** Moves the origin. */
  translate(x: number, y: number): this {
    return this.#transform([1, 0, 0, 1, x, y]);
  }

  /** Turns about the origin, in degrees clockwise. */
  rotate(degrees: number): this {
    const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
    return this.#transform([cos, sin, -sin, cos, 0, 0]);
  }

  /** Scales about the origin. A negative factor mirrors. */
  scale(x: number, y: number = x): this {
    return this.#transform([x, 0, 0, y, 0, 0]);
  }

  /**
   * Runs `body`, then puts back the transform, the style, the colour, the brush, the layer and the clip. If `body` is
   * async, await this.
   */
  scope<Result>(body: () => Result): Result {
    return this.#scope("draw.scope", body);
  }

  #scope<Result>(call: string, body: () => Result, enter?: () => void): Result {
    if (typeof body !== "function") {
      throw new InputError(`${call} takes a function that draws as its last argument, not ${show(body)}`);
    }
    const host = this.#host;
    const { brush, params, color, layer, clip } = host.tools;
    const [matrix, style, randomness] = [this.#matrix, this.#style, this.#randomness];
    const restore = () => {
      host.setTools({ brush, params, color, layer, clip });
      [this.#matrix, this.#style, this.#randomness] = [matrix, style, randomness];
    };
    let result;
    try {
      enter?.();
      result = body();
      return result instanceof Promise ? host.trackCall({ name: call }, result.finally(restore)) as Result : result;
    } finally {
      if (!(result instanceof Promise)) restore();
    }
  }

  /** A {@linkcode scope} that paints on a layer, which is made on top if there is none of that name. */
  layer<Result>(name: string, ...rest: [style: LayerStyle, body: () => Result] | [body: () => Result]): Result {
    const [style, body] = rest.length === 2 ? rest : [undefined, rest[0]];
    return this.#scope("draw.layer", body, () => this.#host.setLayer(name, style));
  }

  /** A {@linkcode scope} whose paint stays inside a shape, and inside any clip that is already in force. */
  clip<Result>(shape: Shape, body: () => Result): Result {
    const rings = toRings(shape).map((ring) => this.#place(ring));
    return this.#scope("draw.clip", body, () => this.#host.setClip(this.#withinClip(rings)));
  }

  #withinClip(rings: XY[][]): XY[][] {
    const { clip } = this.#host.tools;
    return clip ? paths.intersect(clip, rings) : rings;
  }

  /** Draws with the random numbers of a style's `seed`. The strokes of one call share one sequence. */
  #pinned<Style extends StrokeStyle>({ seed, ...rest }: Style, draw: (rest: Omit<Style, "seed">) => unknown): this {
    const before = this.#randomness;
    this.#randomness = new StrokeRandomness(seed!, true);
    try {
      draw(rest);
    } finally {
      this.#randomness = before;
    }
    return this;
  }

  #transform(by: Matrix): this {
    const wrong = by.findIndex((value) => !Number.isFinite(value));
    if (wrong >= 0) throw new InputError(`A transform takes finite numbers, not ${show(by[wrong])}`);
    this.#matrix = multiply(this.#matrix, by);
    return this;
  }

  /** The most that the transform enlarges either axis by. */
  get #zoom(): number {
    const [a, b, c, d] = this.#matrix;
    return Math.max(Math.hypot(a, b), Math.hypot(c, d));
  }

  #place(points: Path): XY[] {
    const [a, b, c, d, e, f] = this.#matrix;
    return toPositions(points).map(({ x, y }) => [a * x + c * y + e, b * x + d * y + f]);
  }
}
