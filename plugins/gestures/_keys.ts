/** Each gesture's module, from `plugins/`, with the keys that it lists. */
export const GESTURES: Record<string, string> = {};
