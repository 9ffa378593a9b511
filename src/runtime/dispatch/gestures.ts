import type { PointerInput } from "../../input/contacts.ts";
import { InputError } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import type { PluginRef } from "../../plugins/bundled.ts";
import { resolveParams } from "../../plugins/params.ts";
import type { Registry } from "../../plugins/registry.ts";
import type { Clock } from "../clock.ts";
import type { Reporter } from "../reporter.ts";
import type { Gesture } from "./events.ts";
import { type Arena, GestureGrab } from "./gesture_grab.ts";
import type { Target } from "./target.ts";

/** Every grabbed gesture of a tree of targets, and the contests between them. */
export class Gestures implements Arena {
  touch: "screen" | "pad" = "screen";
  /** Deepest target first, so that a child has its say before its parent. */
  #grabs: readonly GestureGrab[] = [];
  /** The grabs that have had touches since the last frame ended. */
  readonly #inFrame = new Set<GestureGrab>();
  /** Where the latest input went. */
  #latest: Target | undefined;

  constructor(
    readonly registry: Registry,
    readonly clock: Clock,
    readonly reporter: Reporter,
    readonly takeOver: (contacts: Iterable<PointerInput>) => void,
  ) {}

  grab(target: Target, ref: PluginRef<"gesture">, handler: (gesture: Gesture<never>) => unknown, given?: object): void {
    const answer = this.registry.resolve("gesture", ref, target);
    if (typeof handler !== "function") throw new InputError(`grabGesture("${answer.culprit.name}") needs a handler`);
    const params = resolveParams(answer.product.params, { ...given }, ["gesture", answer.culprit.name]);
    this.ungrab(target, ref);
    const grab = new GestureGrab(this, target, answer, params, handler);
    this.#grabs = [...this.#grabs, grab].sort((a, b) => depth(b.target) - depth(a.target));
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
    const grabs = this.#grabs;
    let consumed = false;
    this.#latest = target;
    for (const grab of grabs) {
      if (!grab.target.contains(target) || (grabs !== this.#grabs && !this.#grabs.includes(grab))) continue;
      if (input.kind === "touch") this.#inFrame.add(grab);
      if (grab.feed(input)) consumed = true;
    }
    return consumed;
  }

  /** Ends a frame of touches, and gives the targets whose recognizers consumed it. */
  endFrame(): Target[] {
    const targets = [];
    for (const grab of this.#grabs) if (this.#inFrame.delete(grab) && grab.endFrame()) targets.push(grab.target);
    return targets;
  }

  isTaken({ target, name }: GestureGrab): boolean {
    return this.#grabs.some((other) =>
      other.name === name && other.target !== target && target.contains(other.target) &&
      other.target.contains(this.#latest) && (other.status === "active" || other.finishedAt === this.clock.now)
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

  #drop(doomed: (grab: GestureGrab) => boolean): void {
    const dropped = this.#grabs.filter(doomed);
    this.#grabs = this.#grabs.filter((grab) => !dropped.includes(grab));
    for (const grab of dropped) {
      this.#inFrame.delete(grab);
      grab.cancel();
    }
  }
}

function depth(target: Target): number {
  return target.parent ? depth(target.parent) + 1 : 0;
}
