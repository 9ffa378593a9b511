import { checkInput } from "../input/check.ts";
import type { Input, MouseInput, PenInput } from "../input/types.ts";
import type { PluginError } from "../plugins/errors.ts";
import type { Registry } from "../plugins/registry.ts";
import { supersededMoves } from "./dispatch/compression.ts";
import { Dispatcher } from "./dispatch/dispatcher.ts";
import type { EventFilter, InputEvent, Target, TouchEvent } from "./dispatch/target.ts";
import { Reporter } from "./reporter.ts";

/** How an input router is made. */
export interface InputRouterOptions {
  /** The size of the root and canvas targets. */
  width: number;
  /** The size of the root and canvas targets. */
  height: number;
  /** Receives the inputs that reach the canvas target. The fingers of one frame come together. */
  passOn(inputs: readonly Input[]): void;
  /** Is called once for each different error that a handler or a gesture throws. By default it is printed. */
  onError?(error: PluginError): void;
}

/**
 * A tree of targets to put in front of a host, for controls that do not move with the canvas. It has no filters and
 * paints nothing. Each input that reaches its `canvas` target is passed on as the same object, for you to send to a
 * host.
 *
 * It makes an input of its own in one case only. If a contact has been passed on, and its end will not be because a
 * gesture or another target has taken it, the router passes on a `cancel` for a finger, or an `up` for a pen or a
 * mouse.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * import { createHost } from "nibhost";
 *
 * await using host = await createHost({ width: 200, height: 100 });
 * const router = new InputRouter(host.registry, { width: 200, height: 100, passOn: (inputs) => host.send(inputs) });
 * router.root.add({ width: 40, height: 20 }).on("pen", ({ phase }) => phase === "up" && host.undo());
 * router.send([{ t: 0, kind: "pen", phase: "down", x: 10, y: 10, pressure: 1 }]);
 * await host.flush();
 * assertEquals(host.strokeCount, 0);
 * ```
 */
export class InputRouter {
  /** The top of the tree. */
  readonly root: Target;
  /** The root's lowest child, which also gets the inputs that fall outside every target. */
  readonly canvas: Target;
  /** Whether, of the moves that one call to `send` has for a pointer, only the latest is delivered. */
  compress = false;
  readonly #dispatcher: Dispatcher;
  readonly #passOn: InputRouterOptions["passOn"];
  /** The input that is being routed. */
  #current: Input | undefined;
  /** A lift that the dispatcher made up. It is passed on only if the input that caused it is not. */
  #missingLift: Input | undefined;

  /** Makes a router whose targets can grab the gestures of a registry. */
  constructor(registry: Registry, { width, height, passOn, onError }: InputRouterOptions) {
    const dispatcher = this.#dispatcher = new Dispatcher(registry, new Reporter(onError), width, height);
    this.#passOn = passOn;
    this.root = dispatcher.root;
    this.canvas = dispatcher.canvas;
    for (const kind of ["pen", "mouse"] as const) this.canvas.on(kind, (event) => this.#passPointer(event));
    for (const kind of ["wheel", "key", "pad"] as const) this.canvas.on(kind, ({ input }) => passOn([input]));
    this.canvas.on("touch", (event) => this.#passFingers(event));
    dispatcher.watchProximity((input) => this.#passOriginal(input));
  }

  /** The target that keys and pad buttons go to first; the canvas by default. */
  get focus(): Target {
    return this.#dispatcher.focus;
  }

  set focus(target: Target) {
    this.#dispatcher.focus = target;
  }

  /**
   * Whether fingers are on a screen (the default), or on a touchpad, where they make gestures and are not passed on.
   */
  get touchDevice(): "screen" | "pad" {
    return this.#dispatcher.touch;
  }

  set touchDevice(device: "screen" | "pad") {
    this.#dispatcher.touch = device;
  }

  /** The time of the latest input, or of the latest `advanceTo`. */
  get now(): number {
    return this.#dispatcher.timers.now;
  }

  /** When the next timer of a gesture is due, or Infinity. */
  get nextTimer(): number {
    return this.#dispatcher.timers.nextDue;
  }

  /** Routes inputs, which are in order of time. If one is not valid, none is routed. */
  send(inputs: readonly Input[]): void {
    inputs.forEach(checkInput);
    const superseded = this.compress ? supersededMoves(inputs) : undefined;
    inputs.forEach((input, index) => {
      this.#dispatcher.feed(this.#current = input, superseded?.has(index));
      const lift = this.#missingLift;
      this.#missingLift = undefined;
      if (lift) this.#passOn([lift]);
    });
    this.#dispatcher.endFrame();
  }

  /** Runs the timers that are due by a time. */
  advanceTo(t: number): void {
    this.#dispatcher.advanceTo(t);
  }

  /** Adds a handler for pens that come into range or leave it, and returns a function that removes it. */
  onProximity(handler: (input: PenInput) => unknown): () => void {
    return this.#dispatcher.watchProximity(handler);
  }

  /** Installs a filter that sees every event before the targets' own do, and returns a function that removes it. */
  installEventFilter(filter: EventFilter): () => void {
    return this.#dispatcher.delivery.installFilter(filter);
  }

  #passPointer({ input, cause }: InputEvent<PenInput | MouseInput>): void {
    if (input === this.#current) this.#passOriginal(input);
    else if (cause.canceled || cause.fromPen) this.#passOn([input]);
    else this.#missingLift = input;
  }

  /** A pen that leaves or touches down again without a lift is for the host's filters to repair. */
  #passOriginal(input: Input): void {
    this.#missingLift = undefined;
    this.#passOn([input]);
  }

  #passFingers({ points, device }: TouchEvent): void {
    if (device === "pad") return;
    const inputs = points.flatMap(({ state, input }) =>
      state === "still" ? [] : state === input.phase ? input : { ...input, phase: state }
    );
    if (inputs.length) this.#passOn(inputs);
  }
}
