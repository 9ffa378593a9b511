import { join, resolve, toFileUrl } from "@std/path";
import { InputError } from "../input/errors.ts";
import { describeFileError } from "../environment/file_errors.ts";
import { messageOf } from "./errors.ts";
import type { AnyPlugin } from "./plugin.ts";
import { userLocation } from "./stack.ts";
import { pluginFault } from "./validate.ts";

/** A plugin, a list of them, or the path of a plugin file or of a folder of plugin files. */
export type PluginSource = AnyPlugin | string | URL | readonly PluginSource[];

const MODULE = /\.(m?[jt]s|[jt]sx)$/;
const NOT_A_PLUGIN = /^[._]|(^|[._])(test|bench)\.\w+$|\.d\.m?ts$/;

/** Imports whatever is a path, and gives every plugin in order. */
export async function gatherPlugins(source: PluginSource): Promise<AnyPlugin[]> {
  if (source instanceof URL) return await importPath(source.href, source);
  if (typeof source === "string") return await importPath(source, toFileUrl(resolve(source)));
  if (!Array.isArray(source)) return [source as AnyPlugin];
  const plugins = [];
  for (const part of source) plugins.push(...await gatherPlugins(part));
  return plugins;
}

/**
 * Where a user keeps plugins, in the order that they load: `plugins` in the config folder if it exists, then the
 * entries of `NIBHOST_PLUGIN_PATH` from last to first, so that the first has the last word, as in `PATH`.
 */
export async function userPluginPaths(): Promise<string[]> {
  const listed = variable("NIBHOST_PLUGIN_PATH")?.split(Deno.build.os === "windows" ? ";" : ":") ?? [];
  const config = configFolder();
  // An empty entry must not mean the working directory.
  const paths = [...config ? [join(config, "plugins")] : [], ...listed.filter(Boolean).reverse()];
  const exists = await Promise.all(paths.map((path) => Deno.stat(path).then(() => true, () => false)));
  return paths.filter((_, index) => exists[index]);
}

/** The user's own folder for nibhost, if the environment gives a home. */
function configFolder(): string | undefined {
  const home = variable("HOME");
  const usual = Deno.build.os === "windows" ? variable("APPDATA") : home && join(home, ".config");
  const base = variable("XDG_CONFIG_HOME") || usual;
  return base ? join(base, "nibhost") : undefined;
}

function variable(name: string): string | undefined {
  const { state } = Deno.permissions.querySync({ name: "env", variable: name });
  return state === "granted" ? Deno.env.get(name) : undefined;
}

async function importPath(path: string, url: URL): Promise<AnyPlugin[]> {
  let names: string[] | undefined;
  try {
    if ((await Deno.stat(url)).isDirectory) names = (await Array.fromAsync(Deno.readDir(url))).map(({ name }) => name);
  } catch (error) {
    throw new InputError(`Cannot load the plugin ${path}: ${describeFileError(error)}`, { cause: error });
  }
  if (!names) return await importFile(path, url, false);

  const plugins = [];
  for (const name of names.filter((name) => MODULE.test(name) && !NOT_A_PLUGIN.test(name)).sort()) {
    const file = new URL(`${url.href.replace(/\/$/, "")}/${encodeURIComponent(name)}`);
    plugins.push(...await importFile(join(path, name), file, true));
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

/** Imports a user's module and gives its default export. A failure names `what` it is, the file and the line. */
export async function importDefault(what: string, path: string, url: URL): Promise<unknown> {
  try {
    return (await import(url.href)).default;
  } catch (error) {
    // Deno puts the place of a syntax error or a bad import in the message, which is also in the stack.
    const location = userLocation(error instanceof Error ? error.stack : undefined);
    const cause = messageOf(error).replace(/ at file:\S+$/, "");
    throw new InputError(`Cannot load the ${what} ${path}: ${cause}${location ? ` (at ${location})` : ""}`, {
      cause: error,
    });
  }
}
