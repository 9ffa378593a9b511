import type { PointerInput } from "../../input/contacts.ts";
import type { Input } from "../../input/types.ts";
import type { Color } from "../../render/color.ts";
import type { Mark } from "../../render/marks.ts";
import type { Packer } from "../../render/packer.ts";
import type { ClipShape } from "../../render/tiles/clip.ts";
import type { Rect } from "../../render/tiles/grid.ts";
import type { Contact } from "../contact_log.ts";
import type { MemoryChange } from "./memory.ts";
import type { GrowingContent } from "./stroke_content.ts";
import type { ToolSettings } from "./tools.ts";

/** A stroke on a host's canvas. It stays the same object when it is undone, redone or repainted. */
export interface PaintedStroke {
  /** The host's `strokeCount` once it had begun. Its random numbers come from this and the host's seed. */
  readonly number: number;
  /** It is `open` until its pointer lifts. A `canceled` stroke was taken back, as a palm's is. */
  readonly state: "open" | "done" | "undone" | "canceled";
  /** The settings that it was painted with. */
  readonly tools: ToolSettings;
  /**
   * The inputs that made it, as they were before the filters. They are kept only under `host.keepInputs`, and only for
   * the latest 64 strokes.
   */
  readonly inputs: readonly Input[] | undefined;
  /** Its marks, in canvas pixels. They are kept only under the host option `vectors`. */
  readonly marks: readonly Mark[] | undefined;
  /** Whether its brush has made any mark. */
  readonly painted: boolean;
}

/** The marks of one stroke, kept for vector output. */
export interface KeptStroke {
  /** The brush's key. */
  readonly brush: string;
  /** The brush's `wash`. */
  readonly wash: boolean | number;
  /** The index of its layer, from the bottom. */
  readonly layer: number;
  /** The shape that it stays inside. */
  readonly clip: ClipShape | undefined;
  /** The host's colour when it began. */
  readonly color: Color;
  /** Whether all of its marks erase. */
  readonly erases: boolean;
  /** Where the pen went, in canvas pixels, with its pressure if it reported one. */
  readonly path: readonly { x: number; y: number; pressure?: number }[];
  /** In canvas pixels. */
  readonly marks: readonly Mark[];
  /** The parts of the picture that it changed with `out.pixels`, in output pixels. */
  readonly changed: readonly Rect[];
}

/** A kept stroke as it is held, and added to. */
export interface VectorData extends Pick<KeptStroke, "brush" | "wash" | "layer" | "clip"> {
  readonly content: GrowingContent;
  changed: readonly Rect[];
  erases: boolean;
}

/** Everything about one stroke: its inputs, its tool settings, its marks and its place in the undo history. */
export class StrokeRecord implements PaintedStroke {
  state: PaintedStroke["state"] = "open";
  /** The input that began it, after the filters. */
  down: PointerInput | undefined;
  /** The contacts that it came from. There are several if a filter joined them, as `repair` does when a tip bounces. */
  contacts: Contact[] | undefined;
  /** The first of the strokes that began at the same moment as this one. They are undone together. */
  leader: StrokeRecord = this;
  vectors: VectorData | undefined;
  /** Its place among the strokes whose marks are kept. */
  keptPlace = 0;
  /** Where its marks go, until it is sealed. That may be after the lift, since a brush can paint while it hovers. */
  out: Packer | undefined;
  /** Present if it is no stroke, but marks that a brush's `settle` added to an undo step: that step's number. */
  extendedStep: number | undefined;
  /** What it did to its brush's memory, if that has one. */
  memoryChange: MemoryChange | undefined;
  #historyId = 0;

  /** @param incidental Whether it is a finger's or a hover's, which counts as the last stroke only once it paints. */
  constructor(public number: number, public tools: ToolSettings, readonly incidental: boolean) {}

  /** The number under which the undo history holds its marks, or 0 if it has made none. */
  get historyId(): number {
    return this.out?.id ?? this.#historyId;
  }

  set historyId(id: number) {
    this.#historyId = id;
  }

  get painted(): boolean {
    return this.historyId !== 0;
  }

  /** Whether it is part of the picture. */
  get shown(): boolean {
    return this.state === "open" || this.state === "done";
  }

  get inputs(): readonly Input[] | undefined {
    return this.contacts && inputsOf(this.contacts);
  }

  get marks(): readonly Mark[] | undefined {
    return this.vectors?.content.unpack().marks;
  }

  addContact(contact: Contact): void {
    if (!this.contacts?.includes(contact)) this.contacts = [...this.contacts ?? [], contact];
  }

  /** Takes no more marks, and frees what was needed to make them. */
  seal(): void {
    this.#historyId = this.historyId;
    this.out = undefined;
    this.vectors?.content.pack();
  }
}

/** The inputs of some contacts, in order of time. */
export function inputsOf(contacts: readonly Contact[]): Input[] {
  return contacts.length === 1 ? [...contacts[0]] : contacts.flat().sort((a, b) => a.t - b.t);
}
