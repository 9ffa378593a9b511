// Makes a command resolve users' imports as their own projects do. The code for that is loaded only when a plugin or a
// script imports something other than nibhost, because it needs node: modules, which are slow to load.
import { join, resolve, toFileUrl } from "@std/path";
import { environment, setEnvironment } from "../../environment/mod.ts";
import { CODE_FILE, isSelfContained } from "../../environment/project/scan.ts";
import { userPluginPaths } from "../../plugins/discover.ts";
import { files } from "../../plugins/files.ts";
import type { Call } from "../command.ts";

type Projects = typeof import("./projects.ts");

/** Loads the code that reads users' projects. */
export const loadProjects = (): Promise<Projects> => import("./projects.ts" as string);

/** The plugins and scripts of a command line, with the plugins that are always loaded. */
export function usersCode(call: Call): string[] {
  const modules = ["plugin", "setup", "check"].flatMap((flag) => call.list(flag));
  return [...userPluginPaths(), ...modules, ...call.operands.filter((word) => CODE_FILE.test(word))];
}

/** Whether any of some files, folders or package names may import more than nibhost and each other. */
export function needsProject(sources: readonly string[]): boolean {
  const seen = new Set<string>();
  return !sources.every((source) => {
    const paths = files.kindOf(source) === "folder"
      ? files.list(source).filter((name) => CODE_FILE.test(name) && !/(^|[._])test\./.test(name))
        .map((name) => join(source, name))
      : [source];
    return paths.every((path) => isSelfContained(toFileUrl(resolve(path)), seen));
  });
}

/** From now on, each module that this process imports for the user is resolved by the project that it is in. */
export function useProjectImports(): void {
  const { modules } = environment;
  setEnvironment({
    ...environment,
    modules: {
      ...modules,
      async import(url) {
        if (url.protocol !== "file:" || !isSelfContained(url)) await (await loadProjects()).prepareToImport(url);
        return await modules.import(url);
      },
      findPackage: async (name, folder) => (await loadProjects()).findPackage(name, folder),
    },
  });
}
