// What a page's bundler may read: anything for a trusted job, and for a sandboxed one only what that job may import.
import { attempt } from "../../environment/errors.ts";
import { isLocked } from "../../environment/project/lock.ts";
import { resolveImport } from "../../environment/project/resolve.ts";
import { isFileSpecifier } from "../../environment/project/scan.ts";
import { surveyImports } from "../../environment/project/survey.ts";
import { contains } from "../sandbox/paths.ts";
import type { SandboxProject } from "../sandbox/project.ts";
import type { ImportRules } from "./resolver.ts";

/** @param sources The job's plugins and scripts, as the command line gives them. */
export function trustedRules(sources: readonly string[]): ImportRules {
  return {
    resolve: resolveImport,
    mayRead: (path) => attempt(() => Deno.statSync(path).isFile) === true,
    mayUse: () => true,
    mayFetch: true,
    locks: () => surveyImports(sources, Deno.cwd()).locks,
    remedy: "check its name, or install it",
  };
}

/** @param codeFolders The folders of the job's plugins and scripts. */
export function sandboxRules(
  sources: readonly string[],
  codeFolders: readonly string[],
  project?: SandboxProject,
): ImportRules {
  const open = [...codeFolders, ...project?.packages ?? []].map((folder) => Deno.realPathSync(folder));
  const { locks } = trustedRules(sources);
  return {
    resolve: (specifier, parent, kind) =>
      project?.resolve({ specifier, parent, kind }) ??
        (isFileSpecifier(specifier) ? new URL(specifier, parent).href : undefined),
    mayRead(path) {
      const real = attempt(() => Deno.statSync(path).isFile && Deno.realPathSync(path));
      return Boolean(real && open.some((folder) => contains(folder, real)));
    },
    mayUse: (address) => address.startsWith("npm:") && isLocked(address, locks()),
    mayFetch: false,
    locks,
    remedy: "under --sandbox a page gets only the code's own folder and the packages that its project has installed",
  };
}
