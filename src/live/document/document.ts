import { closingInputs, endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input, Trace } from "../../input/types.ts";
import type { Metadata } from "../../export/metadata.ts";
import { fullParam, type Params, type ParamValue } from "../../plugins/params.ts";
import { type Color, toCss } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import type { Host, PaintedStroke, RepaintOptions, StrokeEvent } from "../../runtime/mod.ts";
import { Signal } from "../signal.ts";
import { InputLog } from "./input_log.ts";

/** One change to the tools or to the history, as plain data. */
export type Change =
  | { do: "brush"; key: string; params: Params }
  | { do: "map"; channel: string; key: string; params?: Readonly<Record<string, unknown>> }
  | { do: "color"; color: Color }
  | { do: "undo" | "redo" };

/** A choice of brush. */
export type BrushChange = Extract<Change, { do: "brush" }>;
/** A choice of mapping. */
export type MapChange = Extract<Change, { do: "map" }>;

/** The drawing that a window shows, with its file and its inputs. */
export class LiveDocument {
  /** Is emitted just before inputs go to the host. */
  readonly sending = new Signal<[readonly Input[]]>();
  /** Is emitted after a change of tool, an undo, a redo or a repaint. */
  readonly changed = new Signal();
  /** Is emitted when it has been saved, or (with `true`) has started again from a blank canvas or a picture. */
  readonly saved = new Signal<[restarted: boolean]>();
  /** Its file, once it has been opened from one or saved to one. */
  path: string | undefined;
  /** Whether that file was written from this canvas. One that was opened may have been scaled to fit. */
  wroteFile = false;
  /** Returns what is stored in its file beside the pixels, such as a script's seed. */
  metadata: (() => Metadata) | undefined;
  /** Whether it has strokes whose inputs `--record` is yet to write. */
  unrecorded = false;
  readonly inputs: InputLog;
  /** Gives the host back as it was found. */
  readonly detach: () => void;
  /** The latest input of each pointer that is down. */
  readonly #down = new Map<number, PointerInput>();
  /** How many strokes have ended, less those that are undone. */
  #strokes = 0;
  readonly #counted = new WeakSet<PaintedStroke>();
  /** By `undoStep`: the strokes of each step that was recovered as pixels, as `InputLog` knows them. */
  readonly #recoveredSteps = new Map<number, readonly number[]>();
  /** The state that its file has. The count tells what `undoStep` cannot: strokes that are too old to be undone. */
  #lastSaved: { undoStep: number; strokes: number } | undefined;
  #lastUndoStep: number;

  /** @param recording Whether to keep every input. */
  constructor(readonly host: Host, readonly recording = false) {
    // A brush that was given as a plugin must be found by its key when a param changes.
    const { plugin } = host.brush;
    if (plugin && !host.registry.plugins("brush").includes(plugin)) host.registry.add(plugin);
    this.#lastUndoStep = host.undoStep;
    this.#lastSaved = { undoStep: host.undoStep, strokes: 0 };
    this.inputs = new InputLog(recording);
    const { keepInputs } = host;
    host.keepInputs = true;
    const stopListening = host.onStroke((event) => this.#noteStroke(event));
    this.detach = () => {
      stopListening();
      if (!host.disposed) host.keepInputs = keepInputs;
    };
  }

  /** Whether it has changed since it was saved. */
  get unsaved(): boolean {
    const undoStep = this.host.disposed ? this.#lastUndoStep : this.host.undoStep;
    return undoStep !== this.#lastSaved?.undoStep || this.strokes !== this.#lastSaved.strokes;
  }

  /** How many strokes show, one that is being drawn included. */
  get strokes(): number {
    const last = this.host.disposed ? undefined : this.host.lastStroke;
    return this.#strokes + Number(last?.state === "open" && last.painted);
  }

  /** Whether a pen, a finger or the mouse is down on it. */
  get touching(): boolean {
    return this.#down.size > 0;
  }

  /** The latest input of each pointer that is down. */
  get down(): PointerInput[] {
    return [...this.#down.values()];
  }

  /** The chosen brush, with the params that are not at their defaults. */
  get brush(): BrushChange {
    const { key, specs, params } = this.host.brush;
    const changed = Object.entries(params).filter(([name, value]) => value !== fullParam(specs[name]).default);
    return { do: "brush", key, params: Object.fromEntries(changed) };
  }

  /** The mappings that were chosen by key, for the channels that the chosen brush has. */
  get mappings(): MapChange[] {
    const { brush: { channels }, tools: { mappings } } = this.host;
    return Object.entries(mappings).flatMap(([channel, { mapping: key, params }]) =>
      typeof key === "string" && channels.includes(channel) ? { do: "map" as const, channel, key, params } : []
    );
  }

  /** The inputs that made the picture, if it was asked to keep them. */
  get trace(): Trace {
    return { width: this.host.width, height: this.host.height, inputs: this.inputs.shown };
  }

  /** The last stroke, if the user drew it and nothing is down, so that it can be painted again. */
  get repaintable(): PaintedStroke | undefined {
    if (this.touching) return undefined;
    // Changing no tool still paints the input that filters hold back, which may be the last stroke.
    this.host.setTools({});
    const stroke = this.host.lastStroke;
    return stroke?.inputs && this.inputs.downsOf(stroke).length ? stroke : undefined;
  }

  /** Sends inputs to the host. They are in canvas pixels and in the host's time. */
  send(inputs: readonly Input[]): void {
    if (!inputs.length) return;
    this.sending.emit(inputs);
    for (const input of inputs) this.#noteInput(input);
    this.host.send(inputs);
  }

  /** Lifts whatever is down. */
  lift(): void {
    if (this.host.disposed) return;
    this.send(closingInputs(this.down.map((input) => ({ ...input, phase: "down", t: this.host.now }))));
  }

  /** Makes a change. All but a brush, which may have to be loaded, are made before it returns. */
  async apply(change: Change): Promise<void> {
    const { host } = this;
    if (change.do === "brush") await this.#setBrush(change);
    else if (change.do === "color") host.setColor(change.color);
    else if (change.do === "map") {
      host.setTools({
        mappings: { ...host.tools.mappings, [change.channel]: { mapping: change.key, params: change.params } },
      });
    } else if (change.do === "undo" || change.do === "redo") this.#step(change.do);
    this.changed.emit();
  }

  /**
   * Paints the user's last stroke again with its own random numbers. Throws what a plugin throws.
   *
   * @param changes What to change in the stroke's settings; by default, all become the present tools.
   */
  repaint(changes?: RepaintOptions): void {
    if (!this.repaintable) return;
    try {
      this.host.repaintLastStroke(changes ?? this.host.tools);
    } finally {
      this.changed.emit();
    }
  }

  /** Changes one param of the brush. */
  setParam(name: string, value: ParamValue): Promise<void> {
    const { brush } = this;
    return this.apply({ ...brush, params: { ...brush.params, [name]: value } });
  }

  /** Starts again, from a blank canvas or from a picture. A picture's path becomes the document's file. */
  async restart(picture?: string | Pixels): Promise<void> {
    if (picture) await this.host.open(picture);
    else this.host.clear();
    this.#down.clear();
    this.inputs.clear();
    this.#recoveredSteps.clear();
    this.#strokes = 0;
    this.path = typeof picture === "string" ? picture : undefined;
    this.wroteFile = this.unrecorded = false;
    this.metadata = undefined;
    this.#lastSaved = { undoStep: this.host.undoStep, strokes: 0 };
    this.saved.emit(true);
  }

  /** Saves the picture. */
  async save(path: string): Promise<void> {
    const { host } = this;
    await host.flush();
    const state = { undoStep: host.undoStep, strokes: this.strokes };
    const changes = host.trackChanges();
    try {
      await host.save(path, { metadata: this.metadata?.() });
      // A PNG is read band by band as it is written, so a change meanwhile may be in the file in part.
      this.#lastSaved = changes.take().length || this.touching ? undefined : state;
    } finally {
      changes.stop();
    }
    [this.path, this.wroteFile] = [path, true];
    this.saved.emit(false);
  }

  /** Notes that the host's latest undo step is some recovered strokes. */
  adoptStep(downs: readonly number[]): void {
    this.#recoveredSteps.set(this.host.undoStep, downs);
  }

  /** Notes that its picture has come from a journal, and so is in no file. */
  markRecovered(strokes = this.strokes): void {
    this.#strokes = strokes;
    this.#lastSaved = undefined;
    this.unrecorded = this.recording;
  }

  /** Choosing a preset sets its colour, but changing one of its params must not undo the user's choice of another. */
  async #setBrush({ key, params }: BrushChange): Promise<void> {
    const { host, host: { brush, color } } = this;
    const keepsColor = key === brush.key && brush.preset?.color && toCss(brush.preset.color) !== toCss(color);
    await host.setBrush(key, params);
    if (keepsColor) host.setColor(color);
  }

  #step(direction: "undo" | "redo"): void {
    const { host } = this;
    host.setTools({});
    const before = host.undoStep;
    if (!host[direction]()) return;
    const downs = this.#recoveredSteps.get(direction === "undo" ? before : host.undoStep);
    if (!downs) return;
    this.inputs.setShown(downs, direction === "redo");
    this.#strokes += (direction === "redo" ? 1 : -1) * Math.max(downs.length, 1);
  }

  #noteInput(input: Input): void {
    this.inputs.add(input);
    if (!isPointer(input)) return;
    const key = pointerKey(input);
    if (input.phase === "down") this.unrecorded = this.recording;
    if (endsContact(input)) this.#down.delete(key);
    else if (input.phase === "down" || this.#down.has(key)) this.#down.set(key, input);
  }

  #noteStroke({ type, stroke }: StrokeEvent): void {
    const downs = this.inputs.downsOf(stroke);
    this.#lastUndoStep = this.host.disposed ? this.#lastUndoStep : this.host.undoStep;
    if (type === "undo" || type === "redo") this.inputs.setShown(downs, type === "redo");
    // A gesture of several strokes cancels those that had already ended.
    const counts = stroke.state === "done" && stroke.painted;
    this.#strokes += Number(counts) - Number(this.#counted.has(stroke));
    this.#counted[counts ? "add" : "delete"](stroke);
  }
}
