// What the engine's WebAssembly and its TypeScript side agree on. Both read this file, so it holds only constants.

// What a brush uses, as bits. The engine skips the rest.
export const USES_SPEED1 = 1;
export const USES_SPEED2 = 2;
export const USES_STROKE = 4;
export const USES_CUSTOM = 8;
export const USES_AXIS = 16;
export const USES_HEADING = 32;
export const USES_VELOCITY = 64;
/** Any of the measures of motion above. */
export const USES_MOTION = 127;
export const USES_TILT = 128;
export const USES_GRID = 256;
export const USES_OFFSETS = 512;
export const USES_RECOLORING = 1024;
/** Its dabs may need more than the one plain pass. */
export const USES_PASSES = 2048;
/** The setting has a curve at all. As in libmypaint, one that is zero throughout counts. */
export const USES_SMUDGE_CURVE = 4096;
export const USES_PAINT_MODE_CURVE = 8192;

// The modes of its dabs.
export const NORMAL = 0;
export const REPLACE = 1;
export const LOCK_ALPHA = 2;
export const PIGMENT = 3;
export const PIGMENT_REPLACE = 4;
export const PIGMENT_LOCK = 5;
export const COLORIZE = 6;
export const POSTERIZE = 7;

/** The most dabs that it gathers before it hands them over. */
export const MAX_BATCH = 256;
/** A pause longer than this, in seconds, starts the brush afresh. */
export const RESET_SECONDS = 5;
