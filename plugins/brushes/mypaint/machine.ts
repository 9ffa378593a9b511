// Runs the engine's WebAssembly. All pens share one instance, which holds the state of the pen that used it last.
import { type Color, DAB_STRIDE, type DabsStyle, MarkLimitError, type Marks, type Mode } from "nibhost/plugin";
import built from "./built.ts";
import type { BrushConfig } from "./config.ts";

/** The exports of `engine/main.as`. */
interface Exports
  extends Record<"BASE" | "BATCH" | "COLOR" | "CURVES" | "RANDOM_TERMS" | "STATE" | "STATE_BYTES", WebAssembly.Global> {
  memory: WebAssembly.Memory;
  start(): void;
  configure(uses: number, curves: number, radius: number, pressureGain: number, gamma1: number, gamma2: number): void;
  strokeTo(
    x: number,
    y: number,
    pressure: number,
    tiltX: number,
    tiltY: number,
    barrel: number,
    elapsed: number,
    width: number,
  ): void;
}

/** What a machine needs of a pen, and keeps for it while it runs another. */
export interface Pen {
  readonly config: BrushConfig;
  /** The first terms of its random sequence. */
  readonly terms: readonly number[];
  /** Its state, unless a machine has that. */
  saved?: Uint8Array;
}

/** In the order of layout.ts. */
const MODES: Mode[] = [
  "normal",
  "replace",
  "lock-alpha",
  "pigment",
  "pigment-replace",
  "pigment-lock",
  "colorize",
  "posterize",
];
const STYLES = MODES.map((mode): DabsStyle => ({ mode, falloff: "mypaint" }));
const PAGE_BYTES = 65536;

let module: WebAssembly.Module | undefined;

/** One instance of the engine. */
export class Machine {
  /** There is more than one only if a brush's marks have led to another MyPaint brush. */
  static readonly #all: Machine[] = [];

  readonly exports: Exports;
  #pen: Pen | undefined;
  #config: BrushConfig | undefined;
  /** Where dabs go, while an event is being painted. */
  #out: Marks | undefined;
  #takesBatches = false;
  #colors!: Float64Array;
  /** By count: a view of that many dabs. */
  #batches: Float32Array[] = [];

  private constructor() {
    module ??= compile();
    const host = {
      paint: (count: number, mode: number, levels: number) => this.#paint(count, mode, levels),
      pick: (x: number, y: number, radius: number, pigment: number) =>
        this.#setColor(this.#out!.pick(x, y, radius, pigment ? "pigment" : "normal")),
      tooManyDabs() {
        throw new MarkLimitError();
      },
    };
    this.exports = new WebAssembly.Instance(module, { host }).exports as unknown as Exports;
    this.#makeRoom(0);
  }

  /** Makes the first machine now, so that the first stroke does not wait for it. */
  static prepare(): void {
    Machine.#all[0] ??= new Machine();
  }

  /** A machine that is ready to paint an event of a pen. Call `release` after it. */
  static acquire(pen: Pen, color: Color, out: Marks): Machine {
    const all = Machine.#all;
    let machine = all[0];
    if (!machine || machine.#pen !== pen) {
      machine = all.find((other) => other.#pen === pen) ?? all.find((other) => !other.#out) ??
        all[all.push(new Machine()) - 1];
    }
    if (machine.#pen !== pen) machine.#load(pen);
    if (machine.#config !== pen.config) machine.#configure(pen.config);
    machine.#out = out;
    // A brush that wraps this one may give it an `out` of its own, and expect to see every dab.
    machine.#takesBatches = out.dab === Object.getPrototypeOf(out)?.dab && typeof out.dabs === "function";
    machine.#setColor(color);
    return machine;
  }

  release(): void {
    this.#out = undefined;
  }

  #load(pen: Pen): void {
    const { STATE, STATE_BYTES, CURVES, RANDOM_TERMS, memory } = this.exports;
    if (this.#pen) this.#pen.saved = new Uint8Array(memory.buffer, STATE.value, STATE_BYTES.value).slice();
    const { bytes } = pen.config.curves;
    this.#makeRoom(bytes.length);
    const all = new Uint8Array(memory.buffer);
    all.set(bytes, CURVES.value);
    if (pen.saved) {
      all.set(pen.saved, STATE.value);
    } else {
      this.exports.start();
      new Float64Array(memory.buffer, RANDOM_TERMS.value).set(pen.terms);
    }
    [this.#pen, this.#config, pen.saved] = [pen, undefined, undefined];
  }

  #configure(config: BrushConfig): void {
    const { uses, curves, base, radius, pressureGain, gamma1, gamma2 } = this.#config = config;
    new Float32Array(this.exports.memory.buffer, this.exports.BASE.value).set(base);
    this.exports.configure(uses, curves.count, radius, pressureGain, gamma1, gamma2);
  }

  /** Grows the memory to hold some curves. That empties its views, so they are made again. */
  #makeRoom(curveBytes: number): void {
    const { memory, CURVES, COLOR } = this.exports;
    const missing = CURVES.value + curveBytes - memory.buffer.byteLength;
    if (missing <= 0 && this.#colors) return;
    memory.grow(Math.max(Math.ceil(missing / PAGE_BYTES), 0));
    this.#colors = new Float64Array(memory.buffer, COLOR.value, 4);
    this.#batches = [];
  }

  #paint(count: number, mode: number, levels: number): void {
    const data = this.#batches[count] ??= new Float32Array(
      this.#colors.buffer,
      this.exports.BATCH.value,
      count * DAB_STRIDE,
    );
    const style = levels ? { ...STYLES[mode], levels } : STYLES[mode];
    if (this.#takesBatches) return this.#out!.dabs(data, style);
    for (let at = 0; at < data.length; at += DAB_STRIDE) {
      const [x, y, radius, hardness, alpha, r, g, b, a, aspect, angle] = data.subarray(at, at + DAB_STRIDE);
      this.#out!.dab({ x, y, radius, hardness, alpha, color: { r, g, b, a }, aspect, angle, ...style });
    }
  }

  #setColor({ r, g, b, a }: Color): void {
    const colors = this.#colors;
    colors[0] = r;
    colors[1] = g;
    colors[2] = b;
    colors[3] = a;
  }
}

function compile(): WebAssembly.Module {
  const binary = atob(built);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}
