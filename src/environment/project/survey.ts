// Follows the imports of users' files before any of them runs, to learn what the process that runs them will need.
import { dirname, fromFileUrl, join, toFileUrl } from "@std/path";
import { attempt } from "../errors.ts";
import { kindOf } from "../system/packages.ts";
import { findLock } from "./deno_config.ts";
import { belongsToInstallation, namesNibhost } from "./installation.ts";
import { isPinned } from "./lock.ts";
import { isInNodeModules, resolveImport } from "./resolve.ts";
import { CODE_FILE, isFileSpecifier, scanImports } from "./scan.ts";

/** One import in a user's file. */
export interface FoundImport {
  specifier: string;
  /** The URL of the file that has it. */
  parent: string;
  /** What it means, or `undefined` if the project does not say. */
  url: string | undefined;
}

/** What some files import, directly or not. Of an installed package, only the file that is named is read. */
export interface Survey {
  imports: FoundImport[];
  /** The `npm:`, `jsr:` and web addresses among them that nibhost's own lock file lacks. */
  downloads: string[];
  /** Whether there are any, or a user's file may import something that cannot be known before it runs. */
  mayDownload: boolean;
  /** The lock files of the projects that may download. */
  locks: string[];
}

const DOWNLOADED = /^(npm|jsr|https?):/;

/** Surveys plugins and scripts. Each is a file, a folder of files or a package's name, as seen from `folder`. */
export function surveyImports(sources: readonly string[], folder: string): Survey {
  const imports: FoundImport[] = [];
  const downloads = new Set<string>();
  const locks = new Set<string>();
  const seen = new Set<string>();
  let mayDownload = false;

  function noteDownloadIn(file: string): void {
    mayDownload = true;
    const lock = attempt(() => findLock(dirname(fromFileUrl(file))));
    if (lock) locks.add(lock);
  }

  function visitImport(specifier: string, parent: string): void {
    if (namesNibhost(specifier)) return;
    // What is wrong with an import is reported when the code runs, if it turns out to be an import at all.
    const url = attempt(() => resolveImport(specifier, parent, "import"));
    imports.push({ specifier, parent, url });
    const target = url ?? specifier;
    if (target.startsWith("file:")) return visitFile(target, !isFileSpecifier(specifier));
    if (!DOWNLOADED.test(target) || isPinned(target)) return;
    downloads.add(target);
    noteDownloadIn(parent);
  }

  function visitFile(address: string, isEntry = false): void {
    const url = address.replace(/[?#].*/, "");
    if (seen.has(url) || belongsToInstallation(url) || (isInNodeModules(url) && !isEntry)) return;
    seen.add(url);
    const found = scanImports(new URL(url));
    if (!found) return;
    if (found.hasComputed && !isInNodeModules(url)) noteDownloadIn(url);
    for (const specifier of new Set([...found.statements, ...found.calls])) visitImport(specifier, url);
    for (const plugin of found.plugins) visitSource(plugin, dirname(fromFileUrl(url)));
  }

  function visitSource(source: string, from: string): void {
    const path = /^([a-z]:)?[\\/]/i.test(source) ? source : join(from, source);
    const kind = kindOf(path);
    if (!kind) return visitImport(source, toFileUrl(join(from, "package.json")).href);
    const files = kind === "folder" ? attempt(() => codeFilesIn(path)) ?? [] : [path];
    for (const file of files) visitFile(toFileUrl(file).href, true);
  }

  for (const source of sources) visitSource(source, folder);
  return { imports, downloads: [...downloads], mayDownload, locks: [...locks] };
}

/** The modules directly in a folder, without its tests. */
function codeFilesIn(folder: string): string[] {
  return Array.from(Deno.readDirSync(folder), ({ name }) => name)
    .filter((name) => CODE_FILE.test(name) && !/(^|[._])(test|bench)\.\w+$/.test(name))
    .map((name) => join(folder, name));
}
