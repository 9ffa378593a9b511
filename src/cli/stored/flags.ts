// The flags that a picture stores. No other is ever taken from one, whatever it holds.

/** How a flag is stored, and restored. */
export interface StoredFlag {
  /**
   * - `value`: as it was given.
   * - `pairs`: each `NAME=VALUE` apart. A value may name a file.
   * - `key`: a plugin's key, which may name a file.
   * - `file`: only the file's name and digest. It must be given again.
   */
  readonly kind: "value" | "pairs" | "key" | "file";
  /** Whether it belongs to the file's format, and so is restored only for an output of the same one. */
  readonly ofFormat?: boolean;
}

const VALUE: StoredFlag = { kind: "value" };
const OF_FORMAT: StoredFlag = { kind: "value", ofFormat: true };

/** Every flag that changes a picture, apart from the seed, the params and the title, which have entries of their own. */
export const STORED_FLAGS: ReadonlyMap<string, StoredFlag> = new Map(Object.entries({
  size: VALUE,
  scale: VALUE,
  dpi: VALUE,
  background: VALUE,
  bleed: VALUE,
  "crop-marks": VALUE,
  frames: VALUE,
  frame: VALUE,
  fps: VALUE,
  color: VALUE,
  backend: VALUE,
  raw: VALUE,
  brush: { kind: "key" },
  filter: { kind: "key" },
  map: { kind: "pairs" },
  set: { kind: "pairs" },
  plugin: { kind: "file" },
  open: { kind: "file" },
  depth: OF_FORMAT,
  quality: OF_FORMAT,
  plotter: OF_FORMAT,
  pens: OF_FORMAT,
  raster: OF_FORMAT,
  intent: OF_FORMAT,
  profile: { kind: "file", ofFormat: true },
}));

/** Whether a `--set NAME=VALUE` is for the brush, or for a filter or a mapping among some flags. */
export function isSettingInUse(pair: string, valuesOf: (flag: string) => readonly string[]): boolean {
  const owner = ownerOf(pair);
  const mappings = valuesOf("map").flatMap((pair) => {
    const keys = pair.slice(pair.indexOf("=") + 1);
    return [keys, ...keys.split("*")].map((key) => key.split("@")[0].trim());
  });
  return ["", "repair", valuesOf("brush")[0] ?? "auto", ...valuesOf("filter"), ...mappings].includes(owner);
}

/** The key of the plugin that a `--set NAME=VALUE` is for. The brush's is `""`. */
export function ownerOf(pair: string): string {
  const name = nameOf(pair);
  return name.slice(0, Math.max(name.lastIndexOf("."), 0));
}

/** The name in a `NAME=VALUE`. */
export function nameOf(pair: string): string {
  return pair.split("=", 1)[0];
}

/** One value of a stored flag, with its name apart if the flag takes pairs. */
export function splitValue(flag: string, text: string): { key?: string; value: string } {
  if (STORED_FLAGS.get(flag)!.kind !== "pairs") return { value: text };
  const key = nameOf(text);
  return { key, value: text.slice(key.length + 1) };
}
