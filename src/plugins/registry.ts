import { InputError, show } from "../input/errors.ts";
import { TOOLS } from "../input/types.ts";
import { blaming, type Culprit } from "./errors.ts";
import { KeyFiles } from "./key_files.ts";
import { type AnyPlugin, type Kind, KINDS, type Lookup, type Plugin, type Products, type Subjects } from "./plugin.ts";
import { suggest } from "./suggest.ts";
import { pluginFault, productFault } from "./validate.ts";

/** Answers for any key of one kind, or returns `null` to pass. */
export type Factory<K extends Kind> = (key: string, subject?: Subjects[K]) => Products[K] | null | undefined;

/** A module of plugins that is imported only when one of its keys is wanted. */
export interface ManifestEntry {
  /** The kind of its plugins. */
  kind: Kind;
  /** Every key that its plugins list. */
  keys: readonly string[];
  /** Imports it. */
  import(): Promise<{ default: AnyPlugin | readonly AnyPlugin[] }>;
}

/** A product, and who to name if it fails. */
export interface Answer<K extends Kind> {
  /** What was created. */
  product: Products[K];
  /** The key that was asked for, and where its plugin was defined. */
  culprit: Culprit;
  /** The plugin that answered; absent for a factory. */
  plugin?: Plugin<K>;
}

/** Something that a plugin has asked the registry for. With no key, it is everything of that kind. */
type Request = [kind: Kind, key?: string];

/** One call of a plugin's `create`, or of a factory. */
interface Creation<K extends Kind = Kind> {
  creator: object;
  kind: K;
  key: string;
  subject: Subjects[K] | undefined;
}

/** The bundled modules that could answer for a key, and the loaded plugins that are asked for it, in order. */
interface Asked {
  readonly entries: readonly ManifestEntry[];
  readonly plugins: readonly AnyPlugin[];
}

/**
 * Finds what a key names. It asks the factories, last installed first; then the plugins that list the key, last added
 * first; then those that list its parent, and so on. Bundled plugins come after all others, whenever they load.
 */
export class Registry implements Lookup {
  readonly #manifest: readonly ManifestEntry[];
  readonly #imports = new Map<ManifestEntry, Promise<void>>();
  /** The plugins and the factories are each kept in the order that they are asked. */
  #plugins: AnyPlugin[] = [];
  #factories: { kind: Kind; factory: unknown }[] = [];
  readonly #loaded = new Set<ManifestEntry>();
  /** The calls of `create` that are under way, outermost first. */
  readonly #creating: Creation[] = [];
  /** While `loadWrapped` tries a plugin, what that plugin has asked for. */
  #requests: Request[] | undefined;
  readonly #files: KeyFiles;
  readonly #bundled = new WeakSet<AnyPlugin>();
  /** Who is asked for each bundled name, by kind and name. A script may choose a brush for every stroke. */
  readonly #askedByName = new Map<string, Asked>();

  /** Makes a registry that can load the plugins of `manifest` on demand. */
  constructor(manifest: readonly ManifestEntry[] = []) {
    this.#manifest = manifest;
    this.#files = new KeyFiles(manifest, (kind) => this.#usersPlugins(kind));
  }

  /** Adds a plugin, which takes its keys from those added before. */
  add(plugin: AnyPlugin): void {
    const fault = pluginFault(plugin);
    if (fault) throw new InputError(`Cannot add the plugin${plugin?.source ? ` at ${plugin.source}` : ""}: ${fault}`);
    this.remove(plugin);
    this.#plugins.unshift(plugin);
  }

  /** Takes a plugin away, so that its keys go back to those that had them. */
  remove(plugin: AnyPlugin): void {
    this.#plugins = this.#plugins.filter((other) => other !== plugin);
    this.#askedByName.clear();
  }

  /** Installs a factory, which is asked before every plugin. Installing it again moves it to the front. */
  installFactory<K extends Kind>(kind: K, factory: Factory<K>): void {
    checkKind(kind);
    if (typeof factory !== "function") throw new InputError(`A factory must be a function, not ${show(factory)}`);
    this.removeFactory(kind, factory);
    this.#factories.unshift({ kind, factory });
  }

  /** Takes a factory away. */
  removeFactory<K extends Kind>(kind: K, factory: Factory<K>): void {
    this.#factories = this.#factories.filter((entry) => entry.kind !== kind || entry.factory !== factory);
  }

  /**
   * Imports the bundled plugins that could answer for a key, and those that its plugin wraps; with no key, all of that
   * kind. If the key is the URL of a file, it fetches that too, once. Then it calls each `load` of the key's plugins.
   */
  async load<K extends Kind>(kind: K, key?: string | Plugin<K>, subject?: Subjects[K]): Promise<void> {
    checkKind(kind);
    if (key === undefined || typeof key === "string") await this.#loadKey(kind, key);
    if (key === undefined) return;
    await this.loadWrapped(kind, key, subject);
    if (typeof key !== "string") return;
    // A bundled plugin may ask for its neighbours, as `auto` asks for `pen`, and a user's wrapper may have such a key.
    const taken = this.#usersPlugins(kind).flatMap(({ keys }) => keys);
    for (const other of this.#entriesFor(kind, key).flatMap(({ keys }) => keys)) {
      if (other !== key && taken.includes(other)) await this.loadWrapped(kind, other, subject);
    }
  }

  /**
   * Imports the bundled plugins that a user's plugin or factory asks for when it creates `key`. Returns `undefined` if
   * they are all loaded, so that the caller can go on without waiting.
   *
   * @ignore
   */
  loadWrapped<K extends Kind>(kind: K, key: string | Plugin<K>, subject?: Subjects[K]): Promise<void> | undefined {
    const hasFactory = this.#factories.some((entry) => entry.kind === kind);
    if (typeof key === "string" && !hasFactory && this.#usersPlugins(kind).length === 0) return undefined;
    const missing = this.#tryCreating(kind, key, subject).filter((request) => !this.#isLoaded(...request));
    if (missing.length === 0) return undefined;
    // With those loaded, the wrapper may get further and ask for more.
    return Promise.all(missing.map((request) => this.#loadKey(...request)))
      .then(() => this.loadWrapped(kind, key, subject));
  }

  /** The first answer for a key. If nobody answers it throws, and the error lists the near keys. */
  query<K extends Kind>(kind: K, key: string, subject?: Subjects[K]): Products[K] {
    return this.resolve(kind, key, subject).product;
  }

  /** The first answer for a key, or `null`. */
  find<K extends Kind>(kind: K, key: string, subject?: Subjects[K]): Products[K] | null {
    return this.#ask(kind, key, subject)?.product ?? null;
  }

  /** Like `query`, but it takes a plugin as well as a key, and says who answered. */
  resolve<K extends Kind>(kind: K, key: string | Plugin<K>, subject?: Subjects[K]): Answer<K> {
    if (typeof key === "string") return this.#ask(kind, key, subject) ?? this.#refuse(kind, key);
    const fault = pluginFault(key) ?? (key.kind === kind ? undefined : `"${key.name}" is a ${key.kind}`);
    if (fault) throw new InputError(`Expected a ${kind} or its key: ${fault}`);
    return this.#askPlugin(key, key.keys[0], subject) ?? this.#refuse(kind, key.keys[0]);
  }

  /** The plugins of a kind that are loaded, in the order that they are asked. */
  plugins<K extends Kind>(kind: K): Plugin<K>[] {
    return this.#plugins.filter((plugin) => plugin.kind === kind) as Plugin<K>[];
  }

  /** Whether a plugin came with nibhost. */
  isBundled(plugin: AnyPlugin): boolean {
    return this.#bundled.has(plugin);
  }

  /** Every known key of a kind, loaded or not. A loaded family or file gives its members too. */
  keys(kind: Kind): string[] {
    const listed = this.#manifest.filter((entry) => entry.kind === kind).flatMap((entry) => entry.keys);
    const loaded = this.plugins(kind).flatMap((plugin) => [...plugin.keys, ...plugin.list?.() ?? []]);
    return [...new Set([...listed, ...loaded, ...this.#files.allMembers(kind)])];
  }

  /** The keys of the things in the file or folder that a loaded key names. */
  members(kind: Kind, key: string): string[] {
    return this.#files.members(kind, key);
  }

  /** The path or URL of the file that a key names, as `set.abr/NAME` names `set.abr`. */
  fileOf(kind: Kind, key: string): string | undefined {
    return this.#files.fileOf(kind, key)?.file;
  }

  #askedFor(kind: Kind, key: string): Asked {
    const name = `${kind} ${key}`;
    const known = this.#askedByName.get(name);
    if (known) return known;
    const wanted = this.#files.candidates(kind, key);
    const listing = (listed: string) => this.#plugins.filter((one) => one.kind === kind && one.keys.includes(listed));
    const entries = this.#manifest.filter((entry) =>
      entry.kind === kind && entry.keys.some((listed) => wanted.includes(listed))
    );
    const asked = { entries, plugins: [...new Set(wanted.flatMap(listing))] };
    // What any other key means may depend on the files that there are.
    if (!key.includes(".") && entries.some(({ keys }) => keys.includes(key))) this.#askedByName.set(name, asked);
    return asked;
  }

  /** The loaded plugins that are asked for a key, in order. */
  #pluginsFor(kind: Kind, key: string): readonly AnyPlugin[] {
    return this.#askedFor(kind, key).plugins;
  }

  #usersPlugins(kind: Kind): AnyPlugin[] {
    return this.#plugins.filter((plugin) => plugin.kind === kind && !this.isBundled(plugin));
  }

  /** The bundled modules that could answer for a key; with no key, all of that kind. */
  #entriesFor(kind: Kind, key?: string): readonly ManifestEntry[] {
    return key === undefined
      ? this.#manifest.filter((entry) => entry.kind === kind)
      : this.#askedFor(kind, key).entries;
  }

  #isLoaded(kind: Kind, key?: string): boolean {
    if (!this.#entriesFor(kind, key).every((entry) => this.#loaded.has(entry))) return false;
    return key === undefined || (this.#files.urlToFetch(kind, key) === undefined &&
      this.#pluginsFor(kind, key).every((plugin) => this.#files.isLoaded(plugin, key)));
  }

  async #loadKey(kind: Kind, key?: string): Promise<void> {
    await Promise.all(this.#entriesFor(kind, key).map((entry) => this.#import(entry)));
    if (key === undefined) return;
    const url = this.#files.urlToFetch(kind, key);
    if (url !== undefined) await this.#files.fetch(kind, url);
    for (const plugin of this.#pluginsFor(kind, key)) {
      if (plugin.load || plugin.members) await this.#files.load(plugin, key, this, this.#culpritOf(plugin));
    }
  }

  #import(entry: ManifestEntry): Promise<void> {
    let done = this.#imports.get(entry);
    if (!done) {
      done = entry.import().then((module) => {
        for (const plugin of [module.default].flat()) {
          this.#bundled.add(plugin);
          this.#plugins.push(plugin);
        }
        this.#askedByName.clear();
        this.#loaded.add(entry);
      });
      this.#imports.set(entry, done);
    }
    return done;
  }

  /** Creates what a key names and throws it away, to learn what its plugin asks the registry for. */
  #tryCreating<K extends Kind>(kind: K, key: string | Plugin<K>, subject?: Subjects[K]): Request[] {
    const outer = this.#requests;
    const requests: Request[] = this.#requests = [];
    const create = (subject?: Subjects[K]) => {
      try {
        if (typeof key === "string") this.#ask(kind, key, subject);
        else this.resolve(kind, key, subject);
      } catch {
        // It may only lack what it wraps. Any other error is thrown again when the caller asks for the product.
      }
    };
    if (kind !== "brush" || subject) create(subject);
    else {
      // A wrapper may choose a different brush for each tool. The first tool is the stylus.
      const [first, ...others] = TOOLS.map((tool) => ({ tool, end: "tip" }) as Subjects[K]);
      create(first);
      if (requests.length > 0) others.forEach(create);
    }
    this.#requests = outer;
    return requests;
  }

  #ask<K extends Kind>(kind: K, key: string, subject?: Subjects[K]): Answer<K> | null {
    if (this.#creating.length > 0) this.#requests?.push([kind, key]);
    for (const entry of this.#factories) {
      if (entry.kind !== kind) continue;
      const factory = entry.factory as Factory<K>;
      const culprit = { kind: `${kind} factory for`, name: key };
      const product = this.#create({ creator: entry, kind, key, subject }, culprit, () => factory(key, subject));
      if (product) return { product, culprit: { kind, name: key } };
    }
    for (const plugin of this.#pluginsFor(kind, key)) {
      const answer = this.#askPlugin(plugin as Plugin<K>, key, subject);
      if (answer) return answer;
    }
    return null;
  }

  #askPlugin<K extends Kind>(plugin: Plugin<K>, key: string, subject?: Subjects[K]): Answer<K> | null {
    const { kind } = plugin;
    const isBundled = this.isBundled(plugin as AnyPlugin);
    const culprit = this.#culpritOf(plugin as AnyPlugin);
    this.#files.throwIfFailed(plugin as AnyPlugin, key);
    const requestsBefore = this.#requests?.length;
    const call = { creator: plugin, kind, key, subject };
    const product = this.#create(call, culprit, () => plugin.create(key, subject, this));
    // A plugin that takes the registry and has not used it may do so later, for any key, when nothing can be loaded.
    const mayAskLater = product && !isBundled && plugin.create.length > 2 && this.#requests?.length === requestsBefore;
    if (mayAskLater) this.#requests?.push([kind]);
    return product && { product, plugin, culprit: { kind, name: key, source: culprit.source } };
  }

  #culpritOf(plugin: AnyPlugin): Culprit {
    return { kind: "plugin", name: plugin.name, source: this.isBundled(plugin) ? undefined : plugin.source };
  }

  /** A plugin that asks for the very key that it is creating is passed over, so that it can wrap what it replaces. */
  #create<K extends Kind>(call: Creation<K>, culprit: Culprit, make: () => Products[K] | null | undefined) {
    if (this.#creating.some((outer) => isRepeatOf(outer, call))) return null;
    this.#creating.push(call);
    try {
      return createChecked(call.kind, culprit, make);
    } finally {
      this.#creating.pop();
    }
  }

  #refuse(kind: Kind, key: string): never {
    checkKind(kind);
    const keys = this.keys(kind).filter((known) => !known.startsWith("."));
    const waiting = this.#manifest.some((entry) =>
      entry.kind === kind && entry.keys.includes(key) && !this.#imports.has(entry)
    );
    if (waiting) throw new InputError(`The ${kind} "${key}" is not loaded: await registry.load("${kind}", "${key}")`);
    if (/\.m?[jt]sx?$/.test(key)) {
      throw new InputError(`"${key}" is a file, and a ${kind} is chosen by its key; load the file with --plugin`);
    }
    const other = KINDS.find((other) => other !== kind && this.keys(other).includes(key));
    const remedy = other ? `that is a ${other}` : suggest(key, keys.filter((known) => known !== key));
    throw new InputError(`Unknown ${kind} "${key}": ${remedy} (see "nibhost plugins"; add your own with --plugin)`);
  }
}

/** Whether `inner` asks the same plugin for the same key as `outer`, with the same subject or with none. */
function isRepeatOf(outer: Creation, inner: Creation): boolean {
  return outer.creator === inner.creator && outer.key === inner.key &&
    Object.entries(inner.subject ?? {}).every(([name, value]) => Object(outer.subject)[name] === value);
}

function createChecked<K extends Kind>(kind: K, culprit: Culprit, make: () => Products[K] | null | undefined) {
  const product = blaming(culprit, make);
  if (product === null || product === undefined) return null;
  const fault = productFault(kind, product);
  if (!fault) return product;
  const where = culprit.source ? ` at ${culprit.source}` : "";
  throw new InputError(`Cannot use the ${kind} from ${culprit.kind} "${culprit.name}"${where}: ${fault}`);
}

function checkKind(kind: Kind): void {
  if (!KINDS.includes(kind)) throw new InputError(`Unknown kind of plugin ${show(kind)}: ${suggest(`${kind}`, KINDS)}`);
}
