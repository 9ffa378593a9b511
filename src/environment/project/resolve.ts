// Resolves an import in a user's file as their own project does.
import { isBuiltin } from "node:module";
import { dirname, fromFileUrl, join, toFileUrl } from "@std/path";
import { EnvironmentError } from "../errors.ts";
import {
  findFile,
  findInstalled,
  findPackageRoot,
  type PackageJson,
  readPackageJson,
  resolveInPackage,
  resolvePackage,
  splitPackageName,
} from "../system/packages.ts";
import { applyImportMap, configIn, configsFor, membersOf, readConfig, readImportMap } from "./deno_config.ts";
import type { ImportKind, ProjectResolver } from "./hooks.ts";
import { isFileSpecifier } from "./scan.ts";

/** Whether a URL or a path is inside a node_modules folder. */
export function isInNodeModules(location: string): boolean {
  return /[\\/]node_modules[\\/]/.test(location);
}

/**
 * The URL that an import means in the file at the URL `parent`, or `undefined` if its project does not say. It goes by
 * the nearest deno.json, and by package.json and node_modules. Where both answer, the nearer one wins.
 */
export function resolveImport(specifier: string, parent: string, kind: ImportKind): string | undefined {
  const folder = dirname(fromFileUrl(parent));
  const conditions = ["deno", "node", "module-sync", kind];
  const configs = isInNodeModules(parent) ? [] : configsFor(folder);

  if (isFileSpecifier(specifier)) {
    if (kind === "require") return undefined;
    const { href } = new URL(specifier, parent);
    return completeFile(fromImportMaps(configs, href, parent) ?? href);
  }

  const fromNode = () => {
    if (isBuiltin(specifier)) return specifier.replace(/^(node:)?/, "node:");
    const path = resolvePackage(specifier, folder, conditions);
    return path && toFileUrl(path).href;
  };
  const fromDeno = () => {
    const mapped = fromImportMaps(configs, specifier, parent);
    if (!mapped) return fromWorkspace(configs, specifier, conditions);
    return (isInstalledLocally(configs, specifier, mapped) && fromNode()) || completeFile(mapped);
  };
  const packageRoot = findPackageRoot(folder);
  const packageIsNearer = packageRoot && configs.length > 0 && packageRoot.length > dirname(configs[0]).length;
  const found = packageIsNearer ? fromNode() ?? fromDeno() : fromDeno() ?? fromNode();
  return found ?? (packageRoot && fromDenoCache(configs, specifier, packageRoot));
}

/** The resolver of a process that may read the user's project. */
export const projectResolver: ProjectResolver = {
  resolve: resolveImport,
  explainMissing: (specifier, parent) => `its project has no such import; ${remedyForMissing(specifier, parent)}`,
};

function remedyForMissing(specifier: string, parent: string): string {
  const folder = dirname(fromFileUrl(parent));
  const [name] = splitPackageName(specifier) ?? [];
  const packageRoot = findPackageRoot(folder);
  const [config] = configsFor(folder);
  if (!name) return `add it to "imports" in ${config ?? join(packageRoot ?? folder, "package.json")}`;
  if (isInNodeModules(parent)) return `run "npm install ${name}" in ${folder.split(/[\\/]node_modules/)[0]}`;
  if (config && dirname(config).length > (packageRoot?.length ?? 0)) {
    return `add it to "imports" in ${config}, as "deno add npm:${name}" does`;
  }
  const isDeclared = packageRoot && name in dependenciesOf(readPackageJson(packageRoot));
  return `run "npm install${isDeclared ? "" : ` ${name}`}" in ${packageRoot ?? folder}`;
}

/** Every package that a package.json asks for, with its range of versions. */
export function dependenciesOf(json: PackageJson = {}): Record<string, string> {
  return { ...json.peerDependencies, ...json.optionalDependencies, ...json.devDependencies, ...json.dependencies };
}

function fromImportMaps(configs: readonly string[], specifier: string, parent: string): string | undefined {
  return configs.map((config) => applyImportMap(readImportMap(config), specifier, parent)).find(Boolean);
}

/** Adds the extension that a file's URL may lack. A file in a package goes by its real path, as it does under Node. */
function completeFile(url: string): string {
  if (!url.startsWith("file:")) return url;
  const path = fromFileUrl(url);
  const file = findFile(path);
  if (!file) return url;
  const real = isInNodeModules(file) ? Deno.realPathSync(file) : file;
  const { search, hash } = new URL(url);
  return real === path ? url : toFileUrl(real).href + search + hash;
}

/** Whether a name that is mapped to `npm:` has been installed in the project's own node_modules. */
function isInstalledLocally(configs: readonly string[], specifier: string, mapped: string): boolean {
  const [name] = splitPackageName(specifier) ?? [];
  const root = configs.at(-1)!;
  if (!name || !mapped.startsWith("npm:") || readConfig(root).nodeModulesDir === "none") return false;
  const installed = findInstalled(name, dirname(configs[0]));
  const [, wanted, rest] = /^npm:\/?(@?[^@/]+(?:\/[^@/]+)??)(?:@[^/]*)(\/.*)?$/.exec(mapped) ?? [];
  return Boolean(installed?.startsWith(dirname(root))) && specifier === name + (rest ?? "") &&
    readPackageJson(installed!)?.name === wanted;
}

/** A member of the workspace, by its name. */
function fromWorkspace(configs: readonly string[], specifier: string, conditions: string[]): string | undefined {
  const [name, subpath] = splitPackageName(specifier) ?? [];
  if (!name || !subpath) return undefined;
  for (const folder of configs.flatMap((config) => [dirname(config), ...membersOf(config)])) {
    const config = configIn(folder);
    const { name: memberName, exports = {} } = config ? readConfig(config) : {};
    if (memberName === name) {
      const target = (typeof exports === "string" ? { ".": exports } : exports)[subpath];
      if (target) return toFileUrl(join(folder, target)).href;
      throw new EnvironmentError(`${config} does not export "${subpath}"; add it to "exports" there`);
    }
    const isMember = !configs.includes(config!);
    if (isMember && readPackageJson(folder)?.name === name) {
      return toFileUrl(resolveInPackage(folder, subpath, conditions)).href;
    }
  }
}

/** With `nodeModulesDir` at `auto` or `none`, Deno fetches what package.json lists without being told to install it. */
function fromDenoCache(configs: readonly string[], specifier: string, packageRoot: string): string | undefined {
  const [name, subpath] = splitPackageName(specifier) ?? [];
  const mode = configs.length ? readConfig(configs.at(-1)!).nodeModulesDir : undefined;
  if (!name || !subpath || (mode !== "auto" && mode !== "none")) return undefined;
  const range = dependenciesOf(readPackageJson(packageRoot))[name];
  return typeof range === "string" && !/[:/]/.test(range) ? `npm:${name}@${range}${subpath.slice(1)}` : undefined;
}
