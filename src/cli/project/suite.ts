// Lets `deno test` import what a suite's project has in node_modules, and what it imports by rules that Deno lacks.
import { join, resolve } from "@std/path";
import type { ImportMap } from "../../environment/project/deno_config.ts";
import { isInNodeModules } from "../../environment/project/resolve.ts";
import { isFileSpecifier } from "../../environment/project/scan.ts";
import { surveyImports } from "../../environment/project/survey.ts";
import { foldersUpFrom, kindOf } from "../../environment/system/packages.ts";

/** The names that Deno takes for tests. */
const TEST_FILE = /(^|[._])test\.([cm]?[jt]s|[jt]sx)$/;
const PRELOAD = new URL("../../environment/project/preload.ts", import.meta.url).href;
const EMPTY_MODULE = "data:text/javascript,";

/**
 * Adds the imports of the tests at some paths to an import map, and returns the flags that Deno needs for them.
 *
 * Deno checks a test's imports before any hook can run. So the map gives it an empty module for each package, and a
 * preloaded hook then puts the real one in its place.
 */
export function addProjectImports(map: Required<ImportMap>, paths: readonly string[]): string[] {
  const { imports } = surveyImports(paths.flatMap((path) => testsAt(resolve(path))), Deno.cwd());
  for (const { specifier, parent, url } of imports) {
    if (isInNodeModules(parent)) continue;
    const key = isFileSpecifier(specifier) ? new URL(specifier, parent).href : specifier;
    if (!url || url.startsWith("node:") || (url === key && !isInNodeModules(url))) continue;
    map.scopes[parent] = { ...map.scopes[parent], [key]: isInNodeModules(url) ? EMPTY_MODULE : url };
  }
  const usesPackages = imports.some(({ url }) => url && isInNodeModules(url)) ||
    paths.flatMap((path) => foldersUpFrom(resolve(path))).some((folder) => kindOf(join(folder, "node_modules")));
  return ["--unstable-detect-cjs", ...usesPackages ? ["--preload", PRELOAD] : []];
}

function testsAt(path: string, inTestFolder = false): string[] {
  if (kindOf(path) !== "folder") return [path];
  return Array.from(Deno.readDirSync(path)).flatMap(({ name, isDirectory }) => {
    if (name.startsWith(".") || name === "node_modules") return [];
    if (isDirectory) return testsAt(join(path, name), inTestFolder || name === "__tests__");
    return inTestFolder || TEST_FILE.test(name) ? [join(path, name)] : [];
  });
}
