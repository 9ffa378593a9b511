// What a command does for users' code that imports more than nibhost.
import { fromFileUrl, join, toFileUrl } from "@std/path";
import { resolveImportsWith } from "../../environment/project/hooks.ts";
import { writeMergedLock } from "../../environment/project/lock.ts";
import { projectResolver, resolveImport } from "../../environment/project/resolve.ts";
import { type Survey, surveyImports } from "../../environment/project/survey.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import { InputError } from "../../input/errors.ts";
import { CONFIG_FLAGS, forwardSignals, MAIN } from "../deno.ts";

/** This query in the address of the main module marks a process whose lock file is a copy. */
const UNLOCKED = "?unlocked";

/** Gets ready to import a user's module. Throws if this process cannot fetch what it imports. */
export async function prepareToImport(url: URL): Promise<void> {
  await resolveImportsWith(projectResolver);
  if (Deno.mainModule.endsWith(UNLOCKED)) return;
  // If Deno saw such an import, it would write to nibhost's lock file; or, if that is frozen, refuse all later imports.
  const [download] = surveyImports([url.protocol === "file:" ? fromFileUrl(url) : url.href], Deno.cwd()).downloads;
  if (!download) return;
  throw new InputError(
    `it imports "${download}", which nibhost can fetch only as it starts; start it again, with this file as --plugin`,
  );
}

/** The module that a package's name means to code in a folder. */
export function findPackage(name: string, folder: string): URL | undefined {
  if (/^(npm|jsr):/.test(name)) return new URL(name);
  const url = resolveImport(name, toFileUrl(join(folder, "package.json")).href, "import");
  return url ? new URL(url) : undefined;
}

/**
 * The arguments of a Deno that runs the command and can fetch what users' code imports; or `undefined` if there is
 * nothing to fetch. `lock` is a temporary file to write.
 */
export function unlockedArgumentsFor(sources: readonly string[], lock: string): string[] | undefined {
  const survey = surveyImports(sources, Deno.cwd());
  return survey.mayDownload ? unlockedArguments(survey, lock) : undefined;
}

function unlockedArguments({ locks }: Survey, lock: string): string[] {
  writeMergedLock(lock, locks);
  return ["run", "-A", "-q", ...CONFIG_FLAGS, "--lock", lock, "--frozen=false", toFileUrl(MAIN).href + UNLOCKED];
}

/** Runs the command again in a second process if users' code needs that, and then returns its exit code. */
export async function runUnlockedIfNeeded(sources: readonly string[], args: string[]): Promise<number | undefined> {
  if (Deno.mainModule.endsWith(UNLOCKED)) return undefined;
  const survey = surveyImports(sources, Deno.cwd());
  if (!survey.mayDownload) return undefined;
  await using scope = new ProcessScope();
  const start = unlockedArguments(survey, scope.path("deno.lock"));
  const child = new Deno.Command(Deno.execPath(), { args: [...start, ...args], detached: true }).spawn();
  forwardSignals(child);
  await scope.adopt(child.pid);
  return (await child.status).code;
}
