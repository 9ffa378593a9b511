import type { Input, KeyInput, MouseInput, PadInput, PenInput, TouchInput, WheelInput } from "../../input/types.ts";
import type { Target } from "./target.ts";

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

  /** Lets it climb to the parent. */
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
    /** How it came about. */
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

/** How an event came about. */
export interface Cause {
  /** Whether a pen or a mouse is moving without being down. */
  readonly hovering: boolean;
  /** Whether this is a pen's input that nobody accepted, offered again as a mouse's. */
  readonly fromPen: boolean;
  /** Whether this `up` is no lift: a gesture took the stroke over, and what it did should be undone. */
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
  /** Having such a handler is what opts a target in to touch. */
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
  /** Where it is in its life. */
  readonly state: "started" | "updated" | "finished" | "canceled";
  /** What the recognizer last said. Positions in it are global. */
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
