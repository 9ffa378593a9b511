import { createHost, type Trace, traceFacts } from "../../../mod.ts";
import { manifest } from "../../../plugins/manifest.ts";
import { pictureFormat } from "../../export/pictures.ts";
import type { PictureMetadata } from "../../export/read_metadata/mod.ts";
import type { Call, Command } from "../command.ts";
import { type FoundGesture, type Inspection, summarize } from "../inspection/summary.ts";
import { FILTER_FLAGS, filtersOf, loadRecording, RECORDING_FLAGS, seedOf, Settings } from "../settings.ts";
import { readPictureFile } from "../stored/read.ts";
import { print, printJson, say, whileWriting } from "../terminal.ts";

/** How long the recognizers are given after the last input. */
const SETTLE_MS = 10_000;

/** Plays a recording to the filters and the recognizers, and paints nothing. */
async function examine(call: Call, trace: Trace): Promise<{ inspection: Inspection; failed: boolean }> {
  const { width, height } = trace;
  const settings = new Settings(call);
  await using host = await createHost({
    width,
    height,
    scale: 1 / Math.max(width, height),
    plugins: call.list("plugin"),
    filters: filtersOf(call, settings, true),
    raw: true,
    seed: seedOf(call),
    onError: ({ message }) => say(message),
  });
  host.installEventFilter(() => true);

  const gestures: FoundGesture[] = [];
  const bundled = manifest.filter(({ kind }) => kind === "gesture").flatMap(({ keys }) => keys);
  for (const key of new Set([...bundled, ...call.list("gesture")])) {
    host.root.grabGesture(key, ({ state, t, data }) => {
      // The name and the time come first, and the data cannot replace them.
      if (state === "finished") gestures.push(Object.assign({ name: key, t }, data, { name: key, t }));
    }, settings.for(key));
  }
  settings.checkAllUsed();
  await host.play(trace, { fit: "none" });
  // A stroke that may be the start of a larger shape is reported only once no more have followed.
  host.wait(SETTLE_MS);
  const inspection = { ...traceFacts(trace), gestures, repairs: host.repairs, faults: host.findings };
  return { inspection, failed: host.errors.length > 0 };
}

async function inspectPicture(call: Call, picture: PictureMetadata): Promise<void> {
  const [path] = call.operands;
  if (call.has("plot")) throw call.wrong(`--plot draws a recording, and ${path} is a picture`);
  const { describePicture, pictureFacts } = await import("../inspection/picture.ts");
  if (call.has("json")) printJson(pictureFacts(path, picture));
  else print(describePicture(path, picture));
}

const inspect: Command = {
  usage: "REC|PICTURE",
  about: "A recording is counted as it is stored, and its gestures are found after repair. For a picture or a " +
    "video, it prints the seed, params and other settings that the file stores.",
  operands: [1, 1],
  flags: {
    json: { help: "Print the result as JSON" },
    plot: {
      value: "FILE",
      help: "Save charts of the path, pressure, tilt, report rate and faults (.png, .jpg or .webp)",
    },
    gesture: { value: "KEY", repeat: true, help: "Look for this gesture as well as the bundled ones" },
    ...RECORDING_FLAGS,
    ...FILTER_FLAGS,
  },
  examples: [
    "inspect report.evemu --plot report.png",
    "inspect swipe.evemu --json --plugin flick.ts --gesture flick --set tap-and-hold.duration=400",
    "inspect poster.png",
  ],
  async run(call) {
    const [path] = call.operands;
    // A file that cannot be read is left for the reader of recordings to report.
    const picture = await readPictureFile(path).catch(() => undefined);
    if (picture) return await inspectPicture(call, picture);
    const plot = call.text("plot");
    if (plot) pictureFormat(plot);
    const trace = await loadRecording(call, path);
    const { inspection, failed } = await examine(call, trace);
    if (plot) {
      const { savePlot } = await import("../inspection/plot.ts");
      await whileWriting(() => savePlot(plot, trace, inspection));
    }
    if (call.has("json")) printJson(inspection);
    else print(summarize(inspection));
    return failed ? 1 : 0;
  },
};

export default inspect;
