import { dirname, fromFileUrl, resolve } from "@std/path";
import { listenToImports } from "../../environment/project/hooks.ts";
import { isOwnModule, isUsersModule } from "../../environment/system/stack.ts";
import { pictureListeners } from "../../plugins/pictures.ts";

/** Editors write a file in several steps. */
const SETTLE_MS = 40;

let lastVersion = 0;

/**
 * Watches the user's files that nibhost imports, all that they import, and the pictures that they read, and calls back
 * when one is saved. A module runs only once for each URL, so each version of those files gets new URLs. nibhost and
 * libraries are not reloaded.
 */
export class WatchedModules implements Disposable {
  /** The files that the imports have reached. */
  readonly #files = new Set<string>();
  /** The pictures that users' code has read, each with its time and size then. */
  readonly #pictures = new Map<string, string>();
  #sourceWasSaved = false;
  /** Folders in which any file counts. */
  readonly #folders = new Set<string>();
  /** By folder, because a watch on a file would stay with the old file when an editor saves by renaming. */
  readonly #watchers = new Map<string, Deno.FsWatcher>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #disposed = false;
  #version = `${++lastVersion}`;
  readonly #listener = versionImports(() => this.#version, (path) => this.watch(path));
  /** Watches a picture that has just been read. */
  readonly watchPicture = (path: string): void => {
    for (const each of new Set([resolve(path), inspectPath(path).real])) {
      this.#pictures.set(each, stateOf(each));
      this.#watchFolder(dirname(each));
    }
  };
  #handling: Promise<void> = Promise.resolve();

  /** @param saved Is called after a save, when imports read their files again. Calls wait for each other. */
  constructor(readonly saved: () => Promise<void>) {
    pictureListeners.add(this.watchPicture);
  }

  /** Watches a file, which need not exist yet; or every module in a folder. */
  watch(path: string): void {
    const { real, folder } = inspectPath(path);
    for (const each of new Set([resolve(path), real])) {
      (folder ? this.#folders : this.#files).add(each);
      this.#watchFolder(folder ? each : dirname(each));
    }
  }

  /** If an error is about a missing import, watches for that file. */
  awaitMissing(error: unknown): void {
    const path = missingImport(error);
    if (path) this.watch(path);
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
    this.#listener[Symbol.dispose]();
    pictureListeners.delete(this.watchPicture);
    clearTimeout(this.#timer);
    for (const watcher of this.#watchers.values()) watcher.close();
    this.#watchers.clear();
  }

  #startNewVersion(): void {
    this.#handling = this.#handling.then(() => {
      // A picture that was read after it changed is up to date. So code that writes one and then reads it runs once.
      const stale = [...this.#pictures].filter(([path, state]) => stateOf(path) !== state);
      if (!this.#sourceWasSaved && !stale.length) return;
      for (const [path] of stale) this.#pictures.set(path, stateOf(path));
      this.#sourceWasSaved = false;
      this.#version = `${++lastVersion}`;
      if (!this.#disposed) return this.saved();
    });
  }

  async #watchFolder(folder: string): Promise<void> {
    if (this.#watchers.has(folder) || this.#disposed) return;
    const counts = (path: string) => this.#files.has(path) || (this.#folders.has(folder) && /\.m?[jt]sx?$/.test(path));
    try {
      const watcher = Deno.watchFs(folder, { recursive: false });
      this.#watchers.set(folder, watcher);
      for await (const { kind, paths } of watcher) {
        if (kind === "access") continue;
        if (paths.some(counts)) this.#sourceWasSaved = true;
        else if (!paths.some((path) => this.#pictures.has(path))) continue;
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.#startNewVersion(), SETTLE_MS);
      }
    } catch {
      // A mistyped import may name a folder that does not exist. The import's own error reports that.
    }
    this.#watchers.delete(folder);
  }
}

/** Gives the user's files that nibhost imports, and all that they import, a URL for each version. */
export function versionImports(version: () => string, onFile: (path: string) => void): Disposable {
  return listenToImports((address, parent) => {
    const isReached = isOwnModule(parent) || URL.parse(parent)?.searchParams.has("version");
    if (!isReached || !isUsersModule(address)) return address;
    const url = new URL(address);
    onFile(fromFileUrl(url));
    url.searchParams.set("version", version());
    return url.href;
  });
}

/** The file that an error says could not be imported, if it is such an error. */
export function missingImport(error: unknown): string | undefined {
  const address = /Module not found "(file:[^"]+)"/.exec(error instanceof Error ? error.message : "")?.[1];
  return address && fromFileUrl(address);
}

function inspectPath(path: string): { real: string; folder: boolean } {
  try {
    return { real: Deno.realPathSync(path), folder: Deno.statSync(path).isDirectory };
  } catch {
    return { real: resolve(path), folder: false };
  }
}

/** Text that changes when a file does. */
function stateOf(path: string): string {
  try {
    const { mtime, ctime, size, ino } = Deno.statSync(path);
    return [mtime?.getTime(), ctime?.getTime(), size, ino].join();
  } catch {
    return "missing";
  }
}
