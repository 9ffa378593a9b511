// `run --watch`. Each run is a process of its own, so every file is read afresh and a stuck script can be stopped.
import { fromFileUrl } from "@std/path";
import { listenToImports } from "../../environment/project/hooks.ts";
import { missingImport, WatchedModules } from "../../live/reload/modules.ts";
import { signalGroup } from "../../environment/system/child.ts";
import { within } from "../../environment/system/deadline.ts";
import { ProcessScope } from "../../environment/system/process_scope.ts";
import { isUsersModule } from "../../environment/system/stack.ts";
import { pictureListeners } from "../../plugins/pictures.ts";
import { CONFIG_FLAGS, MAIN } from "../deno.ts";
import { say } from "../terminal.ts";

/** Names the file in which a watched run lists what it imports. */
const IMPORT_LIST = "NIBHOST_IMPORT_LIST";
const READ_LIST_EVERY_MS = 200;
const GRACE_MS = 500;
const CLOCK_LAG_MS = 20;

/** Whether this process is one run of a watch. */
export function isWatched(): boolean {
  return Deno.env.has(IMPORT_LIST);
}

/** Does one run of a watch. It tells the watcher of each user's file that it imports or tries to, and each picture. */
export async function runWatched<T>(job: () => Promise<T>): Promise<T> {
  const tell = (path: string) => Deno.writeTextFileSync(Deno.env.get(IMPORT_LIST)!, `${path}\n`, { append: true });
  using _listener = listenToImports((url) => {
    if (isUsersModule(url)) tell(fromFileUrl(url));
    return url;
  });
  const pictures = new Set<string>();
  const notePicture = (path: string) => void pictures.add(path);
  pictureListeners.add(notePicture);
  const start = Date.now();
  try {
    return await job();
  } catch (error) {
    const missing = missingImport(error);
    if (missing) tell(missing);
    throw error;
  } finally {
    pictureListeners.delete(notePicture);
    // To watch a picture that the run itself writes would start it again without end.
    for (const path of pictures) if (!wasWrittenSince(path, start)) tell(path);
  }
}

function wasWrittenSince(path: string, time: number): boolean {
  try {
    // A file's time comes from a coarser clock, which may lag a little.
    return Number(Deno.statSync(path).mtime) >= time - CLOCK_LAG_MS;
  } catch {
    return false;
  }
}

/** Runs the command now, and again whenever one of some paths is saved, or a file that a run imported. It never ends. */
export async function watch(args: readonly string[], paths: readonly string[]): Promise<never> {
  let saved = Promise.withResolvers<void>();
  using files = new WatchedModules(() => Promise.resolve(saved.resolve()));
  for (const path of paths) files.watch(path);
  while (true) {
    const start = performance.now();
    const status = await runOnce(args, files, saved.promise);
    const outcome = status?.success ? `done in ${((performance.now() - start) / 1000).toFixed(1)} s` : "failed";
    if (status) say(`${outcome}; watching for changes (Ctrl+C stops)`);
    await saved.promise;
    saved = Promise.withResolvers();
  }
}

/** Gives how the run ended, or nothing if a save cut it short. */
async function runOnce(
  args: readonly string[],
  files: WatchedModules,
  saved: Promise<void>,
): Promise<Deno.CommandStatus | void> {
  await using scope = new ProcessScope();
  const list = scope.path("imports");
  await Deno.writeTextFile(list, "");
  const watchImports = () => Deno.readTextFileSync(list).split("\n").slice(0, -1).forEach((path) => files.watch(path));
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "-q", ...CONFIG_FLAGS, MAIN, ...args],
    env: { [IMPORT_LIST]: list },
    stdin: "null",
    // On Windows a detached run would lose the console, and Ctrl+C with it.
    detached: Deno.build.os !== "windows",
  }).spawn();
  await scope.adopt(child.pid);

  const timer = setInterval(watchImports, READ_LIST_EVERY_MS);
  const status = await Promise.race([child.status, saved]);
  clearInterval(timer);
  watchImports();
  // SIGTERM lets it remove a half-written file. If it does not exit in time, closing the scope kills it.
  if (!status && signalGroup(child.pid, "SIGTERM")) await within<unknown>(GRACE_MS, child.status, () => {});
  return status;
}
