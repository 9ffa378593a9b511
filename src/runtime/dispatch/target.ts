// Targets, and the events that their handlers get. The two refer to each other, so they share a file.
import { InputError, show } from "../../input/errors.ts";
import type { Input, KeyInput, MouseInput, PadInput, PenInput, TouchInput, WheelInput } from "../../input/types.ts";
import type { DataFor, ParamsFor, PluginRef } from "../../plugins/bundled.ts";
import { suggest } from "../../plugins/suggest.ts";

/** Where a target is, and how it behaves. */
export interface TargetOptions {
  /** For error messages. */
  name?: string;
  /** From the parent's corner; 0 by default. */
  x?: number;
  /** From the parent's corner; 0 by default. */
  y?: number;
  /** The parent's by default. */
  width?: number;
  /** The parent's by default. */
  height?: number;
  /** Whether it gets the moves of a pen or a mouse that is not down. */
  hover?: boolean;
}

/** The calls that targets make on their dispatcher. @ignore */
export interface TreeOwner {
  grabGesture(
    target: Target,
    ref: PluginRef<"gesture">,
    handler: (gesture: Gesture<never>) => void,
    params?: object,
  ): void;
  ungrabGesture(target: Target, ref: PluginRef<"gesture">): void;
  removing(target: Target): void;
}

const EVENT_KINDS = ["pen", "mouse", "wheel", "key", "pad", "touch"];
const NONE: readonly never[] = [];

/** A rectangle with handlers, in a tree. A later child lies over an earlier one. */
export class Target {
  /** For error messages. */
  name: string;
  /** From the parent's corner. */
  x: number;
  /** From the parent's corner. */
  y: number;
  /** Pixels. */
  width: number;
  /** Pixels. */
  height: number;
  /** Whether it gets the moves of a pen or a mouse that is not down. */
  hover: boolean;
  /** A hidden target and its children are passed over. */
  visible = true;
  readonly #owner: TreeOwner;
  #parent: Target | undefined;
  #removed = false;
  // These lists are replaced and never changed, so that a handler may add and remove while they are being walked.
  #children: readonly Target[] = [];
  #filters: readonly EventFilter[] = [];
  readonly #handlers = new Map<string, readonly ((event: never) => unknown)[]>();

  /** @ignore */
  constructor(owner: TreeOwner, parent: Target | undefined, options: TargetOptions) {
    const { name = "target", x = 0, y = 0, width = parent?.width ?? 0, height = parent?.height ?? 0 } = options;
    if (![x, y, width, height].every(Number.isFinite)) {
      throw new InputError(`A target's x, y, width and height must be finite numbers, not ${show(options)}`);
    }
    this.#owner = owner;
    this.#parent = parent;
    this.name = name;
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
    this.hover = options.hover ?? false;
  }

  /** Absent for the root, and for a target that has been removed. */
  get parent(): Target | undefined {
    return this.#parent;
  }

  /** Whether it, or a target above it, has been taken out of the tree. */
  get removed(): boolean {
    return this.#removed || (this.#parent?.removed ?? false);
  }

  /** From the bottom up. */
  get children(): readonly Target[] {
    return this.#children;
  }

  /** Its corner, in the host's coordinates. */
  get globalX(): number {
    return this.x + (this.#parent?.globalX ?? 0);
  }

  /** Its corner, in the host's coordinates. */
  get globalY(): number {
    return this.y + (this.#parent?.globalY ?? 0);
  }

  /** Its event filters, last installed first. */
  get eventFilters(): readonly EventFilter[] {
    return this.#filters;
  }

  /** Makes a child, over the others. */
  add(options: TargetOptions = {}): Target {
    const child = new Target(this.#owner, this, options);
    this.#children = [...this.#children, child];
    return child;
  }

  /** Takes it and its children out of the tree, which cancels their gestures. */
  remove(): void {
    const parent = this.#parent;
    if (!parent || this.#removed) return;
    this.#removed = true;
    parent.#children = parent.#children.filter((child) => child !== this);
    this.#owner.removing(this);
    this.#parent = undefined;
  }

  /** Whether `other` is this target or is somewhere under it. */
  contains(other: Target | undefined): boolean {
    while (other && other !== this) other = other.#parent;
    return other === this;
  }

  /** The deepest target at a position, given from the parent's corner. */
  targetAt(x: number, y: number): Target | undefined {
    x -= this.x;
    y -= this.y;
    if (!this.visible || x < 0 || y < 0 || x >= this.width || y >= this.height) return undefined;
    for (let i = this.#children.length - 1; i >= 0; i--) {
      const found = this.#children[i].targetAt(x, y);
      if (found) return found;
    }
    return this;
  }

  /** Adds a handler, and gives a function that removes it. An event is accepted if any handler does not ignore it. */
  on<K extends keyof TargetEvents>(kind: K, handler: (event: TargetEvents[K]) => unknown): () => void {
    if (!EVENT_KINDS.includes(kind)) {
      throw new InputError(`No event is called ${show(kind)}: ${suggest(kind, EVENT_KINDS)}`);
    }
    if (typeof handler !== "function") throw new InputError(`on("${kind}") needs a handler, not ${show(handler)}`);
    this.#handlers.set(kind, [...this.handlers(kind), handler]);
    return () => void this.#handlers.set(kind, this.handlers(kind).filter((other) => other !== handler));
  }

  /** Its handlers of one kind, in the order added. */
  handlers<K extends keyof TargetEvents>(kind: K): readonly ((event: TargetEvents[K]) => unknown)[] {
    return this.#handlers.get(kind) as ((event: TargetEvents[K]) => unknown)[] ?? NONE;
  }

  /** Installs a filter, which sees this target's events before those installed earlier. Gives its remover. */
  installEventFilter(filter: EventFilter): () => void {
    this.#filters = [filter, ...this.#filters];
    return () => void (this.#filters = this.#filters.filter((other) => other !== filter));
  }

  /**
   * Recognizes a gesture in the inputs that reach this target or its children. Grabbing it again replaces the first.
   * A param that is given an object reaches the recognizer as that object's JSON.
   */
  grabGesture<const Ref extends PluginRef<"gesture">>(
    gesture: Ref,
    handler: (gesture: Gesture<DataFor<Ref>>) => unknown,
    params?: ParamsFor<"gesture", Ref>,
  ): void {
    this.#owner.grabGesture(this, gesture, handler, params);
  }

  /** Stops recognizing a gesture, and cancels it if it is active. */
  ungrabGesture(gesture: PluginRef<"gesture">): void {
    this.#owner.ungrabGesture(this, gesture);
  }
}

/** What a handler is given. It is accepted unless the handler ignores it. */
export class DispatchEvent {
  /** Whether it stops at this target. */
  accepted = true;

  /** @ignore */
  constructor(
    /** The target whose handler is running. */
    readonly target: Target,
  ) {}

  /** Keeps it at this target. */
  accept(): void {
    this.accepted = true;
  }

  /** Passes it on to the parent. */
  ignore(): void {
    this.accepted = false;
  }
}

/** One input, at a target. */
export class InputEvent<I extends Input = Input> extends DispatchEvent {
  /** The position from the target's corner; 0 for a key or a pad. */
  readonly x: number = 0;
  /** The position from the target's corner; 0 for a key or a pad. */
  readonly y: number = 0;

  /** @ignore */
  constructor(
    target: Target,
    /** The input, whose position is global. */
    readonly input: I,
    /** Why it was sent. */
    readonly cause: Cause,
  ) {
    super(target);
    if ("x" in input) {
      this.x = input.x - target.globalX;
      this.y = input.y - target.globalY;
    }
  }

  /** The input's kind. */
  get kind(): I["kind"] {
    return this.input.kind;
  }

  /** The input's phase. */
  get phase(): I["phase"] {
    return this.input.phase;
  }
}

/** Why an event was sent. */
export interface Cause {
  /** Whether a pen or a mouse is moving without being down. */
  readonly hovering: boolean;
  /** Whether this is a pen's input that nobody accepted, offered again as a mouse's. */
  readonly fromPen: boolean;
  /** Whether this `up` is not a real lift: a gesture has taken the stroke over, and its effects should be undone. */
  readonly canceled: boolean;
}

/** One finger of a touch event. */
export interface TouchPoint {
  /** Tells fingers apart. */
  readonly id: number;
  /** What it did in this frame. */
  readonly state: "down" | "move" | "still" | "up" | "cancel";
  /** Whether it was the first of the touch to land. */
  readonly primary: boolean;
  /** The position from the target's corner. */
  readonly x: number;
  /** The position from the target's corner. */
  readonly y: number;
  /** Its latest input, whose position is global. */
  readonly input: TouchInput;
}

/** One frame of all the fingers that a target has. */
export class TouchEvent extends DispatchEvent {
  /** Tells it from an {@linkcode InputEvent}. */
  readonly kind = "touch";

  /** @ignore */
  constructor(
    target: Target,
    /** `begin` with the first finger, and `end` when the last has lifted or been canceled. */
    readonly phase: "begin" | "update" | "end",
    /** In the order that they landed. */
    readonly points: readonly TouchPoint[],
    /** Whether the fingers are on a screen or on a touchpad. */
    readonly device: "screen" | "pad",
  ) {
    super(target);
  }
}

/** The event that each kind of handler gets. */
export interface TargetEvents {
  /** Never `enter` or `leave`, which go to the host. */
  pen: InputEvent<PenInput>;
  /** Also pen inputs that nobody accepted. */
  mouse: InputEvent<MouseInput>;
  /** To the target under the cursor. */
  wheel: InputEvent<WheelInput>;
  /** To the target that has the focus. */
  key: InputEvent<KeyInput>;
  /** To the target that has the focus. */
  pad: InputEvent<PadInput>;
  /** A target gets touch only if it has a handler of this kind. */
  touch: TouchEvent;
}

/** Any event. */
export type TargetEvent = TargetEvents[keyof TargetEvents];

/** Sees events before the handlers do, and swallows one by returning `true`. */
export type EventFilter = (event: TargetEvent) => boolean | void;

/** A gesture, as its handler sees it. */
export interface Gesture<Data = Record<string, unknown>> {
  /** The recognizer's key. */
  readonly name: string;
  /** How far it has got. */
  readonly state: "started" | "updated" | "finished" | "canceled";
  /** The recognizer's latest data. Positions in it are global. */
  readonly data: Data;
  /** The time. */
  readonly t: number;
  /** The target that grabbed it. */
  readonly target: Target;
  /** At the start: keeps it, which is the default. */
  accept(): void;
  /** At the start: leaves it to the parent, and hears no more of it. */
  ignore(): void;
  /** At an accepted start: cancels the active gestures of this target's children, and those that it ignored. */
  cancelOthers(): void;
}
