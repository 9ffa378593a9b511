import { fileErrorKind } from "../../environment/mod.ts";
import { extensionOf, type FileSource, isFileSource, pathOf } from "../../environment/sources.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Trace } from "../../input/types.ts";
import { settleUnits } from "../../input/units/settle.ts";
import { blaming } from "../../plugins/errors.ts";
import type { FileContent, ReadContext } from "../../plugins/kinds/format.ts";
import type { Params } from "../../plugins/params.ts";
import type { Registry } from "../../plugins/registry.ts";
import { validateTrace } from "./check.ts";
import { type FormatChoice, formatNames, hintedFormat, namedFormat, sniffedFormat } from "./choose.ts";
import { headOf, readContent } from "./content.ts";
import { addPlugins, contextFor, type RecordingOptions } from "./options.ts";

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
    settle: (inputs, known) => settleUnits(inputs, { ...known, given: options.units }, context),
    sibling: (extension) => readSibling(source, extension),
  };
  const trace = await blaming(choice.culprit, () => choice.format.read(file, context));
  const problem = validateTrace(trace);
  if (problem) context.fail(problem);
  if (trace.device?.includes("\ufffd")) context.warn("part of the device's name is unreadable; save the file as UTF-8");
  return { ...trace, format: choice.name };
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
