/** The most bytes that a recording may have, packed or unpacked. */
export const MAX_RECORDING_BYTES: number = 256 * 1024 * 1024;

/** The deepest that XML, YAML and JSON may nest. */
export const MAX_NESTING = 64;
