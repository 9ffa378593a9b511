import { type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { PenInput } from "../../input/types.ts";
import type { Culprit } from "../../plugins/errors.ts";
import type { BrushSubject } from "../../plugins/kinds/brush.ts";
import type { Params } from "../../plugins/params.ts";
import type { Seed } from "../../plugins/random.ts";
import { pressureMistake } from "../../plugins/mistakes.ts";
import type { Packer } from "../../render/packer.ts";
import type { Raster } from "../../render/raster.ts";
import type { Contact } from "../contact_log.ts";
import type { Reporter } from "../reporter.ts";
import { BrushRun } from "./brush_run.ts";
import { BrushContexts, type BrushState } from "./contexts.ts";
import { ReadingBuilder, subjectOf } from "./readings.ts";
import { DEFAULT_COLOR, type StyleChoice, styledTools } from "./recorded_styles.ts";
import { Settling } from "./settling.ts";
import type { StrokeRecord } from "./stroke.ts";
import type { StrokeList } from "./stroke_list.ts";
import { Tails } from "./tails.ts";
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
  /** The painter's own tools when that stroke began, before a recorded style changed any. */
  chosen?: Tools;
  /** Lets the history go back to its own budget, once that stroke can no longer be canceled. */
  releaseHistory?: () => void;
  hover?: BrushState & { prepared: PreparedBrush; layer: number; readings: ReadingBuilder };
}

const MAX_POINTERS = 256;

/** Turns the pointer inputs that reach the canvas into strokes. If a brush throws, only its stroke is cut short. */
export class Painter {
  /** The settings of the next stroke. */
  tools: Tools;
  /** What is used of the `style` on a `down`. It is off except while a recording plays. */
  styles: StyleChoice | "auto" = false;
  /** Whether a gesture may take a pen's or a mouse's stroke over. A finger's can always be canceled. */
  mayCancel: () => boolean = () => false;
  readonly settling: Settling;
  readonly tails: Tails;
  /** How far its clock has come. That is the host's time, except while a filter holds an input back. */
  now = 0;
  /** The pointers whose brush is at work and has an interval. */
  readonly #timed = new Set<PointerState>();
  readonly contexts: BrushContexts;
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
    this.contexts = new BrushContexts(seed, reporter.notice);
    this.tails = new Tails(raster, reporter);
    this.settling = new Settling(strokes, reporter, (record, { tools, prepared, context }) => {
      this.#openMarks(record, tools, prepared, context.params);
    });
  }

  /** When a brush's interval next passes, or Infinity. */
  get nextDue(): number {
    let due = this.settling.nextDue;
    if (this.#timed.size === 0) return due;
    for (const { run } of this.#timed) due = Math.min(due, run!.nextDue);
    return due;
  }

  /** Gives the samples and makes the `settle` calls that are due by `t`, in order of time. */
  advanceTo(t: number): void {
    for (let due = this.nextDue; due <= t; due = this.nextDue) {
      if (due > this.now) this.now = due;
      for (const pointer of this.#timed) {
        const run = pointer.run!;
        try {
          if (run.nextDue !== due) continue;
          run.repeat();
          this.tails.moved(run);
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
    Object.assign(pointer, { stroke, tools, chosen: this.tools });
    try {
      if (input.kind === "touch" || this.mayCancel()) pointer.releaseHistory = this.raster.history.hold();
      const state = this.contexts.create(pointer, this.tools.toolbox.params, prepared, tools.layer, [stroke.number]);
      stroke.memoryChange = this.strokes.memories.begin(state.memory);
      // Strokes that begin at the same moment, as mirrored ones do, are undone together.
      const partner = this.#latest?.t === input.t && this.#latest.stroke.state === "open"
        ? this.#latest.stroke
        : stroke;
      stroke.leader = partner.leader;
      const out = this.#openMarks(stroke, tools, prepared, state.context.params, partner.out);
      const readings = new ReadingBuilder(subject, true);
      pointer.run = new BrushRun(prepared, state, readings, out, tools.color, this.contexts.watcherOf(prepared));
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
    this.#releaseHistory(pointer);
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
      const { readings, mapper, context } = this.#hoverState(pointer, prepared, subject);
      const out = this.#hoverMarks(pointer, prepared, context.params);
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
    return this.strokes.step(direction, (strokes) => this.settling.resume(this.now, strokes));
  }

  /** Forgets every stroke and what it left behind, when the canvas is cleared. No stroke may be open. */
  clear(): void {
    this.strokes.clear();
    this.settling.clear();
    this.contexts.clearShared();
  }

  #hoverState(pointer: PointerState, prepared: PreparedBrush, subject: BrushSubject) {
    const { hover } = pointer;
    const { toolbox, layer } = this.tools;
    const fits = hover?.prepared === prepared && hover.layer === layer && hover.readings.subject.tool === subject.tool;
    if (fits && !hover.memory.stale) return hover;
    const state = this.contexts.create(pointer, toolbox.params, prepared, layer, [this.strokes.count, "hover"]);
    return pointer.hover = { ...state, prepared, layer, readings: new ReadingBuilder(subject, false) };
  }

  /** Hover marks add to the pointer's last stroke. Once the tools have changed, they are only undone along with it. */
  #hoverMarks(pointer: PointerState, prepared: PreparedBrush, params: Params): Packer {
    const { tools } = this;
    const partner = pointer.stroke?.out;
    if (partner && sameTools(pointer.chosen!, tools)) return partner;
    this.#seal(pointer);
    pointer.chosen = tools;
    pointer.stroke = this.strokes.beginHover(settingsOf(tools, this.raster));
    return this.#openMarks(pointer.stroke, tools, prepared, params, partner);
  }

  #remove(stroke: StrokeRecord): void {
    this.strokes.cancel(stroke);
    if (stroke.painted && stroke.state === "canceled") this.settling.resume(this.now);
  }

  #feed({ stroke, run }: PointerState, input: PointerInput): void {
    const { x, y, pressure } = input as PenInput;
    stroke!.vectors?.content.addPoint({ x, y, pressure });
    const mistake = pressure === undefined ? undefined : pressureMistake(pressure);
    if (mistake) this.reporter.notice(mistake);
    run!.feed(input, this.now);
    this.tails.moved(run!);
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

  /** Gives a stroke the packer that its brush sends marks to. */
  #openMarks(
    stroke: StrokeRecord,
    { layer, clip, color }: Tools,
    prepared: PreparedBrush,
    params: Params,
    partner?: Packer,
  ): Packer {
    const { brush, culprit } = prepared;
    const inspect = this.contexts.watcherOf(prepared).inspectMark;
    const wash = (typeof brush.wash === "function" ? brush.wash(params) : brush.wash) ?? false;
    const keepers = this.strokes.kept?.open(stroke, { brush: culprit.name, wash, layer, clip: clip?.rings, color });
    return stroke.out = this.raster.stroke({ wash, layer, clip, partner, inspect, ...keepers });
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
    this.#releaseHistory(pointer);
    this.strokes.end(stroke!);
  }

  #releaseHistory(pointer: PointerState): void {
    pointer.releaseHistory?.();
    pointer.releaseHistory = undefined;
  }

  /** Returns whether the brush ended without an error. */
  #endRun(pointer: PointerState): boolean {
    const run = pointer.run!;
    pointer.run = undefined;
    this.#timed.delete(pointer);
    this.tails.remove(run);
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
    if (pointer.run) this.tails.remove(pointer.run);
    pointer.run = pointer.hover = undefined;
    this.#timed.delete(pointer);
    if (stroke?.out) stroke.out.close();
    else this.#seal(pointer);
    this.#releaseHistory(pointer);
    if (stroke?.state === "open") this.strokes.end(stroke);
    this.reporter.error(culprit, thrown);
  }
}

function sameTools(a: Tools, b: Tools): boolean {
  return a.toolbox === b.toolbox && a.layer === b.layer && a.clip === b.clip && a.color === b.color;
}
