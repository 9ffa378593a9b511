import { createRegistry } from "../../../mod.ts";
import { cutStrokes, cutTime, strokeNumbers } from "../../input/cut.ts";
import { counted, InputError, show } from "../../input/errors.ts";
import type { Trace } from "../../input/types.ts";
import { runFilters } from "../../runtime/filter_trace.ts";
import { writeRecording } from "../../runtime/recordings.ts";
import type { Call, Command } from "../command.ts";
import { FILTER_FLAGS, filtersOf, loadRecording, RECORDING_FLAGS, seedOf, Settings } from "../settings.ts";
import { say, whileWriting } from "../terminal.ts";

/** The ends of a range such as `3..4`, `3..`, `..4` or `3`. */
function rangeOf(call: Call, flag: "strokes" | "time"): [from: number, to: number] | undefined {
  const text = call.text(flag);
  if (text === undefined) return undefined;
  const isCount = flag === "strokes";
  const parts = text.split("..");
  const [from, to] = [Number(parts[0] || Number(isCount)), Number(parts.at(-1) || Infinity)];
  const isValid = (part: string) => (isCount ? /^([1-9]\d*)?$/ : /^(\d+(\.\d+)?)?$/).test(part);
  if (parts.length <= 2 && parts.every(isValid) && from <= to) return [from, to];
  const form = isCount ? "numbers from 1, such as 3..4, 3.. or 3" : "seconds, such as 2..5, 2.5.. or ..5";
  throw new InputError(`--${flag} takes ${form}, not ${show(text)}`);
}

/** The part of a recording that `--strokes` or `--time` asks for. */
function cut(call: Call, trace: Trace): Trace {
  const [strokes, seconds] = [rangeOf(call, "strokes"), rangeOf(call, "time")];
  if (!strokes && !seconds) return trace;
  if (strokes && seconds) throw call.wrong("Give only one of --strokes or --time");
  const { inputs: all, durationMs: _, ...header } = trace;
  const inputs = strokes ? cutStrokes(all, ...strokes) : cutTime(all, seconds![0] * 1000, seconds![1] * 1000);
  if (inputs.length) return { ...header, inputs };
  const count = strokeNumbers(all).reduce((most, number) => Math.max(most, number), 0);
  const length = ((all.at(-1)?.t ?? 0) - (all[0]?.t ?? 0)) / 1000;
  throw new InputError(
    `That part of ${call.operands[0]} is empty: it has ${counted(count, "stroke")} in ${length.toFixed(1)} s`,
  );
}

const convert: Command = {
  usage: "IN OUT",
  about: "It warns about anything that the new format cannot store. Faults are not repaired unless you add --filter " +
    "repair.",
  operands: [2, 2],
  flags: {
    to: { value: "FORMAT", help: `The format, from "nibhost plugins format" (default: chosen by OUT's extension)` },
    strokes: { value: "FROM..TO", help: "Keep only these strokes, counted from 1" },
    time: { value: "FROM..TO", help: "Keep only these seconds, counted from the first input" },
    ...RECORDING_FLAGS,
    ...FILTER_FLAGS,
  },
  examples: [
    "convert report.evemu report.csv",
    "convert report.evemu bug.jsonl --strokes 3..4",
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
    const recording = cut(call, await loadRecording(call, input));
    settings.checkAllUsed();

    const registry = await createRegistry({ plugins: call.list("plugin") });
    const { trace } = filters.length
      ? await runFilters(registry, recording, { filters, seed: seedOf(call) })
      : { trace: recording };
    await whileWriting(() => writeRecording(registry, output, trace, { format, params, warn: say }));
  },
};

export default convert;
