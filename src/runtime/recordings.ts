import { environment, fileErrorKind } from "../environment/mod.ts";
import { extensionOf, type FileSource, isFileSource, pathOf } from "../environment/sources.ts";
import { InputError, show } from "../input/errors.ts";
import type { Trace } from "../input/types.ts";
import { gatherPlugins, type PluginSource } from "../plugins/discover.ts";
import { blaming, PluginError } from "../plugins/errors.ts";
import type { FileContent, ReadContext } from "../plugins/kinds/format.ts";
import { type Params, resolveParams } from "../plugins/params.ts";
import type { Plugin } from "../plugins/plugin.ts";
import type { Registry } from "../plugins/registry.ts";
import { writeFileSafely } from "../export/write_file.ts";
import { validateTrace } from "./recordings/check.ts";
import { type FormatChoice, formatNames, hintedFormat, namedFormat, sniffedFormat } from "./recordings/choose.ts";
import { headOf, readContent } from "./recordings/content.ts";

/** How a recording is read or written. */
export interface RecordingOptions {
  /** Plugins to add to the registry first, for formats of your own. */
  plugins?: PluginSource;
  /** A format or its key. By default the content tells it for reading, and the extension for writing. */
  format?: string | Plugin<"format">;
  /** Values for the format's params. */
  params?: Record<string, unknown>;
  /**
   * Called with a warning about whatever was guessed, skipped or dropped. By default, warnings go to standard error.
   */
  warn?(text: string): void;
}

/**
 * Reads a recording in any format that the registry knows. A missing, empty, broken or unknown file is an `InputError`,
 * and a format that throws is a `PluginError`.
 */
export async function readRecording(
  registry: Registry,
  source: FileSource,
  options: RecordingOptions = {},
): Promise<Trace> {
  if (!isFileSource(source)) throw new InputError(`A recording is a path, a URL, a Blob or bytes, not ${show(source)}`);
  await addPlugins(registry, options);
  const file = await readContent(source);
  const { path } = file;
  const head = headOf(file);
  if (head === file && !file.text.trim()) throw new InputError(`Cannot read ${path}: it is empty; record it again`);

  const choice = options.format
    ? await namedFormat(registry, options.format, path)
    : await sniffedFormat(registry, head);
  if (choice) return await readAs(choice, file, source, options);

  // No format recognized the content. Try the one that the file's name suggests: it gives the most useful error, and it
  // may be able to read a file that starts unusually.
  const unknown = `is not a recording in a known format (${formatNames(registry).join(", ")}); add one with --plugin`;
  const hinted = await hintedFormat(registry, path);
  if (!hinted?.bundled) throw new InputError(`Cannot read ${path}: it ${unknown}`);
  return await readAs(hinted, file, source, options).catch((error) => {
    throw error instanceof InputError ? new InputError(`${error.message}\nIt ${unknown}`) : error;
  });
}

/** Writes a recording, and warns of what its format cannot hold. A failure leaves the file that was there as it was. */
export async function writeRecording(
  registry: Registry,
  location: string | URL,
  trace: Trace,
  options: RecordingOptions = {},
): Promise<void> {
  const path = isFileSource(location) && (environment.paths ? pathOf(location) : String(location));
  if (!path) throw new InputError(`A recording must be named by a path or a file URL, not ${show(location)}`);
  const refuse = (cause: string) => new InputError(`Cannot write ${path}: ${cause}`);
  const problem = validateTrace(trace);
  if (problem) throw refuse(problem);

  await addPlugins(registry, options);
  const choice = options.format
    ? await namedFormat(registry, options.format, path)
    : await hintedFormat(registry, path);
  if (!choice?.format.write) {
    const cause = choice
      ? `the format "${choice.name}" is only read`
      : `no format has the extension "${extensionOf(path)}"`;
    throw refuse(`${cause}; use ${await writableFormats(registry, path)}`);
  }
  const context = contextFor(choice, path, options);
  const content = await blaming(choice.culprit, () => choice.format.write!(trace, context));
  if (typeof content !== "string" && !(content instanceof Uint8Array)) {
    throw new PluginError(choice.culprit, `write must give text or bytes, not ${show(content)}`);
  }
  if (!content.length) throw refuse(`the format "${choice.name}" can hold none of these inputs; use .jsonl`);
  await writeFileSafely(path, content);
}

async function readAs(
  choice: FormatChoice,
  file: FileContent,
  source: FileSource,
  options: RecordingOptions,
): Promise<Trace> {
  const { path } = file;
  const context: ReadContext<Params> = {
    ...contextFor(choice, path, options),
    fail(cause, line) {
      throw new InputError(`Cannot read ${path}${line ? `:${line}` : ""} as ${choice.name}: ${cause}`);
    },
    sibling: (extension) => readSibling(source, extension),
  };
  const trace = await blaming(choice.culprit, () => choice.format.read(file, context));
  const problem = validateTrace(trace);
  if (problem) context.fail(problem);
  if (trace.device?.includes("\ufffd")) context.warn("part of the device's name is unreadable; save the file as UTF-8");
  return { ...trace, format: choice.name };
}

function contextFor({ format, name }: FormatChoice, path: string, { params, warn = console.error }: RecordingOptions) {
  return {
    params: resolveParams(format.params, params, ["format", name]),
    warn: (text: string) => warn(`${path}: ${text}`),
  };
}

async function addPlugins(registry: Registry, { plugins = [] }: RecordingOptions): Promise<void> {
  for (const plugin of await gatherPlugins(plugins)) registry.add(plugin);
}

async function writableFormats(registry: Registry, path: string): Promise<string> {
  await registry.load("format");
  return formatNames(registry).flatMap((name) => {
    const format = registry.find("format", name, { path });
    return format?.write ? [format.extensions[0] ?? `--to ${name}`] : [];
  }).join(", ");
}

/** The file of the same name with another extension, if there is one. A source that is bytes or a Blob has none. */
async function readSibling(source: FileSource, extension: string): Promise<FileContent | null> {
  if (typeof source !== "string" && !(source instanceof URL)) return null;
  const path = pathOf(source);
  const name = path ?? String(source).replace(/[?#].*/s, "");
  if (/^(data|blob):/i.test(name)) return null;
  return await readContent(name.slice(0, name.length - extensionOf(name).length) + extension).catch((error) => {
    if (path === undefined || ["missing", "forbidden"].includes(fileErrorKind(error.cause)!)) return null;
    throw error;
  });
}
