// Which installed packages a sandboxed job may import, and how it finds them. The job's code is not trusted, and nor is
// any deno.json, package.json or link in its folder, so none of those can open a file that would otherwise be closed.
import { basename, dirname, fromFileUrl, join, toFileUrl } from "@std/path";
import { attempt } from "../../environment/errors.ts";
import { belongsToInstallation } from "../../environment/project/installation.ts";
import { isLocked } from "../../environment/project/lock.ts";
import { resolveImport } from "../../environment/project/resolve.ts";
import type { FoundImport } from "../../environment/project/survey.ts";
import { findInstalled, foldersUpFrom, readPackageJson, splitPackageName } from "../../environment/system/packages.ts";
import { contains } from "./paths.ts";

/**
 * The real folders of the packages that some imports name, and of all that those depend on.
 *
 * @param codeFolders The real folders of the job's own code.
 * @param named Those of them that are packages, whose dependencies count too.
 */
export function installedPackages(
  imports: readonly FoundImport[],
  codeFolders: readonly string[],
  named: readonly string[],
): string[] {
  const projectFolders = [...codeFolders, Deno.cwd()].flatMap(foldersUpFrom);
  const stores = projectFolders.map((folder) => join(folder, "node_modules"));
  const packages = new Set<string>();

  function add(name: string, from: string): void {
    const entry = name === "nibhost" ? undefined : findInstalled(name, from);
    if (!entry) return;
    const real = Deno.realPathSync(entry);
    // A link may lead out of node_modules only if the user's project made it, as it does for a workspace.
    const owner = foldersUpFrom(entry).find((folder) => basename(folder) === "node_modules")!;
    const isUsersLink = stores.includes(owner) &&
      ![...codeFolders, ...packages].some((folder) => contains(folder, owner));
    if (packages.has(real) || !(isUsersLink || stores.some((store) => contains(store, real)))) return;
    packages.add(real);
    addDependencies(real);
  }

  function addDependencies(folder: string): void {
    const { dependencies, optionalDependencies, peerDependencies } = attempt(() => readPackageJson(folder)) ?? {};
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      if (splitPackageName(name)?.[1] === ".") add(name, folder);
    }
  }

  for (const { specifier, parent, url } of imports) {
    // A `#name` may stand for a package too.
    const installedName = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url ?? "")?.[1];
    const name = splitPackageName(specifier)?.[0] ?? installedName;
    const folder = attempt(() => Deno.realPathSync(dirname(fromFileUrl(parent))));
    if (name && folder && url?.startsWith("file:")) add(name, folder);
  }
  named.forEach(addDependencies);
  return [...packages];
}

/** What the sandboxed job asks its parent to resolve. */
interface Request {
  specifier: unknown;
  parent: unknown;
  kind: unknown;
}

/**
 * Resolves an import for the sandboxed job, which cannot read its project's config files. It returns only a file in one
 * of `folders`, or an `npm:` package that is in one of `locks`. It returns `undefined` for any failure, since an error
 * might quote a closed file.
 */
export function resolveWithin(
  folders: readonly string[],
  locks: readonly string[],
  { specifier, parent, kind }: Request,
): string | undefined {
  const isOpen = (path: string) => folders.some((folder) => contains(folder, Deno.realPathSync(path)));
  return attempt(() => {
    const from = fromFileUrl(String(parent));
    if (!isOpen(dirname(from))) return undefined;
    const url = resolveImport(String(specifier), toFileUrl(from).href, kind === "require" ? "require" : "import");
    const target = url ?? String(specifier);
    if (target.startsWith("npm:")) return isLocked(target, locks) ? target : undefined;
    if (!url || url.startsWith("node:") || belongsToInstallation(url)) return url;
    return isOpen(fromFileUrl(url)) ? url : undefined;
  });
}
