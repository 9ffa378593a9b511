// Helpers for the fault filters that affect some strokes and leave others alone.
import type { FilterContext, FilterOut, FilterRun, FilterSubject, PenInput, Random } from "nibhost/plugin";

/** The pressure that the painter uses for a pen that reports none. */
export const DEFAULT_PRESSURE = 0.5;

/** The param that sets how many strokes get the fault. */
export const chance = {
  default: 0.5,
  min: 0,
  max: 1,
  help: "The fraction of strokes that get the fault; the first that can always does",
};

/** A stroke that was picked for a fault. */
export interface PickedStroke {
  readonly down: PenInput;
  /** Whether the fault has not appeared yet. If so, it should come early in the stroke, and in its simplest form. */
  readonly isFirst: boolean;
  /** The time of the input before the `down`. */
  readonly previousTime: number;
  /** Records that the fault has appeared. Until this is called, every stroke is picked. */
  markInjected(): void;
}

/** Adds a fault to a pen's inputs. It gets them from the `down` of a picked stroke until the pen's next `down`. */
export type Injector = (input: PenInput, out: FilterOut) => void;

/** Makes a filter that picks strokes at random, and creates an injector for each stroke that it picks. */
export function injectPerStroke(
  { params, random }: FilterContext<{ chance: number }>,
  createInjector: (victim: PickedStroke) => Injector,
): FilterRun {
  const injectors = new Map<number, Injector | undefined>();
  let isFirst = true;
  let previousTime = 0;
  const markInjected = () => void (isFirst = false);
  return {
    feed(input, out) {
      if (input.kind === "pen" && input.phase === "down") {
        const isPicked = isFirst || random() < params.chance;
        injectors.set(
          input.id ?? 0,
          isPicked ? createInjector({ down: input, isFirst, previousTime, markInjected }) : undefined,
        );
      }
      const injector = input.kind === "pen" && injectors.get(input.id ?? 0);
      if (injector) injector(input, out);
      else out.emit(input);
      previousTime = input.t;
    },
  };
}

/** Limits an injector to the stroke itself, from its `down` to its `up`. Later inputs pass unchanged. */
export function inContact(injector: Injector): Injector {
  let isOver = false;
  return (input, out) => {
    if (isOver) return out.emit(input);
    isOver = input.phase === "up" || input.phase === "leave";
    injector(input, out);
  };
}

/** The form that a param names. If the param is `any`, it picks one of `forms` at random. */
export function pickForm<Form extends string>(form: Form | "any", forms: readonly Form[], random: Random): Form {
  return form === "any" ? forms[Math.floor(random() * forms.length)] : form;
}

/**
 * Picks a direction from a position, roughly toward the middle of the canvas. Returns a function that gives the point
 * at a distance in that direction.
 */
export function towardCenter(
  { x, y }: PenInput,
  { width, height, random }: FilterSubject & { random: Random },
): (pixels: number) => { x: number; y: number } {
  const angle = Math.atan2(height / 2 - y, width / 2 - x) + (random() < 0.5 ? -1 : 1) * (0.4 + 0.5 * random());
  return (pixels) => ({ x: x + pixels * Math.cos(angle), y: y + pixels * Math.sin(angle) });
}
