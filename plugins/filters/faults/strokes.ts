// What the faults that strike stroke by stroke share.
import type { FilterContext, FilterOut, FilterRun, FilterSubject, PenInput, Random } from "nibhost/plugin";

/** The param that says how often a fault strikes. */
export const chance = {
  default: 0.5,
  min: 0,
  max: 1,
  help: "The share of strokes that get the fault; the first that can always does",
};

/** A stroke that was picked for a fault. */
export interface Victim {
  readonly down: PenInput;
  /** Whether the fault has yet to appear at all. It should then strike early, and in its plainest form. */
  readonly isFirst: boolean;
  /** The time of the input before the `down`. */
  readonly since: number;
  /** Says that the fault has appeared. Until it has, every stroke is picked. */
  struck(): void;
}

/** Takes a pen's inputs, from the `down` of a picked stroke until the pen's next `down`. */
export type Spoiler = (input: PenInput, out: FilterOut) => void;

/** A filter that picks strokes by chance, and hands each to a spoiler of its own. */
export function spoilStrokes(
  { params, random }: FilterContext<{ chance: number }>,
  spoil: (victim: Victim) => Spoiler,
): FilterRun {
  const spoilers = new Map<number, Spoiler | undefined>();
  let isFirst = true;
  let since = 0;
  const struck = () => void (isFirst = false);
  return {
    feed(input, out) {
      if (input.kind === "pen" && input.phase === "down") {
        const isPicked = isFirst || random() < params.chance;
        spoilers.set(input.id ?? 0, isPicked ? spoil({ down: input, isFirst, since, struck }) : undefined);
      }
      const spoiler = input.kind === "pen" && spoilers.get(input.id ?? 0);
      if (spoiler) spoiler(input, out);
      else out.emit(input);
      since = input.t;
    },
  };
}

/** A spoiler that has only the stroke itself, from its `down` to its `up`. The rest passes. */
export function inContact(spoiler: Spoiler): Spoiler {
  let isOver = false;
  return (input, out) => {
    if (isOver) return out.emit(input);
    isOver = input.phase === "up" || input.phase === "leave";
    spoiler(input, out);
  };
}

/** The form that a param names; for `any`, one of `forms` by chance. */
export function pickForm<Form extends string>(form: Form | "any", forms: readonly Form[], random: Random): Form {
  return form === "any" ? forms[Math.floor(random() * forms.length)] : form;
}

/** A copy of an input in another phase, with `buttons` and `button` to suit. */
export function inPhase(input: PenInput, phase: PenInput["phase"], touches: boolean): PenInput {
  const { button: _, ...copy }: PenInput = { ...input, phase };
  if (input.buttons === undefined) return copy;
  const [bit, button] = input.end === "eraser" ? [32, 5] : [1, 0];
  copy.buttons = input.buttons & ~33 | (touches ? bit : 0);
  return phase === "down" || phase === "up" ? { ...copy, button } : copy;
}

/** A way from a position, roughly toward the middle of the canvas. Gives the point so many pixels along it. */
export function inward(
  { x, y }: PenInput,
  { width, height, random }: FilterSubject & { random: Random },
): (pixels: number) => { x: number; y: number } {
  const angle = Math.atan2(height / 2 - y, width / 2 - x) + (random() < 0.5 ? -1 : 1) * (0.4 + 0.5 * random());
  return (pixels) => ({ x: x + pixels * Math.cos(angle), y: y + pixels * Math.sin(angle) });
}
