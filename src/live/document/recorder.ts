import type { Input } from "../../input/types.ts";
import type { PaintedStroke, StrokeEvent } from "../../runtime/mod.ts";

/** Keeps every input of a drawing, for `--record`. */
export class Recorder {
  #inputs: Input[] = [];
  /** A host keeps the inputs of its latest strokes only, while older ones can still be undone. */
  readonly #strokes = new Map<PaintedStroke, readonly Input[]>();
  readonly #canceled = new Set<Input>();

  /** The inputs so far, without those of the strokes that are undone and of the contacts that were canceled. */
  get inputs(): Input[] {
    const undone = new Set([...this.#strokes].flatMap(([{ state }, inputs]) => state === "undone" ? inputs : []));
    return this.#inputs.filter((input) => !undone.has(input) && !this.#canceled.has(input));
  }

  add(input: Input): void {
    // What is typed in the window is not part of the drawing.
    if (input.kind === "key") return;
    this.#inputs.push(input);
    if (input.phase !== "cancel") return;
    for (let index = this.#inputs.length - 1; index >= 0; index--) {
      const earlier = this.#inputs[index];
      if (earlier.kind !== "touch" || earlier.id !== input.id) continue;
      if (earlier.phase === "up") break;
      this.#canceled.add(earlier);
      if (earlier.phase === "down") break;
    }
  }

  noteStroke({ stroke }: StrokeEvent): void {
    const { inputs } = stroke;
    if (inputs) this.#strokes.set(stroke, inputs);
  }

  clear(): void {
    this.#inputs = [];
    this.#strokes.clear();
    this.#canceled.clear();
  }
}
