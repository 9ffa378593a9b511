// Resolves the imports of a page's code: users' as their own project does, and nibhost's as its deno.json does.
import type { OnResolveArgs, OnResolveResult, PluginBuild } from "esbuild";
import { isBuiltin } from "node:module";
import { dirname, fromFileUrl, join, relative, toFileUrl } from "@std/path";
import { applyImportMap, readImportMap } from "../../environment/project/deno_config.ts";
import { belongsToInstallation, INSTALLATION, namesNibhost } from "../../environment/project/installation.ts";
import type { ImportKind } from "../../environment/project/hooks.ts";
import { isInNodeModules } from "../../environment/project/resolve.ts";
import { isFileSpecifier } from "../../environment/project/scan.ts";
import { readPackageJson, splitPackageName } from "../../environment/system/packages.ts";
import { STAND_INS, variantOf } from "../bundling/rules.js";
import type { Downloads } from "./downloads.ts";

/** What a job's code may import. */
export interface ImportRules {
  /** The URL that an import in a user's file means, or `undefined` if their project does not say. */
  resolve(specifier: string, parent: string, kind: ImportKind): string | undefined;
  /** Whether a file outside nibhost and Deno's cache may go into the page. */
  mayRead(path: string): boolean;
  /** Whether an `npm:`, `jsr:` or web address may be used. */
  mayUse(address: string): boolean;
  /** Whether what is not in Deno's cache may be downloaded. */
  mayFetch: boolean;
  /** The lock files of the user's projects. */
  locks(): readonly string[];
  /** What to add when an import is not found. */
  remedy: string;
}

const ROOT = fromFileUrl(INSTALLATION);
const CONFIG = join(ROOT, "deno.json");
const PAGE_ENTRIES = ["nibhost", "nibhost/plugin", "nibhost/web"];
const WHOLE_PATH = /^([a-z]:)?[\\/]/i;
/** Marks a call of esbuild's own resolver, so that it is not sent here again. */
const NATIVE = { native: true };

/** Whether a path is that of one of nibhost's own modules. */
export function isOwnFile(path: string): boolean {
  return belongsToInstallation(toFileUrl(path).href);
}

/** The path of one of nibhost's own modules in the project, such as `./src/create.ts`. */
export function ownName(path: string): string {
  return `./${relative(ROOT, path).replaceAll("\\", "/")}`;
}

/** Resolves imports for one run of esbuild. A module from the web is in the namespace `remote`. */
export class Resolver {
  constructor(readonly build: PluginBuild, readonly rules: ImportRules, readonly downloads: Downloads) {}

  /** Returns `undefined` to leave an import to esbuild. What it throws says why a page cannot have the import. */
  async resolve(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: specifier, importer, namespace } = args;
    if (args.pluginData === NATIVE || specifier.startsWith("data:")) return undefined;
    if (namesNibhost(specifier)) {
      if (!PAGE_ENTRIES.includes(specifier)) throw lacking(specifier);
      return await this.#fromOwnConfig(specifier, args);
    }
    if (namespace === "remote") {
      return await this.#fromUrl(isFileSpecifier(specifier) ? new URL(specifier, importer).href : specifier, args);
    }
    if (/^(?!file:)[a-z]{2,}:/.test(specifier)) return await this.#fromUrl(specifier, args);
    const isFromFile = namespace === "file" && WHOLE_PATH.test(importer);
    if (isFromFile && !isOwnFile(importer)) {
      return this.isPackageFile(importer) ? await this.#fromPackage(args) : await this.#fromUser(args);
    }
    // What is left is from nibhost's own files, or from the code that the bundler writes.
    if (WHOLE_PATH.test(specifier)) return { path: specifier };
    if (!isFileSpecifier(specifier)) return await this.#fromOwnConfig(specifier, args);
    return await this.#fromUrl(new URL(specifier, isFromFile ? toFileUrl(importer) : INSTALLATION).href, args);
  }

  /** Whether a file is an installed or a downloaded package's. */
  isPackageFile(path: string): boolean {
    return isInNodeModules(path) || this.downloads.packageOf(path) !== undefined;
  }

  async #fromUser(args: OnResolveArgs): Promise<OnResolveResult> {
    const { path: specifier, importer, kind } = args;
    const url = this.rules.resolve(specifier, toFileUrl(importer).href, kind === "require-call" ? "require" : "import");
    // A plugin may use nibhost's own libraries without installing them.
    if (!url) return await this.#fromOwnConfig(specifier, args);
    // The project gives a package's file for Deno. The same package may have another for browsers.
    const isInstalled = !isFileSpecifier(specifier) &&
      url.includes(`/node_modules/${splitPackageName(specifier)?.[0]}/`);
    return (isInstalled && await this.#natively(specifier, dirname(importer), args)) || await this.#fromUrl(url, args);
  }

  /** esbuild knows a package's `browser` field, which may replace a file or one of Node's modules. */
  async #fromPackage(args: OnResolveArgs): Promise<OnResolveResult | undefined> {
    const { path: specifier, importer } = args;
    const folder = this.downloads.packageOf(importer);
    const [name, subpath] = splitPackageName(specifier) ?? [];
    const dependency = folder && name && this.downloads.dependency(folder, name);
    if (dependency) return await this.#inPackage(dependency, subpath!, args);
    if (await this.#natively(specifier, dirname(importer), args)) return undefined;
    if (isBuiltin(specifier)) throw lacking(`node:${specifier}`);
    // Code in a package may try an import, and go on without it.
    return undefined;
  }

  #fromOwnConfig(specifier: string, args: OnResolveArgs): Promise<OnResolveResult> {
    if (specifier === "gifenc") return Promise.resolve({ path: STAND_INS.gifenc });
    const map = readImportMap(CONFIG);
    const [name, subpath] = splitPackageName(specifier) ?? [];
    const whole = name && applyImportMap(map, name, INSTALLATION.href);
    const url = applyImportMap(map, specifier, INSTALLATION.href) ??
      (whole?.startsWith("npm:") && whole + subpath!.slice(1));
    if (url) return this.#fromUrl(url, args, true);
    throw isBuiltin(specifier) ? lacking(`node:${specifier}`) : this.#missing(specifier);
  }

  async #fromUrl(url: string, args: OnResolveArgs, isOwn = false): Promise<OnResolveResult> {
    if (url.startsWith("node:")) throw lacking(url);
    if (url.startsWith("file:")) {
      const path = fromFileUrl(url);
      return { path: isOwnFile(path) ? variantOf(path, "page") : path };
    }
    if (!isOwn && !this.rules.mayUse(url)) throw this.#missing(args.path);
    const [, name, version = "", rest = ""] = /^npm:\/?((?:@[^/]+\/)?[^@/]+)(@[^/]*)?(\/.*)?$/.exec(url) ?? [];
    if (name) {
      const request = `npm:${name}${version}`;
      const folder = (isOwn && this.downloads.ownPackage(url, name)) || await this.downloads.npmPackage(request);
      if (folder) return await this.#inPackage(folder, `.${rest}`, args);
    } else if (/^(jsr|https?):/.test(url)) {
      const module = await this.downloads.remoteModule(url);
      if (module) return { path: module.url, namespace: "remote", pluginData: module };
    }
    throw this.#missing(args.path);
  }

  /** A package with `exports` can import itself by its name, which is how esbuild is made to read them. */
  async #inPackage(folder: string, subpath: string, args: OnResolveArgs): Promise<OnResolveResult> {
    const { name, exports } = readPackageJson(folder) ?? {};
    const found = await this.#natively(exports ? name + subpath.slice(1) : subpath, folder, args);
    if (found) return found;
    throw this.#missing(args.path);
  }

  async #natively(
    specifier: string,
    resolveDir: string,
    { kind }: OnResolveArgs,
  ): Promise<OnResolveResult | undefined> {
    const { path, errors, sideEffects } = await this.build.resolve(specifier, { resolveDir, kind, pluginData: NATIVE });
    return errors.length ? undefined : { path, sideEffects };
  }

  #missing(specifier: string): Error {
    return new Error(`imports "${specifier}", which cannot be found; ${this.rules.remedy}`);
  }
}

function lacking(specifier: string): Error {
  return new Error(`imports "${specifier}", which a page does not have; do without it, or write a picture instead`);
}
