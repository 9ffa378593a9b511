// A quick look at what a source file imports. It uses patterns and no parser, since it runs before every plugin loads.
// So it may also find an import in a comment or a string; that only makes nibhost prepare for more than it needs.
import { belongsToInstallation, INSTALLATION, namesNibhost } from "./installation.ts";

/** The names of files that hold code. */
export const CODE_FILE = /\.([cm]?[jt]s|[jt]sx)$/;

const COMMENT_LINE = /^[ \t]*(\/\/|\* (?!as\b)(?!.*\*\/)).*/gm;
const GAP = String.raw`(?:\s|/\*[^*]*\*/|//[^\n]*\n)*`;
const STATIC_IMPORT = new RegExp(String.raw`(?<![\w$."'])(?:from|import)${GAP}(["'])([^"'\n]+)\1`, "g");
const IMPORT_CALL = new RegExp(
  String.raw`(?<![\w$.])(?:import|require)\s*\(${GAP}(?:(["'\`])([^"'\`$\n]+)\1\s*[,)])?`,
  "g",
);

/** What a file imports. */
export interface Imports {
  /** The specifiers of its `import` and `export` statements. */
  statements: string[];
  /** The specifiers that it gives to `import()` or `require()` as plain strings. */
  calls: string[];
  /** Whether it may import more than these: it computes a specifier as it runs, or it starts a worker. */
  hasComputed: boolean;
  /** The strings in a list of `plugins`, as a script has. */
  plugins: string[];
}

/** What the file at a URL imports. Returns `undefined` if there is no file there that may be read. */
export function scanImports(url: URL): Imports | undefined {
  let source;
  try {
    if (!Deno.statSync(url).isFile) return undefined;
    source = CODE_FILE.test(url.pathname) ? Deno.readTextFileSync(url).replace(COMMENT_LINE, "") : "";
  } catch {
    return undefined;
  }
  const calls = Array.from(source.matchAll(IMPORT_CALL), (match) => match[2]);
  const plugins = /\bplugins\s*:\s*\[([^\]]*)/.exec(source)?.[1] ?? "";
  return {
    statements: Array.from(source.matchAll(STATIC_IMPORT), (match) => match[2]),
    calls: calls.filter(Boolean),
    hasComputed: !calls.every(Boolean) || /\bnew Worker\(/.test(source),
    plugins: Array.from(plugins.matchAll(/(["'`])(.+?)\1/g), (match) => match[2]),
  };
}

/** Whether an import is a path or a `file:` URL. */
export function isFileSpecifier(specifier: string): boolean {
  return /^(\.{1,2}(\/|$)|\/|file:)/.test(specifier);
}

/** Whether a module and all that it reaches import only nibhost, `node:` modules and files by their whole names. */
export function isSelfContained(url: URL, seen: Set<string> = new Set()): boolean {
  if (seen.has(url.href) || belongsToInstallation(url.href) || url.href.startsWith(`${INSTALLATION}scripts/`)) {
    return true;
  }
  seen.add(url.href);
  const imports = scanImports(url);
  if (!imports || imports.hasComputed || imports.calls.length || imports.plugins.length) return false;
  return imports.statements.every((specifier) => {
    if (!isFileSpecifier(specifier)) return namesNibhost(specifier) || specifier.startsWith("node:");
    const file = URL.parse(specifier, url);
    return file !== null && isSelfContained(file, seen);
  });
}
