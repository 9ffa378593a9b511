// What the sandbox needs when the job's code imports more than nibhost.
import { dirname, fromFileUrl } from "@std/path";
import { writeMergedLock } from "../../environment/project/lock.ts";
import { surveyImports } from "../../environment/project/survey.ts";
import { findPackageRoot, kindOf } from "../../environment/system/packages.ts";
import { InputError } from "../../input/errors.ts";
import { messageOf } from "../../plugins/errors.ts";
import { findPackage } from "../project/projects.ts";
import { installedPackages, resolveWithin } from "./packages.ts";
import { contains } from "./paths.ts";

/** The part of the user's project that a sandboxed job may use. */
export interface SandboxProject {
  /** The folders of the packages that it may read. */
  packages: string[];
  /** The flags that give Deno a lock file of the `npm:` packages that it may import. */
  flags: string[];
  /** Answers the job's request for the module of a plugin's name or of an import. */
  resolve(request: { specifier: unknown; parent: unknown; kind: unknown }): string | undefined;
}

/**
 * @param sources The plugins and scripts, as the command line gives them.
 * @param codeFolders The folders of those that are paths.
 * @param lock A temporary file to write.
 */
export function openProject(sources: readonly string[], codeFolders: readonly string[], lock: string): SandboxProject {
  const named = new Map(sources.filter((source) => !kindOf(source)).map((name) => [name, findNamed(name)]));
  const namedFolders = [...named.values()].filter((url) => url?.protocol === "file:").map((url) => folderOf(url!));
  const own = [...codeFolders, ...namedFolders].map((folder) => Deno.realPathSync(folder));
  const { imports, locks } = surveyImports(sources, Deno.cwd());
  const packages = [...new Set([...namedFolders, ...installedPackages(imports, own, namedFolders)])];
  const open = [...own, ...packages];
  if (locks.length) writeMergedLock(lock, locks);
  return {
    packages,
    flags: locks.length ? ["--lock", lock] : [],
    resolve(request) {
      const name = String(request.specifier);
      return request.kind === "plugin" && named.has(name) ? named.get(name)?.href : resolveWithin(open, locks, request);
    },
  };
}

function findNamed(name: string): URL | undefined {
  try {
    const url = findPackage(name, Deno.cwd());
    return url?.protocol === "file:" && !kindOf(fromFileUrl(url)) ? undefined : url;
  } catch (error) {
    throw new InputError(`Cannot load the plugin ${name}: ${messageOf(error)}`, { cause: error });
  }
}

/** The folder of the package that a module belongs to; or, if the name was only mapped to a file, that file's. */
function folderOf(url: URL): string {
  const folder = dirname(fromFileUrl(url));
  const installed = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(folder)?.[0];
  if (installed) return installed;
  const root = findPackageRoot(folder);
  return root && !contains(root, Deno.cwd()) ? root : folder;
}
