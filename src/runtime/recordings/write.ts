import { environment } from "../../environment/mod.ts";
import { extensionOf, isFileSource, pathOf } from "../../environment/sources.ts";
import { writeFileSafely } from "../../export/write_file.ts";
import { InputError, show } from "../../input/errors.ts";
import { MAX_RECORDING_BYTES } from "../../input/recording_limits.ts";
import type { Trace } from "../../input/types.ts";
import { blaming, type Culprit, PluginError } from "../../plugins/errors.ts";
import type { StreamingWriter } from "../../plugins/format_streams.ts";
import type { WriteContext } from "../../plugins/kinds/format.ts";
import type { Params } from "../../plugins/params.ts";
import type { Registry } from "../../plugins/registry.ts";
import { validateTrace } from "./check.ts";
import { type FormatChoice, formatNames, hintedFormat, namedFormat } from "./choose.ts";
import { addPlugins, contextFor, type RecordingOptions } from "./options.ts";

const BLOCK_CHARACTERS = 64 * 1024;

/** A recording that is refused because its file would be past the limit for reading. */
export class RecordingTooLargeError extends InputError {}

/**
 * Writes a recording, and warns of what its format cannot hold. A file that would be too large to read again is refused.
 * A failure leaves the file that was there as it was.
 */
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
  const content = await bytesToWrite(choice, trace, contextFor(choice, path, options));
  await writeFileSafely(path, withinLimits(content, choice.name, path));
}

/** What a format writes for a trace, in pieces if it can give them. */
async function bytesToWrite(
  { format, culprit }: FormatChoice,
  trace: Trace,
  context: WriteContext<Params>,
): Promise<Iterable<Uint8Array>> {
  const { pieces } = format.write as Partial<StreamingWriter<Params>>;
  if (pieces) return encodePieces(await blaming(culprit, () => pieces(trace, context)), culprit);
  const content = await blaming(culprit, () => format.write!(trace, context));
  if (typeof content === "string") return [new TextEncoder().encode(content)];
  if (content instanceof Uint8Array) return [content];
  throw new PluginError(culprit, `write must give text or bytes, not ${show(content)}`);
}

/** Gathers small pieces of text into blocks that are worth a write each. */
function* encodePieces(pieces: Iterable<string>, culprit: Culprit): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  try {
    for (const piece of pieces) {
      if (typeof piece !== "string") throw new TypeError(`each piece that it writes must be text, not ${show(piece)}`);
      // A block must not end between the two halves of a surrogate pair.
      if ((text += piece).length < BLOCK_CHARACTERS || /[\ud800-\udbff]$/.test(text.slice(-1))) continue;
      yield encoder.encode(text);
      text = "";
    }
  } catch (error) {
    throw error instanceof InputError ? error : PluginError.from(culprit, error);
  }
  yield encoder.encode(text);
}

/** Passes a file's content on, but throws if it is one that could not be read again: too large, or empty. */
async function* withinLimits(
  blocks: Iterable<Uint8Array>,
  format: string,
  path: string,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for (const block of blocks) {
    if ((size += block.length) > MAX_RECORDING_BYTES) {
      const limit = `the limit of ${MAX_RECORDING_BYTES / 2 ** 20} MB for a recording`;
      const remedy = format === "csv" || format === "tsv" ? "" : ", or write a smaller format such as .csv";
      throw new RecordingTooLargeError(
        `Cannot write ${path}: as ${format} it would be past ${limit}, and could not be read again; split it${remedy}`,
      );
    }
    yield block;
  }
  if (!size) {
    throw new InputError(`Cannot write ${path}: the format "${format}" can hold none of these inputs; use .jsonl`);
  }
}

async function writableFormats(registry: Registry, path: string): Promise<string> {
  await registry.load("format");
  return formatNames(registry).flatMap((name) => {
    const format = registry.find("format", name, { path });
    return format?.write ? [format.extensions[0] ?? `--to ${name}`] : [];
  }).join(", ");
}
