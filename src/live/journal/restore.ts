// Puts the content of a journal back into a document. No plugin paints, so none can change what comes back.
import { closingInputs } from "../../input/contacts.ts";
import { counted } from "../../input/errors.ts";
import type { Input } from "../../input/types.ts";
import { messageOf } from "../../plugins/errors.ts";
import { toCss } from "../../render/color.ts";
import type { LiveDocument } from "../document/document.ts";
import { filesOf } from "./files.ts";
import { decodeRecords } from "./records.ts";
import type { DrawingState } from "./state.ts";
import { decodeInputs, type InputFields } from "./stored_inputs.ts";
import { StoredPicture, unpackTile } from "./stored_picture.ts";
import { readPictureFile } from "./unsaved.ts";

/** What came of restoring a journal. */
export interface Restored {
  /** The host's `undoStep` for the base, and then for each step. */
  readonly steps: number[];
  /** The document's own file. */
  readonly file: string | undefined;
  /** A sentence for each part of the drawing that is lost. */
  readonly losses: string[];
  /** A sentence for each tool that could not be chosen again. */
  readonly notes: string[];
}

/** Replaces a document's picture, history, tools and inputs with a journal's. */
export async function restore(document: LiveDocument, stem: string): Promise<Restored> {
  const { host } = document;
  const { records, damaged, later } = readPictureFile(stem);
  const { state } = records.at(-1)!.fields;
  const losses = [];
  if (damaged) {
    const last = later.at(-1)?.fields.state.strokeCount;
    const rest = last === undefined ? "what came after" : `the ${counted(last - state.strokeCount, "stroke")} after`;
    losses.push(`The journal is damaged, and ${rest} could not be read; it is kept as ${filesOf(stem).damaged}`);
  }

  await document.restart();
  host.setBackground(state.background);
  for (const { name, mode, opacity } of state.layers) host.setLayer(name, { mode, opacity });
  const names = host.layers.map(({ name }) => name);
  const [columns, rows] = [host.width, host.height].map((side) => Math.max(Math.round(side * host.scale), 1));
  const steps = StoredPicture.from(records).changes.map(({ tiles, downs }, index) => {
    const placed = tiles.filter(({ x, y }) => x < columns && y < rows)
      .map((tile) => ({ ...unpackTile(tile), layer: names.indexOf(state.layers[tile.layer].name) }));
    host.writeTiles(placed, { undoable: index > 0 });
    if (index > 0) document.adoptStep(downs);
    return host.undoStep;
  });
  host.strokeCount = state.strokeCount;
  host.advanceTo(state.now);

  document.inputs.count = state.inputCount;
  if (document.recording) losses.push(...restoreInputs(document, stem, state));
  for (const input of closingInputs(state.down.map((last) => ({ ...last, phase: "down" })))) document.inputs.add(input);
  document.markRecovered(state.strokes);
  return { steps, file: state.path, losses, notes: await restoreTools(document, state) };
}

/** Only `--record` needs the inputs, so only then are they read. */
function restoreInputs(document: LiveDocument, stem: string, { inputCount }: DrawingState): string[] {
  const { records, later } = decodeRecords<InputFields>(Deno.readFileSync(filesOf(stem).inputs));
  const inputs = new Array<Input | undefined>(inputCount);
  const hidden = new Set<number>();
  for (const record of [...records, ...later]) {
    const { first, shown } = record.fields;
    decodeInputs(record).forEach((input, i) => first + i < inputCount && (inputs[first + i] = input));
    for (const [down, shows] of shown) hidden[shows ? "delete" : "add"](down);
  }
  document.inputs.restore(inputs, hidden);
  // Hovering before the first stroke is not stored.
  const missing = inputCount - (records[0]?.fields.first ?? 0) - inputs.filter(Boolean).length;
  return missing > 0 ? [`${counted(missing, "input")} could not be read, and will be missing from the recording`] : [];
}

async function restoreTools(
  document: LiveDocument,
  { brush, mappings, color, layer }: DrawingState,
): Promise<string[]> {
  document.host.setTools({ color, layer });
  const notes = [];
  for (
    const change of [
      { do: "brush", ...brush },
      ...mappings.map((each) => ({ do: "map", ...each }) as const),
    ] as const
  ) {
    try {
      await document.apply(change);
    } catch (error) {
      const tool = change.do === "brush" ? "brush" : "mapping";
      notes.push(`The ${tool} "${change.key}" could not be chosen again: ${messageOf(error)}`);
    }
  }
  // A preset sets its own colour, which the user may have changed since.
  if (toCss(document.host.color) !== toCss(color)) await document.apply({ do: "color", color });
  return notes;
}
