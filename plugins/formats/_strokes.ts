import type { PenDirection, PenInput } from "nibhost/plugin";
import { DEFAULT_INTERVAL_MS } from "./_clock.ts";

/** A point of a stored stroke. Any point may have a `style`; it is kept on the `down` only. */
export type StrokePoint = Omit<PenInput, "t" | "kind" | "phase"> & PenDirection & { t?: number; hover?: boolean };

/** Plays stored strokes, one after another, as the reports of a pen. */
export class StrokePlayer {
  readonly inputs: PenInput[] = [];

  /**
   * Adds a stroke: `down` at its first point, a `move` for each other one, and `up` at the last. It keeps its own times
   * if it has any, but waits for the stroke before it to end.
   */
  play(points: readonly StrokePoint[], start: number | undefined = points[0]?.t): void {
    const previousEnd = this.inputs.at(-1)?.t;
    const first = previousEnd === undefined
      ? start ?? 0
      : start !== undefined && start >= previousEnd
      ? start
      : previousEnd + DEFAULT_INTERVAL_MS;
    const shift = first - (points[0]?.t ?? 0);
    let t = first - DEFAULT_INTERVAL_MS;
    let last: PenInput | undefined;
    for (const { t: own, hover, style, ...fields } of points) {
      t = own === undefined ? t + DEFAULT_INTERVAL_MS : own + shift;
      if (hover && last) this.#lift(last, t);
      const input: PenInput = { t, kind: "pen", phase: hover || last ? "move" : "down", ...fields };
      if (style && input.phase === "down") input.style = style;
      this.inputs.push(input);
      last = hover ? undefined : input;
    }
    if (last) this.#lift(last, points.at(-1)!.t === undefined ? t + DEFAULT_INTERVAL_MS : t);
  }

  #lift({ style: _, ...last }: PenInput, t: number): void {
    this.inputs.push({ ...last, t, phase: "up", ...last.pressure === undefined ? {} : { pressure: 0 } });
  }
}
