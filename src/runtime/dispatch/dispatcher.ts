import { endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input, PenInput, TouchInput } from "../../input/types.ts";
import type { Registry } from "../../plugins/registry.ts";
import { Clock } from "../clock.ts";
import type { Reporter } from "../reporter.ts";
import { Courier } from "./courier.ts";
import { Gestures } from "./gestures.ts";
import { PointerRouter } from "./pointers.ts";
import { Target } from "./target.ts";
import { TouchRouter } from "./touches.ts";

/** Takes inputs to the recognizers and then to the handlers of a tree of targets. */
export class Dispatcher {
  readonly clock: Clock = new Clock();
  readonly courier: Courier;
  readonly root: Target;
  /** The root's lowest child, which also gets what falls outside every target. */
  readonly canvas: Target;
  /** Where keys and pad buttons go. */
  focus: Target;
  /** Is told of each contact that is over, whoever had it. */
  onEnded: (input: PointerInput) => void = () => {};
  readonly #gestures: Gestures;
  readonly #pointers: PointerRouter;
  readonly #touches: TouchRouter;
  /** Where each contact landed. Its inputs go to the recognizers there until it ends. */
  readonly #landings = new Map<number, Target>();
  /** The touches of the frame that is coming in. */
  #frame: { input: TouchInput; target: Target; skip: boolean }[] = [];
  #cursor: Target | undefined;
  readonly #watchers = new Set<(input: PenInput) => unknown>();

  constructor(registry: Registry, reporter: Reporter, width: number, height: number) {
    this.courier = new Courier(reporter);
    this.#pointers = new PointerRouter(this.courier, (input) => this.onEnded(input));
    this.#touches = new TouchRouter(this.courier, (input) => this.onEnded(input));
    this.#gestures = new Gestures(registry, this.clock, reporter, (contacts) => this.#takeOver(contacts));
    this.root = new Target(
      {
        grabGesture: (...grab) => this.#gestures.grab(...grab),
        ungrabGesture: (...grab) => this.#gestures.ungrab(...grab),
        removing: (target) => this.#forget(target),
      },
      undefined,
      { name: "root", width, height },
    );
    this.focus = this.canvas = this.root.add({ name: "canvas", hover: true });
  }

  /** Whether fingers are on a screen or on a touchpad. */
  get touch(): "screen" | "pad" {
    return this.#touches.device;
  }

  set touch(device: "screen" | "pad") {
    this.#touches.device = this.#gestures.touch = device;
  }

  /** Adds a handler for pens that come into range or leave it, and gives its remover. */
  watchProximity(handler: (input: PenInput) => unknown): () => void {
    this.#watchers.add(handler);
    return () => void this.#watchers.delete(handler);
  }

  /**
   * Takes an input. A touch waits for the rest of its frame.
   *
   * @param superseded Whether it is a move that compression keeps from the handlers.
   */
  feed(input: Input, superseded = false): void {
    if (this.#frame.length && (input.kind !== "touch" || input.t !== this.#frame[0].input.t)) this.endFrame();
    this.advanceTo(input.t);
    if (!isPointer(input)) {
      const target = input.kind === "wheel" ? this.#under(input) : this.focus;
      if (!this.#gestures.feed(input, target)) this.#pointers.climb(target, input);
      return;
    }

    const key = pointerKey(input);
    const under = input.kind === "touch" && this.touch === "pad" ? this.#cursor ?? this.canvas : this.#under(input);
    if (input.kind !== "touch") this.#cursor = under;
    if (input.phase === "down" && (input.kind !== "mouse" || !this.#landings.has(key))) this.#landings.set(key, under);
    const target = this.#landings.get(key) ?? under;
    if (endsContact(input)) this.#landings.delete(key);

    if (input.kind === "touch") {
      const entry = { input, target, skip: superseded };
      this.#frame.push(entry);
      if (this.#gestures.feed(input, target)) entry.skip = true;
      return;
    }
    const consumed = this.#gestures.feed(input, target);
    if (input.kind === "pen" && (input.phase === "enter" || input.phase === "leave")) {
      if (input.phase === "leave") this.#pointers.leave(input);
      this.#tellWatchers(input);
    } else if (consumed && endsContact(input)) {
      // Whoever has the press must not be left waiting for its end.
      this.#pointers.takeOver(key);
      this.#pointers.leave(input);
    } else if (!consumed && !superseded) {
      this.#pointers.route(input, under);
    }
  }

  /** Delivers the touches that have come in, as one frame. */
  endFrame(): void {
    if (!this.#frame.length) return;
    const consumers = this.#gestures.endFrame();
    const frame = this.#frame;
    this.#frame = [];
    for (const { input, target, skip } of frame) {
      if (!skip && !consumers.some((consumer) => consumer.contains(target))) this.#touches.add(input, target);
      else if (endsContact(input)) this.#touches.takeOver(input.id);
    }
    this.#touches.deliver();
  }

  /** Lets time pass, for the recognizers' timers. */
  advanceTo(t: number): void {
    const due = this.clock.nextDue <= t;
    this.clock.advanceTo(t);
    if (due && !this.#frame.length) this.#touches.deliver();
  }

  #under({ x, y }: { x: number; y: number }): Target {
    return this.root.targetAt(x, y) ?? this.canvas;
  }

  #tellWatchers(input: PenInput): void {
    for (const handler of this.#watchers) {
      try {
        handler(input);
      } catch (thrown) {
        this.courier.reporter.error({ kind: "proximity handler", name: handler.name || "of the host" }, thrown);
      }
    }
  }

  #takeOver(contacts: Iterable<PointerInput>): void {
    for (const contact of [...contacts]) {
      if (contact.kind !== "touch") {
        this.#pointers.takeOver(pointerKey(contact));
        continue;
      }
      this.#touches.takeOver(contact.id);
      for (const entry of this.#frame) if (entry.input.id === contact.id) entry.skip = true;
    }
  }

  #forget(target: Target): void {
    this.#gestures.forget(target);
    this.#pointers.forget(target);
    this.#touches.forget(target);
    // The recognizers further up still need to see these contacts end.
    for (const [key, landing] of this.#landings) if (target.contains(landing)) this.#landings.set(key, target.parent!);
    if (target.contains(this.focus)) this.focus = this.canvas;
    if (target.contains(this.#cursor)) this.#cursor = undefined;
  }
}
