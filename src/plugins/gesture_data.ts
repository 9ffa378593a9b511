// The data that the bundled gestures report.

/** Where a `tap`, a `double-tap` or a `tap-and-hold` was. */
export interface TapData {
  /** The middle of the fingers. */
  x: number;
  /** The middle of the fingers. */
  y: number;
  /** How many took part; a pen or a mouse counts as one. */
  fingers: number;
}

/** How far a `pan` has gone. */
export interface PanData {
  /** Where the middle of the fingers began, plus `dx`. It does not jump when a finger lands or lifts. */
  x: number;
  /** Where the middle of the fingers began, plus `dy`. */
  y: number;
  /** How many are moving; a pen or a mouse counts as one. */
  fingers: number;
  /** Pixels in total. */
  dx: number;
  /** Pixels in total. */
  dy: number;
  /** Pixels since the last update. */
  stepX: number;
  /** Pixels since the last update. */
  stepY: number;
  /** Pixels a millisecond. */
  velocityX: number;
  /** Pixels a millisecond. */
  velocityY: number;
}

/** How far a `pinch` has gone. */
export interface PinchData {
  /** The fingers' distance over what it was when both had landed. */
  scale: number;
  /** Degrees clockwise since then. */
  rotation: number;
  /** The factor since the last update. */
  stepScale: number;
  /** Degrees since the last update. */
  stepRotation: number;
  /** The centre when both had landed. */
  startX: number;
  /** The centre when both had landed. */
  startY: number;
  /** The centre now. */
  x: number;
  /** The centre now. */
  y: number;
}

/** Where a `swipe` went. */
export interface SwipeData {
  /** The nearest of the four. */
  direction: "left" | "right" | "up" | "down";
  /** Degrees clockwise from the right. */
  angle: number;
  /** How many took part. */
  fingers: number;
}

/** What a stroke, or several together, looked like to `shape`. */
export interface ShapeData {
  /** The template's name. */
  shape: string;
  /** 0 to 1. */
  score: number;
  /** The bounding box of its strokes. */
  x: number;
  /** The bounding box of its strokes. */
  y: number;
  /** The bounding box of its strokes. */
  width: number;
  /** The bounding box of its strokes. */
  height: number;
}

/** The data of each bundled gesture. */
export interface BundledGestureData {
  /** A short touch. */
  "tap": TapData;
  /** Two of them. */
  "double-tap": TapData;
  /** A long touch. */
  "tap-and-hold": TapData;
  /** Fingers that move together. */
  "pan": PanData;
  /** Two fingers that spread or turn. */
  "pinch": PinchData;
  /** A quick, straight move. */
  "swipe": SwipeData;
  /** A stroke like a template. */
  "shape": ShapeData;
}
