/** The pressure to write for a contact that reports none, in a format that requires one. */
export const DEFAULT_PRESSURE = 0.5;

/** Devices report a little over 1. A pressure above this limit is taken to be in some other unit. */
export const MAX_PRESSURE = 1.5;
