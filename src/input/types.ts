/** What is held: a kind of pen or a cursor that rests on the tablet. */
export type Tool = "stylus" | "airbrush" | "art-pen" | "puck" | "mouse-4d" | "unknown";

/** Which part of the tool faces the tablet. */
export type End = "tip" | "eraser" | "cursor";

/** A key that changes the meaning of an input while it is held. */
export type Modifier = "shift" | "ctrl" | "alt" | "meta";

/** What every input has. */
export interface InputBase {
  /** Milliseconds, on the source's clock. */
  t: number;
  /** The modifier keys held. */
  modifiers?: readonly Modifier[];
}

/** What a pen measures beside its position. An axis that was not reported is absent. */
export interface PenAxes {
  /** 0 to 1. */
  pressure?: number;
  /** Degrees from upright, -90 to 90; positive when the pen's top leans right. */
  tiltX?: number;
  /** Degrees from upright, -90 to 90; positive when the pen's top leans toward the user. */
  tiltY?: number;
  /** The airbrush's wheel, -1 to 1. */
  tangential?: number;
  /** The barrel's turn in degrees, clockwise, 0 to 360. */
  rotation?: number;
  /** Height above the tablet; 0 to 1 from a device that gives its range. */
  z?: number;
}

/** How the program that made a recording drew one stroke. */
export interface RecordedStyle {
  /** A CSS colour. It may be translucent, as a highlighter's is. */
  color?: string;
  /** The line's width in the recording's pixels. If the stroke reports pressure, it is the width at full pressure. */
  width?: number;
  /** The share of that width that is lost at no pressure, from 0 (an even line) to 1 (the default). */
  thinning?: number;
}

/** One report of a pen, in canvas pixels. */
export interface PenInput extends InputBase, PenAxes {
  /** Tells the kinds of input apart. */
  kind: "pen";
  /** `enter` and `leave` are proximity, `down` and `up` contact; `move` comes in both. */
  phase: "enter" | "down" | "move" | "up" | "leave" | "button";
  /** Pixels from the left. */
  x: number;
  /** Pixels from the top. */
  y: number;
  /** `stylus` if absent. */
  tool?: Tool;
  /** `tip` if absent. */
  end?: End;
  /** Tells pens apart; the same at both ends of one pen. */
  id?: number;
  /** The buttons held, as in Pointer Events: 1 tip, 2 barrel, 4 second barrel, 32 eraser. */
  buttons?: number;
  /** The button that changed, as in Pointer Events: 0 tip, 2 barrel, 1 second barrel, 5 eraser. */
  button?: number;
  /** On a `down`: how the source drew this stroke. */
  style?: RecordedStyle;
}

/** One report of one finger. Inputs with the same `t` are one frame. */
export interface TouchInput extends InputBase {
  /** Tells the kinds of input apart. */
  kind: "touch";
  /** `cancel` ends a contact that should never have counted, such as a palm. */
  phase: "down" | "move" | "up" | "cancel";
  /** Tells fingers apart, from `down` to `up`. */
  id: number;
  /** Pixels from the left. */
  x: number;
  /** Pixels from the top. */
  y: number;
  /** 0 to 1. */
  pressure?: number;
  /** On a `down`: how the source drew this stroke. */
  style?: RecordedStyle;
}

/** One report of a mouse. */
export interface MouseInput extends InputBase {
  /** Tells the kinds of input apart. */
  kind: "mouse";
  /** `down` and `up` come once for each button. */
  phase: "down" | "move" | "up";
  /** Pixels from the left. */
  x: number;
  /** Pixels from the top. */
  y: number;
  /** The buttons held: 1 left, 2 right, 4 middle. */
  buttons?: number;
  /** The button that changed: 0 left (the default), 1 middle, 2 right. */
  button?: number;
  /** On a `down`: how the source drew this stroke. */
  style?: RecordedStyle;
}

/** A turn of a wheel, or a scroll. */
export interface WheelInput extends InputBase {
  /** Tells the kinds of input apart. */
  kind: "wheel";
  /** Always `move`. */
  phase: "move";
  /** The cursor, in pixels from the left. */
  x: number;
  /** The cursor, in pixels from the top. */
  y: number;
  /** Pixels scrolled to the right. */
  dx: number;
  /** Pixels scrolled down. */
  dy: number;
}

/** A key of the keyboard. */
export interface KeyInput extends InputBase {
  /** Tells the kinds of input apart. */
  kind: "key";
  /** Pressed or released. */
  phase: "down" | "up";
  /**
   * As in `KeyboardEvent.key`: the character that it types in the user's layout, such as `"a"` or `"ř"`, or a name such
   * as `"Escape"`. A dead key is `"Dead"`, and the key that follows it has the composed character.
   */
  key: string;
  /**
   * What the same key types in a Latin layout, where that is needed to match a shortcut: `"z"` for a Russian `"я"`, and
   * `"k"` for the `"∆"` of Option+K on a Mac.
   */
  latinKey?: string;
}

/** A button on the tablet itself. */
export interface PadInput extends InputBase {
  /** Tells the kinds of input apart. */
  kind: "pad";
  /** Pressed or released. */
  phase: "down" | "up";
  /** From 0. */
  button: number;
}

/** Anything that a source can send. */
export type Input = PenInput | TouchInput | MouseInput | WheelInput | KeyInput | PadInput;

/** A recording in memory. Fields that nibhost does not know stay on it and on its inputs. */
export interface Trace {
  /** The width of the recorded area, in pixels. */
  width: number;
  /** The height of the recorded area, in pixels. */
  height: number;
  /** The name of the device that was recorded. */
  device?: string;
  /** Whether fingers were on a screen (the default), where they paint, or on a touchpad, where they do not. */
  touch?: "screen" | "pad";
  /** The inputs, in the order that they came. */
  inputs: Input[];
  /** The key of the format that it was read from. Not stored. */
  format?: string;
  /** From the first report to the last, counting those that gave no input. Not stored. */
  durationMs?: number;
}

/** Every tool. */
export const TOOLS: readonly Tool[] = ["stylus", "airbrush", "art-pen", "puck", "mouse-4d", "unknown"];

/** Every axis of {@linkcode PenAxes}. */
export const PEN_AXES: readonly (keyof PenAxes)[] = ["pressure", "tiltX", "tiltY", "tangential", "rotation", "z"];
