import { endsContact, pointerKey } from "../../input/contacts.ts";
import type { Input, MouseInput, PenInput, TouchInput } from "../../input/types.ts";
import type { Courier, Outcome } from "./courier.ts";
import { type Cause, InputEvent, type TargetEvent } from "./events.ts";
import type { Target } from "./target.ts";

/** A pen or a mouse that is down. */
interface Press {
  /** Who accepted the `down`; absent if nobody did. */
  owner?: Target;
  /** Whether it was accepted only as a mouse's. */
  asMouse: boolean;
  /** Whether its owner failed, was removed or lost it to a gesture. Nobody hears the rest. */
  over: boolean;
  last: PenInput | MouseInput;
}

const PLAIN: Cause = { hovering: false, fromPen: false, canceled: false };
const HOVERING: Cause = { ...PLAIN, hovering: true };

/** Delivers everything but touch: climbing, grabs, and the second offer of a pen as a mouse. */
export class PointerRouter {
  readonly #presses = new Map<number, Press>();

  /** @param ended Is told of each press that ends, whether or not its `up` got past the filters. */
  constructor(readonly courier: Courier, readonly ended: (input: PenInput | MouseInput) => void) {}

  /** Offers an input to a target, and then to its ancestors until one keeps it. */
  climb(from: Target, input: Exclude<Input, TouchInput>, cause = PLAIN): { target?: Target; outcome: Outcome } {
    let first = true;
    for (let target: Target | undefined = from; target; target = target.parent) {
      if (cause.hovering && !target.hover) continue;
      const outcome = this.courier.offer(new InputEvent(target, input, cause) as TargetEvent, first);
      if (outcome !== "ignored") return { target, outcome };
      first = false;
    }
    return { outcome: "ignored" };
  }

  /** @param under The deepest target at its position. */
  route(input: PenInput | MouseInput, under: Target): void {
    const key = pointerKey(input);
    const press = this.#presses.get(key);
    const ends = endsContact(input);
    if (press) press.last = input;
    if (ends) this.#presses.delete(key);

    // A pen that comes down again was lifted unseen. A mouse has only pressed another button.
    const begins = input.phase === "down" && (!press || input.kind === "pen");
    if (begins && press) this.#release(press, false);
    if (begins) {
      const next: Press = { asMouse: false, over: false, last: input };
      this.#presses.set(key, next);
      const { target, outcome, asMouse } = this.#offer(under, input, PLAIN);
      if (outcome === "accepted") Object.assign(next, { owner: target, asMouse });
      else if (outcome === "failed") this.#abandon(next);
    } else if (press?.owner) {
      if (this.#toOwner(press, input, PLAIN) === "failed") this.#abandon(press);
    } else if (!press?.over) {
      this.#offer(under, input, !press && input.phase === "move" ? HOVERING : PLAIN);
    }
    if (ends) this.ended(input);
  }

  /** Ends a press that will have no `up`. */
  leave(input: PenInput | MouseInput): void {
    const press = this.#presses.get(pointerKey(input));
    this.#presses.delete(pointerKey(input));
    if (press) this.#release(press, false);
  }

  /** Takes a press from its owner, who is told that it was canceled. */
  takeOver(key: number): void {
    const press = this.#presses.get(key);
    if (press) this.#release(press, true);
  }

  /** Drops the presses that a target or its children own. */
  forget(target: Target): void {
    for (const press of this.#presses.values()) if (target.contains(press.owner)) this.#abandon(press);
  }

  #offer(under: Target, input: PenInput | MouseInput, cause: Cause) {
    const first = this.climb(under, input, cause);
    if (first.outcome !== "ignored" || input.kind !== "pen") return { ...first, asMouse: false };
    return { ...this.climb(under, toMouse(input), { ...cause, fromPen: true }), asMouse: true };
  }

  #toOwner({ owner, asMouse }: Press, input: PenInput | MouseInput, cause: Cause): Outcome {
    if (!asMouse) return this.courier.offer(new InputEvent(owner!, input, cause) as TargetEvent, true);
    return this.courier.offer(new InputEvent(owner!, toMouse(input as PenInput), { ...cause, fromPen: true }), true);
  }

  #release(press: Press, canceled: boolean): void {
    const up = { ...press.last, phase: "up" as const, buttons: 0, button: 0 };
    if (press.owner) this.#toOwner(press, up, { ...PLAIN, canceled });
    this.#abandon(press);
  }

  #abandon(press: Press): void {
    press.owner = undefined;
    press.over = true;
    this.ended(press.last);
  }
}

/** The tip and the eraser are the left button; a barrel button is the mouse button of its number. */
function toMouse({ t, phase, x, y, buttons = 0, button = 0, modifiers }: PenInput): MouseInput {
  const held = buttons & 30 | (buttons & 33 ? 1 : 0);
  const mouse: MouseInput = { t, kind: "mouse", phase: "move", x, y, buttons: held, ...modifiers && { modifiers } };
  if (phase === "down") return { ...mouse, phase, button: 0, buttons: held | 1 };
  if (phase === "up") return { ...mouse, phase, button: 0, buttons: held & ~1 };
  if (phase === "button") return { ...mouse, phase: held & [1, 4, 2, 8, 16][button] ? "down" : "up", button };
  return mouse;
}
