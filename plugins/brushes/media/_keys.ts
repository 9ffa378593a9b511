/** Each natural medium's module, from `plugins/`, with the keys that it lists. */
export const MEDIA: Record<string, string> = {};
