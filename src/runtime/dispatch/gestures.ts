import { InputError } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import { resolveParams } from "../../plugins/params.ts";
import type { Registry } from "../../plugins/registry.ts";
import { type GestureArbiter, GestureGrab, type GestureServices } from "./gesture_grab.ts";
import type { Gesture, Target } from "./target.ts";

const NO_TARGETS: readonly Target[] = [];

/** All the gestures that are grabbed in a tree of targets, and the rules for when they compete. */
export class Gestures implements GestureArbiter {
  /** Deepest target first, so that a child gets an input before its parent. The list is replaced and never changed. */
  #grabs: readonly GestureGrab[] = [];

  constructor(readonly registry: Registry, readonly dispatch: GestureServices) {}

  /** How many are grabbed. */
  get count(): number {
    return this.#grabs.length;
  }

  grab(target: Target, ref: PluginRef<"gesture">, handler: (gesture: Gesture<never>) => unknown, given?: object): void {
    const answer = this.registry.resolve("gesture", ref, target);
    const { name } = answer.culprit;
    if (typeof handler !== "function") throw new InputError(`grabGesture("${name}") needs a handler`);
    const params = resolveParams(answer.product.params, objectsAsJson(given), ["gesture", name]);
    const grab = new GestureGrab(this.dispatch, this, target, answer, params, handler);
    this.ungrab(target, ref);
    if (target.removed) grab.cancel();
    else this.#grabs = [...this.#grabs, grab].sort((a, b) => depth(b.target) - depth(a.target));
  }

  ungrab(target: Target, ref: PluginRef<"gesture">): void {
    const name = typeof ref === "string" ? ref : ref.keys[0];
    this.#drop((grab) => grab.target === target && grab.name === name);
  }

  /** Drops the grabs of a target and its children. */
  forget(target: Target): void {
    this.#drop((grab) => target.contains(grab.target));
  }

  /** Gives an input to the recognizers of a target and its ancestors, and says whether one consumed it. */
  feed(input: Input, target: Target): boolean {
    if (this.#grabs.length === 0) return false;
    let consumed = false;
    for (const grab of this.#grabs) {
      if (!grab.dropped && grab.target.contains(target) && grab.feed(input, target)) consumed = true;
    }
    return consumed;
  }

  /** Ends a frame of touches, and gives the targets whose recognizers consumed it. */
  endFrame(): readonly Target[] {
    let targets = NO_TARGETS;
    for (const grab of this.#grabs) if (grab.inFrame && grab.endFrame()) targets = [...targets, grab.target];
    return targets;
  }

  isTaken({ target, name, source }: GestureGrab): boolean {
    return this.#grabs.some((other) =>
      other.name === name && other.target !== target && target.contains(other.target) &&
      other.target.contains(source) && (other.status === "active" || other.finishedAt === this.dispatch.timers.now)
    );
  }

  cancelOthers({ target }: GestureGrab): void {
    const ignored = this.#grabs.filter((grab) => grab.target === target && grab.status === "ignored");
    for (const grab of this.#grabs) {
      const ofChild = grab.target !== target && target.contains(grab.target);
      const passedUp = grab.target.contains(target) && ignored.some(({ name }) => name === grab.name);
      if (grab.status !== "idle" && (ofChild || passedUp)) grab.cancel();
    }
  }

  #drop(matches: (grab: GestureGrab) => boolean): void {
    const dropped = this.#grabs.filter(matches);
    for (const grab of dropped) grab.dropped = true;
    this.#grabs = this.#grabs.filter((grab) => !grab.dropped);
    for (const grab of dropped) grab.cancel();
  }
}

function depth(target: Target): number {
  return target.parent ? depth(target.parent) + 1 : 0;
}

/** A param can be only a number, a switch or text, so an object, such as a set of templates, is passed as JSON. */
function objectsAsJson(given: object = {}): Record<string, unknown> {
  const flatten = (value: unknown) => typeof value === "object" && value ? JSON.stringify(value) : value;
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, flatten(value)]));
}
