// Gives a published page the files that it embeds, so that a script's paths work there as they do under `run`.
import { dirname, fromFileUrl, join, resolve as resolveFrom, toFileUrl } from "../../../../std/path_posix.ts";
import { environment, EnvironmentError, type Files, setEnvironment } from "../../../environment/mod.ts";
import { fromBase64 } from "../../../environment/streams.ts";
import type { EmbeddedFiles } from "./types.ts";

/** Replaces the environment's files, and `fetch` for `file:` URLs, with the embedded ones. */
export function useEmbeddedFiles({ workingFolder, codeFolders, brushFolders, contents }: EmbeddedFiles): void {
  const paths = Object.keys(contents);
  const resolve = (...parts: string[]) =>
    resolveFrom(workingFolder, ...parts.map((part) => part.replaceAll("\\", "/")));
  const namesIn = (folder: string) => {
    const start = join(folder, "/");
    return [
      ...new Set(paths.filter((path) => path.startsWith(start)).map((path) => path.slice(start.length).split("/")[0])),
    ];
  };

  /** A stack does not tell which module is calling here, so a relative path is looked for beside each of them. */
  function find(name: string): string {
    const found = [workingFolder, ...codeFolders].map((folder) => resolve(folder, name))
      .find((path) => Object.hasOwn(contents, path) || namesIn(path).length > 0);
    if (found) return found;
    throw new EnvironmentError("this page does not carry it; publish the page again with settings that use it");
  }

  function readSync(name: string): Uint8Array<ArrayBuffer> {
    const text = contents[find(name)];
    if (text === undefined) throw new EnvironmentError("it is a folder; name a file");
    return fromBase64(text);
  }

  const files: Files = {
    ...environment.files,
    stat(name) {
      const text = contents[find(name)];
      return text === undefined ? { kind: "folder", size: 0 } : { kind: "file", size: atob(text).length };
    },
    list: (name) => namesIn(find(name)),
    readSync,
    read: (name) => Promise.try(readSync, name),
  };
  setEnvironment({
    ...environment,
    files,
    paths: { resolve, join, dirname, toFileUrl, fromFileUrl },
    variable: (name) => name === "NIBHOST_BRUSH_PATH" ? brushFolders.join(":") : undefined,
  });
  const { fetch } = globalThis;
  globalThis.fetch = async (source, options) => {
    const url = source instanceof Request ? source.url : String(source);
    return url.startsWith("file:") ? new Response(readSync(fromFileUrl(url))) : await fetch(source, options);
  };
}

/** What `import.meta` is in a module at a embedded path. */
export function importMetaOf(path: string) {
  const url = toFileUrl(path).href;
  return { url, filename: path, dirname: dirname(path), resolve: (name: string) => new URL(name, url).href };
}
