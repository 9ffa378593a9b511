import { buttonBit, endsContact, pointerKey } from "../../input/contacts.ts";
import type { Input, MouseInput, PenInput, TouchInput } from "../../input/types.ts";
import type { EventDelivery, Outcome } from "./delivery.ts";
import { type Cause, InputEvent, type Target, type TargetEvent } from "./target.ts";

/** A pen or a mouse that is down. */
interface Press {
  /** The target that accepted the `down`, if one did. */
  owner?: Target;
  /** Whether a pen's `down` was accepted only when it was offered again as a mouse's. */
  asMouse: boolean;
  /** Whether its owner threw, was removed or lost it to a gesture. The rest of its inputs are not delivered. */
  over: boolean;
  last: PenInput | MouseInput;
}

const PLAIN: Cause = { hovering: false, fromPen: false, canceled: false };
const HOVERING: Cause = { ...PLAIN, hovering: true };

/**
 * Delivers all inputs but touch. An event bubbles up until a target accepts it, and the target that accepts a `down`
 * gets the rest of that press. A pen's input that no target accepts is offered again as a mouse's.
 */
export class PointerRouter {
  readonly #presses = new Map<number, Press>();

  /** @param ended Is called for each press that ends, whether or not its `up` got past the filters. */
  constructor(readonly delivery: EventDelivery, readonly ended: (input: PenInput | MouseInput) => void) {}

  /** Offers an input to a target, and then to each of its ancestors until one does not ignore it. */
  bubble(from: Target, input: Exclude<Input, TouchInput>, cause = PLAIN): { target?: Target; outcome: Outcome } {
    let first = true;
    for (let target: Target | undefined = from; target; target = target.parent) {
      if (cause.hovering && !target.hover) continue;
      const outcome = this.delivery.offer(new InputEvent(target, input, cause) as TargetEvent, first);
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
    if (press && (input.phase !== "down" || input.kind === "mouse")) press.last = input;
    if (ends) this.#presses.delete(key);

    // If the mouse is already down this is another button, which is offered afresh only if the press has no owner.
    if (input.phase === "down" && (input.kind === "pen" || !(press?.owner || press?.over))) {
      const next = this.#open(input);
      const { target, outcome, asMouse } = this.#offer(under, input, PLAIN);
      if (outcome === "failed" || target?.removed) this.#abandon(next);
      else if (outcome === "accepted" && !next.over) Object.assign(next, { owner: target, asMouse });
    } else if (press?.owner) {
      if (this.#toOwner(press, input, PLAIN) === "failed") this.#abandon(press);
    } else if (!press?.over) {
      this.#offer(under, input, !press && input.phase === "move" ? HOVERING : PLAIN);
    }
    if (ends) this.ended(input);
  }

  /** Keeps a press from the handlers, from its `down` on. */
  withhold(down: PenInput | MouseInput): void {
    if (down.kind === "pen" || !this.#presses.has(pointerKey(down))) this.#open(down).over = true;
  }

  /** Ends a press whose own `up` will not be delivered. Its owner gets one where the pointer last was. */
  close(input: PenInput | MouseInput, canceled: boolean): void {
    const press = this.#presses.get(pointerKey(input));
    this.#presses.delete(pointerKey(input));
    if (press) this.#release(press, canceled);
  }

  /** Takes a press from its owner, who is told that it was canceled. */
  takeOver(key: number): void {
    const press = this.#presses.get(key);
    if (press && !press.over) this.#release(press, true);
  }

  /** Drops the presses that a target or its children own. */
  forget(target: Target): void {
    for (const press of this.#presses.values()) if (target.contains(press.owner)) this.#abandon(press);
  }

  #open(down: PenInput | MouseInput): Press {
    // If a pen comes down twice, its lift was lost, so the earlier press is closed first.
    if (down.kind === "pen") this.close(down, false);
    const press = { owner: undefined, asMouse: false, over: false, last: down };
    this.#presses.set(pointerKey(down), press);
    return press;
  }

  #offer(under: Target, input: PenInput | MouseInput, cause: Cause) {
    const { target, outcome } = this.bubble(under, input, cause);
    if (outcome !== "ignored" || input.kind !== "pen") return { target, outcome, asMouse: false };
    return { ...this.bubble(under, toMouse(input), { ...cause, fromPen: true }), asMouse: true };
  }

  #toOwner({ owner, asMouse }: Press, input: PenInput | MouseInput, cause: Cause): Outcome {
    if (!asMouse) return this.delivery.offer(new InputEvent(owner!, input, cause) as TargetEvent, true);
    return this.delivery.offer(new InputEvent(owner!, toMouse(input as PenInput), { ...cause, fromPen: true }), true);
  }

  #release(press: Press, canceled: boolean): void {
    const held = { ...press };
    // The press is marked as over before its owner is called, because a handler may send more input.
    press.owner = undefined;
    press.over = true;
    if (held.owner) this.#toOwner(held, { ...held.last, phase: "up", buttons: 0, button: 0 }, { ...PLAIN, canceled });
    this.ended(held.last);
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
  if (phase === "button") return { ...mouse, phase: held & buttonBit(button) ? "down" : "up", button };
  return mouse;
}
