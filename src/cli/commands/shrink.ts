import { closingInputs } from "../../input/contacts.ts";
import { checkFit, placeInput, placeTrace } from "../../input/fit.ts";
import { BugSearch, SEARCH_FLAGS } from "../bug_search.ts";
import type { Command } from "../command.ts";
import { loadRecording, RECORDING_FLAGS } from "../settings.ts";
import { say } from "../terminal.ts";

const shrink: Command = {
  usage: "REC --app CMD | --url URL | --brush KEY",
  about: "It writes the smallest input that still shows the bug, and a test beside it. Without --check, a bug is a " +
    "crash, a hang or an uncaught error.",
  operands: [1, 1],
  flags: {
    output: { short: "o", value: "FILE", help: "The short recording; its test is NAME_test.ts (default: small.jsonl)" },
    fit: {
      value: "FIT",
      help: "How to place the recording: contain fits the whole tablet (the default), ink fits what was drawn, and " +
        "none keeps its positions",
    },
    ...SEARCH_FLAGS,
    ...RECORDING_FLAGS,
  },
  examples: [
    "shrink report.evemu --url http://localhost:8000/ --element canvas -o small.jsonl",
    "shrink report.evemu --app ./my-editor --display wacom --check has_gap.ts",
    "shrink report.jsonl --plugin my-brush.ts --brush mine",
  ],
  async run(call) {
    const fit = call.text("fit") ?? "contain";
    checkFit(fit);
    const [path] = call.operands;
    const trace = await loadRecording(call, path);
    return await BugSearch.run(call, "small.jsonl", async (search) => {
      const placement = placeTrace(trace, fit, search.surface);
      const inputs = [...trace.inputs, ...closingInputs(trace.inputs)].map((input) => placeInput(input, placement, 0));
      // Most bugs show without the pauses, and then the many runs are much quicker.
      for (const pace of call.has("fast") || call.has("brush") ? ["fast"] as const : ["fast", "realtime"] as const) {
        await search.setPace(pace);
        const bug = await search.reproduce(inputs);
        if (!bug) continue;
        await search.shrinkAndSave(inputs, bug);
        return 0;
      }
      say(
        `${path} shows no bug: ${
          call.has("check") ? "the check passes" : "nothing crashes, hangs or throws; describe the bug with --check"
        }`,
      );
      return 1;
    });
  },
};

export default shrink;
