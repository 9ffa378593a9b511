// Finds packages in node_modules by Node's rules. Deno and Node 20 can only do so from the module that asks.
import { basename, dirname, join, toFileUrl } from "@std/path";
import { attempt, EnvironmentError } from "../errors.ts";
import { calls } from "./calls.ts";

/** The value of `exports` or `imports`, or a part of one. */
type Target = string | null | Target[] | { [key: string]: Target };

/** The parts of a package.json that nibhost reads. */
export interface PackageJson {
  name?: string;
  main?: string;
  module?: string;
  exports?: Target;
  imports?: Record<string, Target>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

const EXTENSIONS = [".js", ".json", ".node", ".ts", ".tsx", ".mjs", ".mts", ".jsx"];

/** A folder, and then each folder above it. */
export function foldersUpFrom(folder: string): string[] {
  return folder === dirname(folder) ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}

/** What is at a path, or `undefined` if there is nothing that may be read. */
export function kindOf(path: string): "file" | "folder" | "other" | undefined {
  return attempt(() => calls.stat(path).kind);
}

/** Splits `@scope/name/sub` into `@scope/name` and `./sub`. Returns `undefined` for a path or a URL. */
export function splitPackageName(specifier: string): [name: string, subpath: string] | undefined {
  const match = /^((?:@[^/\\:]+\/)?[^./\\:@#][^/\\:]*)(\/.*)?$/.exec(specifier);
  return match ? [match[1], `.${match[2] ?? ""}`] : undefined;
}

/** The package.json in a folder, if there is one. */
export function readPackageJson(folder: string): PackageJson | undefined {
  const path = join(folder, "package.json");
  if (kindOf(path) !== "file") return undefined;
  try {
    return Object(JSON.parse(new TextDecoder().decode(calls.readFileSync(path))));
  } catch (error) {
    throw new EnvironmentError(`Cannot read ${path}: ${(error as Error).message}`, { cause: error });
  }
}

/** The nearest folder, at or above `folder`, that has a package.json. */
export function findPackageRoot(folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) => kindOf(join(each, "package.json")) === "file");
}

/** The entry in a node_modules that has a package for code in `folder`. It may be a link. */
export function findInstalled(name: string, folder: string): string | undefined {
  return foldersUpFrom(folder)
    .filter((each) => basename(each) !== "node_modules")
    .map((each) => join(each, "node_modules", name))
    .find((path) => kindOf(path) === "folder");
}

/**
 * The real path of the file that a package's name or a `#name` means to code in `folder`. Returns `undefined` if no
 * such package is installed, and throws if the package is there but lacks the file.
 */
export function resolvePackage(specifier: string, folder: string, conditions: readonly string[]): string | undefined {
  const root = findPackageRoot(folder);
  const own = root ? readPackageJson(root) : undefined;
  if (specifier.startsWith("#")) {
    const target = matchSubpath(own?.imports ?? {}, specifier, conditions);
    if (!root || !target) return undefined;
    if (splitPackageName(target)) return resolvePackage(target, root, conditions);
    return target.startsWith("./") ? requireFile(join(root, target), root) : undefined;
  }
  const [name, subpath] = splitPackageName(specifier) ?? [];
  if (!name || !subpath) return undefined;
  const found = own?.name === name && own.exports ? root : findInstalled(name, folder);
  return found && resolveInPackage(found, subpath, conditions);
}

/** The module that a package's name means to a program in `folder`: in node_modules, or else in Deno's import map. */
export function findPackage(name: string, folder: string): URL | undefined {
  const isDeno = "Deno" in globalThis;
  const path = resolvePackage(name, folder, [...isDeno ? ["deno"] : [], "node", "import"]);
  if (path) return toFileUrl(path);
  return isDeno ? attempt(() => new URL(import.meta.resolve(name))) : undefined;
}

/** The real path of a package's file. `subpath` is `.` for its main one. */
export function resolveInPackage(root: string, subpath: string, conditions: readonly string[]): string {
  const { exports, main, module } = readPackageJson(root) ?? {};
  if (exports === undefined || exports === null) {
    if (subpath !== ".") return requireFile(join(root, subpath), root);
    const entries = [main, "index", module].flatMap((entry) => typeof entry === "string" ? join(root, entry) : []);
    return requireFile(entries.find(findFile) ?? entries[0], root);
  }
  const hasSubpaths = typeof exports === "object" && Object.keys(exports).some((key) => key.startsWith("."));
  const table = hasSubpaths ? exports as Record<string, Target> : { ".": exports };
  const target = matchSubpath(table, subpath, conditions);
  if (target?.startsWith("./") && !target.split(/[\\/]/).includes("..")) return requireFile(join(root, target), root);
  const others = Object.keys(table).filter((key) => key !== subpath && table[key]).slice(0, 8).join(", ");
  throw new EnvironmentError(`the package in ${root} does not export "${subpath}"${others && `; it has ${others}`}`);
}

/** The file that a path means to a bundler or to TypeScript: itself, its source, with an extension, or its index. */
export function findFile(path: string): string | undefined {
  return [
    path,
    path.replace(/\.([cm]?)js(x?)$/, ".$1ts$2"),
    ...EXTENSIONS.map((extension) => path + extension),
    ...EXTENSIONS.map((extension) => join(path, `index${extension}`)),
  ].find((candidate) => kindOf(candidate) === "file");
}

function requireFile(path: string, root: string): string {
  const file = findFile(path);
  if (file) return calls.realPath(file);
  throw new EnvironmentError(`the package in ${root} has no file ${path}; build it, or install it again`);
}

/** Looks a subpath up in `exports` or `imports`. An exact key wins, and then the pattern with the longest start. */
function matchSubpath(table: Record<string, Target>, subpath: string, conditions: readonly string[]) {
  if (Object.hasOwn(table, subpath)) return chooseTarget(table[subpath], conditions);
  const patterns = Object.keys(table).filter((key) => key.includes("*"))
    .sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length);
  for (const pattern of patterns) {
    const [start, end] = pattern.split("*");
    if (subpath.length < pattern.length || !subpath.startsWith(start) || !subpath.endsWith(end)) continue;
    const middle = subpath.slice(start.length, subpath.length - end.length);
    return chooseTarget(table[pattern], conditions)?.split("*").join(middle);
  }
}

/** The first target whose conditions hold. `null` is a subpath that the package hides. */
function chooseTarget(target: Target, conditions: readonly string[]): string | null | undefined {
  if (typeof target === "string" || target === null) return target;
  for (const [key, value] of Object.entries(target)) {
    if (!Array.isArray(target) && key !== "default" && !conditions.includes(key)) continue;
    const chosen = chooseTarget(value, conditions);
    if (chosen !== undefined) return chosen;
  }
}
