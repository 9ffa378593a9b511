import { endsContact, isPointer, pointerKey } from "../../input/contacts.ts";
import { type Input, PEN_AXES, type PenAxes } from "../../input/types.ts";

/**
 * Something in input that a way to a program may or may not carry. Beside the axes: the `eraser` end; which `tool` it
 * is; `proximity`; the input's own `time`; a `repeated-down` with no up between; a `missing-up`; `hover-pressure`; a mouse that presses
 * while a pen does, `mouse-with-pen`; and `pad` buttons.
 */
export type Feature =
  | keyof PenAxes
  | "eraser"
  | "tool"
  | "proximity"
  | "time"
  | "repeated-down"
  | "missing-up"
  | "hover-pressure"
  | "mouse-with-pen"
  | "pad";

/** Every feature. */
export const FEATURES: readonly Feature[] = [
  ...PEN_AXES,
  ...["eraser", "tool", "proximity", "time", "repeated-down", "hover-pressure", "mouse-with-pen", "pad"] as const,
  "missing-up",
];

const WORDS: Partial<Record<Feature, string>> = {
  tangential: "tangential pressure",
  z: "height",
  eraser: "the eraser end",
  tool: "the kind of tool",
  time: "the input's own times",
  "repeated-down": "a down that follows a down",
  "missing-up": "a stroke with no up",
  "hover-pressure": "pressure without contact",
  "mouse-with-pen": "a mouse and a pen that press together",
  pad: "pad buttons",
};

/** A feature in words. */
export function describeFeature(feature: Feature): string {
  return WORDS[feature] ?? feature;
}

/** The features that some inputs would not be the same without. An axis that stays at 0 is not one. */
export function featuresOf(inputs: readonly Input[]): Set<Feature> {
  const found = new Set<Feature>();
  const down = new Set<number>();
  let before: Input | undefined;
  for (const input of inputs) {
    if (input.kind === "pad") found.add("pad");
    if (!isPointer(input)) continue;
    const key = pointerKey(input);
    if (input.kind === "pen") {
      for (const axis of PEN_AXES) if (input[axis]) found.add(axis);
      if (input.end === "eraser") found.add("eraser");
      if ((input.tool ?? "stylus") !== "stylus") found.add("tool");
      if (input.phase === "down" && down.has(key) && before?.phase === "down") found.add("repeated-down");
      if (input.phase === "move" && input.pressure && !down.has(key)) found.add("hover-pressure");
      const movedInNoTime = before?.t === input.t && before.phase === "move" && input.phase === "move" &&
        "x" in before && (before.x !== input.x || before.y !== input.y);
      if (before && (input.t < before.t || movedInNoTime)) found.add("time");
      before = input;
    }
    if (input.phase === "down") down.add(key);
    if (endsContact(input)) down.delete(key);
  }
  return found;
}
