// Reads the things that users name a file by: a path, a URL, a Blob or its bytes.
import { EnvironmentError } from "./errors.ts";
import { environment } from "./mod.ts";
import { bytesOf, collect, piecesOf } from "./streams.ts";

/** A file: its path, its URL, a `Blob` or its bytes. In a page, text is a URL, which may be relative. */
export type FileSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;

const URL_SCHEME = /^(https?|data|blob|file):/i;

/** Whether a value is a {@linkcode FileSource}. */
export function isFileSource(value: unknown): value is FileSource {
  return (typeof value === "string" && value !== "") || value instanceof URL || value instanceof Blob ||
    value instanceof ArrayBuffer || ArrayBuffer.isView(value);
}

/** Whether text is a whole URL, and not a path. */
export function isUrl(text: string): boolean {
  return URL_SCHEME.test(text);
}

/** The path of a source that is a file on this machine. */
export function pathOf(source: FileSource): string | undefined {
  const { paths } = environment;
  if (!paths || !(typeof source === "string" || source instanceof URL)) return undefined;
  const text = String(source);
  return /^file:/i.test(text) ? paths.fromFileUrl(text) : isUrl(text) ? undefined : text;
}

/** What to call a source in a message. */
export function nameOf(source: FileSource): string {
  if (typeof source !== "string" && !(source instanceof URL)) return (source as File).name || "the data";
  return pathOf(source) ?? (/^data:/i.test(String(source)) ? "the data URL" : String(source));
}

/** The last part of a path or a URL. A `data:` or `blob:` URL has none. */
export function fileNameOf(name: string): string {
  if (/^(data|blob):/i.test(name)) return "";
  const path = isUrl(name) || !environment.paths ? name.replace(/[?#].*/s, "") : name;
  return path.slice(Math.max(path.lastIndexOf("/"), environment.os === "windows" ? path.lastIndexOf("\\") : -1) + 1);
}

/** The extension of a path or a URL, with its dot and as it is written; or "" if it has none. */
export function extensionOf(name: string): string {
  const file = fileNameOf(name);
  const dot = file.lastIndexOf(".");
  return dot > 0 ? file.slice(dot) : "";
}

/** Reads a whole source. Returns `undefined` if it has more than `maxBytes`. */
export async function readSource(source: FileSource, maxBytes: number): Promise<Uint8Array | undefined> {
  const path = pathOf(source);
  if (path !== undefined) return await environment.files.read(path, maxBytes);
  if (typeof source === "string" || source instanceof URL) return await download(source, maxBytes);
  if (source instanceof Blob) return source.size > maxBytes ? undefined : new Uint8Array(await source.arrayBuffer());
  if (source.byteLength > maxBytes) return undefined;
  return ArrayBuffer.isView(source) ? bytesOf(source) : new Uint8Array(source);
}

async function download(url: string | URL, maxBytes: number): Promise<Uint8Array | undefined> {
  const response = await fetch(url).catch((error) => {
    const cause = environment.modules.reword(Object(error).message);
    throw new EnvironmentError(`it could not be fetched (${cause}); check the URL`, { cause: error });
  });
  if (response.ok) return response.body ? await collect(piecesOf(response.body), maxBytes) : new Uint8Array();
  await response.body?.cancel();
  throw new EnvironmentError(
    `the server answered ${response.status} ${response.statusText}`.trim() + "; check the URL",
  );
}
