import { type FileSource, isFileSource } from "../../environment/sources.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Trace } from "../../input/types.ts";
import { checkUnits } from "../../input/units/check.ts";
import { settleUnits } from "../../input/units/settle.ts";
import { blaming } from "../../plugins/errors.ts";
import type { FileContent, ReadContext } from "../../plugins/kinds/format.ts";
import type { Params } from "../../plugins/params.ts";
import type { Registry } from "../../plugins/registry.ts";
import { validateTrace } from "./check.ts";
import { type FormatChoice, formatNames, hintedFormat, namedFormat, sniffedFormat } from "./choose.ts";
import { headOf, readContent } from "./content.ts";
import { addPlugins, contextFor, type RecordingOptions } from "./options.ts";
import { readSibling } from "./sibling.ts";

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
  checkUnits(options.units);
  const columns = checkColumns(options.columns);
  await addPlugins(registry, options);
  const file = await readContent(source);
  const { path } = file;
  const head = headOf(file);
  if (head === file && !file.text.trim()) throw new InputError(`Cannot read ${path}: it is empty; record it again`);

  // Rows of bare numbers may look like another format, but a user who numbers the columns has a table.
  const format = options.format || (/^\d+$/.test(columns.x) && /^\d+$/.test(columns.y) ? "csv" : undefined);
  const choice = format ? await namedFormat(registry, format, path) : await sniffedFormat(registry, head);
  const refuseUnsupported = async () => {
    const { describeUnsupported }: typeof import("./unsupported.ts") = await import("./unsupported.ts" as string);
    const cause = await describeUnsupported(file);
    if (cause) throw new InputError(`Cannot read ${path}: ${cause}`);
  };
  if (choice) {
    return await readAs(choice, file, source, options).catch(async (error) => {
      // Xournal's format claims every gzip file, since it cannot see inside one without unpacking it.
      if (error instanceof InputError && choice.name === "xopp") await refuseUnsupported();
      throw error;
    });
  }
  // A table whose headings are all unknown is not recognized, but the user has said what they are.
  if (Object.keys(columns).length) return await readAs(await namedFormat(registry, "csv", path), file, source, options);

  // No format recognized the content. Try the one that the file's name suggests: it gives the most useful error, and it
  // may be able to read a file that starts unusually.
  const unknown = `is not a recording in a known format (${formatNames(registry).join(", ")}); add one with --plugin`;
  const hinted = await hintedFormat(registry, path);
  let failure = new InputError(`Cannot read ${path}: it ${unknown}`);
  try {
    if (hinted?.bundled) return await readAs(hinted, file, source, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    failure = new InputError(`${error.message}\nIt ${unknown}`);
  }
  await refuseUnsupported();
  throw failure;
}

async function readAs(
  choice: FormatChoice,
  file: FileContent,
  source: FileSource,
  options: RecordingOptions,
): Promise<Trace> {
  const { path } = file;
  const [units, columns] = [checkUnits(options.units), checkColumns(options.columns)];
  const unused = new Set([Object.keys(units).length && "--units", Object.keys(columns).length && "--column"]);
  const context: ReadContext<Params> = {
    ...contextFor(choice, path, options),
    get units() {
      unused.delete("--units");
      return units;
    },
    get columns() {
      unused.delete("--column");
      return columns;
    },
    fail(cause, line) {
      throw new InputError(`Cannot read ${path}${line ? `:${line}` : ""} as ${choice.name}: ${cause}`);
    },
    toTrace: (inputs, known = {}) => settleUnits(inputs, known, context.units, context),
    sibling: (extension, { shorten = false } = {}) => readSibling(source, extension, shorten),
  };
  const trace = await blaming(choice.culprit, () => choice.format.read(file, context));
  const problem = validateTrace(trace);
  if (problem) context.fail(problem);
  if (unused.has("--units")) context.warn(`--units is not used, since the format "${choice.name}" has its own units`);
  if (unused.has("--column")) context.warn(`--column is not used, since the format "${choice.name}" has no headings`);
  if (trace.device?.includes("\ufffd")) context.warn("part of the device's name is unreadable; save the file as UTF-8");
  return { ...trace, format: choice.name };
}

function checkColumns(columns: unknown = {}): Record<string, string> {
  const isRecord = typeof columns === "object" && columns !== null && !Array.isArray(columns);
  if (!isRecord || Object.values(columns).some((heading) => !["string", "number"].includes(typeof heading))) {
    throw new InputError(`Columns are an object such as { x: "PosX" }, not ${show(columns)}`);
  }
  return Object.fromEntries(Object.entries(columns).map(([field, heading]) => [field, String(heading)]));
}
