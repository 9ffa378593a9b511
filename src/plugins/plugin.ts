import { callerLocation } from "./errors.ts";
import type { Brush, BrushSubject } from "./kinds/brush.ts";
import type { Filter, FilterSubject } from "./kinds/filter.ts";
import type { Format, FormatSubject } from "./kinds/format.ts";
import type { GestureRecognizer } from "./kinds/gesture.ts";
import type { Mapping, MappingSubject } from "./kinds/mapping.ts";
import type { ParamSpecs } from "./params.ts";

/** What each kind of plugin creates. */
export interface Products {
  /** Turns samples into marks. */
  brush: Brush;
  /** Turns a reading into a number. */
  mapping: Mapping;
  /** Finds a gesture. */
  gesture: GestureRecognizer;
  /** Changes the stream of inputs. */
  filter: Filter;
  /** Reads and writes recordings. */
  format: Format;
}

/** What each kind of plugin will serve. It is absent when the registry is only asked what there is. */
export interface Subjects {
  /** The pen's tool and end. */
  brush: BrushSubject;
  /** The channel. */
  mapping: MappingSubject;
  /** The target that grabs the gesture. */
  gesture: object;
  /** The canvas's size. */
  filter: FilterSubject;
  /** The file. */
  format: FormatSubject;
}

/** The five kinds of plugin. */
export type Kind = keyof Products;

/** Every kind. */
export const KINDS: readonly Kind[] = ["brush", "mapping", "gesture", "filter", "format"];

/** The part of the registry that a plugin can ask, to build on what others provide. */
export interface Lookup {
  /** The first answer for a key, or `null`. */
  find<K extends Kind>(kind: K, key: string, subject?: Subjects[K]): Products[K] | null;
}

/** The part of the registry that a plugin can use while it loads a key. */
export interface Loader extends Lookup {
  /** Loads another key, so that `find` can answer for it. */
  load(kind: Kind, key: string): Promise<void>;
}

/** What every plugin says of itself. */
export interface PluginInfo {
  /** For errors and listings. With the short `define` functions it is also the key. */
  name: string;
  /** One line on what it does. */
  help?: string;
}

/** A family of keys, and a way to create what they name. */
export interface Plugin<K extends Kind = Kind, Product = Products[K]> extends PluginInfo {
  /** What it creates. */
  kind: K;
  /**
   * The keys that it is asked for. `a` also covers `a/b` and `a/b/c`. `.ext` covers files with that extension, and
   * their members, as in `set.ext/NAME`. `./` covers other paths, such as a folder's, which no other plugin has.
   */
  keys: readonly string[];
  /** Creates what the whole `key` names, or returns `null` to let the next plugin answer. */
  create(key: string, subject?: Subjects[K], registry?: Lookup): Product | null;
  /**
   * Does what `create` cannot wait for, such as decoding a file. It is called each time that `key` is loaded, as when
   * a brush is chosen. If it throws, that error takes the place of `create`'s answer.
   */
  load?(key: string, registry: Loader): Promise<void>;
  /** The whole keys of the things in the file or folder that `key` names, once `key` is loaded. */
  members?(key: string, registry: Lookup): Iterable<string>;
  /** The whole keys of a family, for listings and for suggestions after a typing mistake. */
  list?(): Iterable<string>;
  /** Where it was defined, as `file:line`. The `define` functions fill it in. */
  source?: string;
}

/** A plugin of any one kind. */
export type AnyPlugin = { [K in Kind]: Plugin<K> }[Kind];

/** A plugin that has one product and answers whenever it is asked. */
export interface SinglePlugin<K extends Kind, Product> extends Plugin<K, Product> {
  /** Returns the product. */
  create(key?: string, subject?: Subjects[K]): Product;
}

/** The declaration of a plugin with no params. */
export type NoParams = Record<never, never>;

/** The general form of a plugin: a family of keys, and `null` to pass. */
export function definePlugin<K extends Kind>(plugin: Plugin<K>): Plugin<K> {
  return { ...plugin, source: plugin.source ?? callerLocation(definePlugin)() };
}

/**
 * A plugin for one brush.
 *
 * @example
 * ```ts
 * const dots = defineBrush({
 *   name: "dots",
 *   params: { size: { default: 12, min: 1, max: 200 } },
 *   spacing: 4,
 *   begin: ({ params }) => ({
 *     move: ({ x, y, width }, out) => out.dab({ x, y, radius: params.size * width / 2 }),
 *   }),
 * });
 * ```
 */
export function defineBrush<const S extends ParamSpecs = NoParams, Memory = undefined>(
  brush: PluginInfo & Brush<S, Memory>,
): SinglePlugin<"brush", Brush<S, Memory>> {
  return single("brush", brush, defineBrush);
}

/** A plugin for one mapping. */
export function defineMapping<const S extends ParamSpecs = NoParams>(
  mapping: PluginInfo & Mapping<S>,
): SinglePlugin<"mapping", Mapping<S>> {
  return single("mapping", mapping, defineMapping);
}

/** A plugin for one gesture. */
export function defineGesture<const S extends ParamSpecs = NoParams, Data = Record<string, unknown>>(
  gesture: PluginInfo & GestureRecognizer<S, Data>,
): SinglePlugin<"gesture", GestureRecognizer<S, Data>> {
  return single("gesture", gesture, defineGesture);
}

/** A plugin for one filter. */
export function defineFilter<const S extends ParamSpecs = NoParams>(
  filter: PluginInfo & Filter<S>,
): SinglePlugin<"filter", Filter<S>> {
  return single("filter", filter, defineFilter);
}

/** A plugin for one format. Its extensions are keys too. */
export function defineFormat<const S extends ParamSpecs = NoParams>(
  format: PluginInfo & Format<S>,
): SinglePlugin<"format", Format<S>> {
  return { ...single("format", format, defineFormat), keys: [format.name, ...format.extensions ?? []] };
}

function single<K extends Kind, Product extends PluginInfo>(
  kind: K,
  product: Product,
  definer: (...args: never[]) => unknown,
): SinglePlugin<K, Product> {
  const { name, help } = product;
  const locate = callerLocation(definer);
  return {
    name,
    help,
    kind,
    keys: [name],
    create: () => product,
    get source() {
      return locate();
    },
  };
}
