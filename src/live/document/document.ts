import { closingInputs, endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input, Trace } from "../../input/types.ts";
import { fullParam, type Params, type ParamValue } from "../../plugins/params.ts";
import type { Color } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import type { Host } from "../../runtime/mod.ts";
import { Signal } from "../signal.ts";
import { Recorder } from "./recorder.ts";

/** One change to a picture or to the tools. It is plain data, which the journal stores. */
export type Change =
  | { do: "input"; inputs: readonly Input[] }
  | { do: "brush"; key: string; params: Params }
  | { do: "map"; channel: string; key: string; params?: Readonly<Record<string, unknown>> }
  | { do: "color"; color: Color }
  | { do: "undo" | "redo" }
  /** Older journals have no `number`. They repainted with the number of the latest stroke to begin. */
  | { do: "repaint"; number?: number };

/** A choice of brush. */
export type BrushChange = Extract<Change, { do: "brush" }>;
/** A choice of mapping. */
export type MapChange = Extract<Change, { do: "map" }>;

/** The drawing that a window shows. The user's changes all go through here, so that they can be journalled. */
export class LiveDocument {
  /** Is emitted just before inputs go to the host, and just after any other change has been made. */
  readonly changing = new Signal<[Change]>();
  /** Is emitted when it has been saved, or (with `true`) has started again from a blank canvas or a picture. */
  readonly saved = new Signal<[restarted: boolean]>();
  /** Its file, once it has one. */
  path: string | undefined;
  /** Gives the host back as it was found. */
  readonly detach: () => void;
  readonly #recorder: Recorder | undefined;
  /** The latest input of each pointer that is down. */
  readonly #down = new Map<number, PointerInput>();
  /** The `down` inputs that it has sent, which tell the user's strokes from those of a program's virtual pen. */
  readonly #sent = new WeakSet<Input>();
  /** The host's `undoStep` when it was last saved. */
  #savedStep: number;
  /** Whether a stroke has begun since then. With no memory for undo, `undoStep` would not show that. */
  #drawnOn = false;

  /** @param recording Whether to keep every input. */
  constructor(readonly host: Host, recording = false) {
    // A brush that was given as a plugin must be found by its key when a param changes.
    const { plugin } = host.brush;
    if (plugin && !host.registry.plugins("brush").includes(plugin)) host.registry.add(plugin);
    this.#savedStep = host.undoStep;
    this.#recorder = recording ? new Recorder() : undefined;
    const { keepInputs } = host;
    host.keepInputs = true;
    const stopListening = host.onStroke((event) => this.#recorder?.noteStroke(event));
    this.detach = () => {
      stopListening();
      if (!host.disposed) host.keepInputs = keepInputs;
    };
  }

  /** Whether it has changed since it was saved. */
  get unsaved(): boolean {
    if (this.host.disposed) return this.#drawnOn;
    const { undoStep, canUndo, canRedo } = this.host;
    return undoStep !== this.#savedStep || (this.#drawnOn && !canUndo && !canRedo);
  }

  /** Whether a pen, a finger or the mouse is down on it. */
  get touching(): boolean {
    return this.#down.size > 0;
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
  get recording(): Trace {
    return { width: this.host.width, height: this.host.height, inputs: this.#recorder?.inputs ?? [] };
  }

  /** Sends inputs to the host. They are in canvas pixels and in the host's time. */
  send(inputs: readonly Input[]): void {
    if (!inputs.length) return;
    this.changing.emit({ do: "input", inputs });
    for (const input of inputs) this.#note(input);
    const { strokeCount } = this.host;
    this.host.send(inputs);
    this.#drawnOn ||= this.host.strokeCount > strokeCount && this.touching;
  }

  /** Lifts whatever is down. */
  lift(): void {
    const downs = [...this.#down.values()].map((input) => ({ ...input, phase: "down" as const, t: this.host.now }));
    this.send(closingInputs(downs));
  }

  /** Makes a change. All but a brush, which may have to be loaded, are made before it returns. */
  async apply(change: Change): Promise<void> {
    const { host } = this;
    if (change.do === "input") return this.send(change.inputs);
    if (change.do === "repaint") return this.#repaint(change.number ?? host.strokeCount);
    if (change.do === "brush") await host.setBrush(change.key, change.params);
    else if (change.do === "color") host.setColor(change.color);
    else if (change.do === "map") {
      host.setTools({
        mappings: { ...host.tools.mappings, [change.channel]: { mapping: change.key, params: change.params } },
      });
    } else if (change.do === "undo") host.undo();
    else if (change.do === "redo") host.redo();
    this.changing.emit(change);
  }

  /**
   * Paints the user's last stroke again, with the present tools and its own random numbers. Throws what a plugin
   * throws.
   */
  repaint(): void {
    this.#repaint();
  }

  /** Changes one param of the brush. */
  setParam(name: string, value: ParamValue): Promise<void> {
    const { brush } = this;
    return this.apply({ ...brush, params: { ...brush.params, [name]: value } });
  }

  /** Starts again, from a blank canvas or from a picture. */
  async restart(picture?: string | Pixels): Promise<void> {
    if (picture) await this.host.open(picture);
    else this.host.clear();
    this.#down.clear();
    this.#recorder?.clear();
    this.path = undefined;
    this.#markSaved(true);
  }

  /** Saves the picture. */
  async save(path: string): Promise<void> {
    const { host } = this;
    await host.flush();
    const { undoStep, strokeCount } = host;
    await host.save(path);
    this.path = path;
    if (undoStep === host.undoStep && strokeCount === host.strokeCount) this.#markSaved(false);
  }

  #note(input: Input): void {
    this.#recorder?.add(input);
    if (!isPointer(input)) return;
    const key = pointerKey(input);
    if (input.phase === "down") this.#sent.add(input);
    if (endsContact(input)) this.#down.delete(key);
    else if (input.phase === "down" || this.#down.has(key)) this.#down.set(key, input);
  }

  #markSaved(restarted: boolean): void {
    this.#savedStep = this.host.undoStep;
    this.#drawnOn = false;
    this.saved.emit(restarted);
  }

  #repaint(number?: number): void {
    const { host } = this;
    if (this.touching) return;
    // Changing no tool still paints the input that filters hold back, which may be the last stroke.
    host.setTools({});
    const stroke = host.lastStroke;
    if (!stroke?.inputs || !this.#sent.has(stroke.inputs[0])) return;
    number ??= stroke.number;
    try {
      host.repaintLastStroke({ ...host.tools, number });
    } finally {
      this.changing.emit({ do: "repaint", number });
    }
  }
}
