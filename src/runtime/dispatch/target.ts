import { InputError, show } from "../../input/errors.ts";
import type { DataFor, ParamsFor, PluginRef } from "../../plugins/bundled.ts";
import { suggest } from "../../plugins/suggest.ts";
import type { EventFilter, Gesture, TargetEvents } from "./events.ts";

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

/** What a tree of targets tells its dispatcher. @ignore */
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
