// The rules of the project's structure, as functions of its source files: a map from each path to its text.
import { dirname, join } from "../../std/path_posix.ts";

/** The environment's interface, and the helpers that go through it. Its subfolders are the implementations. */
const INTERFACE = /^src\/environment\/[^/]+$/;
const IMPLEMENTATION = /^src\/environment\/(\w+\/|default\.)/;
/** All that the folders which build on a host may import from src/runtime. */
const HOST_API = "src/runtime/mod.ts";

const RENDER = ["src/render", "src/geometry", INTERFACE];
const BELOW_RUNTIME = [...RENDER, "src/input", "src/export", "src/plugins"];
const PLATFORM = ["src/platform", "src/input", "src/environment"];

/** What each folder may import, beside itself and libraries. docs/architecture.md has the same table. */
export const MAY_IMPORT = {
  "src/input": [],
  "src/environment": [],
  "src/geometry": [],
  "src/render": RENDER,
  "src/export": RENDER,
  "src/plugins": [...RENDER, "src/input"],
  "src/runtime": BELOW_RUNTIME,
  "src/drawing": [...BELOW_RUNTIME, HOST_API],
  "src/platform": PLATFORM,
  "src/web": [...BELOW_RUNTIME, HOST_API],
  "src/live": [...BELOW_RUNTIME, HOST_API, ...PLATFORM, "src/drawing"],
  "src/testing": [...BELOW_RUNTIME, HOST_API, ...PLATFORM],
  "src/cli": [/./],
  "plugins": [/^nibhost\/plugin$/],
  "scripts": [/^nibhost$/],
};

const CORE = /^(plugins|src\/(input|environment|geometry|render|export|plugins|runtime|drawing|web))\//;
const ENTRIES = {
  "nibhost": "mod.ts",
  "nibhost/plugin": "src/plugins/mod.ts",
  "nibhost/testing": "src/testing/mod.ts",
};
const COMMENT_OR_TEXT = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`/g;

/** What a file imports from the project, types and on-demand imports included. */
export function importsOf(file, text) {
  const code = text.replace(COMMENT_OR_TEXT, (match) => match.startsWith('"') ? match : "");
  return [...code.matchAll(/(?:\bfrom |\bimport |\bimport\(\s*)"((?:\.|nibhost)[^"]*)"/g)]
    .map(([, specifier]) => specifier.startsWith(".") ? join(dirname(file), specifier) : specifier);
}

/** The imports that the table does not allow, and the folders that it lacks. */
export function forbiddenImports(sources) {
  return [...sources].flatMap(([file, text]) => {
    const folder = /^(src\/\w+|plugins|scripts)\//.exec(file)?.[1];
    if (!folder) return [];
    if (!MAY_IMPORT[folder]) return [`${folder} is not in the table`];
    const allows = (target) => (rule) =>
      typeof rule === "string" ? target === rule || target.startsWith(`${rule}/`) : rule.test(target);
    return importsOf(file, text).filter((target) => ![folder, ...MAY_IMPORT[folder]].some(allows(target)))
      .map((target) => `${file} imports ${target}`);
  });
}

/** The files of the core that name one runtime's own globals or modules. */
export function runtimeNames(sources) {
  return [...sources].filter(([file]) => CORE.test(file) && !IMPLEMENTATION.test(file)).flatMap(([file, text]) => {
    const global = /\b(Deno|Buffer)\b|(?<![.\w])process\./.exec(text.replace(COMMENT_OR_TEXT, ""));
    const name = global ?? /\bDeno\.\w|["'`]Deno["'`]|["'`]node:|skia-canvas/.exec(text);
    return name ? [`${file} names ${name[0]}`] : [];
  });
}

/** Each circle of files that import each other, as one line. */
export function importCycles(sources) {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) return void cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    if (done.has(file) || !sources.has(file)) return;
    for (const target of new Set(importsOf(file, sources.get(file)))) visit(ENTRIES[target] ?? target, [...path, file]);
    done.add(file);
  };
  for (const file of sources.keys()) visit(file, []);
  return cycles;
}

const DECLARED = /^export (?:async |abstract |declare )*(?:function\*?|class|const|let|interface|type) (\w+)/gm;
const EXPORT_LIST = /^export (?:type )?\{([^}]*)\}/gm;
const EXPORT_ALL = /^export (?:type )?\* (?:as \w+ )?from "([^"]+)"/gm;
const IMPORT = /\b(?:import|export) ([^;"]*?) from "([^"]+)"|\bimport\(\s*"([^"]+)"/g;

/** Each name in a list such as `a, type B as C`, as the pair of its name before and after `as`. */
function namesIn(list) {
  return Array.from(list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g), ([, name, alias]) => [name, alias ?? name]);
}

/** The project's file that an import in `file` names, if it names one. */
function resolve(file, specifier) {
  if (!specifier.startsWith(".")) return ENTRIES[specifier];
  // AssemblyScript leaves out the extension.
  return join(dirname(file), file.endsWith(".as") ? `${specifier}.ts` : specifier);
}

/**
 * The names that the files of src/ and plugins/ export and that no file imports. A module that is imported whole counts
 * as used for each name that the importer mentions. A type or a class also counts as used if its own file refers to it, since
 * it is then part of some signature.
 *
 * @param entries The files whose exports are used from outside. So are those of each file that they `export *` from.
 */
export function unusedExports(sources, entries) {
  const exempt = new Set(entries);
  for (const file of exempt) {
    for (const [, specifier] of sources.get(file)?.matchAll(EXPORT_ALL) ?? []) exempt.add(resolve(file, specifier));
  }
  const used = new Map([...sources.keys()].map((file) => [file, new Set()]));
  for (const [file, text] of sources) {
    for (const [, clause = "*", from, onDemand] of text.matchAll(IMPORT)) {
      const names = clause.includes("*") ? text.match(/\w+/g) : namesIn(clause).map(([name]) => name);
      const target = resolve(file, from ?? onDemand);
      for (const name of names) used.get(target)?.add(name);
    }
  }
  return [...sources].filter(([file]) => /^(src|plugins)\/.*\.[jt]s$/.test(file) && !exempt.has(file))
    .flatMap(([file, text]) => {
      const importedAs = file.replace(/\.(page|node)\.ts$/, ".ts");
      const isLocalType = (name) =>
        new RegExp(`^export (interface|type|class) ${name}\\b`, "m").test(text) &&
        text.split(new RegExp(`\\b${name}\\b`)).length > 2;
      const code = text.replace(COMMENT_OR_TEXT, "");
      const declared = Array.from(code.matchAll(DECLARED), ([, name]) => name);
      const listed = [...code.matchAll(EXPORT_LIST)].flatMap(([, list]) => namesIn(list).map(([, alias]) => alias));
      return [...new Set([...declared, ...listed])]
        .filter((name) => name !== "default" && !used.get(importedAs).has(name) && !isLocalType(name))
        .map((name) => `${file} exports ${name}`);
    });
}
