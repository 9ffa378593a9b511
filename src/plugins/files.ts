// How a plugin reaches files, in a way that works on Deno, on Node and in a page.
import { attempt } from "../environment/errors.ts";
import { describeFileError, environment } from "../environment/mod.ts";
import { nameOf, pathOf, readSource } from "../environment/sources.ts";
import { InputError } from "../input/errors.ts";

/** The most that is fetched for a key that is a URL. */
const MAX_FETCHED_BYTES = 256 * 2 ** 20;

/** The files whose URLs have been given as keys. Plugins must answer at once, so the registry fetches them first. */
const fetched = new Map<string, Uint8Array>();

/** What a plugin can do with files, wherever it runs. */
export interface PluginFiles {
  /**
   * The bytes at a path, or at a URL that was given as a key. A failure is an `InputError` that starts with `what`,
   * such as `Cannot read the brush`.
   */
  read(name: string, options?: { what?: string; maxBytes?: number }): Uint8Array;
  /** What is at a path; or `undefined` if there is nothing that may be read, as in a page. */
  kindOf(path: string): "file" | "folder" | "other" | undefined;
  /** When a file last changed, in milliseconds; or `undefined` if that cannot be determined. */
  modifiedAt(path: string): number | undefined;
  /** The names in a folder; none if it cannot be read. */
  list(folder: string): string[];
  /** An environment variable, if it is set, is not empty, and may be read. */
  variable(name: string): string | undefined;
  /** The folders in an environment variable that lists them as `PATH` does. */
  foldersIn(variable: string): string[];
  /** Unpacks gzip data, piece by piece. */
  gunzip(bytes: Uint8Array): AsyncIterable<Uint8Array>;
}

/**
 * Files, for plugins. A plugin that uses this, and not Deno's or Node's own calls, runs on both and in a page.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(files.kindOf("no such file"), undefined);
 * ```
 */
export const files: PluginFiles = {
  read(name, { what = "Cannot read", maxBytes = Infinity } = {}) {
    let bytes;
    try {
      bytes = fetched.get(name) ?? readIfWithin(pathOf(name) ?? name, maxBytes);
    } catch (error) {
      throw new InputError(`${what} ${nameOf(name)}: ${describeFileError(error)}`, { cause: error });
    }
    if (bytes && bytes.length <= maxBytes) return bytes;
    const limit = maxBytes < Infinity ? ` of at most ${maxBytes / 2 ** 20} MB` : "";
    throw new InputError(`${what} ${nameOf(name)}: it must be a file${limit}`);
  },
  kindOf: (path) => attempt(() => environment.files.stat(path).kind),
  modifiedAt: (path) => attempt(() => environment.files.stat(pathOf(path) ?? path).modified),
  list: (folder) => attempt(() => environment.files.list(folder)) ?? [],
  variable: (name) => environment.variable(name) || undefined,
  // An empty entry must not mean the working folder.
  foldersIn: (name) =>
    environment.variable(name)?.split(environment.os === "windows" ? ";" : ":").filter(Boolean) ?? [],
  gunzip: (bytes) => environment.codecs.gunzip(bytes),
};

/** Fetches the file of a key that is a URL, so that `files.read` has it. */
export async function prefetch(kind: string, url: string): Promise<void> {
  const refuse = (cause: string, options?: ErrorOptions) =>
    new InputError(`Cannot read the ${kind} ${nameOf(url)}: ${cause}`, options);
  const bytes = await readSource(url, MAX_FETCHED_BYTES).catch((error) => {
    throw refuse(describeFileError(error), { cause: error });
  });
  if (!bytes) throw refuse(`it is past the limit of ${MAX_FETCHED_BYTES / 2 ** 20} MB`);
  fetched.set(url, bytes);
}

/** With a limit, a pipe or a device is not read, since its size is not known. */
function readIfWithin(path: string, maxBytes: number): Uint8Array | undefined {
  const { kind, size } = environment.files.stat(path);
  return maxBytes === Infinity || (kind === "file" && size <= maxBytes) ? environment.files.readSync(path) : undefined;
}
