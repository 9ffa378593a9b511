// Reads a user's deno.json: its import map and its workspace.
import { dirname, fromFileUrl, join, resolve, toFileUrl } from "@std/path";
import { EnvironmentError } from "../errors.ts";
import { describeFileError } from "../file_errors.ts";
import { foldersUpFrom, kindOf } from "../system/packages.ts";

type Imports = Record<string, string>;

/** An import map, or the part of a `deno.json` that is one. */
export interface ImportMap {
  imports?: Imports;
  scopes?: Record<string, Imports>;
}

/** The parts of a `deno.json` that nibhost reads. */
export interface DenoConfig extends ImportMap {
  importMap?: string;
  name?: string;
  exports?: string | Record<string, string>;
  workspace?: string[] | { members?: string[] };
  links?: string[];
  lock?: boolean | string | { path?: string };
  nodeModulesDir?: string | boolean;
}

/** A string, which stays; or a comment or a last comma, which JSON does not allow. */
const JSONC_EXTRAS = /("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[^]*?\*\/|,(?=(?:\s|\/\/.*\n|\/\*[^]*?\*\/)*[}\]])/g;

/** The `deno.json` or `deno.jsonc` in a folder. */
export function configIn(folder: string): string | undefined {
  return ["deno.json", "deno.jsonc"].map((name) => join(folder, name)).find((path) => kindOf(path) === "file");
}

/** The nearest `deno.json` or `deno.jsonc` at or above a path. */
export function findConfig(path: string): string | undefined {
  for (const folder of foldersUpFrom(resolve(path))) {
    const config = configIn(folder);
    if (config) return config;
  }
}

/** Reads a config or an import map. Comments and trailing commas are allowed. */
export function readConfig(path: string): DenoConfig {
  try {
    if (Deno.statSync(path).isFile) {
      return Object(JSON.parse(Deno.readTextFileSync(path).replace(JSONC_EXTRAS, "$1").trim() || "{}"));
    }
  } catch (error) {
    const cause = error instanceof SyntaxError ? error.message : describeFileError(error);
    throw new EnvironmentError(`Cannot read ${path}: ${cause}; correct that file`, { cause: error });
  }
  throw new EnvironmentError(`Cannot read ${path}: it is not a file`);
}

/** The configs that apply to code in a folder: the nearest, and then the root of its workspace if it is in one. */
export function configsFor(folder: string): string[] {
  const nearest = findConfig(folder);
  if (!nearest) return [];
  const member = dirname(nearest);
  const above = foldersUpFrom(member).slice(1).flatMap((each) => configIn(each) ?? []);
  return [nearest, ...above.filter((config) => membersOf(config).includes(member)).slice(0, 1)];
}

/** The folders of a config's workspace members and linked packages. */
export function membersOf(config: string): string[] {
  const { workspace = [], links = [] } = readConfig(config);
  const patterns = [...Array.isArray(workspace) ? workspace : workspace.members ?? [], ...links];
  return patterns.flatMap((pattern) => expandPattern(dirname(config), pattern.split("/")));
}

/** The lock file of the project that a folder is in, if it has one. */
export function findLock(folder: string): string | undefined {
  const root = configsFor(folder).at(-1);
  const { lock } = root ? readConfig(root) : {};
  if (lock === false) return undefined;
  const name = (typeof lock === "object" ? lock.path : typeof lock === "string" ? lock : undefined) ?? "deno.lock";
  const folders = root ? [dirname(root)] : foldersUpFrom(folder);
  return folders.map((each) => resolve(each, name)).find((path) => kindOf(path) === "file");
}

/** Reads the imports of a config or an import map, in a form that means the same from any folder. */
export function readImportMap(path: string): Required<ImportMap> {
  const base = toFileUrl(resolve(path));
  let [map, file] = [readConfig(path), base];
  if (map.importMap && !map.imports) {
    file = new URL(map.importMap, base);
    map = readConfig(fromFileUrl(file));
  }
  const absolute = (specifier: string) => /^\.{0,2}\//.test(specifier) ? new URL(specifier, file).href : specifier;
  const expand = (imports: Imports = {}): Imports => {
    const entries = Object.entries(imports).map(([name, target]) => [absolute(name), absolute(String(target))]);
    // A deno.json maps a package's subpaths without being asked, and an import map does not.
    const isPackage = (target: string) => /^(npm|jsr):/.test(target) && !/\/$|\w@[^/]+\/.*\.js$/.test(target);
    const subpaths = entries.filter(([, target]) => isPackage(target))
      .map(([name, target]) => [`${name}/`, `${target.replace(/:\/?/, ":/")}/`]);
    return Object.fromEntries([...subpaths, ...entries]);
  };
  const scopes = Object.entries(map.scopes ?? {})
    .map(([scope, imports]) => [new URL(scope, file).href, expand(imports)]);
  return { imports: expand(map.imports), scopes: Object.fromEntries(scopes) };
}

/** What an import map makes of a specifier in the module at `parent`. A path must be given as its URL. */
export function applyImportMap(map: Required<ImportMap>, specifier: string, parent: string): string | undefined {
  const matching = (table: object, text: string) =>
    Object.keys(table).filter((key) => key === text || (key.endsWith("/") && text.startsWith(key)))
      .sort((a, b) => b.length - a.length);
  for (const imports of [...matching(map.scopes, parent).map((scope) => map.scopes[scope]), map.imports]) {
    const [key] = matching(imports, specifier);
    if (key !== undefined) return imports[key] + specifier.slice(key.length);
  }
}

/** The folders that a path with `*` in it stands for. */
function expandPattern(folder: string, [part, ...rest]: string[]): string[] {
  if (kindOf(folder) !== "folder") return [];
  if (part === undefined) return [resolve(folder)];
  if (!part.includes("*")) return expandPattern(join(folder, part || "/"), rest);
  const [start, end] = [part.slice(0, part.indexOf("*")), part.slice(part.lastIndexOf("*") + 1)];
  return Array.from(Deno.readDirSync(folder), ({ name }) => name)
    .filter((name) => name.startsWith(start) && name.endsWith(end))
    .flatMap((name) => expandPattern(join(folder, name), rest));
}
