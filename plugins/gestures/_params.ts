// The params that several gestures have.

/** The params that choose which kinds of pointer can make a gesture. Fingers are on by default. */
export function sources(penAndMouse: boolean) {
  return {
    touch: { default: true, help: "Whether fingers can make it" },
    pen: { default: penAndMouse, help: "Whether a pen can make it" },
    mouse: { default: penAndMouse, help: "Whether a mouse's left button can make it" },
  };
}

/** Whether a gesture takes the stroke over. */
export function consume(byDefault: boolean) {
  return { default: byDefault, help: "Whether it takes the stroke over and undoes its paint" };
}

/** An exact number of fingers. */
export const FINGERS = { default: 0, min: 0, max: 10, integer: true, help: "How many fingers it takes; 0 for any" };
