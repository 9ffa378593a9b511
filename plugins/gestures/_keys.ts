/** Each gesture's module, from `plugins/`, with the keys that it lists. */
export const GESTURES: Record<string, string> = {
  "gestures/taps.ts": "tap double-tap tap-and-hold",
  "gestures/pan.ts": "pan",
  "gestures/pinch.ts": "pinch",
  "gestures/swipe.ts": "swipe",
  "gestures/shape.ts": "shape",
};
