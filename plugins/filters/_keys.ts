/** Each filter's module, from `plugins/`, with the keys that it lists. */
export const FILTERS: Record<string, string> = { "filters/repair.ts": "repair" };
