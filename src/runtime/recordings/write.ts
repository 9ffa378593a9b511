import { environment } from "../../environment/mod.ts";
import { extensionOf, isFileSource, pathOf } from "../../environment/sources.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { InputError, show } from "../../input/errors.ts";
import type { Trace } from "../../input/types.ts";
import { blaming, PluginError } from "../../plugins/errors.ts";
import type { Registry } from "../../plugins/registry.ts";
import { validateTrace } from "./check.ts";
import { formatNames, hintedFormat, namedFormat } from "./choose.ts";
import { addPlugins, contextFor, type RecordingOptions } from "./options.ts";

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

async function writableFormats(registry: Registry, path: string): Promise<string> {
  await registry.load("format");
  return formatNames(registry).flatMap((name) => {
    const format = registry.find("format", name, { path });
    return format?.write ? [format.extensions[0] ?? `--to ${name}`] : [];
  }).join(", ");
}
