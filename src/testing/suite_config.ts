// What `deno test` needs so that a suite in any folder can import nibhost.
import { dirname, join, resolve, toFileUrl } from "@std/path";
import { InputError } from "../input/errors.ts";
import { describeFileError } from "../environment/file_errors.ts";

type Imports = Record<string, string>;

/** An import map, or the part of a `deno.json` that is one. */
export interface ImportMap {
  imports?: Imports;
  scopes?: Record<string, Imports>;
}

const OWN_CONFIG = new URL("../../deno.json", import.meta.url);
const OWN_CODE = ["mod.ts", "src/", "plugins/", "std/"];
const ENTRIES = ["nibhost", "nibhost/plugin", "nibhost/testing"];
/** A string, which stays; or a comment or a last comma, which JSON does not allow. */
const JSONC_EXTRAS = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\/|,(?=(?:\s|\/\/.*\n|\/\*[^]*?\*\/)*[}\]])/g;

/** The nearest `deno.json` or `deno.jsonc` at or above a path. */
export async function findConfig(path: string): Promise<string | undefined> {
  for (let folder = resolve(path);; folder = dirname(folder)) {
    for (const name of ["deno.json", "deno.jsonc"]) {
      if (await Deno.stat(join(folder, name)).then(() => true, () => false)) return join(folder, name);
    }
    if (folder === dirname(folder)) return undefined;
  }
}

/**
 * The user's imports, if there is a config, with nibhost's three entries. nibhost's own libraries fill in for names that
 * the user does not map, and its own code keeps them whatever the user does.
 */
export async function suiteImports(config?: string): Promise<ImportMap> {
  const { imports: own = {} } = await readImportMap(OWN_CONFIG);
  const users = config ? await readImportMap(toFileUrl(resolve(config))) : {};
  return {
    imports: { ...own, ...users.imports, ...Object.fromEntries(ENTRIES.map((name) => [name, own[name]])) },
    scopes: { ...users.scopes, ...Object.fromEntries(OWN_CODE.map((path) => [new URL(path, OWN_CONFIG).href, own])) },
  };
}

/** Reads the imports of a config or an import map, in a form that means the same from any folder. */
async function readImportMap(file: URL): Promise<ImportMap> {
  let map: ImportMap & { importMap?: string };
  try {
    map = JSON.parse((await Deno.readTextFile(file)).replace(JSONC_EXTRAS, "$1").trim() || "{}");
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : describeFileError(error);
    throw new InputError(`Cannot read ${decodeURI(file.pathname)}: ${cause}; mend it, or name another with --config`);
  }
  if (map.importMap && !map.imports) return await readImportMap(new URL(map.importMap, file));

  const absolute = (specifier: string) => /^\.{0,2}\//.test(specifier) ? new URL(specifier, file).href : specifier;
  const expand = (imports: Imports = {}): Imports => {
    const entries = Object.entries(imports).map(([name, target]) => [absolute(name), absolute(target)]);
    // A deno.json maps a package's subpaths without being asked, and an import map does not.
    const isPackage = (target: string) => /^(npm|jsr):/.test(target) && !/\/$|\w@[^/]+\/.*\.js$/.test(target);
    const subpaths = entries.filter(([, target]) => isPackage(target))
      .map(([name, target]) => [`${name}/`, `${target.replace(/:\/?/, ":/")}/`]);
    return Object.fromEntries([...subpaths, ...entries]);
  };
  const scopes = Object.entries(map.scopes ?? {}).map((
    [scope, imports],
  ) => [new URL(scope, file).href, expand(imports)]);
  return { imports: expand(map.imports), scopes: Object.fromEntries(scopes) };
}
