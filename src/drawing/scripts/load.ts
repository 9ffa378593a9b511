import { describeFileError, environment } from "../../environment/mod.ts";
import { InputError } from "../../input/errors.ts";
import { importDefault, locatePlugins } from "../../plugins/discover.ts";
import { messageOf, PluginError } from "../../plugins/errors.ts";
import { createRandom, type Random, type Seed } from "../../plugins/random.ts";
import { parseSize } from "../../runtime/mod.ts";
import { withMathRandom } from "./math_random.ts";
import { type Script, scriptFault } from "./script.ts";

/** A script that came from a file. */
export interface LoadedScript extends Script {
  /** The file, as it was named. */
  readonly path: string;
}

/** How a script is loaded. */
export interface LoadScriptOptions {
  /** Seeds `Math.random` for the code at the top of the file; 0 by default. */
  seed?: Seed;
  /** A file is read once for each version, so pass a new one to see it as it is now. What it imports is not reread. */
  version?: string | number;
}

/** The modules whose top level draws on `Math.random`, and so must be run once for each seed. */
const chancy = new Set<string>();
/** The modules that keep the `Math.random` of their top level, and so must be run afresh each time they are loaded. */
const keepingRandom = new Set<string>();
let reloads = 0;

/** Imports a script and checks its shape. A failure names the file and the line. */
export async function loadScript(
  location: string | URL,
  { seed = 0, version }: LoadScriptOptions = {},
): Promise<LoadedScript> {
  const { paths, files } = environment;
  const path = location instanceof URL && paths ? paths.fromFileUrl(location) : String(location);
  const refuse = (cause: string) => new InputError(`Cannot load the script ${path}: ${cause}`);
  if (!paths) throw refuse("a page has no files; import the script, and pass it to drawFrame");
  const { resolve, dirname, toFileUrl } = paths;
  const url = toFileUrl(resolve(path));
  let kind;
  try {
    kind = files.stat(path).kind;
  } catch (error) {
    throw refuse(describeFileError(error));
  }
  if (kind === "folder") throw refuse("it is a folder; name a file");
  if (version !== undefined) url.searchParams.set("version", String(version));

  // The files that it imports run only this once, so what they draw must not depend on which seed came first.
  const { href } = url;
  const common = createRandom("imports");
  if (keepingRandom.has(href)) url.searchParams.set("load", String(++reloads));
  let isLoading = true;
  let exported = await evaluate(path, url, () => ((isLoading ? chancy : keepingRandom).add(href), common()));
  isLoading = false;
  if (chancy.has(href)) {
    url.searchParams.set("seed", String(seed));
    exported = await evaluate(path, url, createRandom(seed, "top level"));
  }

  const fault = scriptFault(exported);
  if (fault) throw refuse(fault);
  const script = exported as Script;
  try {
    if (typeof script.size === "string") parseSize(script.size);
  } catch (error) {
    throw refuse(messageOf(error));
  }
  const folder = resolve(dirname(path));
  const plugins = script.plugins && await Promise.all(script.plugins.map((source) => locatePlugins(source, folder)));
  return { ...script, path, plugins, draw: (context) => script.draw(context) };
}

/** A file that cannot be parsed or linked is bad input. One whose code ran and threw is a failed job. */
async function evaluate(path: string, url: URL, random: Random): Promise<unknown> {
  try {
    return await withMathRandom(random, () => importDefault("script", path, url));
  } catch (error) {
    const { cause } = error as InputError;
    const unsound = Object(cause).code === "ERR_MODULE_NOT_FOUND" ||
      /^SyntaxError: The requested module/.test(`${cause}`);
    throw unsound ? error : new PluginError({ kind: "script", name: path }, cause);
  }
}
