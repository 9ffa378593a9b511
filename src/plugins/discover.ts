import { describeFileError, environment, fileErrorKind } from "../environment/mod.ts";
import { pathOf } from "../environment/sources.ts";
import { InputError } from "../input/errors.ts";
import { messageOf, userLocation } from "./errors.ts";
import { files } from "./files.ts";
import type { AnyPlugin } from "./plugin.ts";
import { pluginFault } from "./validate.ts";

/** A plugin, a list of them, the path of a plugin file or of a folder of them, or the name of a package. */
export type PluginSource = AnyPlugin | string | URL | readonly PluginSource[];

/** Matches the name of a file that can hold a plugin. */
export const MODULE = /\.(m?[jt]s|[jt]sx)$/;
const PACKAGE_NAME = /^((npm|jsr):|[@#\w][^:\\]*$)/;
const NOT_A_PLUGIN = /^[._]|(^|[._])(test|bench)\.\w+$|\.d\.m?ts$/;

/** Imports whatever is a path or a package's name, and returns every plugin in order. */
export async function gatherPlugins(source: PluginSource): Promise<AnyPlugin[]> {
  if (source instanceof URL || typeof source === "string") return await importSource(source);
  if (!Array.isArray(source)) return [source as AnyPlugin];
  const plugins = [];
  for (const part of source) plugins.push(...await gatherPlugins(part));
  return plugins;
}

/**
 * Where a user keeps plugins, in the order that they load: `plugins` in the config folder if it exists, then the
 * entries of `NIBHOST_PLUGIN_PATH` from last to first, so that the first takes precedence, as in `PATH`.
 */
export function userPluginPaths(): string[] {
  const config = configFolder();
  const listed = files.foldersIn("NIBHOST_PLUGIN_PATH").reverse();
  return [...config ? [environment.paths!.join(config, "plugins")] : [], ...listed].filter(files.kindOf);
}

/** The user's own folder for nibhost, if the environment gives a home. */
export function configFolder(): string | undefined {
  const { variable, paths, os } = environment;
  const home = variable("HOME");
  const usual = os === "windows" ? variable("APPDATA") : home && paths?.join(home, ".config");
  const base = variable("XDG_CONFIG_HOME") || usual;
  return base ? paths?.join(base, "nibhost") : undefined;
}

/** The module of the package that `name` means in a folder. A file or a folder of that name there comes first. */
async function findPluginPackage(name: string, folder: string): Promise<URL | undefined> {
  if (!PACKAGE_NAME.test(name) || files.kindOf(environment.paths!.resolve(folder, name))) return undefined;
  try {
    return await environment.modules.findPackage?.(name, folder);
  } catch (error) {
    throw new InputError(`Cannot load the plugin ${name}: ${messageOf(error)}`, { cause: error });
  }
}

/** Rewrites the paths and package names that a file in `folder` gives, so that they mean the same from anywhere. */
export async function locatePlugins(source: PluginSource, folder: string): Promise<PluginSource> {
  if (Array.isArray(source)) return await Promise.all(source.map((part) => locatePlugins(part, folder)));
  if (typeof source !== "string") return source;
  const url = await findPluginPackage(source, folder);
  return url ? pathOf(url) ?? url.href : environment.paths!.resolve(folder, source);
}

async function importSource(source: string | URL): Promise<AnyPlugin[]> {
  const name = String(source);
  const refuse = (cause: string, options?: ErrorOptions) =>
    new InputError(`Cannot load the plugin ${name}: ${cause}`, options);
  const { paths } = environment;
  if (!paths) throw refuse("a page has no files; import the plugin, and pass it in place of its path");
  const path = pathOf(source);
  if (path === undefined) throw refuse("it is not a file on this machine; download it first");
  const packaged = typeof source === "string" && await findPluginPackage(source, paths.resolve("."));
  if (packaged) return await importFile(name, packaged, false);
  let names: string[] | undefined;
  try {
    if (environment.files.stat(path).kind === "folder") names = environment.files.list(path);
  } catch (error) {
    const mayBePackage = PACKAGE_NAME.test(name) && !MODULE.test(name) && fileErrorKind(error) === "missing";
    const notFound = "there is no such file, and no such package; check the path, or install the package here";
    throw refuse(mayBePackage ? notFound : describeFileError(error), { cause: error });
  }
  const urlOf = (file: string) => paths.toFileUrl(paths.resolve(file));
  if (!names) return await importFile(name, source instanceof URL ? source : urlOf(path), false);

  const plugins = [];
  for (const entry of names.filter((entry) => MODULE.test(entry) && !NOT_A_PLUGIN.test(entry)).sort()) {
    const file = paths.join(path, entry);
    plugins.push(...await importFile(file, urlOf(file), true));
  }
  return plugins;
}

/** In a folder, a module with no default export is taken for a helper of the others. */
async function importFile(path: string, url: URL, mayBeHelper: boolean): Promise<AnyPlugin[]> {
  const exported = await importDefault("plugin", path, url);
  if (exported === undefined && mayBeHelper) return [];
  const plugins = [exported].flat();
  const fault = exported === undefined
    ? `it has no default export; end it with "export default defineBrush({ ... })" or a list of plugins`
    : plugins.map(pluginFault).find(Boolean);
  if (fault) throw new InputError(`Cannot load the plugin ${path}: ${fault}`);
  return plugins as AnyPlugin[];
}

/** Imports a user's module and returns its default export. A failure names `what` it is, the file and the line. */
export async function importDefault(what: string, path: string, url: URL): Promise<unknown> {
  try {
    return (await environment.modules.import(url)).default;
  } catch (error) {
    // Deno puts the place of a syntax error or a bad import in the message, which is also in the stack.
    const location = userLocation(error instanceof Error ? error.stack : undefined);
    const cause = messageOf(error).replace(/ at file:\S+$/, "");
    throw new InputError(`Cannot load the ${what} ${path}: ${cause}${location ? ` (at ${location})` : ""}`, {
      cause: error,
    });
  }
}
