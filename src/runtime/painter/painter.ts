import { type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { Brush, BrushContext, BrushSubject } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import { createRandom, type Random, type Seed } from "../../plugins/random.ts";
import type { Mark } from "../../render/marks.ts";
import type { Packer } from "../../render/packer.ts";
import type { Raster } from "../../render/raster.ts";
import { gatherByTile, type Rect } from "../../render/tiles/grid.ts";
import type { Contact } from "../contact_log.ts";
import type { Reporter } from "../reporter.ts";
import { BrushRun } from "./brush_run.ts";
import { Mapper } from "./mapper.ts";
import { ReadingBuilder, subjectOf } from "./readings.ts";
import { DEFAULT_COLOR, type StyleChoice, styledTools } from "./recorded_styles.ts";
import { Settling, SharedStates } from "./settling.ts";
import type { StrokeRecord } from "./stroke.ts";
import type { StrokeList } from "./stroke_list.ts";
import type { PreparedBrush, Toolbox } from "./toolbox.ts";
import { settingsOf, type Tools } from "./tools.ts";

/** What the painter knows about one pen, finger or mouse. */
interface PointerState {
  /** Its latest stroke, until that is sealed. A brush that paints while it hovers adds to this stroke. */
  stroke?: StrokeRecord;
  /** The brush at work on that stroke, while the pointer is down. */
  run?: BrushRun;
  /** What that stroke is painted with. */
  tools?: Tools;
  hover?: { prepared: PreparedBrush; readings: ReadingBuilder; mapper: Mapper; context: BrushContext<Params> };
  /** What each brush keeps from one stroke to the next, until a brush is chosen again. */
  memories?: { choice: Toolbox["params"]; byBrush: WeakMap<Brush, { params: Params; memory: unknown }> };
}

const MAX_POINTERS = 256;

/** Turns the pointer inputs that reach the canvas into strokes. If a brush throws, only its stroke is cut short. */
export class Painter {
  /** The settings of the next stroke. */
  tools: Tools;
  /** What is used of the `style` on a `down`. It is off except while a recording plays. */
  styles: StyleChoice | "auto" = false;
  readonly settling: Settling;
  /** How far its clock has come. That is the host's time, except while a filter holds an input back. */
  now = 0;
  /** The pointers whose brush is at work and has an interval. */
  readonly #timed = new Set<PointerState>();
  readonly #shared = new SharedStates();
  readonly #pointers = new Map<number, PointerState>();
  #latest: { t: number; stroke: StrokeRecord } | undefined;

  constructor(
    readonly raster: Raster,
    readonly strokes: StrokeList,
    readonly reporter: Reporter,
    readonly seed: Seed | undefined,
    toolbox: Toolbox,
  ) {
    this.tools = { toolbox, color: DEFAULT_COLOR, layer: 0, clip: undefined };
    this.settling = new Settling(strokes, reporter, (record, { tools, prepared, context }) => {
      this.#openMarks(record, tools, prepared, context.params);
    });
  }

  /** When a brush's interval next passes, or Infinity. */
  get nextDue(): number {
    let due = this.settling.nextDue;
    if (this.#timed.size) { for (const { run } of this.#timed) due = Math.min(due, run!.nextDue); }
    return due;
  }

  /** Gives the samples and makes the `settle` calls that are due by `t`, in order of time. */
  advanceTo(t: number): void {
    for (let due = this.nextDue; due <= t; due = this.nextDue) {
      if (due > this.now) this.now = due;
      for (const pointer of this.#timed) {
        const run = pointer.run!;
        try {
          if (run.nextDue === due) run.repeat();
        } catch (thrown) {
          this.#fail(pointer, run.prepared.culprit, thrown);
        }
      }
      if (this.settling.nextDue === due) this.settling.callNext();
    }
    if (t > this.now) this.now = t;
  }

  /** Whether any stroke is open. */
  get painting(): boolean {
    return [...this.#pointers.values()].some(({ run }) => run);
  }

  /** Begins a stroke. `contact` is what the input came from, here and below, if inputs are kept. */
  down(input: PointerInput, contact?: Contact): void {
    const pointer = this.#pointer(input);
    this.#end(pointer);
    pointer.hover = undefined;
    const subject = subjectOf(input);
    const tools = styledTools(this.tools, input, this.styles, this.reporter.notice);
    const prepared = this.#brushFor(subject, tools);
    if (!prepared) return;
    const stroke = this.strokes.begin(settingsOf(tools, this.raster), input.kind === "touch");
    stroke.down = input;
    if (contact) stroke.addContact(contact);
    this.#seal(pointer);
    pointer.stroke = stroke;
    try {
      const { context, mapper } = this.#createContext(pointer, prepared, tools, [stroke.number]);
      // Strokes that begin at the same moment, as mirrored ones do, are undone together.
      const partner = this.#latest?.t === input.t && this.#latest.stroke.state === "open"
        ? this.#latest.stroke
        : stroke;
      stroke.leader = partner.leader;
      const out = this.#openMarks(stroke, tools, prepared, context.params, partner.out);
      pointer.run = new BrushRun(prepared, context, new ReadingBuilder(subject, true), mapper, out, tools.color);
      pointer.tools = tools;
      if (pointer.run.interval !== undefined) this.#timed.add(pointer);
      this.#latest = { t: input.t, stroke };
      this.#feed(pointer, input);
    } catch (thrown) {
      this.#fail(pointer, prepared.culprit, thrown);
    }
  }

  /** Continues a stroke. A pen whose end or tool has changed begins another stroke, with the brush for that. */
  move(input: PointerInput, contact?: Contact): void {
    const pointer = this.#pointers.get(pointerKey(input));
    const run = pointer?.run;
    if (!run) return;
    const { tool, end } = run.readings.subject;
    if (input.kind === "pen" && ((input.end ?? end) !== end || (input.tool ?? tool) !== tool)) {
      return this.down(input, contact);
    }
    if (contact) pointer.stroke!.addContact(contact);
    try {
      this.#feed(pointer, input);
    } catch (thrown) {
      this.#fail(pointer, run.prepared.culprit, thrown);
    }
  }

  /** Ends a stroke. It is extended to the lift only if that is at a new position and still has pressure. */
  up(input: PointerInput, contact?: Contact): void {
    const pointer = this.#pointers.get(pointerKey(input));
    if (!pointer?.run) return;
    const { last } = pointer.run.readings;
    const pressed = input.kind === "mouse" || input.pressure !== 0;
    if (contact) pointer.stroke!.addContact(contact);
    if (last && pressed && (input.x !== last.x || input.y !== last.y)) this.move(input, contact);
    this.#end(pointer);
  }

  /** Ends a pointer's stroke where it is, if it has one. */
  endStroke(input: PointerInput): void {
    const pointer = this.#pointers.get(pointerKey(input));
    if (pointer) this.#end(pointer);
  }

  /** Ends a stroke and removes its marks. */
  cancel(input: PointerInput): void {
    const pointer = this.#pointers.get(pointerKey(input));
    if (!pointer?.run) return;
    const stroke = pointer.stroke!;
    this.#endRun(pointer);
    this.#seal(pointer);
    this.#remove(stroke);
  }

  /** Removes the marks of a stroke that has ended, given the `down` that began it. */
  takeBack(down: PointerInput): void {
    const stroke = this.strokes.findEnded(down);
    if (!stroke) return;
    const pointer = this.#pointers.get(pointerKey(down));
    if (pointer?.stroke === stroke) this.#seal(pointer);
    this.#remove(stroke);
  }

  /** Passes a report from above the tablet to the brush, if it has a `hover` function. */
  hover(input: PointerInput): void {
    const pointer = this.#pointer(input);
    const subject = subjectOf(input);
    const prepared = this.tools.toolbox.mayHover(subject) && !pointer.run ? this.#brushFor(subject) : undefined;
    if (!prepared?.brush.hover) return;
    try {
      if (pointer.hover?.prepared !== prepared || pointer.hover.readings.subject.tool !== subject.tool) {
        const created = this.#createContext(pointer, prepared, this.tools, [this.strokes.count, "hover"]);
        pointer.hover = { prepared, readings: new ReadingBuilder(subject, false), ...created };
      }
      const { readings, mapper, context } = pointer.hover;
      const stroke = pointer.stroke ??= this.strokes.beginHover(settingsOf(this.tools, this.raster));
      const out = stroke.out ?? this.#openMarks(stroke, this.tools, prepared, context.params);
      const sample = mapper.sample(readings.read(input), this.tools.color);
      out.color = sample.color;
      out.count = 0;
      prepared.brush.hover(sample, out, context);
      out.close();
    } catch (thrown) {
      this.#fail(pointer, prepared.culprit, thrown);
    }
  }

  /** Ends and seals every stroke, so that later marks belong to new ones. */
  endAll(): void {
    for (const pointer of this.#pointers.values()) {
      this.#end(pointer);
      this.#seal(pointer);
    }
  }

  /** Undoes or redoes one step, and returns whether there was one. No stroke may be open. */
  step(direction: "undo" | "redo"): boolean {
    return this.strokes.step(direction, () => this.settling.resume(this.now));
  }

  /** Forgets every stroke and what it left behind, when the canvas is cleared. No stroke may be open. */
  clear(): void {
    this.strokes.clear();
    this.settling.clear();
    this.#shared.clear();
  }

  #remove(stroke: StrokeRecord): void {
    this.strokes.cancel(stroke);
    if (stroke.painted && stroke.state === "canceled") this.settling.resume(this.now);
  }

  #feed({ stroke, run }: PointerState, input: PointerInput): void {
    stroke!.vectors?.path.push({ x: input.x, y: input.y, pressure: "pressure" in input ? input.pressure : undefined });
    run!.feed(input, this.now);
  }

  #pointer(input: PointerInput): PointerState {
    const key = pointerKey(input);
    let pointer = this.#pointers.get(key);
    if (pointer) return pointer;
    // Many screens give each touch a new id, so the idle pointers must be dropped now and then.
    if (this.#pointers.size >= MAX_POINTERS) {
      for (const [otherKey, other] of this.#pointers) {
        if (other.run) continue;
        this.#seal(other);
        this.#pointers.delete(otherKey);
      }
    }
    this.#pointers.set(key, pointer = {});
    return pointer;
  }

  #brushFor(subject: BrushSubject, { toolbox }: Tools = this.tools): PreparedBrush | undefined {
    try {
      return toolbox.brushFor(subject);
    } catch (thrown) {
      this.reporter.error({ kind: "brush", name: `auto/${subject.end}/${subject.tool}` }, thrown);
    }
  }

  #createContext(
    pointer: PointerState,
    { brush, params: chosen, bindings, mapped }: PreparedBrush,
    { layer }: Tools,
    seeds: Seed[],
  ): { context: BrushContext<Params>; mapper: Mapper } {
    const { seed, reporter: { notice } } = this;
    const choice = this.tools.toolbox.params;
    if (pointer.memories?.choice !== choice) pointer.memories = { choice, byBrush: new WeakMap() };
    let kept = pointer.memories.byBrush.get(brush);
    if (!kept) {
      const params = { ...chosen };
      const memory = brush.memory?.({ params, seed, notice, random: this.#random([...seeds, "memory"]) });
      pointer.memories.byBrush.set(brush, kept = { params, memory });
    }
    const params = Object.assign(kept.params, chosen);
    const shared = this.#shared.of(brush, layer);
    return {
      context: { params, memory: kept.memory, mapped, shared, seed, notice, random: this.#random(seeds) },
      mapper: new Mapper(bindings, brush.params, params, chosen, [seed ?? 0, ...seeds]),
    };
  }

  /** Most brushes use no random numbers, so the generator is made only when the first is asked for. */
  #random(seeds: Seed[]): Random {
    let generator: Random | undefined;
    return () => (generator ??= createRandom(this.seed ?? 0, ...seeds))();
  }

  /** Gives a stroke the packer that its brush sends marks to. */
  #openMarks(
    stroke: StrokeRecord,
    { layer, clip, color }: Tools,
    { brush, culprit }: PreparedBrush,
    params: Params,
    partner?: Packer,
  ): Packer {
    const wash = (typeof brush.wash === "function" ? brush.wash(params) : brush.wash) ?? false;
    let keep, keepChanged;
    if (this.strokes.keepsMarks) {
      const [marks, changed]: [Mark[], Rect[]] = [[], []];
      stroke.vectors = { brush: culprit.name, wash, layer, clip: clip?.rings, color, path: [], marks, changed };
      keep = (mark: Mark) => marks.push(mark);
      keepChanged = gatherByTile(changed);
    }
    return stroke.out = this.raster.stroke({ wash, layer, clip, partner, keep, keepChanged });
  }

  #end(pointer: PointerState): void {
    const { run, stroke } = pointer;
    if (!run) return;
    if (this.#endRun(pointer) && run.prepared.brush.settle) {
      try {
        this.settling.start(stroke!, run, pointer.tools!, this.now);
      } catch (thrown) {
        this.reporter.error(run.prepared.culprit, thrown);
      }
    }
    this.strokes.end(stroke!);
  }

  /** Returns whether the brush ended without an error. */
  #endRun(pointer: PointerState): boolean {
    const run = pointer.run!;
    pointer.run = undefined;
    this.#timed.delete(pointer);
    try {
      run.end();
      return true;
    } catch (thrown) {
      this.reporter.error(run.prepared.culprit, thrown);
      return false;
    } finally {
      run.out.close();
    }
  }

  #seal(pointer: PointerState): void {
    pointer.stroke?.seal();
    pointer.stroke = undefined;
  }

  #fail(pointer: PointerState, culprit: Culprit, thrown: unknown): void {
    const { stroke } = pointer;
    pointer.run = pointer.hover = undefined;
    this.#timed.delete(pointer);
    if (stroke?.out) stroke.out.close();
    else this.#seal(pointer);
    if (stroke?.state === "open") this.strokes.end(stroke);
    this.reporter.error(culprit, thrown);
  }
}
