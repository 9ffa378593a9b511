import { PalmGuard } from "../../input/palms.ts";
import type { Input, PenInput, TouchInput } from "../../input/types.ts";

/** The hand stays on the screen for a moment after its pen has left. A pen that lifts and stays near reports again. */
const AFTER_LEAVE_MS = 300;
/** Not every pen reports leaving or lifting, so one that has been silent for this long is taken to have gone. */
const [HOVER_SILENCE_MS, CONTACT_SILENCE_MS] = [2000, 5000];

/** Keeps the hand that holds a pen from every part of the window. */
export class PalmRejection {
  /** When touches were last canceled because a pen arrived. */
  canceledAt = -Infinity;
  readonly #guard = new PalmGuard();
  /** By id: whether each pen is down, and until when it counts as near. */
  readonly #pens = new Map<number, { isDown: boolean; nearUntil: number }>();
  /** The fingers that go on even if they are palms. */
  readonly #exempt = new Set<number>();
  #exemptPalmAt = -Infinity;

  /** @param isExempt Whether a touch that lands must go on even if it is a palm, as one on a `raw` host's canvas must. */
  constructor(readonly isExempt: (down: TouchInput) => boolean) {}

  /** Drops the touches of palms. Before a pen's arrival it inserts the inputs that end the touches in progress. */
  filter(inputs: readonly Input[]): Input[] {
    const kept: Input[] = [];
    for (const input of inputs) {
      if (input.kind === "pen") this.#notePen(input, kept);
      if (input.kind !== "touch" || this.#admits(input)) kept.push(input);
    }
    return kept;
  }

  /** Whether a gesture at this time may have been made by a palm that was exempt. */
  mayBePalm(t: number): boolean {
    return t - this.#exemptPalmAt < AFTER_LEAVE_MS;
  }

  #notePen({ id = 0, phase, t }: PenInput, kept: Input[]): void {
    const isDown = phase === "down" ||
      ((phase === "move" || phase === "button") && this.#pens.get(id)?.isDown === true);
    const wait = isDown ? CONTACT_SILENCE_MS : phase === "leave" || phase === "up" ? AFTER_LEAVE_MS : HOVER_SILENCE_MS;
    this.#pens.set(id, { isDown, nearUntil: t + wait });
    // A pen that only says that it has gone may have done so long ago.
    if (phase === "leave") return;
    for (const ending of this.#guard.endTouches(t)) {
      if (this.#exempt.has(ending.id)) this.#exemptPalmAt = t;
      else kept.push(ending);
      if (ending.phase === "cancel") this.canceledAt = t;
    }
  }

  #admits(input: TouchInput): boolean {
    const { id, phase, t } = input;
    for (const [pen, { nearUntil }] of this.#pens) if (nearUntil <= t) this.#pens.delete(pen);
    if (phase === "down") this.#exempt[this.isExempt(input) ? "add" : "delete"](id);
    const isExempt = phase === "up" || phase === "cancel" ? this.#exempt.delete(id) : this.#exempt.has(id);
    if (this.#guard.admits(input, this.#pens.size > 0, { clientX: input.x, clientY: input.y })) return true;
    if (isExempt) this.#exemptPalmAt = t;
    return isExempt;
  }
}
