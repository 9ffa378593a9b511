// What the engine asks of its TypeScript side.

/** Paints the first dabs of `BATCH`. */
@external("host", "paint") export declare function paint(count: i32, mode: i32, levels: i32): void;
/** Puts the mean colour of a circle of the canvas in `COLOR`. */
@external("host", "pick") export declare function pick(x: f64, y: f64, radius: f64, pigment: bool): void;
/** Throws, because one event has given too many dabs. */
@external("host", "tooManyDabs") export declare function tooManyDabs(): void;
