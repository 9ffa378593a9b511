import { createRegistry } from "../../../mod.ts";
import { runFilters } from "../../runtime/filter_trace.ts";
import { writeRecording } from "../../runtime/recordings.ts";
import type { Command } from "../command.ts";
import { FILTER_FLAGS, filtersOf, loadRecording, RECORDING_FLAGS, seedOf, Settings } from "../settings.ts";
import { say, whileWriting } from "../terminal.ts";

const convert: Command = {
  usage: "IN OUT",
  about: "It says what the new format cannot hold. Nothing is repaired unless --filter repair asks.",
  operands: [2, 2],
  flags: {
    to: { value: "FORMAT", help: `A key from "nibhost plugins format"; by default OUT's extension says` },
    ...RECORDING_FLAGS,
    ...FILTER_FLAGS,
  },
  examples: [
    "convert report.evemu report.csv",
    "convert notes.xopp actions.json --to webdriver",
    "convert cat.ndjson cat.inkml --set quickdraw.drawing=12",
    "convert clean.jsonl broken.jsonl --filter fault/lost-up --seed 3",
  ],
  async run(call) {
    const [input, output] = call.operands;
    const format = call.text("to");
    const settings = new Settings(call);
    const filters = filtersOf(call, settings, false);
    const params = format ? settings.for(format) : undefined;
    const recording = await loadRecording(call, input);
    settings.checkAllUsed();

    const registry = await createRegistry({ plugins: call.list("plugin") });
    const { trace } = filters.length
      ? await runFilters(registry, recording, { filters, seed: seedOf(call) })
      : { trace: recording };
    await whileWriting(() => writeRecording(registry, output, trace, { format, params, warn: say }));
  },
};

export default convert;
