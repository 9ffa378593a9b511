import { endsContact, isPointer, type PointerInput, pointerKey } from "../../input/contacts.ts";
import type { Input, MouseInput, PenInput, TouchInput } from "../../input/types.ts";
import type { Registry } from "../../plugins/registry.ts";
import { TimerQueue } from "../timers.ts";
import type { Reporter } from "../reporter.ts";
import { EventDelivery } from "./delivery.ts";
import { Gestures } from "./gestures.ts";
import { PointerCaptures } from "./captures.ts";
import { PointerRouter } from "./pointers.ts";
import { Target } from "./target.ts";
import { TouchRouter } from "./touches.ts";

/** A touch that the recognizers have seen, and that waits for the rest of its frame. */
interface WaitingTouch {
  readonly input: TouchInput;
  readonly target: Target;
  /** Whether the handlers must not get it. */
  withheld: boolean;
}

/** Delivers inputs within a tree of targets: first to the gesture recognizers, and then to the handlers. */
export class Dispatcher {
  readonly timers: TimerQueue = new TimerQueue();
  readonly delivery: EventDelivery;
  readonly root: Target;
  /** The root's lowest child, which also gets what falls outside every target. */
  readonly canvas: Target;
  /** Where keys and pad buttons go. */
  focus: Target;
  /** Is called when a contact ends, whichever target had it. */
  onEnded: (input: PointerInput) => void = () => {};
  /** Is called with the `down` of a contact that has ended, when a gesture takes its paint away. */
  onTakenBack: (down: PointerInput) => void = () => {};
  readonly #gestures: Gestures;
  readonly #pointers: PointerRouter;
  readonly #touches: TouchRouter;
  readonly #captures = new PointerCaptures();
  readonly #proximityHandlers = new Set<(input: PenInput) => unknown>();
  #frame: WaitingTouch[] = [];
  /** Where a pen, a mouse or a wheel was last seen. */
  #cursor: { x: number; y: number } | undefined;

  constructor(registry: Registry, reporter: Reporter, width: number, height: number) {
    this.delivery = new EventDelivery(reporter);
    this.#pointers = new PointerRouter(this.delivery, (input) => this.onEnded(input));
    this.#touches = new TouchRouter(this.delivery, (input) => this.onEnded(input));
    this.#gestures = new Gestures(registry, {
      timers: this.timers,
      reporter,
      touch: () => this.touch,
      contacts: (target) => this.#captures.within(target),
      takeOver: (target, kind) => this.#takeOver(target, kind),
      takeBack: (down) => isPointer(down) && this.onTakenBack(down),
    });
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
    this.#touches.device = device;
  }

  /** Whether any target has grabbed a gesture. */
  get hasGestures(): boolean {
    return this.#gestures.count > 0;
  }

  /** Adds a handler for pens that come into range or leave it, and returns a function that removes it. */
  watchProximity(handler: (input: PenInput) => unknown): () => void {
    this.#proximityHandlers.add(handler);
    return () => void this.#proximityHandlers.delete(handler);
  }

  /**
   * Dispatches an input. A touch is held until the rest of its frame has arrived.
   *
   * @param superseded Whether it is a move that compression keeps from the handlers.
   */
  feed(input: Input, superseded = false): void {
    if (this.#frame.length && !this.#fitsFrame(input)) this.endFrame();
    this.timers.advanceTo(input.t);
    if (input.kind !== "touch" && "x" in input) this.#cursor = input;
    if (!isPointer(input)) {
      const target = input.kind === "wheel" ? this.#under(input) : this.focus;
      if (!this.#gestures.feed(input, target)) this.#pointers.bubble(target, input);
      return;
    }

    let capture = this.#captures.of(input);
    const target = capture?.target ?? (input.kind === "touch" ? this.#underFinger(input) : this.#under(input));
    if (input.phase === "down") capture ??= this.#captures.add(input, target);
    const waiting = input.kind === "touch" ? { input, target, withheld: superseded } : undefined;
    if (waiting) this.#frame.push(waiting);
    const consumed = this.#gestures.feed(input, target);
    if (capture) this.#captures.update(capture, input);
    if (input.kind === "touch") waiting!.withheld ||= consumed;
    else if (!superseded) this.#route(input, consumed);
  }

  /** Delivers the touches that have come in, as one frame. */
  endFrame(): void {
    if (!this.#frame.length) return;
    const consumers = this.#gestures.endFrame();
    const frame = this.#frame;
    this.#frame = [];
    for (const { input, target, withheld } of frame) {
      if (!withheld && !consumers.some((consumer) => consumer.contains(target))) this.#touches.add(input, target);
      else if (input.phase !== "move") this.#touches.takeOver(input.id);
    }
    this.#touches.deliver();
  }

  /** Ends the frame of touches, and runs the recognizers' timers that are due by `t`. */
  advanceTo(t: number): void {
    this.endFrame();
    this.timers.advanceTo(t);
  }

  /** Whether an input can join the present frame: its touches all have one time, and each finger appears once. */
  #fitsFrame(input: Input): boolean {
    for (const { input: other } of this.#frame) {
      if (input.kind !== "touch" || input.t !== other.t || input.id === other.id) return false;
    }
    return true;
  }

  #route(input: PenInput | MouseInput, consumed: boolean): void {
    if (input.kind === "pen" && (input.phase === "enter" || input.phase === "leave")) {
      if (input.phase === "leave") this.#pointers.close(input, false);
      this.#notifyProximity(input);
    } else if (!consumed) this.#pointers.route(input, this.#under(input));
    else if (input.phase === "down") this.#pointers.withhold(input);
    // A gesture has consumed the lift, but the target that owns the press must still be told that it is over.
    else if (endsContact(input)) this.#pointers.close(input, true);
  }

  #under({ x, y }: { x: number; y: number }): Target {
    return this.root.targetAt(x, y) ?? this.canvas;
  }

  #underFinger(input: TouchInput): Target {
    if (this.touch === "screen") return this.#touches.targetFor(this.#under(input));
    return this.#captures.firstTouch ?? (this.#cursor ? this.#under(this.#cursor) : this.canvas);
  }

  #notifyProximity(input: PenInput): void {
    for (const handler of this.#proximityHandlers) {
      try {
        handler(input);
      } catch (thrown) {
        this.delivery.reporter.error({ kind: "proximity handler", name: handler.name || "of the host" }, thrown);
      }
    }
  }

  /** Gives a target's contacts of one kind to a gesture. Their handlers get a cancel at once. */
  #takeOver(target: Target, kind: Input["kind"]): void {
    for (const contact of this.#captures.within(target)) {
      if (contact.kind !== kind) continue;
      if (contact.kind === "touch") this.#touches.takeOver(contact.id);
      else this.#pointers.takeOver(pointerKey(contact));
    }
    if (kind !== "touch") return;
    for (const waiting of this.#frame) {
      if (!target.contains(waiting.target)) continue;
      waiting.withheld = true;
      this.#touches.takeOver(waiting.input.id);
    }
    this.#touches.deliver();
  }

  #forget(target: Target): void {
    this.#captures.forget(target);
    this.#pointers.forget(target);
    this.#touches.forget(target);
    if (target.contains(this.focus)) this.focus = this.canvas;
    this.#gestures.forget(target);
  }
}
