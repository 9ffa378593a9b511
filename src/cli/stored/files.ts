// Tells which settings name files, and identifies a file without giving away where it is.
import { basename, dirname, fromFileUrl, join, resolve, toFileUrl } from "@std/path";
import { environment } from "../../environment/mod.ts";
import { CODE_FILE, isFileSpecifier, scanImports } from "../../environment/project/scan.ts";
import { belongsToInstallation } from "../../environment/project/installation.ts";
import { fileNameOf, isUrl } from "../../environment/sources.ts";
import { concat } from "../../environment/streams.ts";
import { utf8 } from "../../export/bytes.ts";
import { userPluginPaths } from "../../plugins/discover.ts";
import { files } from "../../plugins/files.ts";
import { STORED_FLAGS } from "./flags.ts";
import type { FileId } from "./record.ts";

/** 64 bits tell one version of a file from another. */
const DIGEST_BYTES = 8;
/** A path from the root or the home folder, at the start of a value or of an item in it. */
const ABSOLUTE_PATH = /(^|[\s,;="'])(~[\\/]|[A-Za-z]:[\\/]|[\\/]{1,2}[\w.][^\\/\s]*[\\/])[\w.]/;
const HAS_EXTENSION = /\.[a-z]\w*$/i;

/** Whether a flag's value, or the value in one of its pairs, is something that would be loaded. */
export function namesFile(flag: string, value: string, script: string): boolean {
  const { kind } = STORED_FLAGS.get(flag)!;
  if (kind === "value" || kind === "file") return kind === "file";
  return flag === "set" ? valueNamesFile(value, script) : keyNamesFile(value);
}

/** Whether a plugin's key is a file, a member of one (`set.abr/NAME`) or a URL. */
function keyNamesFile(key: string): boolean {
  return isUrl(key) || ABSOLUTE_PATH.test(key) ||
    key.split(/[\\/]/).some((part) => part === ".." || HAS_EXTENSION.test(part));
}

/**
 * Whether a param's text is a URL or a path. A relative path counts only if there is such a file, from the working
 * folder or the script's; and a folder only if it is written with a slash, since a plain word is often both.
 */
export function valueNamesFile(value: string, script: string): boolean {
  if (isUrl(value) || ABSOLUTE_PATH.test(value) || findFile(value, script)) return true;
  return /\w[\\/]|[\\/]\w|^\.\.[\\/]/.test(value) &&
    placesOf(value, script).some((path) => files.kindOf(path) === "folder");
}

/** Identifies the file, folder, package or URL that a setting names. */
export async function identify(value: string, script: string): Promise<FileId> {
  if (isUrl(value)) return { name: fileNameOf(value).replace(/.*@/s, "") || "a URL" };
  const found = findFile(value, script);
  if (found) return { name: basename(found.path) + found.member, digest: await digestOf([found.path]) };
  const modules = modulesIn(value);
  if (modules.length) return { name: basename(resolve(value)), digest: await digestOf(modules) };
  const isPackage = /^((npm|jsr):)?@[\w.-]+\/[^\\]+$/.test(value);
  return { name: isPackage ? value : value.split(/[\\/]/).findLast(Boolean) ?? value };
}

/** The plugin files that are loaded without being named. They may take the keys of bundled ones. */
export function installedPlugins(script: string): Promise<FileId[]> {
  const paths = userPluginPaths().flatMap((path) => [modulesIn(path), [path]].find(({ length }) => length)!);
  return Promise.all(paths.map((path) => identify(path, script))).then((ids) => ids.filter(({ digest }) => digest));
}

/** The files of code in a folder; none if it is not one. */
export function modulesIn(folder: string): string[] {
  return files.list(folder).filter((name) => CODE_FILE.test(name)).sort().map((name) => join(folder, name));
}

/** The file that a value is or starts with, and the rest of the value, as in `set.abr` and `/NAME`. */
function findFile(value: string, script: string): { path: string; member: string } | undefined {
  const ends = [value.length, ...Array.from(value.matchAll(/(?<=\.\w{1,9})\//g), ({ index }) => index)];
  for (const end of ends.slice(0, 16)) {
    const path = placesOf(value.slice(0, end), script).find((path) => (files.kindOf(path) ?? "folder") !== "folder");
    if (path) return { path, member: value.slice(end) };
  }
}

function placesOf(path: string, script: string): string[] {
  return [resolve(path), resolve(dirname(script), path)];
}

/** The digests that have been worked out, so that a batch reads each file once. */
const digests = new Map<string, Promise<string>>();

/** Has every file read again when its digest is next wanted. */
export function forgetDigests(): void {
  digests.clear();
}

function digestOf(paths: readonly string[]): Promise<string> {
  const key = paths.join("\0");
  if (!digests.has(key)) digests.set(key, sha256(withImports(paths).map(contentOf)));
  return digests.get(key)!;
}

async function sha256(pieces: Uint8Array[]): Promise<string> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", concat(pieces)), 0, DIGEST_BYTES).toHex();
}

/** Code has the same digest with Windows line ends, which git may give it. */
function contentOf(path: string): Uint8Array {
  if (files.kindOf(path) !== "file") return new Uint8Array();
  try {
    const bytes = environment.files.readSync(path);
    return CODE_FILE.test(path) ? utf8(new TextDecoder().decode(bytes).replaceAll("\r\n", "\n")) : bytes;
  } catch {
    // Whatever needs the file will say that it cannot be read.
    return new Uint8Array();
  }
}

/** Some files, and all that they reach by the paths in their imports and in a script's `plugins`. */
function withImports(paths: readonly string[]): string[] {
  const reached = new Set(paths.map((path) => resolve(path)));
  for (const path of reached) {
    const url = toFileUrl(path);
    const { statements = [], calls = [], plugins = [] } = scanImports(url) ?? {};
    for (const specifier of [...[...statements, ...calls].filter(isFileSpecifier), ...plugins]) {
      const target = URL.parse(specifier, url);
      if (target?.protocol !== "file:" || target.host || belongsToInstallation(target.href)) continue;
      for (const file of filesFor(fromFileUrl(target))) reached.add(file);
    }
  }
  return [...reached];
}

/** An import may leave out its extension, or write `.js` for `.ts`. */
function filesFor(path: string): string[] {
  const file = [path, `${path}.ts`, `${path}.js`, path.replace(/\.js$/, ".ts")].find((path) =>
    files.kindOf(path) === "file"
  );
  return file ? [file] : modulesIn(path);
}
