/** The milliseconds between reports in a format that has no times. It gives a steady 125 Hz. */
export const DEFAULT_INTERVAL_MS = 8;
