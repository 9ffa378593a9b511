// The one hook through which nibhost takes part in Deno's resolution of imports.
//
// Before Deno runs `import(x)`, it checks everything that x imports against nibhost's deno.json, without asking any
// hook, and refuses a name that only the user's project knows. It skips that check for a module that a hook has put in
// place of another. So `import(x)` is sent to a small module that imports x under a name that only this hook knows.
import { createRequire, registerHooks } from "node:module";
import { fromFileUrl } from "@std/path";
import { belongsToInstallation, INSTALLATION, namesNibhost } from "./installation.ts";
import { isFileSpecifier, scanImports } from "./scan.ts";

/** How a module is asked for. A package may have a different file for each. */
export type ImportKind = "import" | "require";

/** Tells the hook how to resolve users' imports. */
export interface ProjectResolver {
  /** The URL that an import means, or `undefined` to leave it to Deno. It throws if the import cannot work. */
  resolve(specifier: string, parent: string, kind: ImportKind): string | undefined;
  /** Says what is wrong with an import that Deno cannot resolve either, and what to do. */
  explainMissing(specifier: string, parent: string): string;
}

/** Hears of each import, and returns the URL to load for it: the same one, or one that it has changed. */
export type ImportListener = (url: string, parent: string) => string;

const INDIRECT = "nibhost-import:";
const MODULE_URL = /\.[cm]?[jt]sx?([?#]|$)/;
/** Deno knows the dependencies of the packages in its own cache. */
const IN_DENO_CACHE = /\/npm\/(?!.*\/node_modules\/)[^/]+\/(@[^/]+\/)?[^/]+\/\d+\.\d+\.\d+[^/]*\//;

const listeners = new Set<ImportListener>();
const statementsByModule = new Map<string, Set<string>>();
let project: ProjectResolver | undefined;
let hooks: { deregister(): void } | undefined;

/**
 * From now on, resolves the imports of users' files with `resolver`.
 *
 * @param required The entries of nibhost that a CommonJS module may ask for.
 */
export async function resolveImportsWith(
  resolver: ProjectResolver,
  required = ["nibhost", "nibhost/plugin"],
): Promise<void> {
  // `require` cannot load a module that awaits at its top level, as nibhost's do, so it is given them ready.
  const { cache } = createRequire(import.meta.url);
  for (const url of required.map((name) => import.meta.resolve(name))) {
    const id = fromFileUrl(url);
    cache[id] ??= { id, filename: id, loaded: true, exports: await import(url), children: [] } as never;
  }
  project = resolver;
  updateHooks();
}

/** Tells a listener of each import, until the result is disposed of. */
export function listenToImports(listener: ImportListener): Disposable {
  listeners.add(listener);
  updateHooks();
  return { [Symbol.dispose]: () => (listeners.delete(listener), updateHooks()) };
}

function updateHooks(): void {
  if (!project && listeners.size === 0) return hooks = void hooks?.deregister();
  hooks ??= registerHooks({
    resolve(specifier, context, next) {
      if (specifier.startsWith(INDIRECT)) {
        return { url: decodeURIComponent(specifier.slice(INDIRECT.length)), shortCircuit: true };
      }
      const parent = context.parentURL ?? "";
      const kind = context.conditions.includes("require") ? "require" : "import";
      let url = resolve(specifier, parent, kind, () => next(specifier, context).url);
      for (const listener of listeners) url = listener(url, parent);
      const isIndirect = project && kind === "import" && isUsersCode(url) && isImportCall(specifier, parent);
      return { url: isIndirect ? indirectModule(url) : url, shortCircuit: true };
    },
  });
}

function resolve(specifier: string, parent: string, kind: ImportKind, byDeno: () => string): string {
  if (!project || !parent.startsWith("file:") || belongsToInstallation(parent)) return byDeno();
  if (namesNibhost(specifier)) return resolveOwnEntry(specifier, parent);
  if (IN_DENO_CACHE.test(parent)) return byDeno();
  let url;
  try {
    url = project.resolve(specifier, parent, kind);
  } catch (error) {
    throw importError(specifier, parent, kind, (error as Error).message);
  }
  if (url) return url;
  // Deno knows `npm:` and URLs, and also nibhost's own libraries, which a plugin may use without installing them.
  if (isFileSpecifier(specifier) || URL.canParse(specifier)) return byDeno();
  try {
    // Deno takes a name that it does not know for a path.
    url = byDeno();
    if (kind === "require" || url !== new URL(specifier, parent).href) return url;
  } catch {
    // Its message names remedies that do not apply here.
  }
  throw importError(specifier, parent, kind, project.explainMissing(specifier, parent));
}

function resolveOwnEntry(specifier: string, parent: string): string {
  if (specifier === "nibhost/package.json") return new URL("package.json", INSTALLATION).href;
  try {
    return import.meta.resolve(specifier);
  } catch {
    throw importError(specifier, parent, "import", 'nibhost has no such entry; plugins import "nibhost/plugin"');
  }
}

/** An error that has the code that Node gives it, and whose stack is the line of the import. */
function importError(specifier: string, parent: string, kind: ImportKind, cause: string): Error {
  const lines = Deno.readTextFileSync(new URL(parent)).split("\n");
  const line = lines.findIndex((text) => text.includes(`"${specifier}"`) || text.includes(`'${specifier}'`));
  const place = `\n    at ${parent}:${Math.max(line, 0) + 1}:1`;
  const error = new Error(`Cannot import "${specifier}" from ${fromFileUrl(parent)}: ${cause}${place}`);
  return Object.assign(error, { code: kind === "require" ? "MODULE_NOT_FOUND" : "ERR_MODULE_NOT_FOUND" });
}

function isUsersCode(url: string): boolean {
  return url.startsWith("file:") && !belongsToInstallation(url) && !IN_DENO_CACHE.test(url) && MODULE_URL.test(url);
}

/**
 * Whether an import is a call of `import()`. Deno does not say, so this looks for a statement that has the specifier.
 */
function isImportCall(specifier: string, parent: string): boolean {
  if (!parent.startsWith("file:") || !MODULE_URL.test(parent)) return false;
  if (belongsToInstallation(parent)) return true;
  let statements = statementsByModule.get(parent);
  if (!statements) statementsByModule.set(parent, statements = new Set(scanImports(new URL(parent))?.statements));
  return !statements.has(specifier);
}

/** Because it exports `then`, importing this module gives the namespace of the module at `url`, and not its own. */
function indirectModule(url: string): string {
  const source = `import * as module from "${INDIRECT}${encodeURIComponent(url)}";` +
    "export const then = (resolve) => resolve(module);";
  return `data:text/javascript,${encodeURIComponent(source)}`;
}
