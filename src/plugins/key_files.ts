// Keys that name files, such as `ink.myb`, `set.abr/Soft` or a URL.
import { attempt } from "../environment/errors.ts";
import { extensionOf, fileNameOf, isUrl, pathOf } from "../environment/sources.ts";
import { blaming, type Culprit } from "./errors.ts";
import { files, type PluginFiles, prefetch } from "./files.ts";
import type { AnyPlugin, Kind, Loader } from "./plugin.ts";

/** The key of the plugins that are asked for a path which has no known extension, such as a folder's. */
const ANY_PATH = "./";

/** A plugin, or a bundled module of plugins. */
interface Listing {
  readonly kind: Kind;
  readonly keys: readonly string[];
}

/** The part of a registry that finds the file in a key, fetches it, and has plugins load it. */
export class KeyFiles {
  readonly #bundled: readonly Listing[];
  readonly #usersPlugins: (kind: Kind) => readonly Listing[];
  readonly #fetched = new Set<string>();
  /** For each plugin with a `load`, the keys that it has loaded, and what it threw if it failed. */
  readonly #loadResults = new WeakMap<AnyPlugin, Map<string, { error: unknown } | undefined>>();
  /** The keys of the things in the files that have been loaded, by kind and then by the file's key. */
  readonly #members = new Map<Kind, Map<string, string[]>>();

  constructor(bundled: readonly Listing[], usersPlugins: (kind: Kind) => readonly Listing[]) {
    this.#bundled = bundled;
    this.#usersPlugins = usersPlugins;
  }

  /** The file that a key names. A user's family `stamps` keeps `stamps/leaf.png`, unless there is such a file. */
  fileOf(kind: Kind, key: string): FileKey | undefined {
    const found = key.includes(".") ? splitFileKey(key, this.#extensions(kind)) : undefined;
    if (!found || kind === "format") return found?.member === undefined ? found : undefined;
    const isTaken = listsAny(this.#usersPlugins(kind), kind, [key, ...parentsOf(key)]);
    return isTaken && !isUrl(key) && !kindOfSource(found.file) ? undefined : found;
  }

  /** The keys that a plugin may list to be asked for `key`, in the order that they are tried. */
  candidates(kind: Kind, key: string): string[] {
    const file = this.fileOf(kind, key);
    if (file) return [key, file.extension, ...parentsOf(key)];
    // A URL may have no extension, as a `data:` URL has none. Then each plugin looks at the bytes.
    if (isUrl(key) && !extensionOf(key)) return [...new Set(this.#extensions(kind))];
    const names = [key, ...parentsOf(key)];
    const isKnown = listsAny(this.#bundled, kind, names) || listsAny(this.#usersPlugins(kind), kind, names);
    return isKnown || !(key.includes("/") || kindOfSource(key)) ? names : [ANY_PATH];
  }

  /** The URL that must be fetched before a key's plugin is asked. In a page, every file is a URL. */
  urlToFetch(kind: Kind, key: string): string | undefined {
    if (kind === "format" || pathOf(key) !== undefined) return undefined;
    const url = this.fileOf(kind, key)?.file ?? (isUrl(key) ? key : undefined);
    return url === undefined || this.#fetched.has(url) ? undefined : url;
  }

  async fetch(kind: Kind, url: string): Promise<void> {
    await prefetch(kind, url);
    this.#fetched.add(url);
  }

  /**
   * Calls a plugin's `load` and `members`. A failure is kept until the plugin is asked, since a factory or another
   * plugin may answer first.
   */
  async load(plugin: AnyPlugin, key: string, registry: Loader, culprit: Culprit): Promise<void> {
    const results = this.#loadResults.get(plugin) ?? new Map();
    const families = this.#members.get(plugin.kind) ?? new Map();
    this.#loadResults.set(plugin, results);
    this.#members.set(plugin.kind, families);
    try {
      await blaming(culprit, async () => {
        await plugin.load?.(key, registry);
        if (plugin.members) families.set(key, [...plugin.members(key, registry)]);
      });
      results.set(key, undefined);
    } catch (error) {
      results.set(key, { error });
    }
  }

  /** Whether a plugin has nothing left to load for a key. */
  isLoaded(plugin: AnyPlugin, key: string): boolean {
    return !plugin.load || Boolean(this.#loadResults.get(plugin)?.has(key));
  }

  /** Throws what a plugin threw when it loaded a key, if it threw. */
  throwIfFailed(plugin: AnyPlugin, key: string): void {
    const failure = this.#loadResults.get(plugin)?.get(key);
    if (failure) throw failure.error;
  }

  /** The keys of the things in the file or folder that a loaded key names. */
  members(kind: Kind, key: string): string[] {
    return [...this.#members.get(kind)?.get(key) ?? []];
  }

  /** The keys of the things in all the loaded files of a kind. */
  allMembers(kind: Kind): string[] {
    return [...this.#members.get(kind)?.values() ?? []].flat();
  }

  /**
   * The extensions that are keys of a kind, such as `.myb`. The bundled ones are in reverse, which puts `.myb` last,
   * because its plugin accepts any file.
   */
  #extensions(kind: Kind): string[] {
    return [...this.#bundled.filter((entry) => entry.kind === kind).reverse(), ...this.#usersPlugins(kind)]
      .flatMap(({ keys }) => keys).filter((key) => key.startsWith(".") && key !== ANY_PATH);
  }
}

/** A key that names a file, or one of the things in a file. */
export interface FileKey {
  /** The path or URL of the file. */
  file: string;
  /** The one of the given extensions that the file has. */
  extension: string;
  /** What follows the file's name and a slash, if anything does. */
  member?: string;
}

/**
 * Finds the file in a key such as `set.abr` or `set.abr/NAME`. Returns `undefined` if the key has none of the
 * extensions, which must be in lower case.
 *
 * @example
 * ```ts
 * import { assertEquals } from "@std/assert";
 * assertEquals(splitFileKey("a/set.ABR/Soft", [".abr"]), { file: "a/set.ABR", extension: ".abr", member: "Soft" });
 * assertEquals(splitFileKey("pencil", [".abr"]), undefined);
 * ```
 */
export function splitFileKey(key: string, extensions: readonly string[]): FileKey | undefined {
  if (!key.includes(".") || /^(data|blob):/i.test(key)) return undefined;
  const asFile = (file: string): FileKey | undefined => {
    const name = fileNameOf(file).toLowerCase();
    const [extension] = extensions.filter((end) => name.slice(1).endsWith(end)).sort((a, b) => b.length - a.length);
    return extension ? { file, extension } : undefined;
  };
  const whole = asFile(key);
  const afterHost = /^\w+:\/\/[^/]*\//.exec(key)?.[0].length ?? 0;
  for (let cut = key.indexOf("/", afterHost); cut >= 0; cut = key.indexOf("/", cut + 1)) {
    const outer = asFile(key.slice(0, cut));
    if (!outer) continue;
    // A folder may be named like a file, as in `pack.zip/ink.myb`.
    const kind = kindOfSource(outer.file);
    if (kind ? kind !== "folder" : !whole) return { ...outer, member: key.slice(cut + 1) };
  }
  return whole;
}

/** What is at a path or a `file:` URL. */
export function kindOfSource(name: string): ReturnType<PluginFiles["kindOf"]> {
  const path = attempt(() => pathOf(name));
  return path === undefined ? undefined : files.kindOf(path);
}

/** The parents of `a/b/c` are `a/b` and `a`. */
function parentsOf(key: string): string[] {
  const parents = [];
  for (let cut = key.lastIndexOf("/"); cut > 0; cut = key.lastIndexOf("/", cut - 1)) parents.push(key.slice(0, cut));
  return parents;
}

function listsAny(listings: readonly Listing[], kind: Kind, keys: readonly string[]): boolean {
  return listings.some((listing) => listing.kind === kind && listing.keys.some((key) => keys.includes(key)));
}
