import { createRegistry, learnShape, type ShapeSet, type ShapeTemplate, type Trace } from "../../../mod.ts";
import { describeFileError, environment } from "../../environment/mod.ts";
import { InputError, show } from "../../input/errors.ts";
import { decodeText } from "../../input/text.ts";
import { files } from "../../plugins/files.ts";
import { parseShapes } from "../../plugins/shapes.ts";
import { runFilters } from "../../runtime/filter_trace.ts";
import type { Call, Command } from "../command.ts";
import { findLookalikes } from "../jobs/lookalikes.ts";
import { FILTER_FLAGS, filtersOf, loadRecording, PAINT_FLAGS, RECORDING_FLAGS, seedOf, Settings } from "../settings.ts";
import { counted, say, whileWriting } from "../terminal.ts";

const learn: Command = {
  usage: "NAME REC... -o FILE",
  about: "Each stroke of each recording becomes a template called NAME, and is added to FILE. Use the templates " +
    "with --set shape.templates=FILE.",
  operands: [2, Infinity],
  flags: {
    output: { short: "o", value: "FILE", help: "The JSON file of templates; it is created if it does not exist" },
    multistroke: { help: "Make one template from all the strokes of each recording, for a shape such as an X" },
    turn: { value: "DEGREES", help: "How far a stroke may be rotated from the template, up to 180 (default: 30)" },
    stretch: { help: "Also match strokes with different proportions" },
    ...RECORDING_FLAGS,
    ...FILTER_FLAGS,
    raw: PAINT_FLAGS.raw,
  },
  examples: [
    "learn heart hearts.jsonl -o shapes.json",
    "learn cross x1.jsonl x2.jsonl --multistroke -o shapes.json",
  ],
  async run(call) {
    const [name, ...paths] = call.operands;
    const output = call.required("output");
    const options = { turn: turnOf(call), stretch: call.has("stretch"), multistroke: call.has("multistroke") };
    const old = readShapes(output);

    let set = old;
    for (const path of paths) {
      const trace = await loadFiltered(call, path);
      try {
        set = learnShape(name, trace, { ...options, into: set });
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, { cause: error }) : error;
      }
    }
    const added = withoutRepeats(set.templates.slice(old.templates.length), old.templates);
    if (!added.length) return say(`${output} already has these templates of ${show(name)}, and is left as it was`);

    for (const { shape, score, isBundled } of await findLookalikes(name, added, old.templates)) {
      const remedy = isBundled ? "draw it differently, or set shape.bundled=false" : "draw one of them differently";
      const other = `${isBundled ? "the bundled shape " : ""}${show(shape)}`;
      say(`warning: ${show(name)} is easily confused with ${other} (score ${score.toFixed(2)}); ${remedy}`);
    }
    const templates = [...old.templates, ...added];
    await whileWriting(() => writeShapes(output, { ...set, templates }));
    say(`added ${counted(added.length, "template")} of ${show(name)} to ${output}, which now has ${templates.length}`);
  },
};

export default learn;

function turnOf(call: Call): number | undefined {
  const text = call.text("turn");
  if (text === undefined) return undefined;
  if (Number(text) >= 0 && Number(text) <= 180) return Number(text);
  throw call.wrong(`--turn takes 0 to 180 degrees, not ${show(text)}`);
}

async function loadFiltered(call: Call, path: string): Promise<Trace> {
  const settings = new Settings(call);
  const filters = filtersOf(call, settings, !call.has("raw"));
  settings.checkAllUsed();
  const registry = await createRegistry({ plugins: call.list("plugin") });
  return (await runFilters(registry, await loadRecording(call, path), { filters, seed: seedOf(call) })).trace;
}

/** The templates in a file. There are none if it is new or empty. */
function readShapes(path: string): ShapeSet {
  const what = "Cannot read the shape templates in";
  const text = files.kindOf(path) === "file" ? decodeText(files.read(path, { what })) : "";
  return text.trim() ? parseShapes(text, path) : { nibhost: "shapes", version: 1, templates: [] };
}

/** Leaves out the templates that are already known, or that come twice. */
function withoutRepeats(templates: readonly ShapeTemplate[], known: readonly ShapeTemplate[]): ShapeTemplate[] {
  const keyOf = ({ name, turn, stretch, breaks, points }: ShapeTemplate) =>
    JSON.stringify([name, turn, stretch, breaks, points]);
  const keys = new Set(known.map(keyOf));
  return templates.filter((template) => !keys.has(keyOf(template)) && keys.add(keyOf(template)));
}

/** Writes each template on a line of its own, name first, so that one is easy to find and delete. */
async function writeShapes(path: string, { templates, ...rest }: ShapeSet): Promise<void> {
  const lines = templates.map(({ name, ...fields }) => JSON.stringify({ name, ...fields }));
  const text = `${JSON.stringify(rest).slice(0, -1)},"templates":[\n${lines.join(",\n")}\n]}\n`;
  try {
    await environment.files.write(path, ReadableStream.from([new TextEncoder().encode(text)]));
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${describeFileError(error)}`, { cause: error });
  }
}
