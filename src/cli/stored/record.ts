// What a picture stores so that it can be made again, as the entries `Title`, `Seed`, `Params` and `Settings` of its
// metadata. `Settings` is JSON with a version; pictures from before it existed have only the other three.
import type { Metadata } from "../../export/metadata.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Params } from "../../plugins/params.ts";

const VERSION = 1;

/** A file, known without its folder or its content. */
export interface FileId {
  readonly name: string;
  /** The start of the SHA-256 of its content. For code, that includes the files that it imports by their paths. */
  readonly digest?: string;
}

/** A file that a picture was made with. */
export interface UsedFile extends FileId {
  /** The flag that named it; or `installed`, for a plugin of the user's own folders. */
  readonly flag: string;
  /** The name in its `NAME=VALUE`. */
  readonly key?: string;
  /** Whether it is the default of a param, which the script names itself. */
  readonly isDefault?: boolean;
}

/** The settings of one picture. */
export interface StoredPicture {
  /** The version of the settings; or 0 if it has only a seed and params. */
  readonly version: number;
  readonly title?: string;
  readonly seed: string;
  readonly params: Params;
  readonly script?: FileId;
  /** The values of each flag. A switch that is on has `true`. */
  readonly flags: Readonly<Record<string, readonly string[] | true>>;
  readonly files: readonly UsedFile[];
  /** Whether strokes were added by hand, in the window. */
  readonly edited?: boolean;
}

/**
 * A drawing's settings as the metadata of one of its frames; or without `frame`, of a video.
 *
 * @param edited Whether strokes were added by hand.
 */
export function frameMetadata(stored: StoredPicture, frame?: number, edited = false): Metadata {
  const { title, seed, params, script, files } = stored;
  const isOneOfMany = frame !== undefined && String(stored.flags.frames) !== "1";
  const flags = { ...stored.flags, ...isOneOfMany && { frame: [String(frame)] } };
  const settings = { version: VERSION, seed, script, flags, files, ...edited && { edited } };
  return { ...title && { Title: title }, Seed: seed, Params: toJson(params), Settings: toJson(settings) };
}

/** Reads a picture's settings, and checks their shape. Returns `undefined` if no script drew it. */
export function fromMetadata(metadata: Metadata, path: string): StoredPicture | undefined {
  const { Title: title, Seed, Params = "{}", Settings } = metadata;
  if (Seed === undefined && Settings === undefined) return undefined;
  const refuse = (cause: string, remedy = "use a copy of the file as nibhost wrote it") =>
    new InputError(`Cannot read the settings of ${path}: ${cause}; ${remedy}`);
  const parse = (name: string, text: string): Record<string, unknown> => {
    try {
      const value = JSON.parse(text);
      if (isRecord(value)) return value;
    } catch {
      // It is refused below.
    }
    throw refuse(`its ${name} entry is damaged`);
  };

  const settings = Settings === undefined ? { version: 0 } : parse("Settings", Settings);
  const { version, seed = Seed, script, flags = {}, files = [], edited } = settings as Record<string, unknown>;
  if (typeof version === "number" && version > VERSION) {
    throw refuse(`they are of version ${version}, and this nibhost reads up to ${VERSION}`, "update nibhost");
  }
  const params = parse("Params", Params);
  const isValues = (values: unknown) => values === true || (Array.isArray(values) && values.every(isText));
  const rules: [name: string, value: unknown, isSound: boolean][] = [
    ["version", version, version === (Settings === undefined ? 0 : VERSION)],
    ["seed", seed, isText(seed)],
    ["params", params, Object.values(params).every((value) => ["number", "boolean", "string"].includes(typeof value))],
    ["script", script, script === undefined || isFileId(script)],
    ["flags", flags, isRecord(flags) && Object.values(flags).every(isValues)],
    ["files", files, Array.isArray(files) && files.every(isUsedFile)],
  ];
  const broken = rules.find(([, , isSound]) => !isSound);
  if (broken) throw refuse(`"${broken[0]}" cannot be ${show(broken[1])}`);
  return { version, title, seed, params, script, flags, files, edited: edited === true || undefined } as StoredPicture;
}

/** JSON in which the characters that XML cannot hold are escaped, so that every format gives it back unchanged. */
function toJson(value: unknown): string {
  const escape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[\x7f-\x9f\ufffe\uffff]/g, escape);
}

function isText(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isFileId(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && isText(value.name) && (value.digest === undefined || isText(value.digest));
}

function isUsedFile(value: unknown): boolean {
  return isFileId(value) && isText(value.flag) && (value.key === undefined || isText(value.key));
}
