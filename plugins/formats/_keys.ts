/** Each format's module, from `plugins/`, with the keys that it lists: its name, then its extensions. */
export const FORMATS: Record<string, string> = {
  "formats/trace.ts": "trace .jsonl",
  "formats/evemu.ts": "evemu .evemu .events .ev",
  "formats/mypaint.ts": "mypaint .dat",
};
