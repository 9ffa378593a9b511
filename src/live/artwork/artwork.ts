import { closingInputs } from "../../input/contacts.ts";
import type { Input, Trace } from "../../input/types.ts";
import { fullParam, type Params, type ParamValue } from "../../plugins/params.ts";
import type { Color } from "../../render/color.ts";
import type { Pixels } from "../../render/image.ts";
import { type Host, partsOf } from "../../runtime/host.ts";
import type { HostParts } from "../../runtime/host_parts.ts";
import { hasChannel } from "../../runtime/painter/bindings.ts";
import type { Timed } from "../intake.ts";
import { Signal } from "../signal.ts";
import { Strokes } from "./strokes.ts";

/** One thing that is done to a picture or to the tools. It is plain data, which the journal stores. */
export type Change =
  | { do: "input"; inputs: readonly Input[] }
  | { do: "brush"; key: string; params: Params }
  | { do: "map"; channel: string; key: string; params?: Params }
  | { do: "color"; color: Color }
  | { do: "undo" | "redo" | "repaint" };

/** A choice of brush. */
export type BrushChange = Extract<Change, { do: "brush" }>;
/** A choice of mapping. */
export type MapChange = Extract<Change, { do: "map" }>;

/** A pause before a stroke is repainted, so that no filter takes it for more of the one before. */
const REPAINT_GAP_MS = 500;

/** A host that is being drawn on. Every change goes through here, so that it can be journalled and replayed. */
export class Artwork implements Timed {
  /** Is emitted just before inputs go to the host, and just after any other change has been made. */
  readonly changing = new Signal<[Change]>();
  /** Is emitted when it has been saved, or (with `true`) has started again from a blank canvas or a picture. */
  readonly settled = new Signal<[restarted: boolean]>();
  readonly strokes: Strokes;
  readonly parts: HostParts;
  /** The mappings that have been chosen, by channel. */
  readonly mappings = new Map<string, MapChange>();
  /** Its file, once it has one. */
  path: string | undefined;
  /** How far the host's clock is ahead of the window's. Virtual pens push it on. */
  #lead = 0;
  /** The history's latest step when it was last saved. */
  #savedStep: number;
  /** Whether it has had a stroke since then, which a history with no memory would not tell. */
  #touched = false;

  constructor(readonly host: Host, recording = false) {
    this.parts = partsOf(host);
    // A brush that was given as a plugin must be found by its key when a param changes.
    const { plugin } = this.parts.painter.toolbox.chosen;
    if (plugin && !host.registry.plugins("brush").includes(plugin)) host.registry.add(plugin);
    this.#savedStep = this.#step;
    this.strokes = new Strokes(this.#step, recording);
  }

  /** Whether it has changed since it was saved. */
  get unsaved(): boolean {
    return this.#step !== this.#savedStep || (this.#touched && !this.host.canUndo && !this.host.canRedo);
  }

  /** The chosen brush, with the params that are not at their defaults. */
  get brush(): BrushChange {
    const { chosen: { culprit, product }, params } = this.parts.painter.toolbox;
    const set = Object.entries(params).filter(([name, value]) => value !== fullParam(product.params![name]).default);
    return { do: "brush", key: culprit.name, params: Object.fromEntries(set) };
  }

  /** The inputs that made what shows, if it was made to keep them. */
  get recording(): Trace {
    return { width: this.host.width, height: this.host.height, inputs: this.strokes.recording };
  }

  /** Whether the chosen brush has a channel that can be mapped. */
  hasChannel(channel: string): boolean {
    return hasChannel(this.parts.painter.toolbox.chosen.product.params, channel);
  }

  get nextDue(): number {
    return this.parts.pipeline.nextDue - this.#lead;
  }

  advanceTo(t: number): void {
    // The margin is for what rounding takes from a time on its way there and back.
    this.parts.pipeline.advanceTo(t + this.#lead + 1e-6);
    this.strokes.noteStep(this.#step);
  }

  /** Allows for a host's clock that has run ahead, given the time on the window's. */
  keepUp(t: number): void {
    this.#lead = Math.max(this.#lead, this.host.now - t);
  }

  /** Sends inputs, in canvas coordinates and on the window's clock. */
  send(inputs: readonly Input[]): void {
    if (!inputs.length) return;
    const { now } = this.host;
    this.keepUp(inputs[0].t);
    const timed = inputs.map((input) => ({ ...input, t: Math.max(input.t + this.#lead, now) }));
    this.changing.emit({ do: "input", inputs: timed });
    for (const input of timed) this.strokes.add(input);
    const begun = this.host.strokeCount;
    this.host.send(timed);
    this.#touched ||= this.host.strokeCount > begun && this.strokes.touching;
    this.strokes.noteStep(this.#step);
  }

  /** Lifts whatever is down. */
  lift(): void {
    this.send(closingInputs(this.strokes.unfinished).map((input) => ({ ...input, t: this.host.now - this.#lead })));
  }

  /** Makes a change. All but a brush, which may have to be loaded, are made before it returns. */
  async apply(change: Change): Promise<void> {
    const { host } = this;
    if (change.do === "input") return this.send(change.inputs);
    if (change.do === "brush") await host.setBrush(change.key, change.params);
    else if (change.do === "color") host.setColor(change.color);
    else if (change.do === "map") {
      this.parts.painter.toolbox.map(change.channel, change.key, change.params);
      this.mappings.set(change.channel, change);
    } else {
      this.parts.pipeline.release();
      this.strokes.noteStep(this.#step);
      if (change.do === "repaint") this.#repaint();
      else this.#travel(change.do);
    }
    this.changing.emit(change);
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
    this.strokes.clear();
    this.path = undefined;
    this.#settle(true);
  }

  /** Saves the picture. */
  async save(path: string): Promise<void> {
    await this.host.flush();
    const [step, begun] = [this.#step, this.host.strokeCount];
    await this.host.save(path);
    this.path = path;
    if (step === this.#step && begun === this.host.strokeCount) this.#settle(false);
  }

  get #step(): number {
    return this.parts.raster.history.latest;
  }

  #settle(restarted: boolean): void {
    this.#savedStep = this.#step;
    this.#touched = false;
    this.settled.emit(restarted);
  }

  #travel(way: "undo" | "redo"): void {
    const before = this.#step;
    if (this.host[way]()) this.strokes.setHidden(way === "undo" ? before : this.#step, way === "undo");
  }

  /** Takes the last stroke away, and paints it again with the tools as they are now and the same random numbers. */
  #repaint(): void {
    const { host, parts: { painter, pipeline, raster } } = this;
    const contact = this.strokes.last(this.#step);
    if (!contact || this.strokes.touching) return;
    painter.endAll();
    // With no history, a stroke that was painted cannot be told from one that was not.
    if (contact.step ? !raster.history.remove(contact.step) : this.#touched && !raster.history.bytes) return;
    contact.step = undefined;
    painter.strokes = Math.max(painter.strokes - 1, 0);
    const delay = host.now + REPAINT_GAP_MS - contact.inputs[0].t;
    for (const input of contact.inputs) host.send({ ...input, t: input.t + delay });
    pipeline.release();
    this.strokes.noteStep(this.#step, contact);
  }
}
