import { type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { Brush, BrushContext, BrushSubject } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import { createRandom, type Random, type Seed } from "../../plugins/random.ts";
import type { Color } from "../../render/color.ts";
import type { Mark } from "../../render/marks.ts";
import type { Packer } from "../../render/packer.ts";
import type { Raster } from "../../render/raster.ts";
import type { Clip, ClipShape } from "../../render/tiles/clip.ts";
import type { Reporter } from "../reporter.ts";
import { Mapper } from "./mapper.ts";
import { Reader, subjectOf } from "./readings.ts";
import { StrokeRun } from "./stroke.ts";
import type { Kit, Toolbox } from "./toolbox.ts";

/** The marks of one stroke, kept for vector output. */
export interface KeptStroke {
  /** The brush's key. */
  readonly brush: string;
  /** The brush's `wash`. */
  readonly wash: boolean | number;
  /** The place of its layer, from the bottom. */
  readonly layer: number;
  /** What it stays inside. */
  readonly clip: ClipShape | undefined;
  /** The host's colour when it began. */
  readonly color: Color;
  /** Whether all of its marks erase. */
  readonly erases: boolean;
  /** Where the pen went, in canvas pixels, and how hard it pressed if it said. */
  readonly path: readonly { x: number; y: number; pressure?: number }[];
  /** In canvas pixels. */
  readonly marks: readonly Mark[];
}

/** What one pen, finger or mouse has in hand. */
interface Hand {
  stroke?: StrokeRun;
  /** Where its latest stroke's marks went. A brush that trails after the lift adds to them. */
  out?: Packer;
  hover?: { kit: Kit; subject: BrushSubject; reader: Reader; mapper: Mapper; context: BrushContext<Params> };
  /** The brush's params and memory, which last until another brush is chosen. */
  held?: { choice: number; byBrush: WeakMap<Brush, { params: Params; memory: unknown }> };
}

const MOST_HANDS = 256;

/** Turns the pointer inputs that reach the canvas into strokes. A brush that throws loses its stroke and no more. */
export class Painter {
  color: Color = { r: 1, g: 0, b: 0, a: 1 };
  /** The place of the layer that the next stroke goes on, and what it stays inside. */
  layer = 0;
  clip: Clip | undefined;
  /** How many strokes have begun. */
  strokes = 0;
  readonly #hands = new Map<number, Hand>();
  /** Present if marks are kept. */
  #kept: Map<Packer, Omit<KeptStroke, "erases"> & { path: KeptStroke["path"][number][] }> | undefined;
  readonly #undone = new WeakSet<Packer>();
  #latest: { t: number; run: StrokeRun } | undefined;

  constructor(
    readonly raster: Raster,
    readonly toolbox: Toolbox,
    readonly reporter: Reporter,
    readonly seed: Seed | undefined,
    keepMarks: boolean,
  ) {
    if (keepMarks) this.#kept = new Map();
  }

  /** The strokes that show, if marks are kept. */
  get kept(): KeptStroke[] | undefined {
    return this.#kept && [...this.#kept].filter(([out]) => out.id && !this.#undone.has(out))
      .map(([, kept]) => ({ ...kept, erases: kept.marks.every(({ mode }) => mode === "erase") }));
  }

  down(input: PointerInput): void {
    const hand = this.#hand(input);
    this.#end(hand);
    hand.hover = undefined;
    const subject = subjectOf(input);
    const kit = this.#kit(subject);
    if (!kit) return;
    try {
      const { context, mapper } = this.#prepare(hand, kit, [++this.strokes]);
      // Strokes that begin at one moment, as mirrored ones do, are undone as one.
      const partner = this.#latest?.t === input.t && this.#isOpen(this.#latest.run) ? this.#latest.run.out : undefined;
      hand.out = this.#packer(kit, context.params, partner);
      hand.stroke = new StrokeRun(kit, context, new Reader(subject, true), mapper, hand.out, this.color);
      this.#latest = { t: input.t, run: hand.stroke };
      this.#feed(hand.stroke, input);
    } catch (thrown) {
      this.#fail(hand, kit.culprit, thrown);
    }
  }

  /** Goes on with a stroke. A pen whose end or tool has changed starts another, with the brush for that. */
  move(input: PointerInput): void {
    const hand = this.#hands.get(pointerKey(input));
    const stroke = hand?.stroke;
    if (!stroke) return;
    const { tool, end } = stroke.reader.subject;
    if (input.kind === "pen" && ((input.end ?? end) !== end || (input.tool ?? tool) !== tool)) return this.down(input);
    try {
      this.#feed(stroke, input);
    } catch (thrown) {
      this.#fail(hand, stroke.kit.culprit, thrown);
    }
  }

  /** Ends a stroke. The lift is painted to only if it is somewhere new and still bears pressure. */
  up(input: PointerInput): void {
    const last = this.#hands.get(pointerKey(input))?.stroke?.reader.last;
    const pressed = input.kind === "mouse" || input.pressure !== 0;
    if (last && pressed && (input.x !== last.x || input.y !== last.y)) this.move(input);
    this.drop(input);
  }

  /** Ends a pointer's stroke where it is, if it has one. */
  drop(input: PointerInput): void {
    const hand = this.#hands.get(pointerKey(input));
    if (hand) this.#end(hand);
  }

  /** Ends a stroke and takes it away. */
  cancel(input: PointerInput): void {
    const hand = this.#hands.get(pointerKey(input));
    const out = hand?.stroke?.out;
    if (!out) return;
    this.#end(hand);
    if (this.raster.history.remove(out.id)) this.#kept?.delete(out);
    hand.out = undefined;
  }

  /** Gives a report from above the tablet to a brush that takes them. */
  hover(input: PointerInput): void {
    const hand = this.#hand(input);
    const subject = subjectOf(input);
    const kit = this.toolbox.mayHover(subject) && !hand.stroke ? this.#kit(subject) : undefined;
    if (!kit?.brush.hover) return;
    try {
      if (hand.hover?.kit !== kit || hand.hover.subject.tool !== subject.tool) {
        const prepared = this.#prepare(hand, kit, [this.strokes, "hover"]);
        hand.hover = { kit, subject, reader: new Reader(subject, false), ...prepared };
      }
      const { reader, mapper, context } = hand.hover;
      const out = hand.out ??= this.#packer(kit, context.params);
      const sample = mapper.sample(reader.read(input), this.color);
      out.color = sample.color;
      out.count = 0;
      kit.brush.hover(sample, out, context);
      out.close();
    } catch (thrown) {
      this.#fail(hand, kit.culprit, thrown);
    }
  }

  /** Ends every stroke, and keeps later marks apart from them. */
  endAll(): void {
    for (const hand of this.#hands.values()) {
      this.#end(hand);
      hand.out = undefined;
    }
  }

  /** Undoes or redoes a step, and says whether there was one. */
  travel(way: "undo" | "redo"): boolean {
    this.endAll();
    const ids = this.raster.history[way]();
    for (const out of this.#kept?.keys() ?? []) {
      if (ids?.includes(out.id)) this.#undone[way === "undo" ? "add" : "delete"](out);
    }
    return ids !== undefined;
  }

  /** Ends every stroke, for a canvas that starts again. */
  reset(): void {
    this.endAll();
    this.#kept?.clear();
  }

  #feed(stroke: StrokeRun, input: PointerInput): void {
    const pressure = "pressure" in input ? input.pressure : undefined;
    this.#kept?.get(stroke.out)?.path.push({ x: input.x, y: input.y, pressure });
    stroke.feed(input);
  }

  #hand(input: PointerInput): Hand {
    const key = pointerKey(input);
    let hand = this.#hands.get(key);
    if (hand) return hand;
    // Many screens give each touch a new id.
    if (this.#hands.size >= MOST_HANDS) {
      for (const [other, { stroke }] of this.#hands) if (!stroke) this.#hands.delete(other);
    }
    this.#hands.set(key, hand = {});
    return hand;
  }

  #kit(subject: BrushSubject): Kit | undefined {
    try {
      return this.toolbox.kitFor(subject);
    } catch (thrown) {
      this.reporter.error({ kind: "brush", name: `auto/${subject.end}/${subject.tool}` }, thrown);
    }
  }

  #prepare(hand: Hand, kit: Kit, seeds: Seed[]): { context: BrushContext<Params>; mapper: Mapper } {
    const { seed, reporter: { notice }, toolbox: { choice } } = this;
    if (hand.held?.choice !== choice) hand.held = { choice, byBrush: new WeakMap() };
    let held = hand.held.byBrush.get(kit.brush);
    if (!held) {
      const params = { ...kit.params };
      const memory = kit.brush.memory?.({ params, seed, notice, random: this.#random([...seeds, "memory"]) });
      hand.held.byBrush.set(kit.brush, held = { params, memory });
    }
    const params = Object.assign(held.params, kit.params);
    return {
      context: { params, memory: held.memory, mapped: kit.mapped, seed, notice, random: this.#random(seeds) },
      mapper: new Mapper(kit.bindings, kit.brush.params, params, kit.params, [seed ?? 0, ...seeds]),
    };
  }

  /** Most brushes draw no random numbers, so the generator is made for the first. */
  #random(seeds: Seed[]): Random {
    let generator: Random | undefined;
    return () => (generator ??= createRandom(this.seed ?? 0, ...seeds))();
  }

  #packer({ brush, culprit }: Kit, params: Params, partner?: Packer): Packer {
    const wash = (typeof brush.wash === "function" ? brush.wash(params) : brush.wash) ?? false;
    const marks: Mark[] = [];
    const { layer, clip } = this;
    const out = this.raster.stroke({ wash, layer, clip, partner, keep: this.#kept && ((mark) => marks.push(mark)) });
    this.#kept?.set(out, { brush: culprit.name, wash, layer, clip: clip?.rings, color: this.color, path: [], marks });
    return out;
  }

  #isOpen(run: StrokeRun): boolean {
    return [...this.#hands.values()].some(({ stroke }) => stroke === run);
  }

  #end(hand: Hand): void {
    const { stroke } = hand;
    if (!stroke) return;
    hand.stroke = undefined;
    try {
      stroke.end();
    } catch (thrown) {
      this.reporter.error(stroke.kit.culprit, thrown);
    }
    stroke.out.close();
  }

  #fail(hand: Hand, culprit: Culprit, thrown: unknown): void {
    hand.out?.close();
    hand.stroke = hand.hover = undefined;
    this.reporter.error(culprit, thrown);
  }
}
